#pragma once

#include <adomian/scalars/soft/exponential.hpp>
#include <adomian/scalars/soft/logarithm.hpp>

namespace ADOMIAN_NAMESPACE::detail::soft {

// e^(y log x) for x >= 0 and y != 0. The error before the last rounding is so small that exact powers come out exact.
constexpr long double unsigned_pow(long double x, long double y) {
  if (x == 1) return 1;
  // |log x| >= 1 / (2 huge), so the last test implies saturation.
  if (x == 0 || x == infinity || magnitude(y) > 2 * huge * saturation) return (x > 1) == (y > 0) ? infinity : 0;
  return times_exp(one, twofold_log({x}) * twofold{y});
}

constexpr long double pow(long double x, long double y) {
  if (x == 1 || y == 0) return 1;
  if (is_nan(x) || is_nan(y)) return not_a_number;
  if (x < 0 && x != -infinity && !is_integer(y)) return not_a_number;
  return with_sign(unsigned_pow(magnitude(x), y), is_odd(y) ? x : 1);
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
