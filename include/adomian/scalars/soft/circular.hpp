#pragma once

#include <adomian/scalars/soft/twofold.hpp>
#include <cstdint>

// The circular functions and their inverses, for constant expressions.
namespace ADOMIAN_NAMESPACE::detail::soft {

// The digits of 2/π in base 2^32, enough to reduce any argument in the range of double.
inline constexpr std::uint32_t two_over_pi[] = {
    0xa2f9836e, 0x4e441529, 0xfc2757d1, 0xf534ddc0, 0xdb629599, 0x3c439041, 0xfe5163ab, 0xdebbc561, 0xb7246e3a,
    0x424dd2e0, 0x06492eea, 0x09d1921c, 0xfe1deb1c, 0xb129a73e, 0xe88235f5, 0x2ebb4484, 0xe99c7026, 0xb45f7e41,
    0x3991d639, 0x835339f4, 0x9c845f8b, 0xbdf9283b, 0x1ff897ff, 0xde05980f, 0xef2f118b, 0x5a0a6d1f, 0x6d367ecf,
    0x27cb09b7, 0x4f463f66, 0x9e5fea2d, 0x7527bac7, 0xebe5f17b, 0x3d0739f7, 0x8a5292ea, 0x6bfb5fb1, 0x1f8d5d08,
    0x56033046, 0xfc7b6bab, 0xf0cfbc20, 0x9af4361d, 0xa9e39161};

constexpr bool is_reducible(long double x) { return !is_nan(x) && magnitude(x) / 2 < 0x1p1023L; }

// The angle quadrant π/2 + rest, modulo 2π, with |rest| <= π/4.
struct reduced_angle {
  std::uint32_t quadrant;
  twofold rest;
};

// Payne and Hanek: long multiplication of x >= 0 by 2/π, without the places that give multiples of 2π.
constexpr reduced_angle reduce_angle(long double x) {
  if (x <= half_pi.high / 2) return {0, {x}};

  // Near a multiple of π/2, about digits + 12 leading bits of the fraction cancel. The last place is inexact.
  constexpr int places = 2 * digits / 32 + 3;
  std::uint32_t product[places + 1]{};  // the units, then the fraction
  int position = exponent_of(x) >> 5;
  for (x = scale(x, -32 * position); x != 0; --position) {
    auto const digit = static_cast<std::uint32_t>(x);
    x = (x - digit) * 0x1p32L;
    std::uint64_t carry = 0;
    for (int i = places; i >= 0; --i) {
      carry += product[i] + (i + position > 0 ? std::uint64_t{digit} * two_over_pi[i + position - 1] : 0);
      product[i] = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
  }

  bool const round_up = product[1] >> 31 != 0;
  twofold fraction{0};
  for (int i = places; i > 0; --i) {
    fraction = fraction + twofold{scale(round_up ? ~product[i] : product[i], -32 * i)};
  }
  return {product[0] + (round_up ? 1 : 0), (round_up ? -fraction : fraction) * half_pi};
}

constexpr term_ratio sine_terms(int n) { return {1, 2 * n * (2 * n + 1)}; }
constexpr term_ratio cosine_terms(int n) { return {1, 2 * n * (2 * n - 1)}; }

constexpr twofold twofold_sin(reduced_angle a) {
  bool const even = a.quadrant % 2 == 0;
  twofold const sum = sum_series(-a.rest * a.rest, digits / 8 + 3, 2, even ? sine_terms : cosine_terms);
  twofold const value = even ? a.rest * sum : sum;
  return a.quadrant % 4 < 2 ? value : -value;
}

constexpr twofold twofold_cos(reduced_angle a) { return twofold_sin({a.quadrant + 1, a.rest}); }

// sin, cos and tan give NaN for |x| >= 2^1024, where the digits of 2/π run out.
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

// The angle of a point (x, y) with y >= 0, near the unit circle. Reflections and a rotation by π/4 reduce it to
// at most π/8, whose tangent is just under 0.4143.
constexpr twofold twofold_atan2(twofold y, twofold x) {
  if (x.high < 0) return half_pi + half_pi - twofold_atan2(y, -x);
  if (y.high > x.high) return half_pi - twofold_atan2(x, y);
  if (y.high > 0.4143L * x.high) return scale(half_pi, -1) + twofold_atan2(y - x, y + x);
  twofold const t = y / x;
  return t * sum_series(-t * t, 2 * digits / 5 + 1, 2, odd_reciprocals);
}

constexpr long double atan2(long double y, long double x) {
  if (is_nan(x) || is_nan(y)) return not_a_number;
  if (y == 0) return with_sign(has_minus_sign(x) ? 2 * half_pi.high : 0, y);
  long double const larger = magnitude(magnitude(x) > magnitude(y) ? x : y);
  if (larger == infinity) {
    return atan2(with_sign(magnitude(y) == infinity ? 1 : 0, y), with_sign(magnitude(x) == infinity ? 1 : 0, x));
  }
  int const n = exponent_of(larger);
  long double const height = scale(magnitude(y), -n);
  if (x > 0 && height < tiny * tiny) return y / x;
  return with_sign(twofold_atan2({height}, {scale(x, -n)}).high, y);
}

constexpr long double atan(long double x) { return atan2(x, 1); }

// √(1 - x²)
constexpr twofold cosine_of_asin(long double x) { return twofold_sqrt(exact_sum(1, -x) * exact_sum(1, x)); }

constexpr long double asin(long double x) {
  if (is_nan(x) || magnitude(x) > 1) return not_a_number;
  return magnitude(x) < tiny ? x : with_sign(twofold_atan2({magnitude(x)}, cosine_of_asin(x)).high, x);
}

constexpr long double acos(long double x) {
  return is_nan(x) || magnitude(x) > 1 ? not_a_number : twofold_atan2(cosine_of_asin(x), {x}).high;
}

}  // namespace ADOMIAN_NAMESPACE::detail::soft
