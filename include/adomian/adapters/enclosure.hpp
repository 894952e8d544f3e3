#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>
#include <stdexcept>

namespace ADOMIAN_NAMESPACE::detail {

// Interval arithmetic. It widens each rounded result by one ulp and never sets the rounding mode, which optimisers
// disregard. A function gives its range on the part of the interval that is in its domain.
template <std::floating_point T>
struct enclosure {
  T low, high;

  static constexpr T infinity = std::numeric_limits<T>::infinity();
  static constexpr enclosure whole() { return {-infinity, infinity}; }

  // The smallest interval in T that holds [from, to].
  static enclosure around(long double from, long double to) {
    auto const a = soft::narrow<T>(from);
    auto const b = soft::narrow<T>(to);
    return {a <= from ? a : down(a), b >= to ? b : up(b)};
  }

  [[nodiscard]] bool contains(T x) const { return low <= x && x <= high; }
  [[nodiscard]] enclosure join(enclosure b) const { return {std::min(low, b.low), std::max(high, b.high)}; }

  friend enclosure operator-(enclosure a) { return {-a.high, -a.low}; }
  friend enclosure operator+(enclosure a, enclosure b) { return {sum(a.low, b.low).low, sum(a.high, b.high).high}; }
  friend enclosure operator*(enclosure a, enclosure b) { return corners(product, a, b); }
  friend enclosure operator/(enclosure a, enclosure b) { return b.contains(0) ? whole() : corners(quotient, a, b); }

  static enclosure of(rules::abs /*f*/, enclosure x) {
    return x.low >= 0 ? x : x.high <= 0 ? -x : enclosure{0, std::max(-x.low, x.high)};
  }

  // The values at the ends bound a function only if its rule says that it is monotonic.
  template <class Rule>
  static enclosure of(Rule /*f*/, enclosure x) {
    constexpr function_facts facts = Rule::facts;
    x = x.within(bounds_of(facts.domain));
    if (facts.on_reals == monotonicity::unknown) return whole();
    if (facts.on_reals == monotonicity::monotonic_in_magnitude) x = of(rules::abs{}, x);
    return at<Rule>(x.low).join(at<Rule>(x.high));
  }

  static enclosure of(rules::sin /*f*/, enclosure x) { return sinusoid<values::sin>(x, at_ends<values::cos>(x)); }
  static enclosure of(rules::cos /*f*/, enclosure x) { return sinusoid<values::cos>(x, -at_ends<values::sin>(x)); }
  static enclosure of(rules::tan /*f*/, enclosure x) {
    return of(rules::cos{}, x).contains(0) ? whole() : at<values::tan>(x.low).join(at<values::tan>(x.high));
  }

  static enclosure of(rules::hypot /*f*/, enclosure x, enclosure y) {
    return corners(at<values::hypot, T, T>, of(rules::abs{}, x), of(rules::abs{}, y));
  }

  static enclosure of(rules::atan2 /*f*/, enclosure y, enclosure x) {
    if (!y.contains(0) || x.low > 0) return corners(at<values::atan2, T, T>, y, x);
    T const pi = at<values::acos>(T(-1)).high;
    return {-pi, pi};
  }

  // A negative base has a power only where the exponent is an integer.
  static enclosure of(rules::pow /*f*/, enclosure x, enclosure p) {
    auto const powers = [&](enclosure base) { return corners(at<values::pow, T, T>, base, p); };
    if (x.low >= 0 || std::floor(p.high) < p.low) return powers(of(rules::abs{}, x.within({0, infinity})));
    if (p.low != p.high || (p.low < 0 && x.contains(0))) return whole();
    return x.contains(0) ? powers(x).join(powers({0, 0})) : powers(x);
  }

 private:
  static T down(T x) { return std::nextafter(x, -infinity); }
  static T up(T x) { return std::nextafter(x, infinity); }

  // Bounds on a result x. A NaN comes from 0 · ∞, a zero coefficient times the reciprocal of a zero, and may be
  // anything.
  static enclosure rounded(T x, bool exact) {
    detail::refuse_finite_math<T>();
    return std::isnan(x) ? whole() : exact ? enclosure{x, x} : enclosure{down(x), up(x)};
  }
  static enclosure sum(T a, T b) { return rounded(a + b, a == 0 || b == 0 || a == -b); }
  static enclosure product(T a, T b) {
    return rounded(a * b, a == 0 || b == 0 || std::abs(a) == 1 || std::abs(b) == 1);
  }

  // The divisor is hidden from the compiler, which might otherwise multiply by a reciprocal and so round twice.
  static enclosure quotient(T a, T b) { return rounded(a / detail::opaque(b), a == 0 || std::abs(b) == 1); }

  template <class F>
  static enclosure corners(F f, enclosure a, enclosure b) {
    return f(a.low, b.low).join(f(a.low, b.high)).join(f(a.high, b.low)).join(f(a.high, b.high));
  }

  // Bounds on the function at a point. They assume that <cmath> is within 16 ulp in long double.
  template <class Function, class... Points>
  static enclosure at(Points... x) {
    using wide = std::numeric_limits<long double>;
    long double const y = Function::found(static_cast<long double>(x)...);
    if (y == 0 && ((x == 0) && ...)) return {0, 0};
    long double const finite = std::clamp(y, wide::lowest(), wide::max());
    long double const error = 16 * (wide::epsilon() * std::abs(finite) + wide::denorm_min());
    return around(finite - error, finite + error);
  }

  // The derivative at the lower and the upper end of an interval. Only the signs are used.
  struct slopes {
    long double first, last;
    slopes operator-() const { return {-first, -last}; }
  };

  template <class Function>
  static slopes at_ends(enclosure x) {
    return {Function::found(static_cast<long double>(x.low)), Function::found(static_cast<long double>(x.high))};
  }

  // The range of sin or cos. A width below π leaves room for one extremum at most, where the slope changes sign.
  template <class Function>
  static enclosure sinusoid(enclosure x, slopes slope) {
    if (!(x.high - x.low < 3)) return {-1, 1};
    enclosure y = at<Function>(x.low).join(at<Function>(x.high));
    if (slope.first > 0 && slope.last < 0) y.high = 1;
    if (slope.first < 0 && slope.last > 0) y.low = -1;
    return y.within({-1, 1});
  }

  static constexpr enclosure bounds_of(real_domain domain) {
    return {domain.low == -real_domain::unbounded ? -infinity : static_cast<T>(domain.low),
            domain.high == real_domain::unbounded ? infinity : static_cast<T>(domain.high)};
  }

  [[nodiscard]] enclosure within(enclosure bounds) const {
    if (high < bounds.low || low > bounds.high) {
      fail<std::domain_error>("adomian: an interval lies wholly outside the domain of a function");
    }
    return {std::max(low, bounds.low), std::min(high, bounds.high)};
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
