#pragma once

#include <adomian/functions/rule.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

// What adomian::function asks of a user's rule. docs/extending.md has the same in words. All members are static.
//
//   one argument                          two arguments
//   value(x)                              value(a, b)
//   derivative(x), derivative(x, y)       gradient(a, b), gradient(a, b, y)    one of these two rows
//   taylor(x, c)                          taylor(p, x, c), for a constant p
//   name, saturates                       the same                             optional
namespace ADOMIAN_NAMESPACE::detail {

template <class Rule, class C, std::size_t Parameters>
concept gives_taylor_on = (Parameters == 0 && requires(C const& x, std::span<C> c) { Rule::taylor(x, c); }) ||
                          (Parameters == 1 && requires(C const& x, std::span<C> c) { Rule::taylor(x, x, c); });

// Whether Rule has a taylor() for any of the usual scalars, so that the answer does not depend on the component type.
template <class Rule, class C, std::size_t Parameters>
concept gives_taylor = gives_taylor_on<Rule, long double, Parameters> || gives_taylor_on<Rule, double, Parameters> ||
                       gives_taylor_on<Rule, float, Parameters> || gives_taylor_on<Rule, C, Parameters>;

template <class Result, class C>
concept taylor_result = std::is_void_v<Result> || requires(Result const& form) { C(form.first), C(form.second); };

template <class Result, class X>
concept gradient_result =
    std::tuple_size<Result>::value == 2 && std::convertible_to<std::tuple_element_t<0, Result>, X> &&
    std::convertible_to<std::tuple_element_t<1, Result>, X>;

template <class Rule>
concept has_value = std::is_final_v<Rule> || !requires(member_detector<Rule> both) { both.value; };

template <class Rule>
concept has_gradient = std::is_final_v<Rule> || !requires(member_detector<Rule> both) { both.gradient; };

template <class Rule>
concept has_valid_name = !requires { Rule::name; } || requires {
  { Rule::name } -> std::convertible_to<char const*>;
  typename std::bool_constant<Rule::name[0] != 0>;
};

template <class Rule>
concept has_valid_saturates = !requires { Rule::saturates; } || requires {
  { Rule::saturates } -> std::convertible_to<bool>;
  typename std::bool_constant<Rule::saturates>;
};

template <class Rule>
constexpr char const* name_of() {
  static_assert(has_valid_name<Rule>, "adomian: a rule's name must be a static constexpr char const*");
  if constexpr (requires { Rule::name; }) return Rule::name;
  return "f";
}

// The base of the library's wrappers round a user's rule: the members that are passed on unchanged.
template <class Rule, std::size_t Arity>
struct adapted {
  static constexpr char const* name = name_of<Rule>();
  static constexpr bool saturates = detail::saturates<Rule>;
  static constexpr bool binary = Arity == 2;

  template <class... T>
  ADOMIAN_INLINE static constexpr auto value(T const&... x) -> decltype(Rule::value(x...)) {
    return Rule::value(x...);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
