#pragma once

#include <adomian/functions/rule.hpp>
#include <adomian/functions/rule_contract.hpp>
#include <adomian/functions/safeguards.hpp>
#include <array>

namespace ADOMIAN_NAMESPACE::detail::rules {

// A user's rule for g(a, b) that gives both partial derivatives, as a rule of the library.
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
