#pragma once

#include <adomian/support/inline.hpp>
#include <adomian/support/target.hpp>
#include <concepts>
#include <type_traits>


namespace ADOMIAN_NAMESPACE::detail {

template <class T, class... Choices>
concept one_of = (std::same_as<T, Choices> || ...);

// With -fsanitize=undefined, g++ can tell in a constant expression that two addresses are equal, but not that they
// differ.
ADOMIAN_INLINE constexpr bool same_address(void const* a, void const* b) {
#if defined(__GNUC__) && !defined(__clang__)
  if (ADOMIAN_CONSTANT_EVALUATED && __builtin_constant_p(a == b) == 0) return false;
#endif
  return a == b;
}

// Arithmetic on built-in signed integers that says whether it overflowed.

// nvcc has the builtins neither in a constant expression nor in a kernel.
#if defined(__NVCC__)
#define ADOMIAN_DETAIL_OVERFLOWS(name, op)                              \
  template <class T>                                                    \
  ADOMIAN_INLINE constexpr bool name##_overflows(T a, T b, T& result) { \
    if constexpr (sizeof(T) < sizeof(__int128_t)) {                     \
      __int128_t const exact = static_cast<__int128_t>(a) op b;         \
      result = static_cast<T>(exact);                                   \
      return result != exact;                                           \
    } else {                                                            \
      return __builtin_##name##_overflow(a, b, &result);                \
    }                                                                   \
  }
#else
#define ADOMIAN_DETAIL_OVERFLOWS(name, op)                              \
  template <class T>                                                    \
  ADOMIAN_INLINE constexpr bool name##_overflows(T a, T b, T& result) { \
    return __builtin_##name##_overflow(a, b, &result);                  \
  }
#endif

ADOMIAN_DETAIL_OVERFLOWS(add, +)
ADOMIAN_DETAIL_OVERFLOWS(sub, -)
ADOMIAN_DETAIL_OVERFLOWS(mul, *)

#undef ADOMIAN_DETAIL_OVERFLOWS

}  // namespace ADOMIAN_NAMESPACE::detail
