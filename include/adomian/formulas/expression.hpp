#pragma once

#include <adomian/formulas/constants.hpp>
#include <adomian/formulas/step.hpp>
#include <adomian/functions/all.hpp>
#include <adomian/functions/calculus.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/trace/traced.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// Defined in operation.hpp.
template <class Rule, std::size_t Arity, class T>
constexpr operation<T> const* operation_for();

// |z| of a complex constant.
struct modulus {
  static constexpr bool flat = true;
  static constexpr auto value(auto const& z) { return rules::abs::value(z); }
};

// b where the condition a is 1, and zero elsewhere, even if b has no value there. where() is a sum of two masks.
struct mask : exact_rule {
  static constexpr char const* name = "mask";
  static constexpr bool flat = true;  // in a; derivation::t_of_atom handles b
  static constexpr auto value(auto const& a, auto const& b) {
    return rules::where::value(a, b, detail::constant_like(0, b));
  }
};

// Rule's value at order 0 as a constant, inside the `expand` of a composite rule.
template <class Rule>
struct value_only : exact_rule {
  static constexpr bool flat = true;
  static constexpr auto value(auto const&... x) { return detail::number_value<Rule>(x...); }
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas

namespace ADOMIAN_NAMESPACE::detail {

template <>
struct identity<formulas::mask> {
  static constexpr auto of(auto const& truth, auto const& b) { return truth * b; }
};

// The scale cancels from any formula that uses it, so 1 will do.
template <>
struct identity<rules::scale_of> {
  template <class X>
  static constexpr X of(X const& /*x*/) {
    return 1;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail

namespace ADOMIAN_NAMESPACE::detail::formulas {

template <class Rule>
inline constexpr kind kind_of = linear_rule<Rule> ? kind::linear : kind::function;
template <>
inline constexpr kind kind_of<rules::add> = kind::add;
template <>
inline constexpr kind kind_of<rules::subtract> = kind::subtract;
template <>
inline constexpr kind kind_of<rules::multiply> = kind::multiply;
template <>
inline constexpr kind kind_of<rules::divide> = kind::divide;
template <>
inline constexpr kind kind_of<rules::pow> = kind::power;

inline constexpr std::size_t named_axes = 3;  // x, y and z

// The printed names of derivatives and integrals along further axes, which must differ from those along the first.
template <class Rule>
struct axis_name {};

template <std::size_t Axis>
  requires(Axis > 0)
struct axis_name<rules::linear_map<rules::antiderivative<Axis>>> {
  static constexpr char axis = Axis < named_axes ? "xyz"[Axis] : '0' + Axis;
  static constexpr char text[] = {'a', 'n', 't', 'i', 'd', 'e', 'r', 'i', 'v', 'a', 't', 'i', 'v', 'e', '_', axis, 0};
};

template <std::size_t Axis>
  requires(Axis >= named_axes)
struct axis_name<rules::linear_map<rules::differentiate<Axis>>> {
  static constexpr char text[] = {'d', '_', '0' + Axis, 0};
};

// An algebra that writes down the steps applied to it. Each value owns its steps, so that it needs no graph.
template <class Self, class T>
class recording : public algebra_base<Self, T> {
 public:
  constexpr recording() : recording(label<T>{}) {}

  template <constant_for<T> V>
  constexpr recording(V const& v) : recording(constant(v)) {}

  constexpr explicit recording(label<T> const& leaf) { steps_.push_back({leaf}); }

  constexpr explicit recording(steps<T> all) : steps_(std::move(all)) {}

  template <class Other>
    requires(!acts_as_constant<Other>)
  constexpr explicit recording(recording<Other, T> const& other) : steps_(steps_of(other)) {}

  // u_k of variable number `variable`, counted from 0.
  static constexpr Self component(std::size_t variable, std::size_t k) {
    if (variable >= max_index || k >= max_index) fail<std::length_error>("adomian: this index of a symbol is too high");
    return Self(label<T>{.what = kind::component, .index = static_cast<id>(variable), .order = k});
  }

  template <class Rule, class A, class... B>
  static constexpr Self apply([[maybe_unused]] Rule const& rule, A const& a, B const&... b) {
    if constexpr (typed<T>) check_exactness<Rule, T>();
    if constexpr (std::same_as<Rule, rules::negate>) {
      return join({kind::subtract}, 0, a);
    } else if constexpr (std::same_as<Rule, rules::where>) {
      return [&](auto const& yes, auto const& no) { return apply(mask{}, a, yes) + apply(mask{}, 1 - a, no); }(b...);
    } else if constexpr (lookup_rule<Rule> && !typed<T>) {
      fail<std::invalid_argument>("adomian: a table has no formula to print or compare");
    } else if constexpr (std::same_as<Rule, rules::norm>) {
      return typed<T> ? rules::norm::expand(a) : a * apply(rules::conj{}, a);
    } else if constexpr (std::same_as<Rule, rules::abs> && complex_number<scalar_t<T>>) {
      Self const length = apply(modulus{}, head(a));
      return with_head(length * sqrt(norm(a / length)), length);
    } else {
      label<T> how{kind_of<Rule>};
      if constexpr (linear_rule<Rule> || kind_of<Rule> == kind::function || kind_of<Rule> == kind::power) {
        how.rule = operation_for<Rule, 1 + sizeof...(B), T>();
        how.name = "f";
        if constexpr (requires { rule.name; }) how.name = rule.name;
        if constexpr (requires { axis_name<Rule>::text; }) how.name = axis_name<Rule>::text;
      }
      if constexpr (typed<T> && requires { requires !Rule::stateless; }) {
        how.index = 1;  // tells evaluation to call the copy in `held`
        how.held = shared_payload<T>({.action = owned_function<T>::of(rule)});
      }
      if constexpr (lookup_rule<Rule>) return join(how, head(a));
      return join(how, a, b...);
    }
  }

  template <class Rule, class... Operands>
  static constexpr Self call(Operands const&... x) {
    return apply(value_only<Rule>{}, head(x)...);
  }

  static constexpr Self head(Self const& x) { return join({kind::head}, x); }
  static constexpr Self with_head(Self const& x, Self const& value) { return join({kind::with_head}, x, value); }
  static constexpr Self scale_of([[maybe_unused]] Self const& x) {
    if constexpr (floating_number<value_for<T>>) return apply(rules::scale_of{}, head(x));
    return 1;
  }

  // Appends one step to its operands, which are expressions or constants of any type.
  template <class A, class... B>
  static constexpr Self join(label<T> const& how, A const& a, B const&... b) {
    Self result(a);
    steps<T>& all = static_cast<recording&>(result).steps_;
    auto const first = static_cast<id>(all.size() - 1);
    id second = first;
    ((second = formulas::merge<T>(all, steps_of(static_cast<Self const&>(b)))), ...);
    all.push_back({how, first, second});
    return result;
  }

  friend constexpr steps<T> const& steps_of(recording const& x) { return x.steps_; }

 private:
  // Far enough below the range of an index that applying T cannot overflow it.
  static constexpr std::size_t max_index = std::size_t{1} << 22U;

  template <class V>
  static constexpr Self constant(V const& v) {
    if constexpr (typed<T>) {
      typename shared_payload<T>::contents held;
      if constexpr (shaped_constant_for<V, T>) {
        held.shaped = v;
        held.has_shape = true;
      } else {
        held.scalar = to_scalar<scalar_t<T>>(v);
      }
      // Whole numbers stay exact, so that a whole power never divides by its base.
      if constexpr (real_constant<V>) {
        if (auto const real = static_cast<double>(v); is_small_integer(real)) {
          auto const n = static_cast<std::int32_t>(real);
          if (static_cast<V>(n) == v) return Self(label<T>{.number = {{n}}});
        }
      }
      return Self(label<T>{.what = kind::held, .held = shared_payload<T>(std::move(held))});
    } else if constexpr (complex_number<V>) {
      return v.real() + v.imag() * apply(rules::sqrt{}, Self(-1));
    } else {
      return Self(label<T>{.number = read_literal(v)});
    }
  }

  steps<T> steps_;
};

// The algebra on which a callable runs to give a formula. Its == gives a condition, and not a bool as a formula's does.
template <class T>
struct expression : recording<expression<T>, T> {
  using recording<expression, T>::recording;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
