#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/powers.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>
#include <boost/mp11/algorithm.hpp>

// The derivatives of the inverse functions, in forms that neither overflow for large x nor cancel near a branch
// point, and that stay on the side of a branch cut which the sign of a zero chooses.
namespace ADOMIAN_NAMESPACE::detail::slopes {

enum class quadratic : bool { one_minus_square, one_plus_square };

// The t_0 for which the quadratic is (1 - t_0) (1 + t_0), on complex numbers.
template <quadratic Which, class X>
constexpr X factor_point(X const& x) {
  return Which == quadratic::one_plus_square ? detail::call<safeguards::quarter_turn>(x) : head(x);
}

// 1 + x, keeping a negative zero in the imaginary part.
template <class X>
constexpr X one_plus(X const& x) {
  return on_complex_numbers<X> ? x - X(-1) : x + 1;
}

// The quadratic over gauge(x)².
template <quadratic Which, class X>
constexpr X scaled_quadratic(X const& x) {
  X const s = 1 / scale_of(x);
  if constexpr (has_testable_values<X> && on_complex_numbers<X>) {
    X const t = factor_point<Which>(x);
    return with_head(Which == quadratic::one_plus_square ? square(s * x) : -square(s * x), s * (1 - t) * (s * (1 + t)));
  } else {
    return Which == quadratic::one_plus_square ? s * s + square(s * x) : s * s - square(s * x);
  }
}

template <class X>
constexpr X one_minus_square(X const& x) {
  return with_head(1 - x * x, (1 - head(x)) * (1 + head(x)));
}

// 1 over the quadratic, the derivative of y.
template <quadratic Which, class X>
constexpr X reciprocal(X const& x, [[maybe_unused]] X const& y) {
  if constexpr (Which == quadratic::one_minus_square && !(has_testable_values<X> && on_complex_numbers<X>)) {
    return 1 / nonnegative(one_minus_square(x), y);
  } else {
    return 1 / scale_of(x) / (scale_of(x) * scaled_quadratic<Which>(x));
  }
}

// `sign` over the root of the quadratic, the derivative of y.
template <quadratic Which, class X>
constexpr X reciprocal_root(int sign, X const& x, [[maybe_unused]] X const& y) {
  if constexpr (has_testable_values<X> && on_complex_numbers<X>) {
    X const t = factor_point<Which>(x);
    X const value = sqrt(-(t - 1)) * (sqrt(one_plus(t)) / scale_of(x));
    return sign / scale_of(x) / rules::sqrt::from_value(scaled_quadratic<Which>(x), value);
  } else if constexpr (Which == quadratic::one_minus_square) {
    return sign / sqrt(sequenced_after(y, one_minus_square(x)));
  } else {
    return sign / scale_of(x) / sqrt(scaled_quadratic<Which>(x));
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::slopes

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
    static constexpr bool propagates_nan = true;                                                         \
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
  if constexpr (complex_number<scalar_t<typename X::number_type>>)
    return with_head(1 + y * y, square(1 / cos(head(x))));
  return 1 + y * y;
}

}  // namespace slopes

ADOMIAN_DETAIL_FUNCTION(exp, y)
ADOMIAN_DETAIL_FUNCTION(exp2, y* log(X(2)))
ADOMIAN_DETAIL_FUNCTION(expm1, with_head(y + 1, exp(head(x))))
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
ADOMIAN_DETAIL_FUNCTION(tanh, with_head(1 - y * y, square(X::apply(rules::sech{}, head(x)))))
ADOMIAN_DETAIL_FUNCTION(asinh, reciprocal_root<quadratic::one_plus_square>(1, x, y))
ADOMIAN_DETAIL_FUNCTION(acosh, 1 / (sqrt(sequenced_after(y, x - 1)) * sqrt(sequenced_after(y, one_plus(x)))))
ADOMIAN_DETAIL_FUNCTION(atanh, reciprocal<quadratic::one_minus_square>(x, y))
ADOMIAN_DETAIL_FUNCTION(erf, exp(-square(clamped_for_gaussian(x))) / sqrt(atan(X(1))))  // 2 / √π = 1 / √(π / 4)
ADOMIAN_DETAIL_FUNCTION(erfc, exp(-square(clamped_for_gaussian(x))) / -sqrt(atan(X(1))))

template <class Rule>
  requires boost::mp11::mp_contains<boost::mp11::mp_list<rules::exp, rules::exp2, rules::expm1, rules::pow, rules::sinh,
                                                         rules::cosh, rules::tanh, rules::erf, rules::erfc>,
                                    Rule>::value
inline constexpr bool saturates<Rule> = true;

}  // namespace ADOMIAN_NAMESPACE::detail

#undef ADOMIAN_DETAIL_FUNCTION
#undef ADOMIAN_DETAIL_RULE
