#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <type_traits>

// The functions of two arguments, where one is a number such as a series and the other is a constant. The number's
// traits say which constants it takes, in takes_constant<V>, and compute the function, in apply_mixed<Rule>.
namespace ADOMIAN_NAMESPACE::detail {

template <class N, class V>
concept with_constant = requires { requires number_traits<N>::template takes_constant<V>; };

namespace functions {

#define ADOMIAN_DETAIL_MIXED(f)                                    \
  template <class A, class B>                                      \
    requires with_constant<A, B> || with_constant<B, A>            \
  constexpr auto f(A const& a, B const& b) {                       \
    using N = std::conditional_t<with_constant<A, B>, A, B>;       \
    return number_traits<N>::template apply_mixed<rules::f>(a, b); \
  }

ADOMIAN_DETAIL_MIXED(pow)
ADOMIAN_DETAIL_MIXED(hypot)
ADOMIAN_DETAIL_MIXED(atan2)
ADOMIAN_DETAIL_MIXED(min)
ADOMIAN_DETAIL_MIXED(max)

#undef ADOMIAN_DETAIL_MIXED

}  // namespace functions

}  // namespace ADOMIAN_NAMESPACE::detail
