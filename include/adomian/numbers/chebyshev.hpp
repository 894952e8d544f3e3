#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/functions/calculus.hpp>
#include <adomian/numbers/chebyshev_coefficients.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

namespace adomian {

// A smooth function on an interval, as a Chebyshev sum of the degree that the precision of Real asks for. One that
// cannot be resolved is NaN. A constant has no interval until it meets a function.
template <class Real = double>
  requires detail::floating_number<Real> && std::same_as<Real, detail::real_t<Real>>
class chebyshev : detail::functions::found_by_lookup {
 public:
  chebyshev() = default;

  template <class V>
    requires(!std::same_as<V, chebyshev> && !detail::algebra<V> && std::convertible_to<V const&, Real>)
  chebyshev(V const& constant) : c_{static_cast<Real>(constant)} {}

  // The function x on [from, to].
  static chebyshev variable(Real const& from, Real const& to) {
    if (!(from < to) || !detail::is_finite(Real(to - from))) {
      detail::fail<std::invalid_argument>("adomian: a chebyshev needs a finite interval with from < to");
    }
    return chebyshev({from, to}, {from / 2 + to / 2, (to - from) / 2});
  }

  template <std::invocable<Real> F>
  static chebyshev interpolate(F&& f, Real const& from, Real const& to) {
    return variable(from, to).sampled([&](Real const& s) {
      return static_cast<Real>(f(std::clamp<Real>(from * (1 - s) / 2 + to * (1 + s) / 2, from, to)));
    });
  }

  [[nodiscard]] std::vector<Real> const& coefficients() const { return c_; }

  [[nodiscard]] Real operator()(Real const& x) const {
    if (!bounded()) return c_[0];
    auto const& [from, to] = interval_;
    Real const slack = 4 * std::numeric_limits<Real>::epsilon() * (detail::magnitude(from) + detail::magnitude(to));
    if (x < from - slack || x > to + slack) {
      detail::fail<std::out_of_range>("adomian: this point is outside the interval of the chebyshev");
    }
    return detail::chebyshev_sums::value(c_, Real(((x - from) - (to - x)) / (to - from)));
  }

  [[nodiscard]] chebyshev derivative() const {
    return bounded() ? chebyshev(interval_, detail::chebyshev_sums::derivative(c_)) / half_width() : 0 * *this;
  }

  // ∫ from the left end to x.
  [[nodiscard]] chebyshev antiderivative() const {
    if (!bounded() && c_[0] != 0) {
      detail::fail<std::invalid_argument>("adomian: this constant has no interval to integrate over: add 0 * x to it");
    }
    return chebyshev(interval_, detail::chebyshev_sums::antiderivative(c_)) * half_width();
  }

  // ∫ over the interval.
  [[nodiscard]] Real integral() const { return antiderivative()(interval_.second); }

  friend chebyshev operator+(chebyshev const& a, chebyshev const& b) {
    std::vector<Real> sum = a.c_;
    sum.resize(std::max(sum.size(), b.c_.size()));
    for (std::size_t k = 0; k < b.c_.size(); ++k) sum[k] += b.c_[k];
    return {common(a, b).interval_, std::move(sum)};
  }
  friend chebyshev operator-(chebyshev a) {
    for (Real& each : a.c_) each = -each;
    return a;
  }
  friend chebyshev operator-(chebyshev const& a, chebyshev const& b) { return a + -b; }
  friend chebyshev operator*(chebyshev const& a, chebyshev const& b) {
    return {common(a, b).interval_, detail::chebyshev_sums::product(a.c_, b.c_)};
  }
  friend chebyshev operator/(chebyshev const& a, chebyshev const& b) {
    if (b.c_.size() > 1) return pointwise([](Real const& x, Real const& y) -> Real { return x / y; }, a, b);
    std::vector<Real> quotient = a.c_;
    for (Real& each : quotient) each /= b.c_[0];
    return {common(a, b).interval_, std::move(quotient)};
  }

  chebyshev& operator+=(chebyshev const& other) { return *this = *this + other; }
  chebyshev& operator-=(chebyshev const& other) { return *this = *this - other; }
  chebyshev& operator*=(chebyshev const& other) { return *this = *this * other; }
  chebyshev& operator/=(chebyshev const& other) { return *this = *this / other; }

 private:
  friend number_traits<chebyshev>;
  using interval = std::pair<Real, Real>;

  chebyshev(interval on, std::vector<Real> c) : interval_(std::move(on)), c_(std::move(c)) {
    detail::chebyshev_sums::chop(c_);
  }

  [[nodiscard]] bool bounded() const { return interval_.first < interval_.second; }
  [[nodiscard]] Real half_width() const { return (interval_.second - interval_.first) / 2; }

  // The operand that has the interval of both.
  static chebyshev const& common(chebyshev const& a) { return a; }
  static chebyshev const& common(chebyshev const& a, chebyshev const& b) {
    if (a.bounded() && b.bounded() && a.interval_ != b.interval_) {
      detail::fail<std::invalid_argument>("adomian: these chebyshev functions are on different intervals");
    }
    return a.bounded() ? a : b;
  }

  template <class F>
  [[nodiscard]] chebyshev sampled(F f, std::size_t least_degree = 0) const {
    return {interval_, detail::chebyshev_sums::interpolant<Real>(f, least_degree)};
  }

  template <class F, class... Operands>
  static chebyshev pointwise(F f, Operands const&... x) {
    std::size_t const length = std::max({x.c_.size()...});
    if (length == 1) return {common(x...).interval_, {f(x.c_[0]...)}};
    return common(x...).sampled([&](Real const& s) { return f(detail::chebyshev_sums::value(x.c_, s)...); }, length);
  }

  interval interval_{};
  std::vector<Real> c_{Real(0)};
};

template <class Real>
struct number_traits<chebyshev<Real>> {
  using scalar = Real;

  static chebyshev<Real> broadcast(Real const& c, chebyshev<Real> const& like) { return {like.interval_, {c}}; }

  template <class F, class... Operands>
  static chebyshev<Real> apply(F f, Operands const&... x) {
    return chebyshev<Real>::pointwise(f, x...);
  }

  template <std::size_t Axis>
    requires(Axis == 0)
  static chebyshev<Real> differentiate(chebyshev<Real> const& x) {
    return x.derivative();
  }

  template <std::size_t Axis>
    requires(Axis == 0)
  static chebyshev<Real> integrate(chebyshev<Real> const& x) {
    return x.antiderivative();
  }
};

}  // namespace adomian
