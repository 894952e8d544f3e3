#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/formulas/evaluation.hpp>
#include <adomian/formulas/expression.hpp>
#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/parameter_name.hpp>
#include <adomian/formulas/step.hpp>
#include <adomian/support/fail.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <stdexcept>
#include <string_view>

// Values for the named parameters of a formula.
namespace ADOMIAN_NAMESPACE::detail::formulas {

template <class Formula>
struct assignment {
  std::string_view name;
  Formula const& value;  // g++ 12 cannot destroy a temporary array of formulas in a static_assert
};

template <class Formula>
using assignments = std::initializer_list<assignment<Formula>>;

template <class T>
constexpr bool has_components(steps<T> const& all) {
  for (step<T> const& each : all) {
    if (each.op.what == kind::component || each.op.what == kind::general) return true;
  }
  return false;
}

template <class T>
constexpr bool is_parameter(step<T> const& s, std::string_view name) {
  return s.op.what == kind::parameter && s.op.parameter.text() == name;
}

template <class Formula>
constexpr void check_assignments(steps<untyped> const& all, assignments<Formula> values) {
  for (auto const& given : values) {
    bool known = false;
    for (step<untyped> const& each : all) known = known || is_parameter(each, given.name);
    if (!known) refuse_name("adomian: with() names a parameter that the formula does not have", given.name);
    for (auto const* earlier = values.begin(); earlier != &given; ++earlier) {
      if (earlier->name == given.name) refuse_name("adomian: with() names a parameter twice", given.name);
    }
    if (formulas::has_components<untyped>(steps_of(given.value))) {
      refuse_name("adomian: with() needs a value without components, since a parameter is a constant", given.name);
    }
  }
}

// Replaces the parameters all at once, so that two of them can change places.
template <class Formula>
constexpr steps<untyped> substituted(steps<untyped> const& all, assignments<Formula> values) {
  steps<untyped> result;
  list<id> places;
  for (step<untyped> const& each : all) {
    auto const* given = values.begin();
    while (given != values.end() && !is_parameter(each, given->name)) ++given;
    if (given == values.end()) result.push_back(renumbered(each, places));
    places.push_back(given == values.end() ? static_cast<id>(result.size() - 1)
                                           : formulas::merge<untyped>(result, steps_of(given->value)));
  }
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas

namespace adomian {

class formula;

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

// A callable that has captured named parameters mixes formulas with the values of the algebra that it runs on.
template <>
inline constexpr bool acts_as_constant<formula> = true;

template <class X>
concept other_algebra = algebra<X> && !std::same_as<X, formula>;

template <other_algebra X>
struct common_algebra<formula, X> {
  static_assert(std::same_as<X, formulas::expression<formulas::untyped>>,
                "adomian: a formula::parameter has no value in a numeric call: capture a number instead, or evaluate "
                "symbolic<n>(N).with({{name, value}})(u)");
  using type = X;
};

template <other_algebra X>
struct common_algebra<X, formula> : common_algebra<formula, X> {};

// For where(a > 0, u, v) inside a callable, with a condition on parameters alone.
template <class A, class B>
  requires other_algebra<typename common_operand<A, B>::type>
struct choice<condition<formula>, A, B> : choice<condition<typename common_operand<A, B>::type>, A, B> {};

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// An expression in the components, written with the symbols below and all that a callable can use. It starts as 0.
class formula : public detail::formulas::recording<formula, detail::formulas::untyped> {
 public:
  using recording::recording;
  static constexpr bool compares_as_formula = true;

  // A named constant. Parameters of one name are the same.
  [[nodiscard]] static constexpr formula parameter(std::string_view name) {
    using namespace detail::formulas;
    return formula(label<untyped>{.what = kind::parameter, .parameter = parameter_name(name)});
  }

  // The formula with numbers, or formulas in other parameters, for some of its parameters: with({{"m", 2.5}}).
  [[nodiscard]] constexpr formula with(detail::formulas::assignments<formula> values) const {
    detail::formulas::check_assignments(steps_of(*this), values);
    return formula(detail::formulas::substituted(steps_of(*this), values));
  }

  // As a constant inside a callable.
  template <detail::other_algebra X>
  constexpr operator X() const {
    if (detail::formulas::has_components<number_type>(steps_of(*this))) {
      detail::fail<std::invalid_argument>(
          "adomian: a callable may capture parameters, but not components such as u<0>");
    }
    return detail::algebra_of<formula, X>(steps_of(*this));
  }

  // Its value, from the components of each variable.
  template <detail::components U, detail::components... V>
  [[nodiscard]] constexpr double operator()(U const& u, V const&... v) const {
    constexpr bool doubles =
        std::same_as<detail::component_t<U>, double> && (std::same_as<detail::component_t<V>, double> && ...);
    static_assert(doubles, "adomian: a formula of your own is evaluated on double; symbolic<n>(N) takes any number");
    if constexpr (doubles) {
      // `repeated` makes the type dependent, so that only a program which calls this instantiates `evaluation`.
      std::array<std::span<double const>, 1 + sizeof...(V)> const all{u, v...};
      detail::formulas::evaluation<detail::repeated<number_type, sizeof...(V)>> sums(all, detail::common_length(all));
      return sums.value(sums.expand(steps_of(*this)));
    }
    return 0;
  }

  template <detail::operand_of<formula> V>
  friend constexpr bool operator==(formula const& a, V const& b) {
    detail::formulas::normal_form<detail::repeated<number_type, sizeof(V)>> sums;
    auto const left = sums.expand(steps_of(a));
    auto const right = sums.expand(steps_of(static_cast<formula const&>(b)));
    return sums.vanishes(sums.add(left, right, detail::formulas::minus_one));
  }

  template <detail::constant_for<number_type> V>
  friend constexpr bool operator==(V const& a, formula const& b) {
    return b == formula(a);
  }
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail::formulas {

template <std::size_t... K>
constexpr label<untyped> derivative_of_general() {
  constexpr bool fits =
      sizeof...(K) >= 1 && sizeof...(K) <= max_general_variables && ((K <= max_general_derivative) && ...);
  static_assert(fits, "adomian: a general N has 1 to 8 variables, and up to 255 derivatives by each");
  label<untyped> result{kind::general};
  if constexpr (fits) {
    for (std::size_t const k : {K...}) {
      result.order += k * unit_order(result.index);
      ++result.index;
    }
  }
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas

namespace adomian {

namespace symbols {

template <std::size_t K>
inline constexpr formula u = formula::component(0, K);

template <std::size_t K>
inline constexpr formula v = formula::component(1, K);

template <std::size_t K>
inline constexpr formula w = formula::component(2, K);

// N<k> is N^(k)(u_0), and N<j, k> is ∂^(j+k) N / ∂u^j ∂v^k at (u_0, v_0).
template <std::size_t... K>
inline constexpr formula N{detail::formulas::derivative_of_general<K...>()};

}  // namespace symbols

// The paper's operator T, (4.9) and (6.13), applied exactly.
template <std::convertible_to<formula> F>
[[nodiscard]] constexpr formula operator_t(F const& f) {
  return formula::join({detail::formulas::kind::apply_t}, static_cast<formula>(f));
}

}  // namespace adomian
