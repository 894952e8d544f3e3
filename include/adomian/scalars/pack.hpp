#pragma once

#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/target.hpp>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

// SIMD vectors, by the vector extension of g++ and clang. Independent operations of one graph run in their lanes.
namespace ADOMIAN_NAMESPACE::detail {

// Whether a comparison holds in some lane. A vector is reduced by halves.
template <class Mask, class Word = std::uint64_t>
ADOMIAN_INLINE bool any_lane(Mask const& mask) {
  if constexpr (std::is_same_v<Mask, bool>) {
    return mask;
  } else if constexpr (sizeof(Mask) == sizeof(Word)) {
    return __builtin_bit_cast(Word, mask) != 0;
  } else {
    using half [[gnu::vector_size(sizeof(Mask) / 2)]] = Word;
    half halves[2];
    __builtin_memcpy(halves, &mask, sizeof mask);
    return detail::any_lane(halves[0] | halves[1]);
  }
}

// exp, log, sin and cos on a vector V of floats or doubles, within 2 ulp. A lane for which the argument reduction
// is not accurate is computed by <cmath>, so no lane's result depends on its neighbours.
template <class V, class T>
class vector_functions {
  static constexpr bool is_double = std::is_same_v<T, double>;
  using word = std::conditional_t<is_double, std::uint64_t, std::uint32_t>;
  using words [[gnu::vector_size(sizeof(V))]] = word;
  using limits = std::numeric_limits<T>;

 public:
  // e^x = 2^k e^r for x = k ln 2 + r. Within the limit on |x|, 2^k e^r is a normal number.
  ADOMIAN_INLINE static V exp(V x) {
    V const shifted = x * T(1.4426950408889634) + rounding_shift;
    V const k = shifted - rounding_shift;
    V const r = x - k * ln2[0] - k * ln2[1];
    V const near_one =
        1 + (r + r * r * polynomial<(is_double ? 12 : 6)>(r, [](int j) { return 1 / factorial(j + 2); }));
    V const y = from_bits(bits(near_one) + (bits(shifted) << fraction_bits));
    return with_fallback(y, x, magnitude(x) < T(is_double ? 707 : 86), [](T at) { return std::exp(at); });
  }

  // x = 2^k (1 + f) with 1 + f in [√½, √2), and log(1 + f) = 2 atanh s for s = f / (2 + f).
  ADOMIAN_INLINE static V log(V x) {
    constexpr auto one = __builtin_bit_cast(word, T(1));
    words const biased = (bits(x) + (one - __builtin_bit_cast(word, T(0.70710678118654752)))) >> fraction_bits;
    V const k =
        from_bits(biased + __builtin_bit_cast(word, rounding_shift)) - (rounding_shift + T(one >> fraction_bits));
    V const f = from_bits(bits(x) - (biased << fraction_bits) + one) - 1;
    V const s = f / (2 + f);
    V const half_square = f * f / 2;
    V const rest = s * s * polynomial<(is_double ? 10 : 4)>(s * s, [](int j) { return 2.0 / (2 * j + 3); });
    V const y = k * ln2[0] + (f - (half_square - (s * (half_square + rest) + k * ln2[1])));
    return with_fallback(y, x, (x >= limits::min()) & (x <= limits::max()), [](T at) { return std::log(at); });
  }

  ADOMIAN_INLINE static V sin(V x) {
    return circular(x, 0, [](T at) { return std::sin(at); });
  }

  ADOMIAN_INLINE static V cos(V x) {
    return circular(x, 1, [](T at) { return std::cos(at); });
  }

 private:
  static constexpr int fraction_bits = limits::digits - 1;
  static constexpr int sign_bit = 8 * sizeof(T) - 1;

  // Adding this rounds a number to an integer, and leaves that integer in the lowest bits of the sum.
  static constexpr T rounding_shift = T(is_double ? 0x1.8p52 : 0x1.8p23);

  // Cody and Waite's reduction: each constant is a sum, whose leading terms have so few bits that k times them is
  // exact.
  static constexpr T ln2[] = {T(is_double ? 0x0.b17217f7p0 : 0x0.b172p0),
                              T(is_double ? 0x0.d1cf79abc9e3b0p-32 : 0x0.17f7d1cfp-16)};
  static constexpr T half_pi[] = {T(is_double ? 0x1.921fb544p0 : 0x1.92p0),
                                  T(is_double ? 0x0.42d18469p-32 : 0x0.1fbp-8),
                                  T(is_double ? 0x0.898cc51701b838p-64 : 0x0.54442d18p-20)};

  ADOMIAN_INLINE static words bits(V x) { return __builtin_bit_cast(words, x); }
  ADOMIAN_INLINE static V from_bits(words x) { return __builtin_bit_cast(V, x); }
  ADOMIAN_INLINE static V magnitude(V x) { return from_bits(bits(x) & ~(word{1} << sign_bit)); }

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

