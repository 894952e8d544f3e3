#pragma once

#include <adomian/formulas/expression.hpp>
#include <adomian/formulas/step.hpp>
#include <adomian/functions/all.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/utility.hpp>
#include <concepts>
#include <stdexcept>

// A rule, as formulas read it.
namespace ADOMIAN_NAMESPACE::detail::formulas {

// The slopes of abs, min and max. Evaluation gives them the first component of their argument that is not zero.
using rules::sign;

struct heaviside : rational_rule {
  static constexpr char const* name = "Heaviside";
  static constexpr auto value(auto const& x) {
    auto const unit = detail::constant_like(1, x);
    return detail::select(sign::value(x), detail::constant_like(0, x), unit, unit);
  }
};

template <class Rule>
concept binary_rule =
    one_of<Rule, rules::pow, rules::hypot, rules::atan2, rules::min, rules::max, rules::fmod, gate> || Rule::binary;

template <class Rule>
concept tie_breaking_rule = one_of<Rule, sign, heaviside, rules::positive>;

// Evaluation follows its definition, which finds the piece at a tie.
template <class Rule>
concept unfolded_rule = composite<Rule> && !tie_breaking_rule<Rule>;

template <class Rule>
concept respelled_rule = one_of<Rule, rules::scale_of, rules::exp2, rules::expm1, rules::log2, rules::log10,
                                rules::log1p, rules::hypot, rules::fmod, gate>;

// The rules that the normal form knows by name.
template <class Rule>
concept built_in_rule = one_of<Rule, rules::sqrt, rules::pow, rules::atan, rules::conj, rules::real, rules::imag,
                               rules::linear_map<rules::differentiate<0>>, rules::linear_map<rules::differentiate<1>>,
                               rules::linear_map<rules::differentiate<2>>>;

template <class T>
struct operation {
  value_for<T> (*value)(value_for<T> const&, value_for<T> const&);
  steps<T> (*slope)(bool second);
  steps<T> (*spelling)();
  steps<T> (*definition)();
  bool binary;
  bool has_identity;
  bool breaks_ties;
  bool built_in;
  bool unfolds;
  bool gates;
};

// A function of the user's may have the same name.
template <built_in_rule Rule, class T>
constexpr bool is_rule(label<T> const& op) {
  return same_name(op.name, Rule::name) && op.rule->built_in;
}

template <class T>
constexpr expression<T> argument_at(id i) {
  return expression<T>(label<T>{.what = kind::argument, .index = i});
}

template <class Rule, class T, class V = value_for<T>>
constexpr V value_by([[maybe_unused]] V const& a, [[maybe_unused]] V const& b) {
  if constexpr (linear_rule<Rule>) {
    if constexpr (requires { Rule::keeps_reals; } || (typed<T> && requires { requires Rule::stateless; })) {
      return Rule{}(a);
    } else {
      fail<std::invalid_argument>("adomian: a formula with a linear operator is evaluated through symbolic<n>(N)");
    }
  } else if constexpr (std::same_as<Rule, rules::pow> && exact_number<V>) {
    fail<std::domain_error>("adomian: this power has no exact value: use floating-point components");
  } else if constexpr (tie_breaking_rule<Rule>) {
    return Rule::value(a);
  } else if constexpr (binary_rule<Rule>) {
    return detail::number_value<Rule>(a, b);
  } else if constexpr (typed<T> || requires { Rule::value(a); }) {
    return detail::number_value<Rule>(a);
  } else {
    fail<std::invalid_argument>("adomian: a function of this formula has no value on double");
  }
}

// The derivative of y = Rule(a, b) by one operand.
template <class Rule, class X>
constexpr X slope_by([[maybe_unused]] bool second, [[maybe_unused]] X const& a, [[maybe_unused]] X const& b,
                     [[maybe_unused]] X const& y) {
  if constexpr (linear_rule<Rule> || one_of<Rule, modulus, rules::scale_of, gate> || tie_breaking_rule<Rule> ||
                unfolded_rule<Rule> || requires { Rule::flat; } ||
                (std::same_as<Rule, rules::pow> && exact_number<typename X::number_type>)) {
    return 0;
  } else if constexpr (std::same_as<Rule, rules::pow>) {
    return second ? y * log(a) : b * pow(a, b - 1);
  } else if constexpr (std::same_as<Rule, rules::hypot>) {
    return (second ? b : a) / y;
  } else if constexpr (std::same_as<Rule, rules::atan2>) {
    return (second ? -a : b) / hypot(a, b) / hypot(a, b);
  } else if constexpr (one_of<Rule, rules::min, rules::max>) {
    X const first_wins = X::apply(heaviside{}, std::same_as<Rule, rules::max> ? a - b : b - a);
    return second ? 1 - first_wins : first_wins;
  } else if constexpr (std::same_as<Rule, rules::abs>) {
    return X::apply(sign{}, a);
  } else if constexpr (requires { Rule::partial(second, a, b, y); }) {
    return Rule::partial(second, a, b, y);
  } else {
    return derivative_of<Rule>(a, y);
  }
}

// Functions that exist for the sake of rounding, or that other programs lack, as they are written in mathematics.
template <class Rule, class X>
constexpr X spelled_out([[maybe_unused]] X const& a, [[maybe_unused]] X const& b) {
  if constexpr (std::same_as<Rule, rules::exp2>) return pow(2, a);
  if constexpr (std::same_as<Rule, rules::expm1>) return exp(a) - 1;
  if constexpr (std::same_as<Rule, rules::log2>) return log(a) / log(X(2));
  if constexpr (std::same_as<Rule, rules::log10>) return log(a) / log(X(10));
  if constexpr (std::same_as<Rule, rules::log1p>) return log(1 + a);
  if constexpr (std::same_as<Rule, rules::hypot>) return sqrt(a * a + b * b);
  if constexpr (std::same_as<Rule, rules::fmod>) return a - b * functions::sign(a / b) * floor(abs(a / b));
  if constexpr (std::same_as<Rule, gate>) return a * b;
  return 1;  // a gauge cancels
}

template <class Rule, class T>
constexpr steps<T> slope_steps(bool second) {
  return steps_of(formulas::slope_by<Rule>(second, argument_at<T>(0), argument_at<T>(1), argument_at<T>(2)));
}

template <class Rule, class T>
constexpr steps<T> spelling_steps() {
  if constexpr (respelled_rule<Rule> && !typed<T>) {
    return steps_of(formulas::spelled_out<Rule>(argument_at<T>(0), argument_at<T>(1)));
  } else {
    return {};
  }
}

template <class Rule, class T>
constexpr steps<T> definition_steps() {
  if constexpr (unfolded_rule<Rule> && binary_rule<Rule>) {
    return steps_of(Rule::expand(argument_at<T>(0), argument_at<T>(1)));
  } else if constexpr (unfolded_rule<Rule>) {
    return steps_of(Rule::expand(argument_at<T>(0)));
  } else {
    return {};
  }
}

template <class Rule, class T>
inline constexpr operation<T> operation_of{&value_by<Rule, T>,         &slope_steps<Rule, T>, &spelling_steps<Rule, T>,
                                           &definition_steps<Rule, T>, binary_rule<Rule>,     respelled_rule<Rule>,
                                           tie_breaking_rule<Rule>,    built_in_rule<Rule>,   unfolded_rule<Rule>,
                                           std::same_as<Rule, gate>};

template <class Rule, class T>
constexpr operation<T> const* operation_for() {
  return &operation_of<Rule, T>;
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
