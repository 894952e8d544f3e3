#pragma once

#include <adomian/functions/inverse_derivatives.hpp>
#include <adomian/functions/operators.hpp>
#include <adomian/functions/powers.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>
#include <boost/mp11/algorithm.hpp>

// A function is one line: its name, and its derivative in terms of the argument x and the value y, both of type X.
// The derivative stands in `slopes`, where the names of the rules do not hide those of the functions.
#define ADOMIAN_DETAIL_RULE(f, ...)                                                                      \
  namespace slopes {                                                                                     \
  template <class X>                                                                                     \
  constexpr X f##_slope([[maybe_unused]] X const& x, [[maybe_unused]] X const& y) {                      \
    return __VA_ARGS__;                                                                                  \
  }                                                                                                      \
  }                                                                                                      \
  namespace rules {                                                                                      \
  struct f : values::f {                                                                                 \
    static constexpr bool minds_domain = true;                                                           \
    ADOMIAN_INLINE static constexpr auto value(auto const& x) { return detail::evaluate<values::f>(x); } \
    static constexpr auto derivative(auto const& x, auto const& y) { return slopes::f##_slope(x, y); }   \
  };                                                                                                     \
  }                                                                                                      \
  ADOMIAN_DETAIL_UNARY(f)

#define ADOMIAN_DETAIL_FUNCTION(f, ...) ADOMIAN_DETAIL_VALUE(f) ADOMIAN_DETAIL_RULE(f, __VA_ARGS__)

namespace ADOMIAN_NAMESPACE::detail {

namespace rules {

// 1 / cosh x, which is an ordinary zero where cosh x overflows.
struct sech {
  static constexpr char const* name = "sech";
  static constexpr auto value(auto const& x) {
    return detail::over(detail::constant_like(1, x), detail::evaluate<values::cosh>(x));
  }
  static constexpr auto derivative(auto const& x, auto const& y) { return -y * tanh(x); }
};

}  // namespace rules

namespace slopes {

// 1 + tan² cancels only far from the real axis.
template <class X>
constexpr X secant_squared(X const& x, X const& y) {
  if constexpr (complex_number<scalar_t<typename X::number_type>>) return anchored(1 + y * y, square(1 / cos(head(x))));
  return 1 + y * y;
}

}  // namespace slopes

ADOMIAN_DETAIL_FUNCTION(exp, y)
ADOMIAN_DETAIL_FUNCTION(exp2, y* log(X(2)))
ADOMIAN_DETAIL_FUNCTION(expm1, anchored(y + 1, exp(head(x))))
ADOMIAN_DETAIL_RULE(log, 1 / nonnegative(x, y))
ADOMIAN_DETAIL_FUNCTION(log2, 1 / log(X(2)) / nonnegative(x, y))
ADOMIAN_DETAIL_FUNCTION(log10, 1 / log(X(10)) / nonnegative(x, y))
ADOMIAN_DETAIL_FUNCTION(log1p, 1 / nonnegative(1 + x, y))
ADOMIAN_DETAIL_FUNCTION(sin, cos(x))
ADOMIAN_DETAIL_FUNCTION(cos, -sin(x))
ADOMIAN_DETAIL_FUNCTION(tan, secant_squared(x, y))
ADOMIAN_DETAIL_FUNCTION(asin, reciprocal_root<quadratic::one_minus_square>(1, x, y))
ADOMIAN_DETAIL_FUNCTION(acos, reciprocal_root<quadratic::one_minus_square>(-1, x, y))
ADOMIAN_DETAIL_FUNCTION(atan, reciprocal<quadratic::one_plus_square>(x, y))
ADOMIAN_DETAIL_FUNCTION(sinh, cosh(x))
ADOMIAN_DETAIL_RULE(cosh, sinh(x))
ADOMIAN_DETAIL_FUNCTION(tanh, anchored(1 - y * y, square(X::apply(rules::sech{}, head(x)))))
ADOMIAN_DETAIL_FUNCTION(asinh, reciprocal_root<quadratic::one_plus_square>(1, x, y))
ADOMIAN_DETAIL_FUNCTION(acosh, 1 / (sqrt(after(y, x - 1)) * sqrt(after(y, one_plus(x)))))
ADOMIAN_DETAIL_FUNCTION(atanh, reciprocal<quadratic::one_minus_square>(x, y))
ADOMIAN_DETAIL_FUNCTION(erf, exp(-square(within_bell(x))) / sqrt(atan(X(1))))  // 2 / √π = 1 / √(π / 4)
ADOMIAN_DETAIL_FUNCTION(erfc, exp(-square(within_bell(x))) / -sqrt(atan(X(1))))

template <class Rule>
  requires boost::mp11::mp_contains<boost::mp11::mp_list<rules::exp, rules::exp2, rules::expm1, rules::pow, rules::sinh,
                                                         rules::cosh, rules::tanh, rules::erf, rules::erfc>,
                                    Rule>::value
inline constexpr bool saturates<Rule> = true;

}  // namespace ADOMIAN_NAMESPACE::detail

#undef ADOMIAN_DETAIL_FUNCTION
#undef ADOMIAN_DETAIL_RULE
