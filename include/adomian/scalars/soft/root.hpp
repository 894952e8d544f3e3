#pragma once

#include <adomian/scalars/soft/twofold.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

// Newton's method, the last step with an exact residual. For x >= 0, far from both ends of the range.
constexpr twofold twofold_sqrt(twofold x) {
  if (x.high == 0) return x;
  long double y = scale(1.5L, exponent_of(x.high) >> 1);
  for (int good_bits = 2; good_bits < digits; good_bits *= 2) y = (y + x.high / y) / 2;
  return exact_sum(y, (x - exact_product(y, y)).high / (2 * y));
}

constexpr long double sqrt(long double x) {
  if (is_nan(x) || x == 0 || x == infinity) return x;
  if (x < 0) return not_a_number;
  int const n = exponent_of(x) / 2;
  return scale(twofold_sqrt({scale(x, -2 * n)}).high, n);
}

constexpr long double cbrt(long double x) {
  if (is_nan(x) || x == 0 || magnitude(x) == infinity) return x;
  int const n = exponent_of(magnitude(x)) / 3;
  long double const m = scale(magnitude(x), -3 * n);  // in [1/4, 8)
  long double y = (1 + 2 * m) / (2 + m);              // Halley's step from 1, then Newton's
  for (int good_bits = 2; good_bits < digits; good_bits *= 2) y = (2 * y + m / (y * y)) / 3;
  y += (twofold{m} - exact_product(y, y) * twofold{y}).high / (3 * y * y);
  return with_sign(scale(y, n), x);
}

constexpr long double hypot(long double x, long double y) {
  if (magnitude(x) == infinity || magnitude(y) == infinity) return infinity;
  if (is_nan(x) || is_nan(y)) return not_a_number;
  if (x == 0 && y == 0) return 0;
  int const n = exponent_of(magnitude(magnitude(x) > magnitude(y) ? x : y));
  long double const a = scale(x, -n);
  long double const b = scale(y, -n);
  return scale_or_overflow(twofold_sqrt(exact_product(a, a) + exact_product(b, b)).high, n);
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
