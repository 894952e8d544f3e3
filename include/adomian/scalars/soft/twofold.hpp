#pragma once

#include <adomian/support/target.hpp>
#include <concepts>
#include <limits>

// This folder has the elementary functions for constant expressions, in long double and with the special values of C
// Annex F. A domain error gives NaN, and a pole or an overflow gives ±inf, without the operation that would stop the
// constant evaluator. They are too slow for run time.
//
// This file has what they share: scaling by powers of two, double-word arithmetic, sums of power series, and roots.
namespace ADOMIAN_NAMESPACE::detail::soft {

using limits = std::numeric_limits<long double>;

inline constexpr int digits = limits::digits;

// Constant evaluation keeps infinity and NaN under -ffast-math, yet clang warns of them.
#if defined(__clang__)
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wunknown-warning-option"
#pragma clang diagnostic ignored "-Wnan-infinity-disabled"
#endif
inline constexpr long double infinity = limits::infinity();
inline constexpr long double not_a_number = limits::quiet_NaN();
constexpr bool is_nan(long double x) { return __builtin_isnan(x) != 0; }
#if defined(__clang__)
#pragma clang diagnostic pop
#endif

constexpr long double magnitude(long double x) { return __builtin_fabsl(x); }
constexpr long double with_sign(long double x, long double sign) { return __builtin_copysignl(x, sign); }
constexpr bool has_minus_sign(long double x) { return with_sign(1, x) < 0; }

// 2^n for 0 <= n < max_exponent.
constexpr long double power_of_two(int n) {
  if (n < 64) return static_cast<long double>(1ULL << n);
  long double const root = power_of_two(n / 2);
  return root * root * (n % 2 + 1);
}

// Every long double of at least this size is an integer.
inline constexpr long double huge = power_of_two(digits - 1);
// For |x| below this, 1 + x² rounds to 1.
inline constexpr long double tiny = 1 / power_of_two(digits / 2 + 2);

constexpr bool is_integer(long double x) { return magnitude(x) >= huge || magnitude(x) + huge - huge == magnitude(x); }
constexpr bool is_odd(long double x) { return is_integer(x) && !is_integer(x / 2); }

// floor(log2 x) for finite x > 0.
constexpr int exponent_of(long double x) {
  int n = 0;
  for (; x < 0x1p-512L; n -= 512) x *= 0x1p512L;
  for (; x < 1; n -= 32) x *= 0x1p32L;
  for (; x >= 0x1p512L; n += 512) x /= 0x1p512L;
  for (; x >= 0x1p32L; n += 32) x /= 0x1p32L;
  return n + 63 - __builtin_clzll(static_cast<unsigned long long>(x));
}

// x 2^n, which must not overflow. If 2^n itself would, it is applied in two halves.
constexpr long double scale(long double x, int n) {
  if (n >= limits::max_exponent || -n >= limits::max_exponent) return scale(scale(x, n / 2), n - n / 2);
  return n < 0 ? x / power_of_two(-n) : x * power_of_two(n);
}

// x 2^n for finite x > 0, and infinity if that overflows.
constexpr long double scale_or_overflow(long double x, int n) {
  return exponent_of(x) + n >= limits::max_exponent ? infinity : scale(x, n);
}

// Rounds to the nearest T. A cast would do the same, but is not a constant expression if it overflows.
template <std::floating_point T>
constexpr T narrow(long double x) {
  if constexpr (sizeof(T) < sizeof(long double)) {
    using target = std::numeric_limits<T>;
    constexpr auto largest = static_cast<long double>(target::max());
    if (!is_nan(x) && magnitude(x) > largest) {
      long double const half_ulp = power_of_two(target::max_exponent - target::digits - 1);
      T const rounded = magnitude(x) < largest + half_ulp ? target::max() : static_cast<T>(infinity);
      return x < 0 ? -rounded : rounded;
    }
  }
  return static_cast<T>(x);
}

// A double-word number: the unevaluated sum high + low, with twice the digits of long double. `high` is that sum
// rounded. Operands must be far from overflow.
struct twofold {
  long double high;
  long double low = 0;
};

// Knuth's error-free sum.
constexpr twofold exact_sum(long double a, long double b) {
  long double const sum = a + b;
  long double const from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

// Veltkamp's constant, which splits a number into two halves of its digits.
inline constexpr long double splitter = power_of_two((digits + 1) / 2) + 1;

// Dekker's error-free product: halves of the digits multiply without rounding.
constexpr twofold exact_product(long double a, long double b) {
  long double const a1 = a * splitter - (a * splitter - a);
  long double const b1 = b * splitter - (b * splitter - b);
  return {a * b, a1 * b1 - a * b + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1)};
}

constexpr twofold operator-(twofold a) { return {-a.high, -a.low}; }

constexpr twofold operator+(twofold a, twofold b) {
  twofold const sum = exact_sum(a.high, b.high);
  return exact_sum(sum.high, sum.low + a.low + b.low);
}

constexpr twofold operator-(twofold a, twofold b) { return a + -b; }

constexpr twofold operator*(twofold a, twofold b) {
  twofold const product = exact_product(a.high, b.high);
  return exact_sum(product.high, product.low + a.high * b.low + a.low * b.high);
}

constexpr twofold operator/(twofold a, twofold b) {
  long double const quotient = a.high / b.high;
  twofold const back = exact_product(quotient, b.high);
  return exact_sum(quotient, (a.high - back.high - back.low + a.low - quotient * b.low) / b.high);
}

constexpr twofold scale(twofold a, int n) { return {scale(a.high, n), scale(a.low, n)}; }

// Each constant is given as three doubles, so that it serves every format of long double.
inline constexpr twofold one{1};
inline constexpr twofold ln_two =
    exact_sum(0x1.62e42fefa39efp-1L, 0x1.abc9e3b39803fp-56L) + twofold{0x1.7b57a079a1934p-111L};
inline constexpr twofold ln_ten =
    exact_sum(0x1.26bb1bbb55516p+1L, -0x1.f48ad494ea3e9p-53L) + twofold{-0x1.9ebae3ae0260cp-107L};
inline constexpr twofold half_pi =
    exact_sum(0x1.921fb54442d18p+0L, 0x1.1a62633145c07p-54L) + twofold{-0x1.f1976b7ed8fbcp-110L};
inline constexpr twofold half_root_pi =
    exact_sum(0x1.c5bf891b4ef6bp-1L, -0x1.618f13eb7ca89p-55L) + twofold{-0x1.b1f0071b7aae4p-111L};

struct term_ratio {
  int numerator;
  int denominator;
};

// Σ c_n z^n for n <= last, where c_0 = 1 and c_n / c_(n-1) = ratio(n), by Horner's rule.
// The terms after `last_twofold` are small enough for plain arithmetic.
constexpr twofold sum_series(twofold z, int last, int last_twofold, term_ratio (*ratio)(int)) {
  long double tail = 1;
  for (int n = last; n > last_twofold; --n) {
    term_ratio const r = ratio(n);
    tail = 1 + z.high * tail * r.numerator / r.denominator;
  }
  twofold sum{tail};
  for (int n = last_twofold; n > 0; --n) {
    term_ratio const r = ratio(n);
    if (r.numerator != 1) sum = sum * twofold{static_cast<long double>(r.numerator)};
    sum = one + z * sum / twofold{static_cast<long double>(r.denominator)};
  }
  return sum;
}

// Σ z^n / (2n + 1) is atanh(t) / t at z = t², and atan(t) / t at z = -t².
constexpr term_ratio odd_reciprocals(int n) { return {2 * n - 1, 2 * n + 1}; }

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
