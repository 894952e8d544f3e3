#pragma once

#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

namespace ADOMIAN_NAMESPACE::detail {

// Whether any bit of a vector is set, by halves.
template <class Mask, class Word = std::uint64_t>
ADOMIAN_INLINE bool any_lane(Mask const& mask) {
  if constexpr (sizeof(Mask) == sizeof(Word)) {
    return __builtin_bit_cast(Word, mask) != 0;
  } else {
    using half [[gnu::vector_size(sizeof(Mask) / 2)]] = Word;
    half halves[2];
    std::memcpy(halves, &mask, sizeof mask);
    return detail::any_lane(halves[0] | halves[1]);
  }
}

// exp, log, sin and cos on a vector V of floats or doubles, within 2 ulp. A lane outside the range of the reduction
// goes to <cmath>, so no lane depends on its neighbours.
template <class V, class T>
class vector_functions {
  static constexpr bool wide = std::is_same_v<T, double>;
  using word = std::conditional_t<wide, std::uint64_t, std::uint32_t>;
  using words [[gnu::vector_size(sizeof(V))]] = word;
  using limits = std::numeric_limits<T>;

 public:
  ADOMIAN_INLINE static V exp(V x) {
    V const shifted = x * T(1.4426950408889634) + rounder;
    V const k = shifted - rounder;
    V const r = x - k * ln2[0] - k * ln2[1];
    V const near_one = 1 + (r + r * r * polynomial<(wide ? 12 : 6)>(r, [](int j) { return 1 / factorial(j + 2); }));
    V const y = number(bits(near_one) + (bits(shifted) << fraction));
    return patched(y, x, magnitude(x) < T(wide ? 707 : 86), [](T at) { return std::exp(at); });
  }

  // x = 2^k (1 + f) with 1 + f in [√½, √2), and log(1 + f) = 2 atanh s for s = f / (2 + f).
  ADOMIAN_INLINE static V log(V x) {
    constexpr auto one = __builtin_bit_cast(word, T(1));
    words const biased = (bits(x) + (one - __builtin_bit_cast(word, T(0.70710678118654752)))) >> fraction;
    V const k = number(biased + __builtin_bit_cast(word, rounder)) - (rounder + T(one >> fraction));
    V const f = number(bits(x) - (biased << fraction) + one) - 1;
    V const s = f / (2 + f);
    V const half_square = f * f / 2;
    V const rest = s * s * polynomial<(wide ? 10 : 4)>(s * s, [](int j) { return 2.0 / (2 * j + 3); });
    V const y = k * ln2[0] + (f - (half_square - (s * (half_square + rest) + k * ln2[1])));
    return patched(y, x, (x >= limits::min()) & (x <= limits::max()), [](T at) { return std::log(at); });
  }

  ADOMIAN_INLINE static V sin(V x) {
    return circular(x, 0, [](T at) { return std::sin(at); });
  }

  ADOMIAN_INLINE static V cos(V x) {
    return circular(x, 1, [](T at) { return std::cos(at); });
  }

 private:
  static constexpr int fraction = limits::digits - 1;
  static constexpr int sign = 8 * sizeof(T) - 1;

  // Adding it rounds to an integer, and leaves that in the lowest bits.
  static constexpr T rounder = T(wide ? 0x1.8p52 : 0x1.8p23);

  // Sums whose leading terms are short enough for an exact product with k.
  static constexpr T ln2[] = {T(wide ? 0x0.b17217f7p0 : 0x0.b172p0),
                              T(wide ? 0x0.d1cf79abc9e3b0p-32 : 0x0.17f7d1cfp-16)};
  static constexpr T half_pi[] = {T(wide ? 0x1.921fb544p0 : 0x1.92p0), T(wide ? 0x0.42d18469p-32 : 0x0.1fbp-8),
                                  T(wide ? 0x0.898cc51701b838p-64 : 0x0.54442d18p-20)};

  ADOMIAN_INLINE static words bits(V x) { return __builtin_bit_cast(words, x); }
  ADOMIAN_INLINE static V number(words x) { return __builtin_bit_cast(V, x); }
  ADOMIAN_INLINE static V magnitude(V x) { return number(bits(x) & ~(word{1} << sign)); }

  static constexpr double factorial(int n) { return n == 0 ? 1 : n * factorial(n - 1); }

  // Σ c(j) x^j for j < Terms, by Horner's rule on pairs, which halves the latency.
  template <int Terms, class Coefficient>
  ADOMIAN_INLINE static V polynomial(V x, Coefficient /*c*/) {
    V sum{};
    repeat<Terms / 2>([&](auto i) ADOMIAN_INLINE_LAMBDA {
      constexpr int j = Terms - 2 - 2 * int{decltype(i)::value};
      constexpr T even = T(Coefficient{}(j));
      constexpr T odd = T(Coefficient{}(j + 1));
      sum = i == 0 ? even + odd * x : sum * (x * x) + (even + odd * x);
    });
    return sum;
  }

  // sin(x + quarters π / 2). Very near a multiple of π / 2, three terms of it are too few.
  template <class F>
  ADOMIAN_INLINE static V circular(V x, word quarters, F exact) {
    V const shifted = x * T(0.63661977236758134) + rounder;
    V const k = shifted - rounder;
    V const coarse = x - k * half_pi[0];
    V const fine = coarse - k * half_pi[1];
    V const r = fine + (coarse - fine - k * half_pi[1] - k * half_pi[2]);
    V const z = -(r * r);
    V const sine = r + r * z * polynomial<(wide ? 8 : 4)>(z, [](int j) { return 1 / factorial(2 * j + 3); });
    V const cosine =
        1 + (z / 2 + z * z * polynomial<(wide ? 8 : 4)>(z, [](int j) { return 1 / factorial(2 * j + 4); }));
    words const quadrant = bits(shifted) + quarters;
    V const y = number(bits((quadrant & 1U) == 0 ? sine : cosine) ^ (quadrant >> 1U << sign));
    V const size = magnitude(x);
    auto const reduced = (size < T(wide ? 0x1p20 : 0x1p12)) & (magnitude(r) >= size * T(wide ? 0x1p-60 : 0x1p-20));
    return patched(quarters == 0 ? (x == 0 ? x : y) : y, x, reduced, exact);
  }

  template <class Mask, class F>
  ADOMIAN_INLINE static V patched(V y, V x, Mask valid, F exact) {
    if (!detail::any_lane(~valid)) [[likely]] {
      return y;
    }
    return patch(y, x, valid, exact);
  }

  template <class Mask, class F>
  [[gnu::cold, gnu::noinline]] static V patch(V y, V x, Mask valid, F exact) {
    for (std::size_t i = 0; i < sizeof(V) / sizeof(T); ++i) {
      if (valid[i] == 0) y[i] = exact(x[i]);
    }
    return y;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
