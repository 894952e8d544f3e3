#pragma once

#include <adomian/functions/arguments.hpp>
#include <adomian/functions/conditions.hpp>
#include <adomian/functions/conjugates.hpp>
#include <adomian/functions/hypot_atan2.hpp>
#include <adomian/functions/jumps.hpp>
#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>

// abs, min and max, as λ → 0 from above, and the functions that callables use for the rules of jumps.hpp.
namespace ADOMIAN_NAMESPACE::detail {

namespace rules {

template <bool Larger>
struct extremum : exact_rule {
  static constexpr bool nonsmooth = true;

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
    // A dual number is ordered by its primal. Its derivatives differ between a and b even where the primals are
    // equal, so the branch must be known at order 0, as it is for `where`.
    if constexpr (has_primal<typename X::number_type>)
      return detail::chosen(detail::positive(Larger ? b - a : a - b), b, a);
    X const first = X::series(a, b);
    X const second = X::series(b, a);
    X const sign = detail::emit<primitives::leading_sign>(Larger ? first : second, Larger ? second : first);
    return detail::emit<primitives::choose>(sign, first, second);
  }

  template <class X>
  static constexpr X partial(bool second, X const& a, X const& b, X const& /*y*/) {
    X const first_wins = X::apply(heaviside{}, Larger ? a - b : b - a);
    return second ? 1 - first_wins : first_wins;
  }
};

struct min : extremum<false> {
  static constexpr char const* name = "min";
};

struct max : extremum<true> {
  static constexpr char const* name = "max";
};

struct abs : exact_rule {
  static constexpr char const* name = "abs";
  static constexpr bool nonsmooth = true;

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
    if constexpr (on_complex_numbers<X>) {
      return hypot::from_length(X::apply(real{}, x), X::apply(imag{}, x), length);
    } else if constexpr (has_primal<typename X::number_type>) {
      return max::expand(x, -x);
    } else {
      return detail::with_head(max::expand(x, -x), length);
    }
  }

  template <class X>
  static constexpr X partial(bool /*second*/, X const& x, X const& /*unused*/, X const& /*y*/) {
    return X::apply(sign{}, x);
  }
};

}  // namespace rules

ADOMIAN_DETAIL_UNARY(abs)
ADOMIAN_DETAIL_BINARY(min)
ADOMIAN_DETAIL_BINARY(max)

template <class X>
ADOMIAN_INLINE constexpr X round_up(X const& x) {
  return detail::negated(detail::dispatch(rules::floor{}, detail::negated(x)));
}

template <class X>
ADOMIAN_INLINE constexpr X with_sign_of(X const& a, X const& b) {
  X const size = detail::dispatch(rules::abs{}, a);
  return detail::chosen(detail::positive(detail::negated(b)), detail::negated(size), size);
}

// A parameter that takes a built-in number by a user-defined conversion, so that its function loses in overload
// resolution to any other that takes the number.
template <std::floating_point T>
struct by_conversion {
  T value;

  template <class V>
    requires std::same_as<V, T> || std::integral<V>
  ADOMIAN_INLINE constexpr by_conversion(V v) : value(static_cast<T>(v)) {}
};

}  // namespace ADOMIAN_NAMESPACE::detail

#define ADOMIAN_DETAIL_BUILT_IN_1(f, T, body) \
  ADOMIAN_INLINE constexpr T f(by_conversion<T> x) { return body(x.value); }

#define ADOMIAN_DETAIL_BUILT_IN_2(f, T, body) \
  ADOMIAN_INLINE constexpr T f(by_conversion<T> a, by_conversion<T> b) { return body(a.value, b.value); }

// Many programs have a `sign` of their own. So each of these functions loses to any other that takes the arguments: it
// takes a parameter pack, or a built-in number by way of a conversion.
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

namespace ADOMIAN_NAMESPACE::detail {

template <>
struct identity<rules::fmod> {
  template <class X>
  static constexpr X of(X const& a, X const& b) {
    return a - b * functions::sign(a / b) * functions::floor(functions::abs(a / b));
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail

#undef ADOMIAN_DETAIL_PIECEWISE
#undef ADOMIAN_DETAIL_BUILT_IN_2
#undef ADOMIAN_DETAIL_BUILT_IN_1
