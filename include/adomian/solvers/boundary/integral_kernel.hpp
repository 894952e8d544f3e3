#pragma once

#include <adomian/numbers/chebyshev/fit.hpp>
#include <adomian/numbers/chebyshev/formula.hpp>
#include <adomian/numbers/chebyshev/interval.hpp>
#include <adomian/scalars/classify.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// The numbers of Chebyshev terms that resolve a kernel in each variable.
template <class Real>
struct kernel_resolution {
  // Building the matrix of an operator takes time in the cube of the number of terms, which is seconds at this limit.
  static constexpr std::size_t most_terms = 1024;

  std::size_t in_x = 1;
  std::size_t in_t = 1;
  Real noise = 0;  // the error of one coefficient; an integral against a smooth function involves only a few
};

// A kernel on one side of the diagonal t = x. It stands for the integral of k(x, t) (x - t)^-α g(t) over the t between
// x and one end of the interval. With t a fraction v of the way from x to that end, this is ∫_0^1 v^-α K(x, v) g(t) dv,
// and K is smooth if k is smooth on this side. Both variables are mapped to [-1, 1]: x to s, and v to w. α must be 0
// unless the end is the left one.
template <class Real>
class triangle_kernel {
 public:
  using kernel = std::function<Real(Real const&, Real const&)>;

  // `end` is -1 for the left end and 1 for the right.
  triangle_kernel(chebyshev_sums::interval<Real> on, kernel k, int end, Real alpha)
      : on_(std::move(on)), k_(std::move(k)), end_(Real(end)), alpha_(std::move(alpha)) {}

  [[nodiscard]] Real const& alpha() const { return alpha_; }

  // t, mapped to [-1, 1].
  [[nodiscard]] Real t_at(Real const& s, Real const& w) const { return s + (end_ - s) * ((1 + w) / 2); }

  // K(x, v). To measure its sensitivity, x and t can be moved apart by a number of rounding errors.
  [[nodiscard]] Real operator()(Real const& s, Real const& w, int roundings = 0) const {
    auto const x = on_.location_of(s);
    auto const t = on_.location_of(t_at(s, w));
    Real const moved_x = on_.clamp(x.x - 2 * Real(roundings) * end_ * x.noise);
    Real const moved_t = on_.clamp(t.x + Real(roundings) * end_ * t.noise);
    return k_(moved_x, end_ < 0 ? std::min(moved_t, moved_x) : std::max(moved_t, moved_x)) * jacobian(s, t.s, w);
  }

  // Fits K along lines in both directions, which are at most 1.3% of a side apart and closer near the edges. Returns
  // nothing if a line cannot be resolved.
  [[nodiscard]] std::optional<kernel_resolution<Real>> resolution() const {
    constexpr std::size_t lines = 128;
    chebyshev_sums::transform<Real> const grid(lines);
    Real peak = 0;
    for (std::size_t i = 0; i < lines * lines; ++i) {
      peak = std::max(peak, detail::magnitude((*this)(grid.node(i / lines), grid.node(i % lines))));
    }
    // Adding 2 top makes the tolerance on each line relative to the whole kernel, however small K is on that line.
    auto const read = [&](Real const& s, Real const& w) {
      Real const value = (*this)(s, w);
      Real const change = detail::magnitude(Real((*this)(s, w, 2) - value));
      Real const noise = (detail::is_finite(change) ? change : Real(0)) + std::numeric_limits<Real>::epsilon() * peak;
      return chebyshev_sums::sample<Real>{value + 2 * peak, value + 2 * peak, noise};
    };
    kernel_resolution<Real> found;
    auto const resolves = [&](std::size_t& terms, auto const& line) {
      auto const sums = chebyshev_sums::fit<Real>(line, {});
      terms = std::max(terms, sums.c.size());
      found.noise = std::max<Real>(found.noise, sums.error() / static_cast<Real>(sums.shadow.size()));
      return detail::is_finite(sums.c[0]) && terms <= found.most_terms;
    };
    for (std::size_t i = 0; i < lines; ++i) {
      Real const fixed = grid.node(i);
      if (!resolves(found.in_x, [&](Real const& s) { return read(s, fixed); }) ||
          !resolves(found.in_t, [&](Real const& w) { return read(fixed, w); })) {
        return std::nullopt;
      }
    }
    return found;
  }

 private:
  // |dt / dv| (v / (x - t))^α. With m = on_.root and r = |s - end| / 2, x - t = length r^m (1 - (1 - v)^m). `quotient`
  // is the last factor divided by v, summed as a geometric series so that nothing cancels.
  [[nodiscard]] Real jacobian(Real const& s, Real const& t, Real const& w) const {
    using std::pow;
    Real const length = on_.to - on_.from;
    Real const r = detail::magnitude(Real(s - end_)) / 2;
    Real const one_minus_v = (1 - w) / 2;
    auto stretch = Real(on_.root);
    Real quotient = 1;
    for (int i = 1; i < on_.root; ++i) {
      stretch *= alpha_ == 0 ? Real((1 + t) / 2) : one_minus_v;
      quotient = 1 + one_minus_v * quotient;
    }
    if (alpha_ == 0) return length * r * stretch;
    return length * pow(r, Real(Real(on_.root) * (1 - alpha_))) * stretch / pow(Real(length * quotient), alpha_);
  }

  chebyshev_sums::interval<Real> on_;
  kernel k_;
  Real end_;
  Real alpha_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
