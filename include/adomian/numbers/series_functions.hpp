#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/functions/calculus.hpp>
#include <adomian/graph/traced.hpp>
#include <adomian/numbers/series.hpp>
#include <adomian/scalars/ordering.hpp>
#include <cstddef>
#include <cstdint>
#include <type_traits>

// A series as a number: a function of a series is the Adomian polynomials of its coefficients.
namespace adomian {

namespace detail {

// How many of x, y and z a coefficient already depends on.
template <class T, std::size_t Axis = 0>
constexpr std::size_t axes_of() {
  if constexpr (series_depth<T> != 0) {
    return number_traits<T>::default_axis + 1;
  } else if constexpr (Axis < 3 && requires(T x) { number_traits<T>::template differentiate<Axis>(x); }) {
    return axes_of<T, Axis + 1>();
  } else {
    return Axis;
  }
}

struct rule_members {
  int derivative, expand;
};

template <class Rule>
struct beside_rule_members : Rule, rule_members {};

// As opposed to a rule that has only a value. It looks for a clash of names, since a trial call would instantiate the
// derivative of sin, which clang cannot finish before that of cos asks for it again.
template <class Rule>
concept rule_for_series = linear_rule<Rule> || std::is_final_v<Rule> || !requires(beside_rule_members<Rule> both) {
  both.derivative;
  both.expand;
};

}  // namespace detail

template <class T, std::size_t Order>
struct number_traits<series<T, Order>> {
 private:
  using S = series<T, Order>;

 public:
  using scalar = detail::scalar_t<T>;

  // Axes count from the innermost level.
  static constexpr std::size_t default_axis = detail::axes_of<T>();

  static constexpr S broadcast(scalar const& c, S const& like) { return S(detail::broadcast(c, like[0])); }

  template <detail::rule_for_series Rule, class... Rest>
  static constexpr S apply(detail::applier<Rule> f, S const& x, Rest const&... y) {
    return S(adomian::polynomials(method::recurrence, f, x.c_, y.c_...));
  }

  // As t → 0 from above: the first coefficient that differs decides.
  static constexpr S compare(S const& a, S const& b)
    requires detail::ordered_number<T>
  {
    T sign = detail::compare(a[0], b[0]);
    for (std::size_t k = 1; k <= Order; ++k) sign = detail::select(sign, sign, detail::compare(a[k], b[k]), sign);
    return S(sign);
  }

  static constexpr S select(S const& sign, S const& negative, S const& zero, S const& positive)
    requires detail::ordered_number<T>
  {
    return S::tabulate([&](std::size_t k) { return detail::select(sign[0], negative[k], zero[k], positive[k]); });
  }

  template <std::size_t Axis>
    requires(Axis <= default_axis)
  static constexpr S differentiate(S const& x) {
    return S::tabulate([&](std::size_t k) -> T {
      if constexpr (Axis < default_axis) {
        return detail::rules::differentiate<Axis>{}(x[k]);
      } else {
        return k == Order ? detail::constant_like(0, x[0])
                          : detail::times_integer(x[k + 1], static_cast<std::int64_t>(k + 1));
      }
    });
  }

  template <std::size_t Axis>
    requires(Axis <= default_axis)
  static constexpr S integrate(S const& x) {
    S::refuse_integers();
    return S::tabulate([&](std::size_t k) -> T {
      if constexpr (Axis < default_axis) {
        return detail::rules::antiderivative<Axis>{}(x[k]);
      } else {
        return k == 0 ? detail::constant_like(0, x[0]) : detail::over(x[k - 1], x.coefficient(k));
      }
    });
  }
};

namespace detail {

template <class S, class V>
concept series_with_constant = series_depth<S> != 0 && coefficient_for<V, typename S::value_type>;

template <class Rule, class A, class B>
constexpr auto with_one_constant(A const& a, B const& b) {
  if constexpr (series_with_constant<A, B>) {
    return A(adomian::polynomials([&](auto const& x) { return detail::dispatch(Rule{}, x, b); }, a.coefficients()));
  } else {
    return B(adomian::polynomials([&](auto const& x) { return detail::dispatch(Rule{}, a, x); }, b.coefficients()));
  }
}

namespace functions {

#define ADOMIAN_DETAIL_MIXED(f)                                       \
  template <class A, class B>                                         \
    requires series_with_constant<A, B> || series_with_constant<B, A> \
  constexpr auto f(A const& a, B const& b) {                          \
    return detail::with_one_constant<rules::f>(a, b);                 \
  }

ADOMIAN_DETAIL_MIXED(pow)
ADOMIAN_DETAIL_MIXED(hypot)
ADOMIAN_DETAIL_MIXED(atan2)
ADOMIAN_DETAIL_MIXED(min)
ADOMIAN_DETAIL_MIXED(max)

#undef ADOMIAN_DETAIL_MIXED

}  // namespace functions

}  // namespace detail

}  // namespace adomian
