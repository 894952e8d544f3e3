#pragma once

#include <adomian/scalars/soft/quadrant.hpp>
#include <adomian/scalars/soft/series.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

constexpr term_ratio sine_terms(int n) { return {1, 2 * n * (2 * n + 1)}; }
constexpr term_ratio cosine_terms(int n) { return {1, 2 * n * (2 * n - 1)}; }

constexpr twofold twofold_sin(reduced_angle a) {
  bool const even = a.quadrant % 2 == 0;
  twofold const sum = sum_series(-a.rest * a.rest, digits / 8 + 3, 2, even ? sine_terms : cosine_terms);
  twofold const value = even ? a.rest * sum : sum;
  return a.quadrant % 4 < 2 ? value : -value;
}

constexpr twofold twofold_cos(reduced_angle a) { return twofold_sin({a.quadrant + 1, a.rest}); }

// All three give NaN for |x| >= 2^1024, where the digits of 2/π run out.
constexpr long double sin(long double x) {
  if (!is_reducible(x)) return not_a_number;
  return magnitude(x) < tiny ? x : with_sign(1, x) * twofold_sin(reduce_angle(magnitude(x))).high;
}

constexpr long double cos(long double x) {
  return is_reducible(x) ? twofold_cos(reduce_angle(magnitude(x))).high : not_a_number;
}

constexpr long double tan(long double x) {
  if (!is_reducible(x)) return not_a_number;
  if (magnitude(x) < tiny) return x;
  reduced_angle const a = reduce_angle(magnitude(x));
  return with_sign(1, x) * (twofold_sin(a) / twofold_cos(a)).high;
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
