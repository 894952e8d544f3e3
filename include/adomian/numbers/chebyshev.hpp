#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/numbers/chebyshev/arithmetic.hpp>
#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/fit.hpp>
#include <adomian/numbers/chebyshev/formula.hpp>
#include <adomian/numbers/chebyshev/interval.hpp>
#include <adomian/numbers/chebyshev/shadowed_sum.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <concepts>
#include <functional>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {
template <class Real>
struct chebyshev_access;
}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// A smooth function on an interval, as a Chebyshev sum of the degree that the precision of Real requires. A function
// that cannot be resolved is NaN, and so is a value whose error is excessive. A constant has no interval until it is
// combined with a function.
template <class Real = double>
  requires detail::floating_number<Real> && std::same_as<Real, detail::real_t<Real>>
class chebyshev : detail::functions::found_by_lookup {
  using arithmetic = detail::chebyshev_sums::arithmetic<chebyshev, Real>;

 public:
  chebyshev() = default;

  template <class V>
    requires(!std::same_as<V, chebyshev> && !detail::algebra<V> && std::convertible_to<V const&, Real>)
  chebyshev(V const& constant) : chebyshev({}, {{static_cast<Real>(constant)}, {static_cast<Real>(constant)}}) {}

  // The function x on [from, to]. Functions of it need only be smooth in (x - from)^(1 / root).
  static chebyshev variable(Real const& from, Real const& to, int root = 1) {
    constexpr int highest_root = 16;  // the x of the first node, 10^(-8 root), is then far from underflow in a double
    if (!(from < to) || !detail::is_finite(Real(to - from))) {
      detail::fail<std::invalid_argument>("adomian: a chebyshev needs a finite interval with from < to");
    }
    if (root < 1 || root > highest_root) {
      detail::fail<std::invalid_argument>("adomian: the root of a chebyshev variable must be from 1 to 16");
    }
    std::vector<Real> line = detail::chebyshev_sums::ramp_power(Real(to - from), root);
    line[0] = root == 1 ? Real(from / 2 + to / 2) : Real(from + line[0]);
    chebyshev x({from, to, root}, {line, line});
    x = x.mapped(std::identity{}, x.size());
    x.formula_ = formula([](location const& at) { return sample{at.x, at.x, at.noise}; });
    return x;
  }

  // The error of each sample of f is estimated from how much f changes over a few ulps of x.
  template <std::invocable<Real> F>
  static chebyshev interpolate(F&& f, Real const& from, Real const& to, int root = 1) {
    constexpr int ulps = 4;
    chebyshev const x = variable(from, to, root);
    auto const read = [&](Real const& s) {
      location const at = x.interval_.location_of(s);
      auto const value = static_cast<Real>(f(Real(at.x)));
      auto const beside = static_cast<Real>(f(Real(x.interval_.clamp(at.x + (s < 0 ? ulps : -ulps) * at.noise))));
      Real const change = detail::is_finite(beside) ? detail::magnitude(Real(beside - value)) : Real(0);
      return sample{value, value, change + epsilon() * detail::magnitude(value)};
    };
    chebyshev result(x.interval_, detail::chebyshev_sums::fit<Real>(read, {Real(-1), Real(1)}));
    result.keep_formula(result.as_formula());
    return result;
  }

  [[nodiscard]] std::vector<Real> const& coefficients() const { return sums_.c; }

  // An estimate of the largest error on the interval.
  [[nodiscard]] Real const& error() const { return error_; }

  [[nodiscard]] Real operator()(Real const& x) const {
    Real const s = interval_.reference_point(x);
    Real const value = detail::chebyshev_sums::value(sums_.c, s);
    if (formula_ && has_lost_digits(detail::magnitude(value))) {
      sample const direct = formula_({s, x, 0});
      if (direct.noise < error_ && !is_excessive(direct.noise) && detail::is_finite(direct.value)) return direct.value;
    }
    return is_excessive(error_) && is_excessive(sums_.error_near(s)) ? detail::not_a_number<Real>() : value;
  }

  // This function of another, whose values must lie in the interval.
  template <std::same_as<chebyshev> Inner>
  [[nodiscard]] chebyshev operator()(Inner const& inner) const {
    for (Real const& s : detail::chebyshev_sums::extrema(inner.sums_.c)) {
      static_cast<void>(interval_.reference_point(detail::chebyshev_sums::value(inner.sums_.c, s), 2 * inner.error_));
    }
    auto const outer = [f = as_formula(), on = interval_](Real const& x) {
      return f({on.reference_point(on.clamp(x)), on.clamp(x), 0});
    };
    formula const composed([outer, g = inner.as_formula()](location const& at) {
      sample const x = g(at);
      sample const moved = detail::chebyshev_sums::propagate<Real>([&](Real const& y) { return outer(y).value; }, x);
      sample const own = outer(x.value);
      return sample{own.value, own.shadow + (moved.shadow - moved.value), own.noise + moved.noise};
    });
    chebyshev result = inner.fitted(composed, inner.critical_points());
    result.scale_ = std::max(result.scale_, scale_);
    return result;
  }

  // The error of a derivative that vanishes is compared with the size of the function.
  [[nodiscard]] chebyshev derivative() const {
    if (!interval_.exists()) return 0 * *this;
    bool const degree_exhausted = is_constant() && (is_excessive(error_) || !detail::is_finite(error_));
    if (degree_exhausted) return {interval_, shadowed_sum::unresolved()};
    chebyshev result = mapped(detail::chebyshev_sums::derivative<Real>, 0) / interval_.half_width();
    if (interval_.root != 1) result /= map_derivative();
    result.scale_ = std::max<Real>(result.size() - result.error_, scale_ / std::max<Real>(interval_.half_width(), 1));
    return result;
  }

