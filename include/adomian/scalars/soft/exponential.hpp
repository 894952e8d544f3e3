#pragma once

#include <adomian/scalars/soft/series.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

// Past ± this, even 2^x has overflowed or vanished.
inline constexpr long double saturation = limits::max_exponent + 2 * digits;

// (1 + excess) 2^exponent
struct exponential {
  twofold excess;
  int exponent;
};

// e^x = e^r 2^k with |r| <= ln(2) / 2, for |x| <= saturation.
constexpr exponential split_exp(twofold x) {
  int const k = static_cast<int>(x.high / ln_two.high + with_sign(0.5L, x.high));
  twofold const r = x - ln_two * twofold{static_cast<long double>(k)};
  return {r * sum_series(r, digits / 6 + 6, 2, [](int n) { return term_ratio{1, n + 1}; }), k};
}

// factor e^x, also where e^x alone is out of range. For a moderate factor > 0.
constexpr long double times_exp(twofold factor, twofold x) {
  if (magnitude(x.high) > saturation) return x.high > 0 ? infinity : 0;
  exponential const e = split_exp(x);
  return scale_or_overflow((factor * (one + e.excess)).high, e.exponent);
}

// For |x| <= 2 digits.
constexpr twofold twofold_expm1(long double x) {
  exponential const e = split_exp({x});
  return e.exponent == 0 ? e.excess : scale(one + e.excess, e.exponent) - one;
}

constexpr long double exp(long double x) { return is_nan(x) ? x : times_exp(one, {x}); }

constexpr long double exp2(long double x) {
  return is_nan(x) || magnitude(x) > saturation ? exp(x) : times_exp(one, ln_two * twofold{x});
}

constexpr long double expm1(long double x) {
  if (is_nan(x) || magnitude(x) < tiny * tiny) return x;
  if (magnitude(x) > digits) return x > 0 ? exp(x) : -1;
  return twofold_expm1(x).high;
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
