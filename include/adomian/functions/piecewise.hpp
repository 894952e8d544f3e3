#pragma once

#include <adomian/functions/conditions.hpp>
#include <adomian/functions/conjugates.hpp>
#include <adomian/functions/hypot_atan2.hpp>
#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <type_traits>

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
      return detail::with_head(max::expand(x, -x), length);
    }
  }
};

}  // namespace rules

ADOMIAN_DETAIL_UNARY(abs)
ADOMIAN_DETAIL_BINARY(min)
ADOMIAN_DETAIL_BINARY(max)

// sign, floor, ceil, fmod and copysign. Order 0 finds a piece that includes its lower end. If the argument is at that
// end and falling, one comparison moves to the piece below.

namespace rules {

struct valid_until : rational_rule, safeguards::first_of_two {
  static constexpr bool kinked = true;

  template <class X>
  static constexpr X expand(X const& c, X const& gap) {
    if (gap.is_constant()) return c;
    return detail::call<first_of_two>(c, detail::emit<primitives::leading_sign>(gap, X::series(0, gap)));
  }
};

}  // namespace rules

// The constant c, which holds until `gap` is zero. A graph gets that switch.
template <class X>
constexpr X valid_until(X const& c, [[maybe_unused]] X const& gap) {
  if constexpr (makes_graph<X>) return X::apply(rules::valid_until{}, c, gap);
  return c;
}

namespace rules {

// Its `expand` needs no primitive, only other rules, `head`, `call` and `anchored`. So it serves every algebra.
struct composite_rule : jumping_rule {
  static constexpr bool composite = true;
};

// One number to its traits, which cannot be taken apart into scalars.
template <class T>
concept opaque_number = custom_order<T> && !elementwise<T>;

struct sign : composite_rule {
  static constexpr char const* name = "sign";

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

struct floor : composite_rule {
  static constexpr char const* name = "floor";

  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x) {
    check_order<T>();
    if constexpr (opaque_number<T>) {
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
    X const below = detail::positive(whole - x);
    return detail::valid_until(whole - below, x - (whole + 1 - 2 * below));
  }
};

// a / b, which is a whole number but for rounding.
struct whole_quotient : rational_rule {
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
    if constexpr (has_primal<T>) {  // the leading part is exact, or it could lie past the end of its period
      auto const rest = whole_parts::remainder(a.primal(), b.primal());
      T result = detail::minus(a, detail::times(T(whole_quotient::value<real_t<T>>(a.primal() - rest, b.primal())), b));
      result.set_primal(rest);
      return result;
    } else if constexpr (opaque_number<T>) {
      T const ratio = detail::over(a, b);
      T const down = floor::value(ratio);
      T const up = detail::negated(floor::value(detail::negated(ratio)));
      return detail::minus(a, detail::times(detail::select(sign::value(ratio), up, down, down), b));
    } else {
      return detail::transform_elements([](auto const&... c) { return whole_parts::remainder(c...); }, a, b);
    }
  }

  // On the magnitudes. There is no jump where the dividend passes through zero.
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

template <class X>
ADOMIAN_INLINE constexpr X round_up(X const& x) {
  return detail::negated(detail::dispatch(rules::floor{}, detail::negated(x)));
}

template <class X>
ADOMIAN_INLINE constexpr X with_sign_of(X const& a, X const& b) {
  X const size = detail::dispatch(rules::abs{}, a);
  return detail::chosen(detail::positive(detail::negated(b)), detail::negated(size), size);
}

// The names of the piecewise functions. Many programs have a `sign` of their own, so each of these loses to any other
// function that takes the arguments: it takes a pack, or a built-in number by way of a conversion.

template <std::floating_point T>
struct built_in {
  T value;

  template <class V>
    requires std::same_as<V, T> || std::integral<V>
  ADOMIAN_INLINE constexpr built_in(V v) : value(static_cast<T>(v)) {}
};

}  // namespace ADOMIAN_NAMESPACE::detail

#define ADOMIAN_DETAIL_BUILT_IN_1(f, T, body) \
  ADOMIAN_INLINE constexpr T f(built_in<T> x) { return body(x.value); }

#define ADOMIAN_DETAIL_BUILT_IN_2(f, T, body) \
  ADOMIAN_INLINE constexpr T f(built_in<T> a, built_in<T> b) { return body(a.value, b.value); }

#define ADOMIAN_DETAIL_PIECEWISE(f, arity, body)                                                                   \
  template <class... Arguments>                                                                                    \
    requires(sizeof...(Arguments) == (arity))                                                                      \
  ADOMIAN_INLINE constexpr typename computed_in<Arguments...>::type f(Arguments const&... x) {                     \
    using X = typename computed_in<Arguments...>::type;                                                            \
    return detail::on_arguments<X>([](auto const&... same) ADOMIAN_INLINE_LAMBDA { return body(same...); }, x...); \
  }                                                                                                                \
  ADOMIAN_DETAIL_BUILT_IN_##arity(f, float, body) ADOMIAN_DETAIL_BUILT_IN_##arity(f, double, body)                 \
      ADOMIAN_DETAIL_BUILT_IN_##arity(f, long double, body)

namespace ADOMIAN_NAMESPACE::detail::functions {

ADOMIAN_DETAIL_PIECEWISE(sign, 1, applier<rules::sign>{})
ADOMIAN_DETAIL_PIECEWISE(floor, 1, applier<rules::floor>{})
ADOMIAN_DETAIL_PIECEWISE(ceil, 1, detail::round_up)
ADOMIAN_DETAIL_PIECEWISE(fabs, 1, applier<rules::abs>{})
ADOMIAN_DETAIL_PIECEWISE(fmod, 2, applier<rules::fmod>{})
ADOMIAN_DETAIL_PIECEWISE(fmin, 2, applier<rules::min>{})
ADOMIAN_DETAIL_PIECEWISE(fmax, 2, applier<rules::max>{})
ADOMIAN_DETAIL_PIECEWISE(copysign, 2, detail::with_sign_of)

}  // namespace ADOMIAN_NAMESPACE::detail::functions

#undef ADOMIAN_DETAIL_PIECEWISE
#undef ADOMIAN_DETAIL_BUILT_IN_2
#undef ADOMIAN_DETAIL_BUILT_IN_1
