#pragma once

#include <adomian/primitives/primitive.hpp>
#include <adomian/primitives/zero_base.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>

// The recurrences of pow and hypot divide by a leading coefficient, and fail where that is zero or tiny. There the
// reciprocal that they get is set to zero, which keeps them finite and flags the element. A guard follows the
// recurrence. It passes the ordinary result on at the cost of one predictable branch, and computes flagged elements by
// zero_base.
namespace ADOMIAN_NAMESPACE::detail::primitives {

// The base of the primitives below.
struct guard {
  template <class T>
  static constexpr bool works_on = testable_number<T>;

  // Element i of coefficients 0..count - 1.
  template <class A>
  static constexpr auto element_series(A a, std::size_t i, std::size_t count) {
    using scalar = scalar_t<value_t<A>>;
    zero_base::scratch<scalar> result(count, scalar(0));
    for (std::size_t j = 0; j < count; ++j) result[j] = detail::element(a[j], i);
    return result;
  }

  // In a constant expression a coefficient that does not exist is an error.
  template <class Function, class C>
  static constexpr C checked(C const& coefficient) {
    if (ADOMIAN_CONSTANT_EVALUATED && !is_finite(coefficient)) no_finite_derivative_of<Function>();
    return coefficient;
  }
};

// 1 / a_0, or 0 where the recurrence of a^p would fail.
struct power_inverse : guard {
  static constexpr shape form{.degree = growth::constant, .arity = 3};
  ADOMIAN_INLINE static constexpr auto step(std::size_t /*k*/, auto /*r*/, auto a, auto p, auto value) {
    auto const inverse = []<class C>(C const& base, C const& exponent, C const& result) {
      bool const underflows = is_tiny(result) && zero_base::real_part(exponent) > 0;
      return is_tiny(base) || underflows || zero_base::natural(exponent) >= 0 ? C(0) : detail::over(C(1), base);
    };
    return detail::transform_elements(inverse, a[0], p[0], value[0]);
  }
};

// a^p for a constant p, given the recurrence's result and the power_inverse.
struct guard_power : guard {
  static constexpr shape form{.degree = growth::full, .arity = 4, .history = 0b0100, .from = start::first_operand};

  template <class T>
  [[gnu::cold, gnu::noinline]] static constexpr T recompute(std::size_t k, T ordinary, T inverse, auto a, T p) {
    return detail::generate(ordinary, [&](std::size_t i) {
      if (!is_zero(detail::element(inverse, i))) return detail::element(ordinary, i);
      return checked<values::pow>(zero_base::power<scalar_t<T>>(k, element_series(a, i, k + 1), detail::element(p, i)));
    });
  }

  template <class A>
  ADOMIAN_INLINE static constexpr value_t<A> step(std::size_t k, auto /*r*/, auto ordinary, auto inverse, A a, auto p) {
    if (k == 0 || !detail::any_zero(inverse[0])) [[likely]] {
      return ordinary[k];
    }
    return recompute(k, ordinary[k], inverse[0], a, p[0]);
  }
};

// A rule that gives a_0, or 1 where a_0 has no logarithm.
struct base_or_one {
  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& a) {
    return detail::transform_elements([]<class C>(C const& c) { return zero_base::lacks_logarithm(c) ? C(1) : c; }, a);
  }

  template <class X>
  static constexpr X expand(X const& a) {
    return X::template call<base_or_one>(a);
  }
};

// a^p for a series p, given the result of exp(p log a) and the power_inverse. For a constant base the caller passes 1
// in place of the power_inverse. That tells the constant 0 from a series whose coefficients so far are zero.
struct guard_exponent : guard {
  static constexpr shape form{.degree = growth::full, .arity = 4, .history = 0b1100, .from = start::first_operand};

  template <class C>
  static constexpr C recompute_element(std::size_t k, C const& ordinary, bool flagged, zero_base::scratch<C> const& a,
                                       zero_base::scratch<C> const& p) {
    if (zero_base::exponent_acts_as_constant<C>(k, a, p)) {
      return is_zero(a[0]) && !flagged ? ordinary : zero_base::power<C>(k, a, p[0]);
    }
    if (zero_base::lacks_logarithm(a[0])) return not_a_number<C>();
    return flagged ? zero_base::varying_power<C>(k, a, p) : ordinary;
  }

  template <class T>
  [[gnu::cold, gnu::noinline]] static constexpr T recompute(std::size_t k, T ordinary, T inverse, auto a, auto p) {
    return detail::generate(ordinary, [&](std::size_t i) {
      return checked<values::pow>(recompute_element(k, element(ordinary, i), is_zero(element(inverse, i)),
                                                    element_series(a, i, k + 1), element_series(p, i, k + 1)));
    });
  }

  template <class A>
  ADOMIAN_INLINE static constexpr value_t<A> step(std::size_t k, auto /*r*/, auto ordinary, auto inverse, A a, auto p) {
    if (k == 0) return ordinary[0];
    bool special = detail::any_zero(inverse[0]) || detail::any_zero(p[1]);
    for (std::size_t i = 0; i < element_count(a[0]); ++i) special |= zero_base::lacks_logarithm(element(a[0], i));
    if (!special) [[likely]] {
      return ordinary[k];
    }
    return recompute(k, ordinary[k], inverse[0], a, p);
  }
};

// 1 / h_0, or 0 where that would overflow.
struct length_inverse : guard {
  static constexpr shape form{.degree = growth::constant};
  ADOMIAN_INLINE static constexpr auto step(std::size_t /*k*/, auto /*r*/, auto length) {
    return detail::transform_elements([]<class C>(C const& h) { return is_tiny(h) ? C(0) : detail::over(C(1), h); },
                                      length[0]);
  }
};

// hypot(a, b), given the recurrence's result and the length_inverse.
struct guard_length : guard {
  static constexpr shape form{.degree = growth::full, .arity = 4, .history = 0b1100, .from = start::first_operand};

  template <class T>
  [[gnu::cold, gnu::noinline]] static constexpr T recompute(std::size_t k, T ordinary, T inverse, auto a, auto b) {
    return detail::generate(ordinary, [&](std::size_t i) {
      if (!is_zero(detail::element(inverse, i))) return detail::element(ordinary, i);
      return zero_base::hypot_coefficient<scalar_t<T>>(k, element_series(a, i, k + 1), element_series(b, i, k + 1));
    });
  }

  template <class A>
  ADOMIAN_INLINE static constexpr value_t<A> step(std::size_t k, auto /*r*/, auto ordinary, auto inverse, A a, auto b) {
    if (k == 0 || !detail::any_zero(inverse[0])) [[likely]] {
      return ordinary[k];
    }
    return recompute(k, ordinary[k], inverse[0], a, b);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::primitives
