#pragma once

#include <adomian/scalars/soft/exponential.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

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
  // Lifted, so that the low parts do not underflow.
  if (magnitude(x) < tiny) return (twofold{x * huge * huge} / half_root_pi).high / (huge * huge);
  return magnitude(x) < 2 ? erf_series(x).high : with_sign(1 - erfc_fraction(magnitude(x)), x);
}

constexpr long double erfc(long double x) {
  if (is_nan(x)) return x;
  if (magnitude(x) < 2) return (one - erf_series(x)).high;
  return x > 0 ? erfc_fraction(x) : 2 - erfc_fraction(-x);
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
