#pragma once

#include <adomian/support/inline.hpp>
#include <type_traits>

namespace ADOMIAN_NAMESPACE::detail {

// With -fsanitize=undefined, g++ can tell in a constant expression that two addresses are equal, but not that they
// differ.
ADOMIAN_INLINE constexpr bool same_address(void const* a, void const* b) {
#if defined(__GNUC__) && !defined(__clang__)
  if (ADOMIAN_CONSTANT_EVALUATED && __builtin_constant_p(a == b) == 0) return false;
#endif
  return a == b;
}

}  // namespace ADOMIAN_NAMESPACE::detail
