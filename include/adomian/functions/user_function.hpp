#pragma once

#include <adomian/functions/arguments.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/rule_contract.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/functions/taylor_rule.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

namespace ADOMIAN_NAMESPACE::detail::rules {

// Wraps a user's rule for g(a, b) that gives both partial derivatives.
template <class Rule>
struct by_gradient : adapted<Rule, 2> {
  template <class X>
  static constexpr X expand(X const& a, X const& b) {
    X const value = detail::call<by_gradient>(a, b);
    if (a.is_constant() && b.is_constant()) return value;
    auto const slopes = [&](X const& y) { return gradient(a, b, y); };
    return within_domain<by_gradient>(X::template integrate<by_gradient>(value, a, b, slopes));
  }

  template <class X>
  static constexpr X partial(bool second, X const& a, X const& b, X const& y) {
    return gradient(a, b, y)[second ? 1 : 0];
  }

 private:
  template <class X>
  static constexpr std::array<X, 2> gradient(X const& a, X const& b, [[maybe_unused]] X const& y) {
    if constexpr (requires { Rule::gradient(a, b, y); }) {
      return as_array<X>(Rule::gradient(a, b, y));
    } else {
      return as_array<X>(Rule::gradient(a, b));
    }
  }

  template <class X, class Result>
  static constexpr std::array<X, 2> as_array(Result const& both) {
    static_assert(gradient_result<Result, X>,
                  "adomian: a rule's gradient() returns its two partial derivatives as a pair, tuple or array");
    auto const& [first, second] = both;
    return {X(first), X(second)};
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::rules

namespace ADOMIAN_NAMESPACE::detail {

// The scalar type of a number, or of the numbers that a traced value stands for.
template <class X>
struct scalar_under : scalar_of<X> {};
template <algebra X>
struct scalar_under<X> : scalar_of<typename X::number_type> {};

// Chooses the wrapper for a user's rule on Arity arguments of type X. On plain numbers a rule needs only a value.
template <class Rule, class X, std::size_t Arity>
constexpr auto rule_for() {
  static_assert(has_value<Rule>, "adomian: a rule needs a static member value(x), or value(a, b)");
  static_assert(has_valid_saturates<Rule>, "adomian: a rule's saturates must be a static constexpr bool");
  if constexpr (gives_taylor<Rule, typename scalar_under<X>::type, Arity - 1>) {
    return rules::by_taylor<Rule, Arity - 1>{};
  } else if constexpr (Arity == 1) {
    static_assert(!algebra<X> || rule_for_series<Rule>,
                  "adomian: a rule of one argument needs derivative(x), derivative(x, y) or taylor(x, std::span c)");
    return Rule{};
  } else {
    static_assert(has_gradient<Rule>,
                  "adomian: a rule of two arguments needs gradient(a, b), gradient(a, b, y) or taylor(p, x, std::span "
                  "c)");
    return rules::by_gradient<Rule>{};
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// A function of one or two arguments, from a rule that keeps the contract of functions/rule_contract.hpp.
template <class Rule>
  requires std::is_class_v<Rule>
struct function {
  template <detail::argument X>
  ADOMIAN_INLINE constexpr X operator()(X const& x) const {
    return detail::dispatch(decltype(detail::rule_for<Rule, X, 1>()){}, x);
  }

  // Either may be a constant.
  template <class A, class B, class X = detail::common_argument<A, B>>
  ADOMIAN_INLINE constexpr X operator()(A const& a, B const& b) const {
    using rule = decltype(detail::rule_for<Rule, X, 2>());
    if constexpr (detail::algebra<X>) {
      return detail::dispatch(rule{}, a, b);
    } else if constexpr (std::is_arithmetic_v<X>) {
      return detail::dispatch(rule{}, static_cast<X>(a), static_cast<X>(b));
    } else {
      return detail::on_arguments<X>(detail::applier<rule>{}, a, b);
    }
  }
};

}  // namespace adomian
