#pragma once

#include <adomian/scalars/soft/root.hpp>
#include <adomian/scalars/soft/series.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

// The angle of a point (x, y) with y >= 0, near the unit circle. Reflections and a turn by π/4 bring it within π/8.
constexpr twofold twofold_atan2(twofold y, twofold x) {
  if (x.high < 0) return half_pi + half_pi - twofold_atan2(y, -x);
  if (y.high > x.high) return half_pi - twofold_atan2(x, y);
  if (y.high > 0.4143L * x.high) return scale(half_pi, -1) + twofold_atan2(y - x, y + x);
  twofold const t = y / x;
  return t * sum_series(-t * t, 2 * digits / 5 + 1, 2, odd_reciprocals);
}

constexpr long double atan2(long double y, long double x) {
  if (is_nan(x) || is_nan(y)) return not_a_number;
  if (y == 0) return with_sign(has_minus_sign(x) ? 2 * half_pi.high : 0, y);
  long double const larger = magnitude(magnitude(x) > magnitude(y) ? x : y);
  if (larger == infinity) {
    return atan2(with_sign(magnitude(y) == infinity ? 1 : 0, y), with_sign(magnitude(x) == infinity ? 1 : 0, x));
  }
  int const n = exponent_of(larger);
  long double const height = scale(magnitude(y), -n);
  if (x > 0 && height < tiny * tiny) return y / x;
  return with_sign(twofold_atan2({height}, {scale(x, -n)}).high, y);
}

constexpr long double atan(long double x) { return atan2(x, 1); }

// √(1 - x²)
constexpr twofold other_leg(long double x) { return twofold_sqrt(exact_sum(1, -x) * exact_sum(1, x)); }

constexpr long double asin(long double x) {
  if (is_nan(x) || magnitude(x) > 1) return not_a_number;
  return magnitude(x) < tiny ? x : with_sign(twofold_atan2({magnitude(x)}, other_leg(x)).high, x);
}

constexpr long double acos(long double x) {
  return is_nan(x) || magnitude(x) > 1 ? not_a_number : twofold_atan2(other_leg(x), {x}).high;
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
