#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/powers.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/primitives/guards.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>

// The length and the angle of a point in the plane.
namespace ADOMIAN_NAMESPACE::detail {

namespace rules {

struct hypot : values::hypot {
  static constexpr bool nonsmooth = true;
  ADOMIAN_INLINE static constexpr auto value(auto const& a, auto const& b) { return detail::evaluate<hypot>(a, b); }

  template <class X>
  static constexpr X expand(X const& a, X const& b) {
    X const length = detail::call<hypot>(a, b);
    return a.is_constant() && b.is_constant() ? length : from_length(a, b, length);
  }

  template <class X>
  static constexpr X partial(bool second, X const& a, X const& b, X const& length) {
    return (second ? b : a) / length;
  }

  // Rotates the point so that it starts on the first axis. Its length is then its first coordinate plus a small excess.
  template <class X>
  static constexpr X from_length(X const& a, X const& b, X const& length) {
    auto const scaled_by = [&](X const& s) {
      X const cosine = s * head(a);
      X const sine = s * head(b);
      X const along = cosine * a + sine * b;
      return detail::with_head(along + detail::emit<primitives::excess>(along, cosine * b - sine * a, s), length);
    };
    if constexpr (primitives::guard_length::works_on<typename X::number_type>) {
      X const s = detail::emit<primitives::length_inverse>(length);
      return detail::emit<primitives::guard_length>(scaled_by(s), s, X::series(a, b), X::series(b, a));
    } else if constexpr (has_primal<typename X::number_type>) {
      // The integrator must stop where the length is zero. It watches guards and sign tests, and these numbers have no
      // guard, so a sign test is added.
      X const result = scaled_by(detail::inverse<hypot>(length));
      X const sign = detail::emit<primitives::leading_sign>(result, X::series(0, result));
      return detail::with_head(result, detail::call<safeguards::first_of_two>(length, sign));
    } else {
      return scaled_by(detail::inverse<hypot>(length));
    }
  }
};

struct atan2 : values::atan2 {
  ADOMIAN_INLINE static constexpr auto value(auto const& y, auto const& x) {
    return detail::evaluate<values::atan2>(y, x);
  }

  // θ' = (x y' - y x') / (x² + y²), on the point scaled to about unit length at order 0.
  template <class X>
  static constexpr X expand(X const& rise, X const& run) {
    X const angle = detail::call<atan2>(rise, run);
    if (rise.is_constant() && run.is_constant()) return angle;
    X s(1);
    if constexpr (has_testable_values<X>) s = detail::call<safeguards::common_scale>(rise, run);
    X const x = s * run;
    X const y = s * rise;
    X const cross_product = x.is_constant()   ? x * X::weighted(y)
                            : y.is_constant() ? -y * X::weighted(x)
                                              : x * X::weighted(y) - y * X::weighted(x);
    X const norm = x * x + y * y;
    X const rate = detail::emit<primitives::chain_quotient>(cross_product, norm, detail::inverse<atan2>(norm), X(1));
    return detail::emit<primitives::unweighted>(rate, angle);
  }

  template <class X>
  static constexpr X partial(bool second, X const& rise, X const& run, X const& /*angle*/) {
    X const length = X::apply(hypot{}, rise, run);
    return (second ? -rise : run) / length / length;
  }
};

}  // namespace rules

template <>
struct identity<rules::hypot> {
  template <class X>
  static constexpr X of(X const& a, X const& b) {
    return functions::sqrt(X(a * a + b * b));
  }
};

ADOMIAN_DETAIL_BINARY(hypot)
ADOMIAN_DETAIL_BINARY(atan2)

namespace functions {

template <class A, class B, class C>
  requires operands<A, B> || operands<B, C> || operands<A, C>
ADOMIAN_INLINE constexpr auto hypot(A const& a, B const& b, C const& c) {
  if constexpr (operands<A, B>) {
    return functions::hypot(functions::hypot(a, b), c);
  } else {
    return functions::hypot(a, functions::hypot(b, c));
  }
}

}  // namespace functions

}  // namespace ADOMIAN_NAMESPACE::detail