  // sin(x + quarters π / 2). The three terms of half_pi are too few where x is large, or very near a multiple of π / 2.
  template <class F>
  ADOMIAN_INLINE static V circular(V x, word quarters, F exact) {
    V const shifted = x * T(0.63661977236758134) + rounding_shift;
    V const k = shifted - rounding_shift;
    V const coarse = x - k * half_pi[0];
    V const fine = coarse - k * half_pi[1];
    V const r = fine + (coarse - fine - k * half_pi[1] - k * half_pi[2]);
    V const z = -(r * r);
    V const sine = r + r * z * polynomial<(is_double ? 8 : 4)>(z, [](int j) { return 1 / factorial(2 * j + 3); });
    V const cosine =
        1 + (z / 2 + z * z * polynomial<(is_double ? 8 : 4)>(z, [](int j) { return 1 / factorial(2 * j + 4); }));
    words const quadrant = bits(shifted) + quarters;
    V const y = from_bits(bits((quadrant & 1U) == 0 ? sine : cosine) ^ (quadrant >> 1U << sign_bit));
    V const size = magnitude(x);
    auto const accurate =
        (size < T(is_double ? 0x1p20 : 0x1p12)) & (magnitude(r) >= size * T(is_double ? 0x1p-60 : 0x1p-20));
    return with_fallback(quarters == 0 ? (x == 0 ? x : y) : y, x, accurate, exact);
  }

  // y in the valid lanes, and exact(x) in the others.
  template <class Mask, class F>
  ADOMIAN_INLINE static V with_fallback(V y, V x, Mask valid, F exact) {
    if (!detail::any_lane(~valid)) [[likely]] {
      return y;
    }
    return fall_back(y, x, valid, exact);
  }

  template <class Mask, class F>
  [[gnu::cold, gnu::noinline]] static V fall_back(V y, V x, Mask valid, F exact) {
    for (std::size_t i = 0; i < sizeof(V) / sizeof(T); ++i) {
      if (valid[i] == 0) y[i] = exact(x[i]);
    }
    return y;
  }
};

inline constexpr std::size_t vector_bytes = ADOMIAN_VECTOR_BYTES;

template <class T>
inline constexpr std::size_t native_lanes =
    vector_bytes != 0 && (std::same_as<T, float> || std::same_as<T, double>) ? vector_bytes / sizeof(T) : 1;

template <class T, std::size_t Lanes>
struct pack_of {
  using type [[gnu::vector_size(Lanes * sizeof(T))]] = T;
};

template <class T>
struct pack_of<T, 1> : std::type_identity<T> {};

template <class T, std::size_t Lanes>
using pack = typename pack_of<T, Lanes>::type;

template <class V>
concept vector_pack = !std::is_class_v<V> && !std::is_pointer_v<V> && !std::is_array_v<V> && requires(V v) { v[0]; };

// V is a vector of T, or T itself. The address need not be aligned.
template <class V, class T>
ADOMIAN_INLINE constexpr V load_pack(T const* from) {
  if constexpr (std::is_same_v<V, T>) {
    return *from;
  } else {
    using unaligned [[gnu::vector_size(sizeof(V)), gnu::aligned(alignof(T))]] = T;
    return *reinterpret_cast<unaligned const*>(from);
  }
}

// Unlike memcpy, this store can alias only objects of type T, so the compiler keeps others in registers.
template <class V, class T>
ADOMIAN_INLINE constexpr void store_pack(T* to, V const& value) {
  if constexpr (std::is_same_v<V, T>) {
    *to = value;
  } else {
    using unaligned [[gnu::vector_size(sizeof(V)), gnu::aligned(alignof(T))]] = T;
    *reinterpret_cast<unaligned*>(to) = value;
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail

template <adomian::detail::vector_pack V>
struct adomian::number_traits<V> {
  using scalar = std::remove_cvref_t<decltype(std::declval<V>()[0])>;
  static constexpr bool unroll = true;
  ADOMIAN_INLINE static V broadcast(scalar c, V const& /*like*/) { return c - V{}; }  // + would lose the sign of -0
  static constexpr std::size_t size(V const& /*x*/) { return sizeof(V) / sizeof(scalar); }
  ADOMIAN_INLINE static scalar get(V const& x, std::size_t i) { return x[i]; }
  ADOMIAN_INLINE static void set(V& x, std::size_t i, scalar c) { x[i] = c; }

  ADOMIAN_INLINE static V compare(V a, V b)
    requires(!detail::assumes_finite)  // then each lane must be tested for NaN by its bits
  {
    return a > b ? V{} + 1 : a < b ? V{} - 1 : a == b ? V{} : V{} + std::numeric_limits<scalar>::quiet_NaN();
  }
  ADOMIAN_INLINE static V select(V sign, V negative, V zero, V positive)
    requires(!detail::assumes_finite)
  {
    return sign > 0 ? positive : sign < 0 ? negative : sign == 0 ? zero : sign;
  }

  // Any rule but an elementary function goes lane by lane, so a user's value() never meets a vector. Only the rules of
  // functions/elementary.hpp have the member propagates_nan.
  template <template <class> class Applier, class Rule, class... Rest>
    requires(!requires { Rule::propagates_nan; })
  ADOMIAN_INLINE static V apply(Applier<Rule> f, V const& x, Rest const&... y) {
    return adomian::detail::transform_elements(f, x, y...);
  }

  // Reassociation would undo the argument reductions, and the checks of the range rely on NaN.
  ADOMIAN_INLINE static V exp(V x)
    requires(!detail::assumes_finite && !detail::reassociates)
  {
    return detail::vector_functions<V, scalar>::exp(x);
  }
  ADOMIAN_INLINE static V log(V x)
    requires(!detail::assumes_finite && !detail::reassociates)
  {
    return detail::vector_functions<V, scalar>::log(x);
  }
  ADOMIAN_INLINE static V sin(V x)
    requires(!detail::assumes_finite && !detail::reassociates)
  {
    return detail::vector_functions<V, scalar>::sin(x);
  }
  ADOMIAN_INLINE static V cos(V x)
    requires(!detail::assumes_finite && !detail::reassociates)
  {
    return detail::vector_functions<V, scalar>::cos(x);
  }
};
