#pragma once

#include <adomian/functions/user_function.hpp>
#include <adomian/primitives/substitution.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <boost/math/policies/policy.hpp>
#include <cerrno>
#include <concepts>
#include <type_traits>
#include <utility>

// What the special functions share: values from Boost.Math, and the way in which they are named.
namespace ADOMIAN_NAMESPACE::detail::special {

// One number, and not a batch or a series. The library passes the scalars of those one by one.
template <class T>
concept scalar = std::same_as<T, scalar_t<T>>;

template <class T>
concept real_scalar = scalar<T> && floating_number<T> && !complex_number<T>;

namespace policies = boost::math::policies;

// With this policy nothing throws, and a series that has not converged sets errno.
using quiet =
    policies::policy<policies::domain_error<policies::ignore_error>, policies::pole_error<policies::ignore_error>,
                     policies::overflow_error<policies::ignore_error>, policies::rounding_error<policies::ignore_error>,
                     policies::evaluation_error<policies::errno_on_error>>;

// f(x..., policy), or NaN if an argument is NaN or Boost reports a failure.
template <class F, class T, std::same_as<T>... Rest>
T from_boost(F f, T const& x, Rest const&... y) {
  static_assert(real_scalar<T>,
                "adomian: tgamma, lgamma, digamma, lambert_w0, cyl_bessel_j and cyl_bessel_i need real floating-point "
                "components: Boost.Math has no complex or interval values for them");
  if constexpr (real_scalar<T>) {
    if (x != x || ((y != y) || ...)) return not_a_number<T>();
    int const before = std::exchange(errno, 0);
    T value = static_cast<T>(f(widened<T>(x), widened<T>(y)..., quiet{}));
    return std::exchange(errno, before) == EDOM ? not_a_number<T>() : value;
  } else {
    return x;
  }
}

// A built-in number as an X, and any other argument as it is.
template <class X, class V>
ADOMIAN_INLINE constexpr decltype(auto) promoted(V const& v) {
  if constexpr (std::is_arithmetic_v<X>) {
    return static_cast<X>(v);
  } else {
    return v;
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::special

// Defines f from a rule in `special`. It is a function and not an adomian::function, because argument-dependent lookup
// finds no objects. It takes a parameter pack, so it loses to an f in <cmath>, in Boost or of the user's that fits as
// well.
#define ADOMIAN_DETAIL_SPECIAL(f, arity, rule)                                                \
  template <class... Arguments>                                                               \
    requires(sizeof...(Arguments) == (arity))                                                 \
  ADOMIAN_INLINE constexpr common_argument<Arguments...> f(Arguments... x) {                  \
    return function<special::rule>{}(special::promoted<common_argument<Arguments...>>(x)...); \
  }
