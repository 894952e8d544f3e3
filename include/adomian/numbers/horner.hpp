#pragma once

#include <adomian/support/inline.hpp>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

// Σ c(k) x^k for k under `count`.
template <class X, class Coefficient>
ADOMIAN_INLINE constexpr X horner(X const& x, std::size_t count, Coefficient const& c) {
  X sum{};
  for (std::size_t k = count; k-- > 0;) sum = static_cast<X>(sum * x + c(k));
  return sum;
}

}  // namespace ADOMIAN_NAMESPACE::detail
