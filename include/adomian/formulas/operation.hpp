#pragma once

#include <adomian/formulas/expression.hpp>
#include <adomian/formulas/step.hpp>
#include <adomian/functions/all.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/utility.hpp>
#include <concepts>
#include <cstddef>
#include <stdexcept>

// Erases the type of a rule, so that a step can point to it.
namespace ADOMIAN_NAMESPACE::detail::formulas {

template <class T>
struct operation {
  value_for<T> (*value)(value_for<T> const&, value_for<T> const&);
  steps<T> (*derivative)(bool by_second);
  steps<T> (*identity)();   // what the normal form writes in its place, if it `has_identity`
  steps<T> (*expansion)();  // what evaluation computes in its place, if it `is_expanded`
  bool binary;
  bool has_identity;
  bool is_expanded;
  bool reads_sign;
  bool built_in;
  bool is_mask;
};

// Evaluation gives such a rule the first coefficient of its argument that is not zero.
template <class Rule>
concept sign_rule = Rule::reads_sign;

// Evaluation follows the `expand` of such a rule, which finds the right piece at a tie.
template <class Rule>
concept expanded_rule = composite<Rule> && !sign_rule<Rule>;

// The rules for which the normal form has simplifications.
template <class Rule>
concept built_in_rule = one_of<Rule, rules::sqrt, rules::pow, rules::atan, rules::conj, rules::real, rules::imag,
                               rules::linear_map<rules::differentiate<0>>, rules::linear_map<rules::differentiate<1>>,
                               rules::linear_map<rules::differentiate<2>>>;

// Whether op applies Rule. The name alone would not do, since a function of the user's may have the same one.
template <built_in_rule Rule, class T>
constexpr bool is_rule(label<T> const& op) {
  return same_name(op.name, Rule::name) && op.rule->built_in;
}

// The functions of the operation for a Rule of Arity operands.
template <class Rule, std::size_t Arity, class T>
struct operation_functions {
  using V = value_for<T>;
  using X = expression<T>;

  static constexpr V value([[maybe_unused]] V const& a, [[maybe_unused]] V const& b) {
    if constexpr (linear_rule<Rule>) {
      if constexpr (requires { Rule::keeps_reals; } || (typed<T> && requires { requires Rule::stateless; })) {
        return Rule{}(a);
      } else {
        fail<std::invalid_argument>("adomian: a formula with a linear operator is evaluated through symbolic<n>(N)");
      }
    } else if constexpr (std::same_as<Rule, rules::pow> && exact_number<V>) {
      fail<std::domain_error>("adomian: this power has no exact value: use floating-point components");
    } else if constexpr (sign_rule<Rule>) {
      return Rule::value(a);
    } else if constexpr (Arity == 2) {
      return detail::number_value<Rule>(a, b);
    } else if constexpr (typed<T> || requires { Rule::value(a); }) {
      return detail::number_value<Rule>(a);
    } else {
      fail<std::invalid_argument>("adomian: a function of this formula has no value on double");
    }
  }

  static constexpr steps<T> derivative([[maybe_unused]] bool by_second) {
    if constexpr (linear_rule<Rule> || sign_rule<Rule> || composite<Rule> || std::same_as<Rule, rules::scale_of> ||
                  requires { Rule::flat; }) {
      return steps_of(X(0));
    } else if constexpr (requires(X const& x) { Rule::partial(by_second, x, x, x); }) {
      return steps_of(Rule::partial(by_second, argument(0), argument(1), argument(2)));
    } else {
      return steps_of(detail::derivative_of<Rule>(argument(0), argument(2)));
    }
  }

  static constexpr steps<T> identity() {
    if constexpr (!has_identity<Rule> || typed<T>) {
      return {};
    } else if constexpr (Arity == 2) {
      return steps_of(detail::identity<Rule>::of(argument(0), argument(1)));
    } else {
      return steps_of(detail::identity<Rule>::of(argument(0)));
    }
  }

  static constexpr steps<T> expansion() {
    if constexpr (!expanded_rule<Rule>) {
      return {};
    } else if constexpr (Arity == 2) {
      return steps_of(Rule::expand(argument(0), argument(1)));
    } else {
      return steps_of(Rule::expand(argument(0)));
    }
  }

  // 0 and 1 stand for the operands, and 2 for the value.
  static constexpr X argument(id i) { return X(label<T>{.what = kind::argument, .index = i}); }
};

template <class Rule, std::size_t Arity, class T, class Functions = operation_functions<Rule, Arity, T>>
inline constexpr operation<T> operation_of{.value = &Functions::value,
                                           .derivative = &Functions::derivative,
                                           .identity = &Functions::identity,
                                           .expansion = &Functions::expansion,
                                           .binary = Arity == 2,
                                           .has_identity = has_identity<Rule>,
                                           .is_expanded = expanded_rule<Rule>,
                                           .reads_sign = sign_rule<Rule>,
                                           .built_in = built_in_rule<Rule>,
                                           .is_mask = std::same_as<Rule, mask>};

template <class Rule, std::size_t Arity, class T>
constexpr operation<T> const* operation_for() {
  return &operation_of<Rule, Arity, T>;
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
