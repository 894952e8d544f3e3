#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>

// Decisions on order 0 that keep a formula honest in floating point. Any other algebra gets the plain formula.
namespace ADOMIAN_NAMESPACE::detail {

template <class X>
concept records_primitives = requires(X const& x) { x.template is_a<>(); };

// The same, on numbers that can be tested.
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

struct first_of_two {
  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x, T const& /*y*/) {
    return x;
  }
};

struct one_if_defined : on_scalars<one_if_defined> {
  template <class C>
  static constexpr C of(C const& y) {
    return detail::is_nan(y) ? y : C(1);
  }
};

// exp(-128²) is zero in every built-in type.
struct clamped_for_gaussian : on_scalars<clamped_for_gaussian> {
  template <class C>
  static constexpr C of(C const& x) {
    return x > 128 ? C(128) : x < -128 ? C(-128) : x;
  }
};

// x, or a large number for an infinite one.
struct bounded : on_scalars<bounded> {
  template <class C>
  static constexpr C of(C const& x) {
    C const large = limits_of<C>::max() / 1024;
    return !detail::is_nan(x) && !is_finite(x) ? (x > 0 ? large : C(-large)) : x;
  }
};

// i x, with the signs of its zeros, which choose the side of a branch cut.
struct quarter_turn : on_scalars<quarter_turn> {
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

// x, with NaN at order 0 if that is negative: 1 / x has a value where the logarithm y has none.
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

// x, but only once y_0 is known: a constant expression then blames y's function, and not one in its derivative.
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

// The series y of Rule, all NaN if its value is. A rule says `minds_domain` if its derivative sees to that.
template <class Rule, class X>
constexpr X within_domain(X const& y) {
  if constexpr (has_testable_values<X> && !requires { requires Rule::propagates_nan; }) {
    return y * detail::call<safeguards::one_if_defined>(y);
  } else {
    return y;
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
