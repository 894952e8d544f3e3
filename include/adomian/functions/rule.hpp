#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <type_traits>

// The vocabulary in which rules are written. A rule has a `name`, a `value` on numbers, and a `derivative` as an
// expression, or an `expand` into primitives where the chain rule is not the best recurrence. A user's rule has no more
// than rule_contract.hpp lists. The library's own may have these too:
//
//   exact, kinked, composite, looks_up, linear, varies_in_last   see the concepts and bases below
//   minds_domain               its derivative is NaN where its value is (safeguards.hpp)
//   stateless, keeps_reals     of a linear rule: whether Rule{} is all of it, and whether it leaves a real number alone
//   binary, flat, partial      for formulas: it has two operands; its derivative is zero; its derivative by either
namespace ADOMIAN_NAMESPACE::detail {

template <class Primitive, algebra X, std::same_as<X>... Rest>
constexpr X emit(X const& x, Rest const&... rest) {
  return X::template emit<Primitive>(x, rest...);
}

// x_0, as a constant.
template <algebra X>
constexpr X head(X const& x) {
  return X::head(x);
}

// x, with its order 0 taken from an equal expression in heads that does not cancel.
template <algebra X>
constexpr X with_head(X const& x, X const& value) {
  return X::with_head(x, value);
}

// max(1, |x_0|) or near it: a constant factor that cancels from a formula, and keeps x² from overflowing.
template <algebra X>
constexpr X scale_of(X const& x) {
  return X::scale_of(x);
}

// Rule's value at order 0.
template <class Rule, algebra X, std::same_as<X>... Rest>
constexpr X call(X const& x, Rest const&... rest) {
  return X::template call<Rule>(x, rest...);
}

// 1 / x_0, on behalf of Rule.
template <class Rule, algebra X>
constexpr X inverse(X const& x) {
  return X::template inverse<Rule>(x);
}

// A rule that exact numbers can follow.
struct rational_rule {
  static constexpr bool exact = true;
};

// A rule that may have no derivatives at u_0, so that Rach's formula cannot be carried through it.
template <class Rule>
concept kinked_rule = Rule::kinked;

// A rule that any algebra can follow through its `expand`.
template <class Rule>
concept composite = Rule::composite;

// A rule whose operator() is constant between jumps, and is applied to order 0 alone.
template <class Rule>
concept lookup_rule = Rule::looks_up;

// A function that is flat to all orders far from zero, or whose reciprocal is: its series there hides what lies ahead.
template <class Rule>
inline constexpr bool saturates = requires { requires Rule::saturates; };

// A rule that acts on each component alone, through its own operator().
template <class Rule>
concept linear_rule = Rule::linear;

// A rule that has derivatives by its last operand only. The others are parameters.
template <class Rule>
concept parametric_rule = Rule::varies_in_last;

struct rule_members {
  int derivative, expand;
};

template <class Rule>
struct beside_rule_members : Rule, rule_members {};

// As opposed to a rule that has only a value. It looks for a clash of names, since a trial call would instantiate the
// derivative of sin, which clang cannot finish before that of cos asks for it again.
template <class Rule>
concept rule_for_series = linear_rule<Rule> || std::is_final_v<Rule> || !requires(beside_rule_members<Rule> both) {
  both.derivative;
  both.expand;
};

template <class Rule, class... X>
concept expands = requires(X const&... x) { Rule::expand(x...); };

template <class Rule, class X>
constexpr X derivative_of(X const& x, [[maybe_unused]] X const& y) {
  if constexpr (requires { Rule::derivative(x, y); }) {
    return Rule::derivative(x, y);
  } else {
    return Rule::derivative(x);
  }
}

template <class Rule, class T>
constexpr void check_exactness() {
  static_assert(
      !exact_number<T> || requires { requires Rule::exact; },
      "adomian: this function has no exact value on integers or rationals: use floating-point components");
}

// Integers are left to <cmath>, so that sqrt(2) means the same after `using namespace adomian`.
template <class X>
concept argument = algebra<X> || (number<X> && !std::integral<X>);

template <class Rule>
struct applier;

template <class Rule, class T, class... Rest>
concept applied_by_traits =
    requires(T const& x, Rest const&... y) { number_traits<T>::apply(applier<Rule>{}, x, y...); };

// Rule's value on numbers. A number that is itself a series takes the whole rule through its traits.
template <class Rule, class T, class... Rest>
ADOMIAN_INLINE constexpr T number_value(T const& x, Rest const&... y) {
  if constexpr (applied_by_traits<Rule, T, Rest...>) {
    return number_traits<T>::apply(applier<Rule>{}, x, y...);
  } else {
    return detail::value_of<Rule>(x, y...);
  }
}

template <class A, class B = A, class... Rest>
struct result_of_rule : std::conditional<algebra<B>, algebra_of<A, B>, A> {};

// Rule on operands of which at least one is traced, or on plain numbers of one type. The result is spelled out
// because sin and cos reach each other through here, and clang may instantiate one in the middle of the other.
template <class Rule, class A, class... B>
ADOMIAN_INLINE constexpr typename result_of_rule<A, B...>::type dispatch(Rule const& rule, A const& a, B const&... b) {
  if constexpr (algebra<A> || (algebra<B> || ...)) {
    return result_of_rule<A, B...>::type::apply(rule, a, b...);
  } else if constexpr (linear_rule<Rule>) {
    return static_cast<A>(rule(a));
  } else {
    check_exactness<Rule, A>();
    return detail::number_value<Rule>(a, b...);
  }
}

// Rule as a captureless callable.
template <class Rule>
struct applier {
  template <class X, class... Rest>
  ADOMIAN_INLINE constexpr X operator()(X const& x, Rest const&... rest) const {
    return detail::dispatch(Rule{}, x, rest...);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail

// Defines the function f of one or two operands from rules::f.
#define ADOMIAN_DETAIL_UNARY(f)              \
  namespace functions {                      \
  template <argument X>                      \
  ADOMIAN_INLINE constexpr X f(X const& x) { \
    return detail::dispatch(rules::f{}, x);  \
  }                                          \
  }

// The overload for one type is what beats std::min after `using std::min`.
#define ADOMIAN_DETAIL_BINARY(f)                                        \
  namespace functions {                                                 \
  template <argument X>                                                 \
    requires algebra<X>                                                 \
  ADOMIAN_INLINE constexpr X f(X const& a, X const& b) {                \
    return detail::dispatch(rules::f{}, a, b);                          \
  }                                                                     \
  template <class A, class B>                                           \
    requires operands<A, B> || (argument<A> && std::same_as<A, B>)      \
  ADOMIAN_INLINE constexpr algebra_of<A, B> f(A const& a, B const& b) { \
    return detail::dispatch(rules::f{}, a, b);                          \
  }                                                                     \
  }

// Brings the arguments of a function, of which some may be constants, to one type.
namespace ADOMIAN_NAMESPACE::detail {

template <class X>
concept class_argument = argument<X> && !std::is_arithmetic_v<X>;

template <class V, class X>
concept goes_with = class_argument<X> && (std::same_as<V, X> || operand_of<V, X> ||
                                          (!algebra<X> && !std::same_as<X, scalar_t<X>> && constant_for<V, X>) ||
                                          (!algebra<X> && std::is_arithmetic_v<V>));

// The type in which a function of these arguments is computed.
template <class... Arguments>
struct computed_in {};

template <class_argument X>
struct computed_in<X> : std::type_identity<X> {};

template <class A, class B>
  requires goes_with<B, A> || goes_with<A, B>
struct computed_in<A, B> : std::conditional<goes_with<B, A>, A, B> {};

template <class X, class V>
ADOMIAN_INLINE constexpr X as_argument(V const& v, [[maybe_unused]] X const& like) {
  if constexpr (algebra<X> || std::same_as<V, X>) {
    return v;
  } else {
    return detail::to_number<X>(v, like);
  }
}

template <class X, class F, class A, class... B>
ADOMIAN_INLINE constexpr X on_arguments(F f, A const& a, B const&... b) {
  if constexpr (std::same_as<A, X>) {
    return f(a, detail::as_argument(b, a)...);
  } else {
    return f(detail::as_argument(a, b...), b...);
  }
}

// The same for built-in numbers too. Integers count only among themselves, as double.
template <class... Arguments>
struct common_argument_of : computed_in<Arguments...> {};

template <class... Arguments>
  requires(std::is_arithmetic_v<Arguments> && ...)
struct common_argument_of<Arguments...>
    : std::conditional<(std::integral<Arguments> && ...), double, std::common_type_t<Arguments...>> {};

template <class... Arguments>
using common_argument = typename common_argument_of<Arguments...>::type;

}  // namespace ADOMIAN_NAMESPACE::detail
