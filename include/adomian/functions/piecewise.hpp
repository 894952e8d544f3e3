#pragma once

#include <adomian/functions/arguments.hpp>
#include <adomian/functions/conditions.hpp>
#include <adomian/functions/jumps.hpp>
#include <adomian/functions/kinks.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <type_traits>

// The names of the piecewise functions. Many programs have a `sign` of their own, so each of these loses to any other
// function that takes the arguments: it takes a pack, or a built-in number by way of a conversion.
namespace ADOMIAN_NAMESPACE::detail {

template <std::floating_point T>
struct built_in {
  T value;

  template <class V>
    requires std::same_as<V, T> || std::integral<V>
  ADOMIAN_INLINE constexpr built_in(V v) : value(static_cast<T>(v)) {}
};

}  // namespace ADOMIAN_NAMESPACE::detail

#define ADOMIAN_DETAIL_BUILT_IN_1(f, T, body) \
  ADOMIAN_INLINE constexpr T f(built_in<T> x) { return body(x.value); }

#define ADOMIAN_DETAIL_BUILT_IN_2(f, T, body) \
  ADOMIAN_INLINE constexpr T f(built_in<T> a, built_in<T> b) { return body(a.value, b.value); }

#define ADOMIAN_DETAIL_PIECEWISE(f, arity, body)                                                                   \
  template <class... Arguments>                                                                                    \
    requires(sizeof...(Arguments) == (arity))                                                                      \
  ADOMIAN_INLINE constexpr typename computed_in<Arguments...>::type f(Arguments const&... x) {                     \
    using X = typename computed_in<Arguments...>::type;                                                            \
    return detail::on_arguments<X>([](auto const&... same) ADOMIAN_INLINE_LAMBDA { return body(same...); }, x...); \
  }                                                                                                                \
  ADOMIAN_DETAIL_BUILT_IN_##arity(f, float, body) ADOMIAN_DETAIL_BUILT_IN_##arity(f, double, body)                 \
      ADOMIAN_DETAIL_BUILT_IN_##arity(f, long double, body)

namespace ADOMIAN_NAMESPACE::detail::functions {

ADOMIAN_DETAIL_PIECEWISE(sign, 1, applier<rules::sign>{})
ADOMIAN_DETAIL_PIECEWISE(floor, 1, applier<rules::floor>{})
ADOMIAN_DETAIL_PIECEWISE(ceil, 1, detail::round_up)
ADOMIAN_DETAIL_PIECEWISE(fabs, 1, applier<rules::abs>{})
ADOMIAN_DETAIL_PIECEWISE(fmod, 2, applier<rules::fmod>{})
ADOMIAN_DETAIL_PIECEWISE(fmin, 2, applier<rules::min>{})
ADOMIAN_DETAIL_PIECEWISE(fmax, 2, applier<rules::max>{})
ADOMIAN_DETAIL_PIECEWISE(copysign, 2, detail::with_sign_of)

}  // namespace ADOMIAN_NAMESPACE::detail::functions

#undef ADOMIAN_DETAIL_PIECEWISE
#undef ADOMIAN_DETAIL_BUILT_IN_2
#undef ADOMIAN_DETAIL_BUILT_IN_1
