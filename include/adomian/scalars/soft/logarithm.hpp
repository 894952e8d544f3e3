#pragma once

#include <adomian/scalars/soft/series.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

// log(m 2^k) = k ln 2 + 2 atanh((m - 1) / (m + 1)) with m in [1/√2, √2], for finite x > 0.
// Good to 20 bits more than long double has: pow loses up to 14 of them.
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

}  // namespace ADOMIAN_NAMESPACE::detail::soft
