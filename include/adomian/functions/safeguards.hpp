#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>

// Tests and corrections of order 0 that keep a derivative right in floating point. On numbers that cannot be tested,
// and on algebras that do not record primitives, the plain formula is used.
namespace ADOMIAN_NAMESPACE::detail {

// The algebra of graph nodes, traced<T>, which alone has the member is_a.
template <class X>
concept records_primitives = requires(X const& x) { x.template is_a<>(); };

// The same, on floating-point numbers, which can be tested for sign, size and NaN.
template <class X>
concept has_testable_values = records_primitives<X> && floating_number<typename X::number_type>;

template <class X>
concept on_complex_numbers = complex_number<scalar_t<typename X::number_type>>;

namespace safeguards {

// A rule whose value is Self::of on each scalar.
template <class Self>
struct on_scalars {
  template <class T, class... Rest>
  ADOMIAN_INLINE static constexpr T value(T const& x, Rest const&... y) {
    return detail::transform_elements([](auto const&... at) { return Self::of(at...); }, x, y...);
  }
};

// x, or NaN if x is negative.
struct nonnegative {
  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x) {
    if constexpr (custom_order<T>) {
      T const invalid = detail::broadcast(not_a_number<scalar_t<T>>(), x);
      return detail::select(detail::compare(x, detail::constant_like(0, x)), invalid, x, x);
    } else {
      return detail::transform_elements([]<class C>(C const& c) { return c < 0 ? not_a_number<C>() : c; }, x);
    }
  }
};

// x. The second operand only makes the graph compute y first.
struct first_of_two {
  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x, T const& /*y*/) {
    return x;
  }
};

// 1, or NaN if y is NaN.
struct one_if_defined : on_scalars<one_if_defined> {
  template <class C>
  static constexpr C of(C const& y) {
    return detail::is_nan(y) ? y : C(1);
  }
};

// x, clamped to where its square is finite.
struct clamped_for_gaussian : on_scalars<clamped_for_gaussian> {
  static constexpr int bound = 128;  // exp(-128²) is zero in every built-in type

  template <class C>
  static constexpr C of(C const& x) {
    return x > bound ? C(bound) : x < -bound ? C(-bound) : x;
  }
};

// x, or a large finite number of the same sign if x is infinite.
struct bounded : on_scalars<bounded> {
  static constexpr int headroom = 1024;  // so that a sum of many such numbers is still finite

  template <class C>
  static constexpr C of(C const& x) {
    C const large = limits_of<C>::max() / headroom;
    return !detail::is_nan(x) && !is_finite(x) ? (x > 0 ? large : C(-large)) : x;
  }
};

// i x, with the signs of its zeros, which choose the side of a branch cut.
struct times_i : on_scalars<times_i> {
  template <class C>
  static constexpr C of(C const& x) {
    return C(-x.imag(), x.real());
  }
};

// A finite factor that brings the larger of a and b near 1.
struct common_scale : on_scalars<common_scale> {
  template <class C>
  static constexpr C of(C const& a, C const& b) {
    C const& larger = magnitude(a) < magnitude(b) ? b : a;
    return C(1 / (is_tiny(larger) ? limits_of<real_t<C>>::min() : magnitude(larger)));
  }
};

}  // namespace safeguards

// x, with NaN at order 0 if that is negative. The derivative 1 / x of a logarithm y would otherwise have a value where
// y has none.
template <class X>
constexpr X nonnegative(X const& x, [[maybe_unused]] X const& y) {
  using real = real_t<typename X::number_type>;
  if constexpr (on_complex_numbers<X> || !records_primitives<X>) {
    return x;
  } else if constexpr (has_testable_values<X>) {
    return detail::with_head(x, detail::call<safeguards::nonnegative>(x));
  } else if constexpr (floating_number<real>) {
    return x + 0 * detail::head(y);
  } else {
    return x;
  }
}

// x, computed after y_0. A domain error in a constant expression then names y's function, and not one that its
// derivative calls.
template <class X>
constexpr X sequenced_after([[maybe_unused]] X const& y, X const& x) {
  if constexpr (has_testable_values<X>) {
    return detail::with_head(x, detail::call<safeguards::first_of_two>(x, y));
  } else {
    return x;
  }
}

// x, with an order 0 whose square is finite, for exp(-x²).
template <class X>
constexpr X clamped_for_gaussian(X const& x) {
  if constexpr (has_testable_values<X> && std::floating_point<scalar_t<typename X::number_type>>) {
    return detail::with_head(x, detail::call<safeguards::clamped_for_gaussian>(x));
  } else {
    return x;
  }
}

// The series y of Rule, made NaN at every order if it is NaN at order 0.
template <class Rule, class X>
constexpr X within_domain(X const& y) {
  if constexpr (has_testable_values<X> && !requires { requires Rule::propagates_nan; }) {
    return y * detail::call<safeguards::one_if_defined>(y);
  } else {
    return y;
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
