#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/functions/calculus.hpp>
#include <adomian/numbers/mixed_operands.hpp>
#include <adomian/numbers/series.hpp>
#include <adomian/numbers/truncated.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/utility.hpp>
#include <adomian/trace/traced.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

// A series as a number: a function of a series is the Adomian polynomials of its coefficients.
namespace ADOMIAN_NAMESPACE::detail {

// How many of the space variables x, y and z a coefficient of type T already depends on.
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

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

template <class T, std::size_t Order>
struct number_traits<series<T, Order>> {
 private:
  using S = series<T, Order>;
  using terms = std::array<T, Order + 1>;

  // These rules select one operand or act on each coefficient, so they map a polynomial to one of no higher degree.
  template <class Rule>
  static constexpr bool keeps_polynomial =
      detail::linear_rule<Rule> || std::is_base_of_v<detail::rules::jumping_rule, Rule> ||
      detail::one_of<Rule, detail::rules::abs, detail::rules::min, detail::rules::max>;

  // p if it is one of 1, 2, ..., Order, and otherwise 0.
  template <class P>
  static constexpr std::size_t small_exponent([[maybe_unused]] P const& p) {
    if constexpr (detail::series_depth<P> != 0) {
      return extent_of(p).constant() ? small_exponent(p[0]) : 0;
    } else if constexpr (std::is_arithmetic_v<P> || detail::rounded_scalar<P> ||
                         (detail::exact_number<P> && std::is_same_v<P, detail::scalar_t<P>>)) {
      for (std::size_t n = 1; n <= Order; ++n) {
        if (p == detail::to_scalar<std::conditional_t<std::is_arithmetic_v<P>, long double, P>>(static_cast<int>(n))) {
          return n;
        }
      }
    }
    return 0;
  }

  template <class V>
  static constexpr detail::extent extent_of_operand([[maybe_unused]] V const& v) {
    if constexpr (std::is_same_v<V, S>) return extent_of(v);
    return {.length = 1};
  }

  template <class Rule, class X, class... Rest>
  static constexpr detail::extent extent_of_result(X const& x, Rest const&... y) {
    detail::extent const all = (extent_of_operand(x) + ... + extent_of_operand(y));
    if (all.constant()) return {.length = 1};
    if constexpr (std::is_same_v<Rule, detail::rules::pow>) {
      std::size_t const n = small_exponent(y...);
      if (all.exact() && n > 0) return detail::extent{.length = (all.length - 1) * n + 1}.within(Order + 1);
    }
    return keeps_polynomial<Rule> ? all : all.cut(Order + 1);
  }

  // The series f(x...). At a tie the shadow could take the other branch, so a rule that selects is not applied to the
  // shadows: it passes on the sum of their offsets.
  template <class F, class... Operands>
  static constexpr S image(detail::extent extent, bool selects, F const& f, Operands const&... x) {
    if (!selects) return S::make(extent, !extent.exact(), f, x...);
    S result(f(x.c_...));
    result.extent_ = extent;
    if constexpr (detail::rounded_scalar<T>) (result.shadow_.add(x.shadow_), ...);
    return result;
  }

 public:
  using scalar = detail::scalar_t<T>;
  using parts = detail::coefficient_parts<T, Order>;

  // Axes count from the innermost level.
  static constexpr std::size_t default_axis = detail::axes_of<T>();

  static constexpr S broadcast(scalar const& c, S const& like) { return S(detail::broadcast(c, like[0])); }

  static constexpr terms const& coefficients(S const& x) { return x.coefficients(); }
  static constexpr T const& constant_term(S const& x) { return x[0]; }
  static constexpr bool is_zero(S const& x) { return extent_of(x).zero(); }

  template <detail::rule_for_series Rule, class... Rest>
  static constexpr S apply(detail::applier<Rule> f, S const& x, Rest const&... y) {
    auto const polynomials = [&](auto const&... c) { return adomian::polynomials(method::recurrence, f, c...); };
    return image(extent_of_result<Rule>(x, y...), keeps_polynomial<Rule>, polynomials, x, y...);
  }

  template <class V>
  static constexpr bool takes_constant = detail::coefficient_for<V, T>;

  // Rule(a, b), where one of them is a constant.
  template <class Rule, class A, class B>
  static constexpr S apply_mixed(A const& a, B const& b) {
    auto const with = [&](auto const& f, S const& x) {
      auto const polynomials = [&](terms const& c) { return adomian::polynomials(f, c); };
      return image(extent_of_result<Rule>(a, b), keeps_polynomial<Rule>, polynomials, x);
    };
    if constexpr (std::is_same_v<A, S>) {
      return with([&](auto const& x) { return detail::dispatch(Rule{}, x, b); }, a);
    } else {
      return with([&](auto const& x) { return detail::dispatch(Rule{}, a, x); }, b);
    }
  }

  // For the solvers: the shadow of x minus x, and the shadow as a series of its own.
  static constexpr S shadow_offsets(S const& x) { return S(x.shadow_.offsets()); }
  static constexpr S shadow_of(S x) {
    for (std::size_t k = 0; k <= Order; ++k) x[k] = detail::plus(x[k], x.shadow_.offsets()[k]);
    x.shadow_ = {};
    return x;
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
    auto const choice = [&](std::size_t k, auto const&... c) { return detail::select(sign[0], c[k]...); };
    return S::tabulate(extent_of(negative) + extent_of(zero) + extent_of(positive), choice, negative, zero, positive);
  }

  template <std::size_t Axis>
    requires(Axis <= default_axis)
  static constexpr S differentiate(S const& x) {
    auto const term = [](std::size_t k, terms const& c) -> T {
      if constexpr (Axis < default_axis) {
        return detail::rules::differentiate<Axis>{}(c[k]);
      } else {
        return k == Order ? detail::constant_like(0, c[0])
                          : detail::times_integer(c[k + 1], static_cast<std::int64_t>(k + 1));
      }
    };
    return S::tabulate(Axis < default_axis ? extent_of(x) : extent_of(x).derivative(), term, x);
  }

  template <std::size_t Axis>
    requires(Axis <= default_axis)
  static constexpr S integrate(S const& x) {
    S::refuse_integers();
    auto const term = [&](std::size_t k, terms const& c) -> T {
      if constexpr (Axis < default_axis) {
        return detail::rules::antiderivative<Axis>{}(c[k]);
      } else {
        return k == 0 ? detail::constant_like(0, c[0]) : detail::over(c[k - 1], x.coefficient(k));
      }
    };
    return S::tabulate(Axis < default_axis ? extent_of(x) : extent_of(x).antiderivative(), term, x);
  }
};

}  // namespace adomian
