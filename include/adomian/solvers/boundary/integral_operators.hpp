#pragma once

#include <adomian/functions/linear.hpp>
#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/fit.hpp>
#include <adomian/numbers/chebyshev/shadowed_sum.hpp>
#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/boundary/integral_kernel.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <limits>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

// Linear operators with a kernel, on the functions of the interval [a, b] of x.
namespace ADOMIAN_NAMESPACE::detail {

// An integral operator, as the sum of the integrals over one or two triangles. The degrees of the kernel determine
// those of the integrand and of the result, so a quadrature rule of that degree is exact.
template <class Real>
class kernel_operator {
  using access = chebyshev_access<Real>;

 public:
  // `unresolved_message` is the error message if the kernel cannot be resolved.
  kernel_operator(typename access::interval on, std::vector<triangle_kernel<Real>> parts,
                  char const* unresolved_message);

  chebyshev<Real> operator()(chebyshev<Real> const& argument) const;

 private:
  struct matrix {
    std::vector<std::vector<Real>> rows;  // for each node x, the images there of T_0, T_1, ...
    chebyshev_sums::transform<Real> nodes{1};
    Real norm = 0;  // of the operator

    // From coefficients to coefficients. The small terms are added first.
    [[nodiscard]] std::vector<Real> times(std::vector<Real> const& c) const {
      std::vector<Real> values(rows.size());
      for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t k = c.size(); k-- > 0;) values[i] += rows[i][k] * c[k];
      }
      return nodes(values);
    }
  };

  // A decomposition applies the operator hundreds of times, to functions of a few sizes. Copies share the matrices.
  struct cache {
    std::mutex mutex;
    std::map<std::size_t, matrix> by_columns;
  };

  // The kernel at an arbitrary point that lies on no line of symmetry.
  [[nodiscard]] Real sample() const {
    Real sum = 0;
    for (auto const& part : parts_) sum += part(Real(3) / 13, Real(-5) / 7);
    return sum;
  }

  // A kernel that captures by reference may have changed, and the cached matrices would then be wrong.
  void require_same_kernel() const {
    if (!(detail::magnitude(Real(sample() - first_sample_)) <= resolution_.most_terms * resolution_.noise)) {
      fail<std::logic_error>("adomian: the kernel has changed since its operator was made: make the operator again");
    }
  }

  [[nodiscard]] matrix const& matrix_for(std::size_t terms) const {
    constexpr std::size_t fewest_columns = 16;  // so that the last quarter of the result has terms enough to show noise
    std::size_t const columns = std::bit_ceil(std::max(terms, fewest_columns));
    std::scoped_lock const lock(cache_->mutex);
    matrix& m = cache_->by_columns[columns];
    if (m.rows.empty()) m = assembled(columns);
    return m;
  }

  // There are enough rows that the last quarter of the result's coefficients is only noise.
  [[nodiscard]] matrix assembled(std::size_t columns) const {
    std::size_t const rows = std::bit_ceil((columns + resolution_.in_x) * 4 / 3);
    std::size_t const points = std::bit_ceil(columns + resolution_.in_t);
    chebyshev_sums::transform<Real> const xs(rows);
    chebyshev_sums::transform<Real> const vs(points);
    matrix m{{rows, std::vector<Real>(columns)}, xs};
    for (auto const& part : parts_) {
      std::vector<Real> const weights = vs.weights(chebyshev_sums::weighted_moments(points, Real(1 - part.alpha())));
      Real norm = 0;
      for (std::size_t i = 0; i < rows; ++i) {
        Real row_norm = 0;
        for (std::size_t j = 0; j < points; ++j) {
          Real const weight = weights[j] * part(xs.node(i), vs.node(j));
          add_chebyshev_values(m.rows[i], weight, part.t_at(xs.node(i), vs.node(j)));
          row_norm += detail::magnitude(weight);
        }
        norm = std::max(norm, row_norm);
      }
      m.norm += norm;
    }
    return m;
  }

  // row_k += weight T_k(s).
  static void add_chebyshev_values(std::vector<Real>& row, Real const& weight, Real const& s) {
    Real before = weight * s;
    Real present = weight;
    for (Real *at = row.data(), *end = at + row.size(); at != end; ++at) {
      *at += present;
      Real const next = 2 * s * present - before;
      before = present;
      present = next;
    }
  }

  typename access::interval on_;
  std::vector<triangle_kernel<Real>> parts_;
  kernel_resolution<Real> resolution_;
  Real first_sample_ = 0;
  std::shared_ptr<cache> cache_ = std::make_shared<cache>();
};

template <class Real>
kernel_operator<Real>::kernel_operator(typename access::interval on, std::vector<triangle_kernel<Real>> parts,
                                       char const* unresolved_message)
    : on_(std::move(on)), parts_(std::move(parts)) {
  for (auto const& part : parts_) {
    auto const found = part.resolution();
    if (!found) fail<std::invalid_argument>(unresolved_message);
    resolution_ = {std::max(resolution_.in_x, found->in_x), std::max(resolution_.in_t, found->in_t),
                   resolution_.noise + found->noise / (1 - part.alpha())};
  }
  first_sample_ = sample();
}

