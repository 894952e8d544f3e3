#pragma once

#include <adomian/primitives/shape.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <limits>
#include <type_traits>

// Primitives that need more than their operands. A node's payload says which input, constant or function.
namespace ADOMIAN_NAMESPACE::detail::primitives {

struct input : primitive {
  static constexpr shape form{.degree = growth::full, .arity = 0};
};

struct parameter : primitive {
  static constexpr shape form{.degree = growth::constant, .arity = 0};
};

struct literal : parameter {};

// A constant in the shape of the components.
struct field : parameter {};

// Collects scalars from anywhere into the lanes of a vector.
struct gather : parameter {};

// Σ w_i a_i for constants w_i: a chain of linear operations, folded for the data engine.
struct sum : parameter {};

// f(a_0, b_0).
struct call : primitive {
  static constexpr shape form{.degree = growth::constant, .arity = 2};
};

// f(a_k), for a linear f.
struct map : primitive {
  static constexpr shape form{};
};

// The same for an f with state, of which the graph owns a copy.
struct map_owned : map {};

// 1 / a_0. Its payload is the function to blame if a constant expression goes past order 0 with an infinite one.
struct inverse : dividing_primitive {
  static constexpr shape form{.degree = growth::constant};
  template <class A, class T = value_t<A>>
  ADOMIAN_INLINE static constexpr T step(std::size_t /*k*/, auto /*r*/, A a) {
    if constexpr (floating_number<T> && std::is_same_v<T, scalar_t<T>>) {
      if (std::is_constant_evaluated() && is_tiny(a[0])) return T(std::numeric_limits<real_t<T>>::infinity());
    }
    return detail::over(detail::constant_like(1, a[0]), a[0]);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::primitives
