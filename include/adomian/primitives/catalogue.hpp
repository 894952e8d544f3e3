#pragma once

#include <adomian/primitives/guards.hpp>
#include <adomian/primitives/primitive.hpp>
#include <adomian/primitives/rach.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/primitives/substitution.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/inline.hpp>
#include <boost/mp11/algorithm.hpp>
#include <boost/mp11/list.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

// The closed set of primitives. Those that are defined here need more than their operands, so the engines run them
// themselves. Each node of a graph has an integer, its payload, that says which input, constant or function is meant.
namespace ADOMIAN_NAMESPACE::detail::primitives {

struct input : primitive {
  static constexpr shape form{.degree = growth::full, .arity = 0};
};

// A constant whose value is given at run time.
struct parameter : primitive {
  static constexpr shape form{.degree = growth::constant, .arity = 0};
};

// A constant whose value is stored in the graph.
struct literal : parameter {};

// A constant with a value for each element of a component, such as a captured array.
struct field : parameter {};

// Collects scalars from anywhere into the lanes of a vector.
struct gather : parameter {};

// Σ w_i a_i for constants w_i: a chain of linear operations, folded for the interpreted engine.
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

// 1 / a_0. If that is infinite, a constant expression can still compute order 0, but fails at order 1. The payload is
// the function that the error then names.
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

using all = boost::mp11::mp_list<input, parameter, literal, field, gather, sum, call, map, map_owned, inverse, add,
                                 subtract, negate, scale, divide_by_constant, head, lift, seed, rebase, weighted,
                                 unweighted, leading_sign, decide, choose, product, square, quotient, root, power,
                                 chain, negated_chain, chain_quotient, power_inverse, guard_power, guard_exponent,
                                 length_inverse, guard_length, excess, compose, substitute>;

}  // namespace ADOMIAN_NAMESPACE::detail::primitives

namespace ADOMIAN_NAMESPACE::detail {

// A graph names a primitive by its position in the list, and primitive_at turns that back into the type.
template <class Primitive>
inline constexpr auto code = static_cast<std::uint8_t>(boost::mp11::mp_find<primitives::all, Primitive>::value);

template <std::uint8_t Code>
using primitive_at = boost::mp11::mp_at_c<primitives::all, Code>;

template <class... Primitives>
struct shape_table {
  static constexpr shape of[sizeof...(Primitives)] = {Primitives::form...};
};

using shapes = boost::mp11::mp_rename<primitives::all, shape_table>;

}  // namespace ADOMIAN_NAMESPACE::detail
