#pragma once

#include <adomian/support/inline.hpp>
#include <adomian/support/target.hpp>
#include <concepts>

// Small tools that the standard library lacks, or that some compiler needs in a form of its own.
namespace ADOMIAN_NAMESPACE::detail {

template <class T, class... Choices>
concept one_of = (std::same_as<T, Choices> || ...);

// a == b. In a constant expression under -fsanitize=undefined, g++ can evaluate that only where it is true.
ADOMIAN_INLINE constexpr bool same_address(void const* a, void const* b) {
#if defined(__GNUC__) && !defined(__clang__)
  if (ADOMIAN_CONSTANT_EVALUATED && __builtin_constant_p(a == b) == 0) return false;
#endif
  return a == b;
}

// add_overflows, sub_overflows and mul_overflows compute `result` from built-in signed integers, and return whether it
// overflowed. nvcc has the builtins neither in a constant expression nor in a kernel, so it computes in 128 bits.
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
