#pragma once

#include <adomian/scalars/soft/format.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

// The unevaluated sum high + low, with twice the digits of long double; high is that sum rounded.
// Operands must stay well clear of overflow.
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

}  // namespace ADOMIAN_NAMESPACE::detail::soft
