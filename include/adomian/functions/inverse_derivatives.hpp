#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/powers.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/safeguards.hpp>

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
constexpr X gauged(X const& x) {
  X const s = 1 / gauge(x);
  if constexpr (inspectable<X> && on_complex_numbers<X>) {
    X const t = factor_point<Which>(x);
    return anchored(Which == quadratic::one_plus_square ? square(s * x) : -square(s * x), s * (1 - t) * (s * (1 + t)));
  } else {
    return Which == quadratic::one_plus_square ? s * s + square(s * x) : s * s - square(s * x);
  }
}

template <class X>
constexpr X one_minus_square(X const& x) {
  return anchored(1 - x * x, (1 - head(x)) * (1 + head(x)));
}

// 1 over the quadratic, the derivative of y.
template <quadratic Which, class X>
constexpr X reciprocal(X const& x, [[maybe_unused]] X const& y) {
  if constexpr (Which == quadratic::one_minus_square && !(inspectable<X> && on_complex_numbers<X>)) {
    return 1 / nonnegative(one_minus_square(x), y);
  } else {
    return 1 / gauge(x) / (gauge(x) * gauged<Which>(x));
  }
}

// `sign` over the root of the quadratic, the derivative of y.
template <quadratic Which, class X>
constexpr X reciprocal_root(int sign, X const& x, [[maybe_unused]] X const& y) {
  if constexpr (inspectable<X> && on_complex_numbers<X>) {
    X const t = factor_point<Which>(x);
    X const value = sqrt(-(t - 1)) * (sqrt(one_plus(t)) / gauge(x));
    return sign / gauge(x) / rules::sqrt::from_value(gauged<Which>(x), value);
  } else if constexpr (Which == quadratic::one_minus_square) {
    return sign / sqrt(after(y, one_minus_square(x)));
  } else {
    return sign / gauge(x) / sqrt(gauged<Which>(x));
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::slopes
