#pragma once

#include <adomian/scalars/soft/twofold.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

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

}  // namespace ADOMIAN_NAMESPACE::detail::soft
