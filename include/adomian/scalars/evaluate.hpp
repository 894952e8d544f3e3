#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/scalars/soft/circular.hpp>
#include <adomian/scalars/soft/exponential.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <stdexcept>
#include <type_traits>

// Defines values::f for a function f of <cmath>. It has f's name, and three ways to its value: `custom` calls the
// member of number_traits, `found` calls std::f or the overload that argument-dependent lookup finds, and `constant`
// calls soft::f, for constant expressions.
#define ADOMIAN_DETAIL_VALUE(f)                                                                            \
  namespace native {                                                                                       \
  using std::f;                                                                                            \
  struct f##_sources {                                                                                     \
    static constexpr char const* name = #f;                                                                \
    template <class T, class... Rest>                                                                      \
    static constexpr auto custom(T const& x, Rest const&... y) -> decltype(number_traits<T>::f(x, y...)) { \
      return number_traits<T>::f(x, y...);                                                                 \
    }                                                                                                      \
    ADOMIAN_INLINE static constexpr auto found(auto const&... x) -> decltype(f(x...)) { return f(x...); }  \
    static constexpr long double constant(auto... x) { return soft::f(x...); }                             \
  };                                                                                                       \
  }                                                                                                        \
  namespace values {                                                                                       \
  struct f : native::f##_sources {};                                                                       \
  }

namespace ADOMIAN_NAMESPACE::detail {

// These concepts have names because nvcc 13 misreads a function's parameter pack inside a requires-expression.
template <class Function, class... T>
concept has_custom_value = requires(T const&... x) { Function::custom(x...); };
template <class Function, class... T>
concept has_overload = requires(T const&... x) { requires !std::is_arithmetic_v<decltype(Function::found(x...))>; };
template <class Function, class... T>
concept has_constant_formula = requires(T const&... x) { constant_formula(Function{}, x...); };
template <class Function, class... T>
concept has_formula = requires(T const&... x) { formula(Function{}, x...); };
template <class Rule, class... T>
concept takes_numbers = requires(T const&... x) { Rule::value(x...); };

// The value of Function on numbers. The first of these that exists is used: a member of T's traits, an overload for T,
// a formula in other functions, and the function of each element.
template <class Function, class T, std::same_as<T>... Rest>
ADOMIAN_INLINE constexpr T evaluate(T const& x, Rest const&... y) {
  if constexpr (std::floating_point<T>) {
    if (ADOMIAN_CONSTANT_EVALUATED) return soft::narrow<T>(Function::constant(x, y...));
    if constexpr (simplifies_functions) return detail::opaque<T>(Function::found(x, y...));
    return Function::found(x, y...);
  } else if constexpr (has_custom_value<Function, T, Rest...>) {
    return static_cast<T>(Function::custom(x, y...));
  } else if constexpr (has_overload<Function, T, Rest...>) {
    if constexpr (has_constant_formula<Function, T, Rest...>) {
      if (ADOMIAN_CONSTANT_EVALUATED) return constant_formula(Function{}, x, y...);
    }
    return static_cast<T>(Function::found(x, y...));
  } else if constexpr (has_formula<Function, T, Rest...>) {
    return formula(Function{}, x, y...);
  } else {
    static_assert(elementwise<T>,
                  "adomian: the component type lacks this function: give it an overload that argument-dependent "
                  "lookup finds, or a static member of that name in adomian::number_traits");
    return transform_elements([](auto const&... at) { return detail::evaluate<Function>(at...); }, x, y...);
  }
}

// Rule::value on numbers. In a constant expression, it must not make a NaN, nor an infinity from finite arguments.
template <class Rule, class T, std::same_as<T>... Rest>
ADOMIAN_INLINE constexpr T value_of(T const& x, Rest const&... y) {
  if constexpr (takes_numbers<Rule, T, Rest...>) {
    using result = decltype(Rule::value(x, y...));
    static_assert(!std::is_arithmetic_v<result> || (std::is_arithmetic_v<T> && sizeof(result) >= sizeof(T)),
                  "adomian: this function's value() has fewer digits than the components: make it a template");
    auto value = static_cast<T>(Rule::value(x, y...));
    if constexpr (floating_number<T> && std::same_as<T, scalar_t<T>>) {
      if (ADOMIAN_CONSTANT_EVALUATED && !is_finite(value)) {
        if (value != value && x == x && ((y == y) && ...)) domain_error_in<Rule>();
        if (is_finite(x) && (is_finite(y) && ...)) overflow_or_pole_in<Rule>();
      }
    }
    return value;
  } else {
    static_assert(elementwise<T>, "adomian: this function's value() does not take the component type");
    return transform_elements([](auto const&... at) { return detail::value_of<Rule>(at...); }, x, y...);
  }
}

// The functions that primitives and other rules need. Any other is declared with its rule in functions/.

ADOMIAN_DETAIL_VALUE(log)
ADOMIAN_DETAIL_VALUE(sqrt)
ADOMIAN_DETAIL_VALUE(cbrt)
ADOMIAN_DETAIL_VALUE(cosh)
ADOMIAN_DETAIL_VALUE(pow)
ADOMIAN_DETAIL_VALUE(hypot)
ADOMIAN_DETAIL_VALUE(atan2)

}  // namespace ADOMIAN_NAMESPACE::detail

// floor and fmod of a real scalar of any type, also in constant expressions.
namespace ADOMIAN_NAMESPACE::detail::whole_parts {

template <class C>
constexpr bool is_infinite_or_nan([[maybe_unused]] C const& x) {
  if constexpr (exact_number<C>) {
    return false;
  } else {
    return !detail::is_finite(x);
  }
}

// a mod b for a >= b > 0, by long division in base 2. Each difference is exact in binary floating point.
template <class C>
constexpr C long_division(C a, C b) {
  std::size_t doublings = 0;
  for (; b <= C(a - b); ++doublings) b = b + b;
  for (; doublings != 0; --doublings) {
    if (b <= a) a = a - b;
    b = b / C(2);
  }
  return b <= a ? C(a - b) : a;
}

template <class C>
ADOMIAN_INLINE constexpr C remainder(C const& a, C const& b) {
  if constexpr (std::floating_point<C>) {
    if (!ADOMIAN_CONSTANT_EVALUATED) return std::fmod(a, b);
  }
  if constexpr (exact_number<C>) {
    if (detail::is_zero(b)) fail<std::domain_error>("adomian: fmod divides by zero");
  } else {
    if (is_infinite_or_nan(a) || detail::is_zero(b) || detail::is_nan(b)) return not_a_number<C>();
  }
  if (detail::magnitude(a) < detail::magnitude(b)) return a;
  C const rest = whole_parts::long_division(detail::magnitude(a), detail::magnitude(b));
  return a < 0 ? C(-rest) : rest;
}

template <class C>
ADOMIAN_INLINE constexpr C round_down(C const& x) {
  if constexpr (std::floating_point<C>) {
    if (!ADOMIAN_CONSTANT_EVALUATED) return std::floor(x);
  } else if constexpr (!exact_number<C> && requires { static_cast<C>(floor(x)); }) {
    return static_cast<C>(floor(x));
  }
  if (integer_number<C> || is_infinite_or_nan(x) || detail::is_zero(x)) return x;
  C const fraction = whole_parts::remainder(x, C(1));
  return C(C(x - fraction) - C(fraction < 0 ? 1 : 0));
}

}  // namespace ADOMIAN_NAMESPACE::detail::whole_parts
