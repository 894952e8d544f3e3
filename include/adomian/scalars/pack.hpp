#pragma once

#include <adomian/scalars/elementwise.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/scalars/vector_functions.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/target.hpp>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <utility>

// The compiler's own vectors, in which independent operations of one graph run side by side.
namespace ADOMIAN_NAMESPACE::detail {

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

// Unlike memcpy, it tells the compiler that only T's change.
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
    requires(!detail::assumes_finite)  // which needs the test for NaN of each lane
  {
    return a > b ? V{} + 1 : a < b ? V{} - 1 : a == b ? V{} : V{} + std::numeric_limits<scalar>::quiet_NaN();
  }
  ADOMIAN_INLINE static V select(V sign, V negative, V zero, V positive)
    requires(!detail::assumes_finite)
  {
    return sign > 0 ? positive : sign < 0 ? negative : sign == 0 ? zero : sign;
  }

  // Any rule but an elementary function goes lane by lane, so a user's value() never meets a vector.
  template <template <class> class Applier, class Rule, class... Rest>
    requires(!requires { Rule::minds_domain; })
  ADOMIAN_INLINE static V apply(Applier<Rule> f, V const& x, Rest const&... y) {
    return adomian::detail::transform_elements(f, x, y...);
  }

// Reordering would undo their argument reductions, and their ranges are told by NaN.
#if !__FINITE_MATH_ONLY__ && (defined(__clang__) || !defined(__ASSOCIATIVE_MATH__))
  ADOMIAN_INLINE static V exp(V x) { return adomian::detail::vector_functions<V, scalar>::exp(x); }
  ADOMIAN_INLINE static V log(V x) { return adomian::detail::vector_functions<V, scalar>::log(x); }
  ADOMIAN_INLINE static V sin(V x) { return adomian::detail::vector_functions<V, scalar>::sin(x); }
  ADOMIAN_INLINE static V cos(V x) { return adomian::detail::vector_functions<V, scalar>::cos(x); }
#endif
};
