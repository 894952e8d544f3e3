#pragma once

#include <adomian/functions/conditions.hpp>
#include <adomian/functions/conjugates.hpp>
#include <adomian/functions/hypot_atan2.hpp>
#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>

// abs, min and max, as λ → 0 from above.
namespace ADOMIAN_NAMESPACE::detail {

namespace rules {

template <bool Larger>
struct extremum : rational_rule {
  static constexpr bool kinked = true;

  template <class T>
  static constexpr auto check_order() {
    static_assert(ordered_number<T>, "adomian: abs, min and max need components that have an order");
  }

  template <class T>
  static constexpr T value(T const& a, T const& b) {
    check_order<T>();
    return detail::select(Larger ? detail::compare(a, b) : detail::compare(b, a), b, a, a);
  }

  template <class X>
  static constexpr X expand(X const& a, X const& b) {
    check_order<typename X::number_type>();
    if (a.is_constant() && b.is_constant()) return detail::call<extremum>(a, b);
    // The other parts of a led number differ even at a tie, so order 0 must know the side, as that of `where` does.
    if constexpr (has_primal<typename X::number_type>)
      return detail::chosen(detail::positive(Larger ? b - a : a - b), b, a);
    X const first = X::series(a, b);
    X const second = X::series(b, a);
    X const sign = detail::emit<primitives::leading_sign>(Larger ? first : second, Larger ? second : first);
    return detail::emit<primitives::choose>(sign, first, second);
  }
};

struct min : extremum<false> {
  static constexpr char const* name = "min";
};

struct max : extremum<true> {
  static constexpr char const* name = "max";
};

struct abs : rational_rule {
  static constexpr char const* name = "abs";
  static constexpr bool kinked = true;

  template <class T>
  static constexpr T value(T const& x) {
    if constexpr (complex_number<scalar_t<T>>) {
      return detail::transform_elements([]<class C>(C const& z) { return zero_base::modulus(z, C(0)); }, x);
    } else {
      T const zero = detail::constant_like(0, x);
      return detail::select(detail::compare(x, zero), detail::negated(x), zero, x);
    }
  }

  template <class X>
  static constexpr X expand(X const& x) {
    X const length = detail::call<abs>(x);
    if (x.is_constant()) return length;
    if constexpr (complex_number<scalar_t<typename X::number_type>>) {
      return hypot::from_length(X::apply(real{}, x), X::apply(imag{}, x), length);
    } else if constexpr (has_primal<typename X::number_type>) {
      return max::expand(x, -x);
    } else {
      return detail::anchored(max::expand(x, -x), length);
    }
  }
};

}  // namespace rules

ADOMIAN_DETAIL_UNARY(abs)
ADOMIAN_DETAIL_BINARY(min)
ADOMIAN_DETAIL_BINARY(max)

}  // namespace ADOMIAN_NAMESPACE::detail
