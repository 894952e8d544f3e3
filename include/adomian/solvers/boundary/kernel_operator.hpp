#pragma once

#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/power_weight.hpp>
#include <adomian/numbers/chebyshev/transform.hpp>
#include <adomian/numbers/chebyshev/twin.hpp>
#include <adomian/numbers/chebyshev_access.hpp>
#include <adomian/numbers/wobble.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/boundary/triangle.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <bit>
#include <cstddef>
#include <limits>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

// The sum of the integrals over some triangles. Once the degrees of the kernel are known, so are those of the integrand
// and of the result, and a quadrature of that degree is exact.
template <class Real>
class kernel_operator {
  using access = chebyshev_access<Real>;

 public:
  // `refusal` is the error for a kernel that cannot be resolved.
  kernel_operator(typename access::interval on, std::vector<triangle<Real>> parts, char const* refusal)
      : on_(std::move(on)), parts_(std::move(parts)) {
    for (auto const& part : parts_) {
      auto const found = part.resolution();
      if (!found) fail<std::invalid_argument>(refusal);
      needs_ = {std::max(needs_.in_x, found->in_x), std::max(needs_.in_t, found->in_t),
                needs_.noise + found->noise / (1 - part.alpha())};
    }
    first_sample_ = sample();
  }

  chebyshev<Real> operator()(chebyshev<Real> const& argument) const {
    require_same_kernel();
    chebyshev<Real> const g = access::on(on_, argument);
    std::vector<Real> const& c = g.coefficients();
    if (c.size() > needs_.most_terms || !detail::is_finite(g.error())) {
      return access::image(g, access::twinned::unresolved(), 1);
    }
    std::vector<Real> drift = chebyshev_sums::sum(access::sums_of(g).twin, c, -1);
    drift.resize(std::min(drift.size(), needs_.most_terms));
    matrix const& m = matrix_for(drift.size());

    // The sum and its twin meet the same matrix, so the twin does not show the error of that.
    Real const size = chebyshev_sums::norm(c);
    Real const error = (needs_.noise + std::numeric_limits<Real>::epsilon() * m.norm) * size;
    auto const image = [&](std::vector<Real> const& x) {
      std::vector<Real> result = m.times(x);
      Real const plateau = chebyshev_sums::plateau_over_tail * chebyshev_sums::tail_of(result);
      chebyshev_sums::chop(result, std::max<Real>(plateau, error / chebyshev_sums::negligible));
      return std::pair(result, plateau);
    };
    auto const [sum, plateau] = image(c);
    typename access::twinned sums{sum, chebyshev_sums::sum(sum, image(drift).first)};

    // Two more terms stand for those that were chopped, which a derivative would bring out.
    sums.twin.resize(std::max(sums.twin.size(), sum.size() + 2));
    for (std::size_t k = 0; k < sum.size() + 2; ++k) {
      Real const level = k == 0           ? error
                         : k < sum.size() ? Real(plateau / chebyshev_sums::plateau_over_tail)
                                          : Real(error / chebyshev_sums::negligible);
      sums.twin[k] += level * static_cast<Real>(detail::wobble_for(size, k));
    }
    return access::image(g, std::move(sums), m.norm);
  }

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

  // At a point with no symmetry.
  [[nodiscard]] Real sample() const {
    Real sum = 0;
    for (auto const& part : parts_) sum += part(Real(3) / 13, Real(-5) / 7);
    return sum;
  }

  // A sweep over a capture by reference would otherwise meet the matrices of its first value.
  void require_same_kernel() const {
    if (!(detail::magnitude(Real(sample() - first_sample_)) <= needs_.most_terms * needs_.noise)) {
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

  // The rows are so many that the last quarter of the result's coefficients is nothing but noise.
  [[nodiscard]] matrix assembled(std::size_t columns) const {
    std::size_t const rows = std::bit_ceil((columns + needs_.in_x) * 4 / 3);
    std::size_t const points = std::bit_ceil(columns + needs_.in_t);
    chebyshev_sums::transform<Real> const xs(rows);
    chebyshev_sums::transform<Real> const vs(points);
    matrix m{{rows, std::vector<Real>(columns)}, xs};
    for (auto const& part : parts_) {
      std::vector<Real> const weights = vs.weights(chebyshev_sums::weighted_moments(points, Real(1 - part.alpha())));
      Real norm = 0;
      for (std::size_t i = 0; i < rows; ++i) {
        Real mass = 0;
        for (std::size_t j = 0; j < points; ++j) {
          Real const weight = weights[j] * part(xs.node(i), vs.node(j));
          add_chebyshev_values(m.rows[i], weight, part.source(xs.node(i), vs.node(j)));
          mass += detail::magnitude(weight);
        }
        norm = std::max(norm, mass);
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
  std::vector<triangle<Real>> parts_;
  kernel_resolution<Real> needs_;
  Real first_sample_ = 0;
  std::shared_ptr<cache> cache_ = std::make_shared<cache>();
};

}  // namespace ADOMIAN_NAMESPACE::detail
