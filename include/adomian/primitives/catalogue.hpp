#pragma once

#include <adomian/primitives/compose.hpp>
#include <adomian/primitives/guards.hpp>
#include <adomian/primitives/hypot_recurrence.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/primitives/shape.hpp>
#include <adomian/primitives/substitution.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/primitives/with_payload.hpp>
#include <boost/mp11/algorithm.hpp>
#include <boost/mp11/list.hpp>
#include <cstdint>

// The closed set of primitives. A graph names one by its position here, and lifting turns that back into the type.
namespace ADOMIAN_NAMESPACE::detail {

namespace primitives {
using all = boost::mp11::mp_list<input, parameter, literal, field, gather, sum, call, map, map_owned, inverse, add,
                                 subtract, negate, scale, shrink, head, lift, seed, rebase, weighted, unweighted,
                                 leading_sign, decide, choose, product, square, quotient, root, power, chain,
                                 negated_chain, chain_quotient, power_inverse, guard_power, guard_exponent,
                                 length_inverse, guard_length, excess, compose, substitute>;
}  // namespace primitives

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
