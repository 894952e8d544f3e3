#pragma once

#include <adomian/functions/rule.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <type_traits>

// Brings the arguments of a function, of which some may be constants, to one type.
namespace ADOMIAN_NAMESPACE::detail {

template <class X>
concept class_argument = argument<X> && !std::is_arithmetic_v<X>;

// Whether a V can be passed beside an X, and is then converted to X.
template <class V, class X>
concept promotes_to = class_argument<X> && (std::same_as<V, X> || operand_of<V, X> ||
                                            (!algebra<X> && !std::same_as<X, scalar_t<X>> && constant_for<V, X>) ||
                                            (!algebra<X> && std::is_arithmetic_v<V>));

// The type in which a function of these arguments is computed.
template <class... Arguments>
struct computed_in {};

template <class_argument X>
struct computed_in<X> : std::type_identity<X> {};

template <class A, class B>
  requires promotes_to<B, A> || promotes_to<A, B>
struct computed_in<A, B> : std::conditional<promotes_to<B, A>, A, B> {};

template <class X, class V>
ADOMIAN_INLINE constexpr X as_argument(V const& v, [[maybe_unused]] X const& like) {
  if constexpr (algebra<X> || std::same_as<V, X>) {
    return v;
  } else {
    return detail::to_number<X>(v, like);
  }
}

// f of the arguments, after converting the one that is not an X.
template <class X, class F, class A, class... B>
ADOMIAN_INLINE constexpr X on_arguments(F f, A const& a, B const&... b) {
  if constexpr (std::same_as<A, X>) {
    return f(a, detail::as_argument(b, a)...);
  } else {
    return f(detail::as_argument(a, b...), b...);
  }
}

// As computed_in, but for built-in numbers too. Arguments that are all integers are computed in double.
template <class... Arguments>
struct common_argument_of : computed_in<Arguments...> {};

template <class... Arguments>
  requires(std::is_arithmetic_v<Arguments> && ...)
struct common_argument_of<Arguments...>
    : std::conditional<(std::integral<Arguments> && ...), double, std::common_type_t<Arguments...>> {};

template <class... Arguments>
using common_argument = typename common_argument_of<Arguments...>::type;

}  // namespace ADOMIAN_NAMESPACE::detail