  // ∫ from the left end to x.
  [[nodiscard]] chebyshev antiderivative() const {
    if (!interval_.exists() && sums_.c[0] != 0) {
      detail::fail<std::invalid_argument>("adomian: this constant has no interval to integrate over: add 0 * x to it");
    }
    auto const in_s = [&](chebyshev const& p) {
      return p.mapped(detail::chebyshev_sums::antiderivative<Real>, scale_);
    };
    return (interval_.root == 1 ? in_s(*this) : in_s(*this * map_derivative())) * interval_.half_width();
  }

  // ∫ over the interval.
  [[nodiscard]] Real integral() const { return antiderivative()(interval_.to); }

  friend bool operator==(chebyshev const& a, chebyshev const& b) {
    return a.sums_.c == b.sums_.c && (a.sums_.c.size() == 1 || a.interval_ == b.interval_);
  }

  friend chebyshev operator+(chebyshev const& a) { return a; }
  friend chebyshev operator-(chebyshev const& a) { return arithmetic::add(chebyshev(), a, -1); }
  friend chebyshev operator+(chebyshev const& a, chebyshev const& b) { return arithmetic::add(a, b, 1); }
  friend chebyshev operator-(chebyshev const& a, chebyshev const& b) { return arithmetic::add(a, b, -1); }
  friend chebyshev operator*(chebyshev const& a, chebyshev const& b) { return arithmetic::multiply(a, b); }
  friend chebyshev operator/(chebyshev const& a, chebyshev const& b) { return arithmetic::divide(a, b); }

  chebyshev& operator+=(chebyshev const& other) { return *this = *this + other; }
  chebyshev& operator-=(chebyshev const& other) { return *this = *this - other; }
  chebyshev& operator*=(chebyshev const& other) { return *this = *this * other; }
  chebyshev& operator/=(chebyshev const& other) { return *this = *this / other; }

 private:
  friend arithmetic;
  friend number_traits<chebyshev>;
  friend detail::chebyshev_access<Real>;
  using interval = detail::chebyshev_sums::interval<Real>;
  using shadowed_sum = detail::chebyshev_sums::shadowed_sum<Real>;
  using formula = detail::chebyshev_sums::formula<Real>;
  using location = detail::chebyshev_sums::location<Real>;
  using sample = detail::chebyshev_sums::sample<Real>;

  chebyshev(interval on, shadowed_sum sums) : interval_(std::move(on)), sums_(std::move(sums)) {
    sums_.trim();
    error_ = sums_.error();
    scale_ = size();
  }

  static Real epsilon() { return std::numeric_limits<Real>::epsilon(); }
  [[nodiscard]] bool is_constant() const { return sums_.c.size() == 1 && sums_.shadow.size() == 1; }
  [[nodiscard]] bool is_zero() const { return error_ == 0 && is_constant() && sums_.c[0] == 0; }
  [[nodiscard]] Real size() const { return detail::chebyshev_sums::norm(sums_.c); }

  // dx / ds divided by the half width, where s is the point on [-1, 1].
  [[nodiscard]] chebyshev map_derivative() const {
    std::vector<Real> const c = detail::chebyshev_sums::ramp_power(Real(interval_.root), interval_.root - 1);
    return {interval_, {c, c}};
  }

  // Whether a value of this size has lost so many digits that it is worth evaluating the formula.
  [[nodiscard]] bool has_lost_digits(Real const& value) const {
    constexpr int three_digits = 1024;
    return error_ > three_digits * epsilon() * value;
  }

  // Whether an error leaves less than a third of the digits.
  [[nodiscard]] bool is_excessive(Real const& error) const {
    if (!detail::is_finite(scale_) || error == 0) return false;
    Real const part = error / scale_;
    return !(part * part * part <= epsilon());
  }

  [[nodiscard]] formula as_formula() const {
    if (formula_) return formula_;
    return formula([sums = sums_, noise = error_](location const& at) {
      return sample{detail::chebyshev_sums::value(sums.c, at.s), detail::chebyshev_sums::value(sums.shadow, at.s),
                    noise};
    });
  }

  void keep_formula(formula const& expression) {
    if (expression.is_short() && detail::is_finite(error_)) formula_ = expression;
  }

  // The roots and extrema. A function of this one may have a kink or a spike there that evenly spaced points would
  // miss.
  [[nodiscard]] std::vector<Real> critical_points() const {
    std::vector<Real> found = detail::chebyshev_sums::extrema(sums_.c);
    for (Real const& s : detail::chebyshev_sums::roots(sums_.c)) found.push_back(s);
    return found;
  }

  [[nodiscard]] chebyshev fitted(formula const& expression, std::vector<Real> const& critical_points) const {
    return {interval_, detail::chebyshev_sums::fit<Real>(
                           [&](Real const& s) { return expression(interval_.location_of(s)); }, critical_points)};
  }

  // Applies a linear map to the coefficients and to their shadow. `scale` becomes the scale_ of the result.
  template <class Map>
  [[nodiscard]] chebyshev mapped(Map map, Real const& scale) const {
    shadowed_sum sums{map(sums_.c), map(sums_.shadow)};
    sums.perturb();
    chebyshev result(interval_, std::move(sums));
    result.scale_ = scale;
    return result;
  }

  interval interval_{};
  shadowed_sum sums_;
  Real error_ = 0;
  // What the error is compared with: the size of the function or, as in a residual, that of the terms which cancelled.
  Real scale_ = 0;
  formula formula_;
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {
ADOMIAN_COMPILED(class arithmetic<chebyshev<double>, double>);
}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
