#pragma once

#include <adomian/scalars/soft/twofold.hpp>

// Exponentials, logarithms, powers, and the hyperbolic and error functions, for constant expressions.
namespace ADOMIAN_NAMESPACE::detail::soft {

// For |x| above this, both e^x and 2^x overflow or underflow to zero.
inline constexpr long double saturation = limits::max_exponent + 2 * digits;

// (1 + fraction) 2^exponent
struct exponential {
  twofold fraction;
  int exponent;
};

// e^x = e^r 2^k with |r| <= ln(2) / 2, for |x| <= saturation.
constexpr exponential split_exp(twofold x) {
  int const k = static_cast<int>(x.high / ln_two.high + with_sign(0.5L, x.high));
  twofold const r = x - ln_two * twofold{static_cast<long double>(k)};
  return {r * sum_series(r, digits / 6 + 6, 2, [](int n) { return term_ratio{1, n + 1}; }), k};
}

// factor e^x, also where e^x alone is out of range. The factor is positive, and far from overflow and underflow.
constexpr long double times_exp(twofold factor, twofold x) {
  if (magnitude(x.high) > saturation) return x.high > 0 ? infinity : 0;
  exponential const e = split_exp(x);
  return scale_or_overflow((factor * (one + e.fraction)).high, e.exponent);
}

// e^x - 1, for |x| <= 2 * digits.
constexpr twofold twofold_expm1(long double x) {
  exponential const e = split_exp({x});
  return e.exponent == 0 ? e.fraction : scale(one + e.fraction, e.exponent) - one;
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

// log(m 2^k) = k ln 2 + 2 atanh((m - 1) / (m + 1)) with m in [1/√2, √2], for finite x > 0.
// The result has 20 more correct bits than a long double, because pow loses up to 14.
constexpr twofold twofold_log(twofold x) {
  int k = exponent_of(x.high);
  if (scale(x.high, -k) > 1.4142L) ++k;
  twofold const m = scale(x, -k);
  twofold const t = (m - one) / (m + one);
  return ln_two * twofold{static_cast<long double>(k)} +
         (t + t) * sum_series(t * t, digits / 5 + 4, 4, odd_reciprocals);
}

constexpr long double log_in_base(long double x, twofold ln_base) {
  if (is_nan(x) || x == infinity) return x;
  if (x <= 0) return x == 0 ? -infinity : not_a_number;
  return (twofold_log({x}) / ln_base).high;
}

constexpr long double log(long double x) { return log_in_base(x, one); }
constexpr long double log2(long double x) { return log_in_base(x, ln_two); }
constexpr long double log10(long double x) { return log_in_base(x, ln_ten); }

constexpr long double log1p(long double x) {
  if (is_nan(x) || x == infinity || magnitude(x) < tiny * tiny) return x;
  if (x <= -1) return x == -1 ? -infinity : not_a_number;
  return twofold_log(exact_sum(x, 1)).high;
}

// e^(y log x) for x >= 0 and y != 0. The error before the last rounding is so small that exact powers come out exact.
constexpr long double unsigned_pow(long double x, long double y) {
  if (x == 1) return 1;
  // |log x| >= 1 / (2 huge), so the last test implies that |y log x| > saturation.
  if (x == 0 || x == infinity || magnitude(y) > 2 * huge * saturation) return (x > 1) == (y > 0) ? infinity : 0;
  return times_exp(one, twofold_log({x}) * twofold{y});
}

constexpr long double pow(long double x, long double y) {
  if (x == 1 || y == 0) return 1;
  if (is_nan(x) || is_nan(y)) return not_a_number;
  if (x < 0 && x != -infinity && !is_integer(y)) return not_a_number;
  return with_sign(unsigned_pow(magnitude(x), y), is_odd(y) ? x : 1);
}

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
constexpr long double inverse_hyperbolic(long double x, long double shift) {
  if (x == infinity) return x;
  if (x > huge) return (twofold_log({x}) + ln_two).high;
  return twofold_log(twofold{x} + twofold_sqrt(exact_product(x, x) + twofold{shift})).high;
}

constexpr long double asinh(long double x) {
  return is_nan(x) || magnitude(x) < tiny ? x : with_sign(inverse_hyperbolic(magnitude(x), 1), x);
}

constexpr long double acosh(long double x) { return is_nan(x) || x < 1 ? not_a_number : inverse_hyperbolic(x, -1); }

constexpr long double atanh(long double x) {
  if (is_nan(x) || magnitude(x) < tiny) return x;
  if (magnitude(x) >= 1) return magnitude(x) == 1 ? with_sign(infinity, x) : not_a_number;
  return twofold_log(exact_sum(1, x) / exact_sum(1, -x)).high / 2;
}

// (2/√π) Σ (-1)^n x^(2n+1) / (n! (2n + 1)) for |x| < 2, with enough spare digits for 1 - erf x.
constexpr twofold erf_series(long double x) {
  auto const ratio = [](int n) { return term_ratio{2 * n - 1, n * (2 * n + 1)}; };
  int const last_twofold = 2 + static_cast<int>(7 * magnitude(x));
  return twofold{x} / half_root_pi * sum_series(exact_product(x, -x), digits / 4 + 25, last_twofold, ratio);
}

// erfc x = (x e^(-x²) / √π) / (x² + 1/2 - (1·2/4) / (x² + 5/2 - (3·4/4) / (x² + 9/2 - …))) for x >= 2.
constexpr long double erfc_fraction(long double x) {
  if (x > saturation) return 0;
  twofold const square = exact_product(x, x);
  long double tail = 0;
  // The error after n levels falls like exp(-4 x √n).
  for (int n = static_cast<int>(digits * digits / (24 * square.high)) + digits / 8 + 2; n > 0; --n) {
    tail = n * (n - 0.5L) / (square.high + 2 * n + 0.5L - tail);
  }
  return times_exp(twofold{x / 2} / (half_root_pi * (square + exact_sum(0.5L, -tail))), -square);
}

constexpr long double erf(long double x) {
  if (is_nan(x) || x == 0) return x;
  // x is scaled up and down again, so that the low words do not underflow.
  if (magnitude(x) < tiny) return (twofold{x * huge * huge} / half_root_pi).high / (huge * huge);
  return magnitude(x) < 2 ? erf_series(x).high : with_sign(1 - erfc_fraction(magnitude(x)), x);
}

constexpr long double erfc(long double x) {
  if (is_nan(x)) return x;
  if (magnitude(x) < 2) return (one - erf_series(x)).high;
  return x > 0 ? erfc_fraction(x) : 2 - erfc_fraction(-x);
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
