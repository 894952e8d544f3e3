#pragma once

#include <adomian/support/target.hpp>
#include <concepts>
#include <limits>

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

// From here on every number is an integer.
inline constexpr long double huge = power_of_two(digits - 1);
// Below this, x² is lost beside 1.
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

// x 2^n, which must not overflow. 2^n itself may, hence the halves.
constexpr long double scale(long double x, int n) {
  if (n >= limits::max_exponent || -n >= limits::max_exponent) return scale(scale(x, n / 2), n - n / 2);
  return n < 0 ? x / power_of_two(-n) : x * power_of_two(n);
}

// x 2^n for finite x > 0, and infinity if that overflows.
constexpr long double scale_or_overflow(long double x, int n) {
  return exponent_of(x) + n >= limits::max_exponent ? infinity : scale(x, n);
}

// Rounds to nearest like a cast, which is no constant expression past the range of T.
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

}  // namespace ADOMIAN_NAMESPACE::detail::soft
