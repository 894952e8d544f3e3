#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/adapters/enclosure.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <boost/numeric/interval.hpp>
#include <cmath>
#include <concepts>
#include <limits>
#include <stdexcept>
#include <type_traits>

// Polynomials that contain the true ones for every choice of components from their intervals, under any policies.
template <std::floating_point T, class Policies>
struct adomian::number_traits<boost::numeric::interval<T, Policies>> {
 private:
  using interval = boost::numeric::interval<T, Policies>;
  using bounds = detail::enclosure<T>;

  static bounds bounds_of(interval const& x) {
    if (!(x.lower() <= x.upper())) detail::fail<std::domain_error>("adomian: an interval is empty");
    return {x.lower(), x.upper()};
  }

  static interval interval_of(bounds x) { return interval(x.low, x.high, true); }

 public:
  // A constant with more digits than long double is rounded by the cast, so its interval is widened.
  template <class V>
    requires std::is_arithmetic_v<V>
  static interval constant(V v) {
    auto const x = static_cast<long double>(v);
    constexpr bool exact = std::numeric_limits<V>::digits <= std::numeric_limits<long double>::digits;
    long double const error = exact || std::abs(x) < 0x1p53L ? 0 : std::abs(x) * 0x1p-51L;
    return interval_of(bounds::around(x - error, x + error));
  }

  static interval constant(std::same_as<interval> auto const& x) { return x; }

  static interval add(interval const& a, interval const& b) { return interval_of(bounds_of(a) + bounds_of(b)); }
  static interval subtract(interval const& a, interval const& b) { return interval_of(bounds_of(a) + -bounds_of(b)); }
  static interval divide(interval const& a, interval const& b) { return interval_of(bounds_of(a) / bounds_of(b)); }

  // If both factors are the same object, the product is a square, which is not negative.
  static interval multiply(interval const& a, interval const& b) {
    if (&a != &b) return interval_of(bounds_of(a) * bounds_of(b));
    bounds const size = bounds::of(detail::rules::abs{}, bounds_of(a));
    return interval_of(size * size);
  }

  // The hull of the signs that a - b may have.
  static interval compare(interval const& a, interval const& b) {
    auto const sign = [](T x, T y) { return T(x < y ? -1 : x > y ? 1 : 0); };
    return interval_of({sign(bounds_of(a).low, bounds_of(b).high), sign(bounds_of(a).high, bounds_of(b).low)});
  }

  // The hull of the branches that may be taken.
  static interval select(interval const& sign, interval const& negative, interval const& zero,
                         interval const& positive) {
    bounds const s = bounds_of(sign);
    bounds hull = bounds_of(s.low < 0 ? negative : s.high > 0 ? positive : zero);
    if (s.contains(0)) hull = hull.join(bounds_of(zero));
    return interval_of(s.high > 0 ? hull.join(bounds_of(positive)) : hull);
  }

  // The functions of <cmath>, and abs.
  template <class Rule, class... Rest>
    requires std::same_as<Rule, detail::rules::abs> || requires(T c) { Rule::found(c); } ||
             requires(T c) { Rule::found(c, c); }
  static interval apply(detail::applier<Rule> /*f*/, interval const& x, Rest const&... y) {
    return interval_of(bounds::of(Rule{}, bounds_of(x), bounds_of(y)...));
  }

  static interval floor(interval const& x) {
    return interval_of({std::floor(bounds_of(x).low), std::floor(bounds_of(x).high)});
  }

  // For the derivative of tanh.
  static interval cosh(interval const& x) { return interval_of(bounds::of(detail::rules::cosh{}, bounds_of(x))); }
};

ADOMIAN_END_HEADER
