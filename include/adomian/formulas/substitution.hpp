#pragma once

#include <adomian/formulas/parameter_name.hpp>
#include <adomian/formulas/step.hpp>
#include <initializer_list>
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
    if (each.is.what == kind::component || each.is.what == kind::general) return true;
  }
  return false;
}

template <class T>
constexpr bool is_parameter(step<T> const& s, std::string_view name) {
  return s.is.what == kind::parameter && s.is.parameter.text() == name;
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

// All at once, so that two parameters can change places.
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
