#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>

// A rule defines a function. It has a `name`, a `value` on numbers, and either a `derivative` as an expression or,
// where the chain rule is not the best recurrence, an `expand` into primitives. A user's rule has only the members that
// rule_contract.hpp lists. The library's own rules may also have those of the concepts below, and these:
//
//   facts           its domain, monotonicity and notation: see function_facts
//   propagates_nan  its derivative is NaN wherever its value is, so that within_domain() has nothing to add
//   stateless       for a linear rule: a default-constructed Rule is as good as the given one
//   keeps_reals     for conj, real and imag: whether it returns a real argument unchanged, or else zero
//   partial         for formulas: partial(second, a, b, y) is the derivative of y = g(a, b) by a, or by b if `second`
//   flat            for formulas: its derivative is zero wherever it exists
//   reads_sign      for formulas: it depends only on the sign of its argument as λ → 0 from above
namespace ADOMIAN_NAMESPACE::detail {

// How a real function varies over its domain.
enum class monotonicity : std::uint8_t { unknown, monotonic, monotonic_in_magnitude };

// Where a function fails to be analytic in the complex plane.
enum class singularities : std::uint8_t {
  unknown,
  none,
  logarithmic  // only on the negative real axis, across which it jumps by twice its imaginary part at -1
};

// The real arguments for which a function has a value or a pole.
struct real_domain {
  static constexpr double unbounded = std::numeric_limits<double>::max();
  double low = -unbounded;
  double high = unbounded;
};

// What intervals, method::fourier, the integrator and the printers need to know of a function of one argument.
// The defaults are safe for any function.
struct function_facts {
  real_domain domain{};
  monotonicity on_reals = monotonicity::unknown;
  singularities in_plane = singularities::unknown;
  bool saturates = false;       // see saturates<Rule> below
  char const* latex = nullptr;  // the LaTeX command for its name, if there is one
};

template <class Rule>
concept has_facts = std::same_as<decltype(Rule::facts), function_facts const>;

// A specialisation writes the function of Rule in more basic ones, as a static member of(x...). Printed formulas and
// symbolic numbers use it, and complex numbers do if there is no better formula. It may lose digits in floating point.
template <class Rule>
struct identity {
  static constexpr bool missing = true;
};

template <class Rule>
concept has_identity = !requires { identity<Rule>::missing; };

namespace values {

// evaluate() finds this for a symbolic type that lacks the function.
template <has_identity Rule, symbolic_number T, class... Rest>
constexpr T formula(Rule /*rule*/, T const& x, Rest const&... y) {
  return identity<Rule>::of(x, y...);
}

}  // namespace values

// Applies a primitive recurrence to the operands.
template <class Primitive, algebra X, std::same_as<X>... Rest>
constexpr X emit(X const& x, Rest const&... rest) {
  return X::template emit<Primitive>(x, rest...);
}

// The head of a series is its coefficient x_0. It counts as a constant: a value that does not depend on λ, though it
// may be known only at run time.
template <algebra X>
constexpr X head(X const& x) {
  return X::head(x);
}

// x with its coefficient x_0 replaced by `value`, which is usually the same number computed without cancellation.
template <algebra X>
constexpr X with_head(X const& x, X const& value) {
  return X::with_head(x, value);
}

// About max(1, |x_0|). A formula that is scaled by this constant can square x without overflow.
template <algebra X>
constexpr X scale_of(X const& x) {
  return X::scale_of(x);
}

// Rule's value at the heads of the operands, as a constant.
template <class Rule, algebra X, std::same_as<X>... Rest>
constexpr X call(X const& x, Rest const&... rest) {
  return X::template call<Rule>(x, rest...);
}

// 1 / x_0. If x_0 is zero in a constant expression, the error names Rule.
template <class Rule, algebra X>
constexpr X inverse(X const& x) {
  return X::template inverse<Rule>(x);
}

// The base of the rules that have an exact value on integers and rationals.
struct exact_rule {
  static constexpr bool exact = true;
};

// A rule that is not a smooth function of the value of its operand: it has a kink or a jump, or is a linear operator.
// Its derivatives at u_0 do not determine its series, so Rach's formula cannot be carried through it.
template <class Rule>
concept nonsmooth_rule = Rule::nonsmooth;

// A rule whose `expand` uses only other rules and no primitive, so that it works on every algebra.
template <class Rule>
concept composite = Rule::composite;

// A rule that reads a table. Its operator() is constant between jumps, and is applied to order 0 alone.
template <class Rule>
concept lookup_rule = Rule::reads_table;

// A function that is flat to all orders far from zero, or whose reciprocal is, like tanh or exp. Its series at such a
// point gives the integrator no warning of the rise nearer to zero.
template <class Rule>
inline constexpr bool saturates = requires { requires Rule::saturates; };

// A rule that acts on each component alone, through its own operator().
template <class Rule>
concept linear_rule = Rule::linear;

// A rule that has derivatives by its last operand only. The others are parameters.
template <class Rule>
concept parametric_rule = Rule::parametric;

struct rule_members {
  int value, derivative, gradient, expand;
};

// Detects a member of Rule without calling it: its name is ambiguous in this class exactly if Rule has it. A trial call
// would instantiate the derivative of sin, which clang cannot finish before that of cos asks for it again. A final
// class cannot be a base, so it is taken to have every member.
template <class Rule>
struct member_detector : Rule, rule_members {};

// A rule that applies to series, as opposed to one that has only a value.
template <class Rule>
concept rule_for_series = linear_rule<Rule> || std::is_final_v<Rule> || !requires(member_detector<Rule> both) {
  both.derivative;
  both.expand;
};

template <class Rule, class... X>
concept expands = requires(X const&... x) { Rule::expand(x...); };

// g'(x), where y = g(x).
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

// What the library's functions take: a traced value or a number. Integers are left to <cmath>, so that sqrt(2) means
// the same after `using namespace adomian`.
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

// The overload for two operands of one type is a better match than std::min, so `using std::min` does no harm.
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
