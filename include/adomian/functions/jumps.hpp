#pragma once

#include <adomian/functions/conditions.hpp>
#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>

// The rules of sign, floor and fmod, which are smooth on each interval [a, b) between two jumps. Order 0 of the
// argument selects the interval. If it equals a and the argument decreases with λ, a comparison selects the interval
// below.
namespace ADOMIAN_NAMESPACE::detail {

namespace rules {

struct valid_until : exact_rule, safeguards::first_of_two {
  static constexpr bool nonsmooth = true;

  template <class X>
  static constexpr X expand(X const& c, X const& gap) {
    if (gap.is_constant()) return c;
    return detail::call<first_of_two>(c, detail::emit<primitives::leading_sign>(gap, X::series(0, gap)));
  }
};

}  // namespace rules

// The constant c, which is valid until `gap` reaches zero. In a graph, `gap` becomes a switching function: the
// integrator ends a step at its zero.
template <class X>
constexpr X valid_until(X const& c, [[maybe_unused]] X const& gap) {
  if constexpr (makes_graph<X>) return X::apply(rules::valid_until{}, c, gap);
  return c;
}

namespace rules {

// Its `expand` uses only other rules, `head`, `call` and `with_head`, so it works on every algebra.
struct composite_rule : jumping_rule {
  static constexpr bool composite = true;
};

// A number that is ordered by its traits, and cannot be taken apart into scalars.
template <class T>
concept indivisible_number = custom_order<T> && !elementwise<T>;

struct sign : composite_rule {
  static constexpr char const* name = "sign";
  static constexpr bool reads_sign = true;

  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x) {
    check_order<T>();
    return detail::compare(x, detail::constant_like(0, x));
  }

  template <class X>
  static constexpr X expand(X const& x) {
    return detail::positive(x) - detail::positive(-x);
  }
};

// 1 for x >= 0, and 0 below. Formulas print the derivatives of min and max with it.
struct heaviside : exact_rule {
  static constexpr char const* name = "Heaviside";
  static constexpr bool reads_sign = true;

  static constexpr auto value(auto const& x) {
    auto const unit = detail::constant_like(1, x);
    return detail::select(sign::value(x), detail::constant_like(0, x), unit, unit);
  }
};

struct floor : composite_rule {
  static constexpr char const* name = "floor";

  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x) {
    check_order<T>();
    if constexpr (indivisible_number<T>) {
      static_assert(
          requires { number_traits<T>::floor(x); },
          "adomian: floor, ceil and fmod need a static member floor in this type's adomian::number_traits");
      return number_traits<T>::floor(x);
    } else {
      return detail::transform_elements([](auto const& c) { return whole_parts::round_down(c); }, x);
    }
  }

  template <class X>
  static constexpr X expand(X const& x) {
    X const whole = detail::call<floor>(x);
    X const below = detail::positive(whole - x);  // 1 if x starts at an integer and decreases, and otherwise 0
    return detail::valid_until(whole - below, x - (whole + 1 - 2 * below));
  }
};

// a / b rounded to the nearest whole number, from which it differs only by rounding error.
struct whole_quotient : exact_rule {
  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& a, T const& b) {
    if constexpr (exact_number<T>) {
      return detail::over(a, b);
    } else {
      T const half = detail::over_integer(detail::constant_like(1, a), 2);
      return detail::number_value<floor>(detail::plus(detail::over(a, b), half));
    }
  }
};

struct fmod : composite_rule {
  static constexpr char const* name = "fmod";

  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& a, T const& b) {
    check_order<T>();
    if constexpr (has_primal<T>) {
      // The primal takes the exact remainder. A rounded one could lie past the end of its period.
      auto const rest = whole_parts::remainder(a.primal(), b.primal());
      T result = detail::minus(a, detail::times(T(whole_quotient::value<real_t<T>>(a.primal() - rest, b.primal())), b));
      result.set_primal(rest);
      return result;
    } else if constexpr (indivisible_number<T>) {
      T const ratio = detail::over(a, b);
      T const down = floor::value(ratio);
      T const up = detail::negated(floor::value(detail::negated(ratio)));
      return detail::minus(a, detail::times(detail::select(sign::value(ratio), up, down, down), b));
    } else {
      return detail::transform_elements([](auto const&... c) { return whole_parts::remainder(c...); }, a, b);
    }
  }

  // Works on |a| and |b|, and restores the sign of a. There is no jump where the dividend passes through zero.
  template <class X>
  static constexpr X expand(X const& a, X const& b) {
    auto const side = [](X const& x) { return 1 - 2 * detail::positive(-detail::head(x)); };
    X const dividend = side(a) * a;
    X const period = side(b) * b;
    X const first = detail::call<fmod>(dividend, period);
    X const periods = detail::call<whole_quotient>(detail::head(dividend) - first, period);
    X const rest = detail::with_head(dividend - periods * period, first);
    X const below = detail::positive(-rest);
    X const wraps = detail::valid_until(below * detail::positive(periods), rest - (1 - 2 * below) * period);
    return detail::within_domain<fmod>(side(a) * (rest + detail::chosen(wraps, period, 0)));
  }
};

}  // namespace rules

}  // namespace ADOMIAN_NAMESPACE::detail
