#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/powers.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>
#include <boost/mp11/list.hpp>

// The derivatives of the inverse functions, in forms that neither overflow for large x nor cancel near a branch
// point, and that stay on the side of a branch cut which the sign of a zero chooses.
namespace ADOMIAN_NAMESPACE::detail::chain_rule {

enum class quadratic : bool { one_minus_square, one_plus_square };

// For complex numbers: the t at which the quadratic in x_0 equals (1 - t) (1 + t). It is x_0 or i x_0.
template <quadratic Which, class X>
constexpr X factor_point(X const& x) {
  return Which == quadratic::one_plus_square ? detail::call<safeguards::times_i>(x) : head(x);
}

// 1 + x, keeping a negative zero in the imaginary part.
template <class X>
constexpr X one_plus(X const& x) {
  return on_complex_numbers<X> ? x - X(-1) : x + 1;
}

// The quadratic divided by scale_of(x)².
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

// The derivative of y = atan x or atanh x: 1 over the quadratic.
template <quadratic Which, class X>
constexpr X reciprocal(X const& x, [[maybe_unused]] X const& y) {
  if constexpr (Which == quadratic::one_minus_square && !(has_testable_values<X> && on_complex_numbers<X>)) {
    return 1 / nonnegative(one_minus_square(x), y);
  } else {
    return 1 / scale_of(x) / (scale_of(x) * scaled_quadratic<Which>(x));
  }
}

// The derivative of y = asin x, acos x or asinh x: `sign` over the root of the quadratic.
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

}  // namespace ADOMIAN_NAMESPACE::detail::chain_rule

// A function is one entry: its name, its derivative in terms of the argument x and the value y, both of type X, and its
// function_facts. The derivative stands in `chain_rule`, where the names of the rules do not hide those of the
// functions. The value comes from <cmath>, and in a constant expression from the function of that name in `soft`.
#define ADOMIAN_DETAIL_FUNCTION(f, ...) ADOMIAN_DETAIL_VALUE(f) ADOMIAN_DETAIL_RULE(f, __VA_ARGS__)

