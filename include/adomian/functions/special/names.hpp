#pragma once

#include <adomian/functions/arguments.hpp>
#include <adomian/functions/special/bessel.hpp>
#include <adomian/functions/special/exponential.hpp>
#include <adomian/functions/special/gamma.hpp>
#include <adomian/functions/special/lambert.hpp>
#include <adomian/functions/user_function.hpp>
#include <adomian/support/inline.hpp>
#include <type_traits>

// Each is an adomian::function, but under the name of a function: argument-dependent lookup finds no object. It takes a
// pack, and so loses to the same name in <cmath>, in Boost or in the user's program wherever that fits as well.
#define ADOMIAN_DETAIL_SPECIAL(f, arity, rule)                                                \
  template <class... Arguments>                                                               \
    requires(sizeof...(Arguments) == (arity))                                                 \
  ADOMIAN_INLINE constexpr common_argument<Arguments...> f(Arguments... x) {                  \
    return function<special::rule>{}(special::promoted<common_argument<Arguments...>>(x)...); \
  }

namespace ADOMIAN_NAMESPACE::detail::special {

template <class X, class V>
ADOMIAN_INLINE constexpr decltype(auto) promoted(V const& v) {
  if constexpr (std::is_arithmetic_v<X>) {
    return static_cast<X>(v);
  } else {
    return v;
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::special

namespace ADOMIAN_NAMESPACE::detail::functions {

ADOMIAN_DETAIL_SPECIAL(tgamma, 1, tgamma_rule)
ADOMIAN_DETAIL_SPECIAL(lgamma, 1, lgamma_rule)
ADOMIAN_DETAIL_SPECIAL(digamma, 1, digamma_rule)
ADOMIAN_DETAIL_SPECIAL(lambert_w0, 1, lambert_rule)
ADOMIAN_DETAIL_SPECIAL(cyl_bessel_j, 2, bessel_rule<-1>)
ADOMIAN_DETAIL_SPECIAL(cyl_bessel_i, 2, bessel_rule<1>)
ADOMIAN_DETAIL_SPECIAL(sigmoid, 1, sigmoid_rule)
ADOMIAN_DETAIL_SPECIAL(exprel, 1, exprel_rule)
ADOMIAN_DETAIL_SPECIAL(sinc, 1, sinc_rule)

}  // namespace ADOMIAN_NAMESPACE::detail::functions

#undef ADOMIAN_DETAIL_SPECIAL