template <class Real>
chebyshev<Real> kernel_operator<Real>::operator()(chebyshev<Real> const& argument) const {
  require_same_kernel();
  chebyshev<Real> const g = access::on(on_, argument);
  std::vector<Real> const& c = g.coefficients();
  if (c.size() > resolution_.most_terms || !detail::is_finite(g.error())) {
    return access::image(g, access::shadowed_sum::unresolved(), 1);
  }
  std::vector<Real> offsets = chebyshev_sums::sum(access::sums_of(g).shadow, c, -1);
  offsets.resize(std::min(offsets.size(), resolution_.most_terms));
  matrix const& m = matrix_for(offsets.size());

  // The sum and its shadow are multiplied by the same matrix, so the error of the matrix must be added separately.
  Real const size = chebyshev_sums::norm(c);
  Real const error = (resolution_.noise + std::numeric_limits<Real>::epsilon() * m.norm) * size;
  auto const chop_noise = [&](std::vector<Real>& image) {
    Real const tail = chebyshev_sums::tail_of(image);
    chebyshev_sums::chop(image,
                         std::max<Real>(chebyshev_sums::plateau_over_tail * tail, error / chebyshev_sums::negligible));
    return tail;
  };
  std::vector<Real> sum = m.times(c);
  Real const tail = chop_noise(sum);
  offsets = m.times(offsets);
  chop_noise(offsets);
  typename access::shadowed_sum sums{sum, chebyshev_sums::sum(sum, offsets)};

  // Two more terms stand for those that were chopped, which a derivative would amplify.
  sums.add_noise(sum.size() + 2, size, [&](std::size_t k) {
    return k == 0 ? error : k < sum.size() ? tail : Real(error / chebyshev_sums::negligible);
  });
  return access::image(g, std::move(sums), m.norm);
}

ADOMIAN_COMPILED(class kernel_operator<double>);

struct unit_kernel {
  constexpr int operator()(auto const& /*x*/, auto const& /*t*/) const { return 1; }
};

// The operator over the triangles between the diagonal and these ends of [-1, 1].
template <class Real, class Kernel>
auto integral_operator(char const* name, chebyshev<Real> const& x, Kernel const& k, std::initializer_list<int> ends,
                       Real const& alpha, char const* unresolved_message) {
  constexpr bool callable = std::is_invocable_r_v<Real, Kernel const&, Real const&, Real const&>;
  static_assert(callable, "adomian: write the kernel as [](double x, double t) { return ...; }, with a real result");
  auto const& on = chebyshev_access<Real>::interval_of(x);
  std::vector<triangle_kernel<Real>> parts;
  if constexpr (callable) {
    auto const real = [k](Real const& at, Real const& t) { return static_cast<Real>(k(at, t)); };
    for (int const end : ends) parts.emplace_back(on, real, end, alpha);
  }
  return linear_operator(name, kernel_operator<Real>(on, std::move(parts), unresolved_message));
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// g ↦ ∫ from a to x of k(x, t) g(t) dt. k is only called with t <= x.
template <class Real, std::copy_constructible Kernel>
[[nodiscard]] auto volterra(chebyshev<Real> const& x, Kernel k) {
  return detail::integral_operator("volterra", x, k, {-1}, Real(0),
                                   "adomian: the kernel of volterra cannot be resolved: it must be finite and smooth "
                                   "for t <= x, with a degree under 1024. For a power of x - t, use abel");
}

// g ↦ ∫ from a to b of k(x, t) g(t) dt. k may have a kink or a jump at t = x, as a Green's function does.
template <class Real, std::copy_constructible Kernel>
[[nodiscard]] auto fredholm(chebyshev<Real> const& x, Kernel k) {
  return detail::integral_operator(
      "fredholm", x, k, {-1, 1}, Real(0),
      "adomian: the kernel of fredholm cannot be resolved: it must be finite and smooth on each side of t = x, with a "
      "degree under 1024");
}

// g ↦ ∫ from a to x of k(x, t) g(t) / (x - t)^alpha dt. The result has a factor (x - a)^(1 - alpha), so x needs a root.
template <class Real, std::copy_constructible Kernel = detail::unit_kernel>
[[nodiscard]] auto abel(chebyshev<Real> const& x, std::type_identity_t<Real> const& alpha = Real(1) / 2,
                        Kernel k = {}) {
  if (!(alpha < 1) || !detail::is_finite(alpha)) {
    detail::fail<std::invalid_argument>("adomian: the exponent of abel must be under 1, or the integral diverges");
  }
  return detail::integral_operator("abel", x, k, {-1}, alpha,
                                   "adomian: the kernel of abel cannot be resolved: for an exponent p / m, make x by "
                                   "chebyshev<>::variable(a, b, m), and let k be finite and smooth for t <= x");
}

}  // namespace adomian