// The same for a function whose value is already declared, because the primitives need it.
#define ADOMIAN_DETAIL_RULE(f, slope, ...)                                                                         \
  namespace chain_rule {                                                                                           \
  template <class X>                                                                                               \
  constexpr X derivative_of_##f([[maybe_unused]] X const& x, [[maybe_unused]] X const& y) {                        \
    return slope;                                                                                                  \
  }                                                                                                                \
  }                                                                                                                \
  namespace rules {                                                                                                \
  struct f : values::f {                                                                                           \
    static constexpr function_facts facts{__VA_ARGS__};                                                            \
    static constexpr bool saturates = facts.saturates;                                                             \
    static constexpr bool propagates_nan = true;                                                                   \
    ADOMIAN_INLINE static constexpr auto value(auto const& x) { return detail::evaluate<f>(x); }                   \
    static constexpr auto derivative(auto const& x, auto const& y) { return chain_rule::derivative_of_##f(x, y); } \
  };                                                                                                               \
  }                                                                                                                \
  ADOMIAN_DETAIL_UNARY(f)

#define ADOMIAN_DETAIL_IDENTITY(f, expression) \
  template <>                                  \
  struct identity<rules::f> {                  \
    template <class X>                         \
    static constexpr X of(X const& x) {        \
      return expression;                       \
    }                                          \
  };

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

namespace chain_rule {

// The derivative 1 + y² of y = tan x. It cancels far from the real axis, so a complex head is taken from 1 / cos².
template <class X>
constexpr X secant_squared(X const& x, X const& y) {
  if constexpr (on_complex_numbers<X>) return with_head(1 + y * y, square(1 / cos(head(x))));
  return 1 + y * y;
}

}  // namespace chain_rule

ADOMIAN_DETAIL_FUNCTION(exp, y, .on_reals = monotonicity::monotonic, .in_plane = singularities::none, .saturates = true)
ADOMIAN_DETAIL_FUNCTION(exp2, y* log(X(2)), .on_reals = monotonicity::monotonic, .saturates = true)
ADOMIAN_DETAIL_IDENTITY(exp2, pow(X{2}, x))
ADOMIAN_DETAIL_FUNCTION(expm1, with_head(y + 1, exp(head(x))), .on_reals = monotonicity::monotonic, .saturates = true)
ADOMIAN_DETAIL_IDENTITY(expm1, exp(x) - 1)

ADOMIAN_DETAIL_RULE(log, 1 / nonnegative(x, y), .domain = {.low = 0}, .on_reals = monotonicity::monotonic,
                    .in_plane = singularities::logarithmic, .latex = "\\ln")
ADOMIAN_DETAIL_FUNCTION(log2, 1 / log(X(2)) / nonnegative(x, y), .domain = {.low = 0},
                        .on_reals = monotonicity::monotonic, .in_plane = singularities::logarithmic)
ADOMIAN_DETAIL_IDENTITY(log2, log(x) / log(X{2}))
ADOMIAN_DETAIL_FUNCTION(log10, 1 / log(X(10)) / nonnegative(x, y), .domain = {.low = 0},
                        .on_reals = monotonicity::monotonic, .in_plane = singularities::logarithmic)
ADOMIAN_DETAIL_IDENTITY(log10, log(x) / log(X{10}))
ADOMIAN_DETAIL_FUNCTION(log1p, 1 / nonnegative(1 + x, y), .domain = {.low = -1}, .on_reals = monotonicity::monotonic)
ADOMIAN_DETAIL_IDENTITY(log1p, log(1 + x))

ADOMIAN_DETAIL_FUNCTION(sin, cos(x), .in_plane = singularities::none, .latex = "\\sin")
ADOMIAN_DETAIL_FUNCTION(cos, -sin(x), .in_plane = singularities::none, .latex = "\\cos")
ADOMIAN_DETAIL_FUNCTION(tan, secant_squared(x, y), .latex = "\\tan")
ADOMIAN_DETAIL_FUNCTION(asin, reciprocal_root<quadratic::one_minus_square>(1, x, y), .domain = {-1, 1},
                        .on_reals = monotonicity::monotonic, .latex = "\\arcsin")
ADOMIAN_DETAIL_FUNCTION(acos, reciprocal_root<quadratic::one_minus_square>(-1, x, y), .domain = {-1, 1},
                        .on_reals = monotonicity::monotonic, .latex = "\\arccos")
ADOMIAN_DETAIL_FUNCTION(atan, reciprocal<quadratic::one_plus_square>(x, y), .on_reals = monotonicity::monotonic,
                        .latex = "\\arctan")

ADOMIAN_DETAIL_FUNCTION(sinh, cosh(x), .on_reals = monotonicity::monotonic, .in_plane = singularities::none,
                        .saturates = true, .latex = "\\sinh")
ADOMIAN_DETAIL_RULE(cosh, sinh(x), .on_reals = monotonicity::monotonic_in_magnitude, .in_plane = singularities::none,
                    .saturates = true, .latex = "\\cosh")
ADOMIAN_DETAIL_FUNCTION(tanh, with_head(1 - y * y, square(X::apply(rules::sech{}, head(x)))),
                        .on_reals = monotonicity::monotonic, .saturates = true, .latex = "\\tanh")
ADOMIAN_DETAIL_FUNCTION(asinh, reciprocal_root<quadratic::one_plus_square>(1, x, y),
                        .on_reals = monotonicity::monotonic)
ADOMIAN_DETAIL_FUNCTION(acosh, 1 / (sqrt(sequenced_after(y, x - 1)) * sqrt(sequenced_after(y, one_plus(x)))),
                        .domain = {.low = 1}, .on_reals = monotonicity::monotonic)
ADOMIAN_DETAIL_FUNCTION(atanh, reciprocal<quadratic::one_minus_square>(x, y), .domain = {-1, 1},
                        .on_reals = monotonicity::monotonic)

// The factor 2 / √π is written as 1 / √(atan 1), which has the precision of any component type.
ADOMIAN_DETAIL_FUNCTION(erf, exp(-square(clamped_for_gaussian(x))) / sqrt(atan(X(1))),
                        .on_reals = monotonicity::monotonic, .saturates = true)
ADOMIAN_DETAIL_FUNCTION(erfc, exp(-square(clamped_for_gaussian(x))) / -sqrt(atan(X(1))),
                        .on_reals = monotonicity::monotonic, .saturates = true)

namespace rules {

// For looking a function up by its name: to print it, and to refuse a parameter of that name.
using elementary = boost::mp11::mp_list<exp, exp2, expm1, log, log2, log10, log1p, sin, cos, tan, asin, acos, atan,
                                        sinh, cosh, tanh, asinh, acosh, atanh, erf, erfc>;

}  // namespace rules

}  // namespace ADOMIAN_NAMESPACE::detail

#undef ADOMIAN_DETAIL_IDENTITY
#undef ADOMIAN_DETAIL_RULE
#undef ADOMIAN_DETAIL_FUNCTION
