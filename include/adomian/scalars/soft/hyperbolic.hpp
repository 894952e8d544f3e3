#pragma once

#include <adomian/scalars/soft/exponential.hpp>
#include <adomian/scalars/soft/logarithm.hpp>
#include <adomian/scalars/soft/root.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

// (e + e / (e + 1)) / 2 with e = e^|x| - 1, which does not cancel.
constexpr long double sinh(long double x) {
  if (is_nan(x) || magnitude(x) < tiny) return x;
  if (magnitude(x) > digits) return with_sign(times_exp({0.5L}, {magnitude(x)}), x);
  twofold const e = twofold_expm1(magnitude(x));
  return with_sign((e + e / (e + one)).high / 2, x);
}

constexpr long double cosh(long double x) {
  if (is_nan(x)) return x;
  if (magnitude(x) > digits) return times_exp({0.5L}, {magnitude(x)});
  twofold const e = twofold_expm1(magnitude(x)) + one;
  return (e + one / e).high / 2;
}

constexpr long double tanh(long double x) {
  if (is_nan(x) || magnitude(x) < tiny) return x;
  if (magnitude(x) > digits) return with_sign(1, x);
  twofold const e = twofold_expm1(2 * magnitude(x));
  return with_sign((e / (e + twofold{2})).high, x);
}

// log(x + √(x² + shift)) for x > 0 and shift = ±1.
constexpr long double hyperbolic_area(long double x, long double shift) {
  if (x == infinity) return x;
  if (x > huge) return (twofold_log({x}) + ln_two).high;
  return twofold_log(twofold{x} + twofold_sqrt(exact_product(x, x) + twofold{shift})).high;
}

constexpr long double asinh(long double x) {
  return is_nan(x) || magnitude(x) < tiny ? x : with_sign(hyperbolic_area(magnitude(x), 1), x);
}

constexpr long double acosh(long double x) { return is_nan(x) || x < 1 ? not_a_number : hyperbolic_area(x, -1); }

constexpr long double atanh(long double x) {
  if (is_nan(x) || magnitude(x) < tiny) return x;
  if (magnitude(x) >= 1) return magnitude(x) == 1 ? with_sign(infinity, x) : not_a_number;
  return twofold_log(exact_sum(1, x) / exact_sum(1, -x)).high / 2;
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
