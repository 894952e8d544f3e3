#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/numbers/perturbation.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/primitives/convolution.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>

namespace ADOMIAN_NAMESPACE::detail {

// Whether V acts as a constant in a series of T. In a nested series, any inner level does.
template <class V, class T>
concept coefficient_for = series_depth<V> <= series_depth<T> && constant_for<V, T>;

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// c_0 + c_1 t + ... + c_Order t^Order, with every higher power dropped. It tracks how many of its coefficients are
// unaffected by that truncation.
template <number T, std::size_t Order>
class series : detail::functions::found_by_lookup {
  using terms = std::array<T, Order + 1>;

 public:
  using value_type = T;
  static constexpr std::size_t order = Order;

  constexpr series() : series(0) {}
  constexpr explicit series(std::array<T, Order + 1> const& coefficients) : c_(coefficients) {}

  // The first coefficients. The others are zero.
  template <detail::coefficient_for<T>... V>
    requires(sizeof...(V) >= 1 && sizeof...(V) <= Order + 1)
  constexpr series(V const&... first) : c_{detail::to_number<T>(first)...}, extent_{.length = sizeof...(V)} {
    for (std::size_t k = sizeof...(V); k <= Order; ++k) c_[k] = detail::constant_like(0, c_[0]);
  }

  // at + t.
  template <detail::coefficient_for<T> V = int>
  static constexpr series variable(V const& at = 0) {
    series result(at);
    if constexpr (Order > 0) result[1] = detail::constant_like(1, result[0]);
    result.extent_ = detail::extent{.length = 2}.within(Order + 1);
    return result;
  }

  constexpr T& operator[](std::size_t k) { return c_[k]; }
  constexpr T const& operator[](std::size_t k) const { return c_[k]; }
  [[nodiscard]] constexpr std::array<T, Order + 1> const& coefficients() const { return c_; }

  // How many leading coefficients are right. Each derivative of a truncated series loses one.
  [[nodiscard]] constexpr std::size_t known() const { return std::min(extent_.known, Order + 1); }

  // The polynomial at t, by Horner's rule.
  template <detail::coefficient_for<T> V>
  [[nodiscard]] constexpr T operator()(V const& t) const {
    return horner(coefficient(t));
  }

  // The same in a wider type: at a complex number, at another series, at a traced value.
  template <class V>
    requires(!detail::coefficient_for<V, T> && std::constructible_from<V, T const&>)
  [[nodiscard]] constexpr V operator()(V const& t) const {
    return horner(t);
  }

  friend constexpr bool operator==(series const& a, series const& b)
    requires std::equality_comparable<T>
  {
    return a.c_ == b.c_;
  }

  friend constexpr series operator+(series const& a) { return a; }
  friend constexpr series operator-(series const& a) {
    return tabulate(extent_of(a), [](std::size_t k, terms const& x) { return detail::negated(x[k]); }, a);
  }
  friend constexpr series operator+(series const& a, series const& b) {
    auto const sum = [](std::size_t k, terms const& x, terms const& y) { return detail::plus(x[k], y[k]); };
    return tabulate(extent_of(a) + extent_of(b), sum, a, b);
  }
  friend constexpr series operator-(series const& a, series const& b) {
    auto const difference = [](std::size_t k, terms const& x, terms const& y) { return detail::minus(x[k], y[k]); };
    return tabulate(extent_of(a) + extent_of(b), difference, a, b);
  }
  friend constexpr series operator*(series const& a, series const& b) {
    detail::extent const extent = a.extent_times(b, extent_of(b));
    if constexpr (detail::rounded_scalar<T> && !detail::complex_number<T>) {
      // A shortcut for nested series, in which most products have a zero factor.
      if (extent.zero() && a.is_finite() && b.is_finite()) return {};
    }
    auto const product = [](std::size_t k, terms const& x, terms const& y) {
      return detail::convolve(k, view(x), view(y));
    };
    return tabulate(extent, product, a, b);
  }
  friend constexpr series operator/(series const& a, series const& b) {
    refuse_integers();
    auto const quotient = [](terms const& x, terms const& y) {
      T const inverse = detail::over(detail::constant_like(1, y[0]), y[0]);
      terms r = x;
      auto const step = [&](auto k) ADOMIAN_INLINE_LAMBDA {
        r[k] = detail::primitives::quotient::step(k, view(r), view(x), view(y), detail::dense_series<T>{&inverse});
      };
      if constexpr (Order == 1) {  // in a loop, g++ would warn about bounds in the unreachable code for long sums
        step(std::size_t{0});
        step(detail::index<1>{});
      } else {
        for (std::size_t k = 0; k <= Order; ++k) step(k);
      }
      return r;
    };
    bool const is_recurrence = !extent_of(b).constant();
    return make(a.extent_times(b, is_recurrence ? extent_of(b).cut(Order + 1) : detail::extent{.length = 1}),
                is_recurrence, quotient, a, b);
  }

  // Operations with a constant need no convolution.
  friend constexpr series operator+(series a, detail::coefficient_for<T> auto const& c) {
    a.set_first(detail::plus(a[0], a.coefficient(c)));
    return a;
  }
  friend constexpr series operator-(series a, detail::coefficient_for<T> auto const& c) {
    a.set_first(detail::minus(a[0], a.coefficient(c)));
    return a;
  }
  friend constexpr series operator*(series const& a, detail::coefficient_for<T> auto const& c) {
    T const factor = a.coefficient(c);
    return tabulate(extent_of(a), [&](std::size_t k, terms const& x) { return detail::times(x[k], factor); }, a);
  }
  friend constexpr series operator/(series const& a, detail::coefficient_for<T> auto const& c) {
    refuse_integers();
    T const divisor = a.coefficient(c);
    return tabulate(extent_of(a), [&](std::size_t k, terms const& x) { return detail::over(x[k], divisor); }, a);
  }
  friend constexpr series operator+(detail::coefficient_for<T> auto const& c, series const& a) { return a + c; }
  friend constexpr series operator-(detail::coefficient_for<T> auto const& c, series const& a) { return -a + c; }
  friend constexpr series operator*(detail::coefficient_for<T> auto const& c, series const& a) { return a * c; }
  friend constexpr series operator/(detail::coefficient_for<T> auto const& c, series const& a) {
    return series(a.coefficient(c)) / a;
  }

  constexpr series& operator+=(std::convertible_to<series> auto const& x) { return *this = *this + x; }
  constexpr series& operator-=(std::convertible_to<series> auto const& x) { return *this = *this - x; }
  constexpr series& operator*=(std::convertible_to<series> auto const& x) { return *this = *this * x; }
  constexpr series& operator/=(std::convertible_to<series> auto const& x) { return *this = *this / x; }

 private:
  friend number_traits<series>;

  static constexpr void refuse_integers() {
    static_assert(!detail::integer_number<T>,
                  "adomian: a quotient of integers would truncate: use rational or floating-point components");
  }

  template <number, std::size_t>
  friend class series;

  friend constexpr detail::extent extent_of(series const& a) {
    return a.extent_.exact() ? detail::polynomial_extent(a.c_, a.extent_.length) : a.extent_;
  }

  [[nodiscard]] constexpr std::size_t leading_zeros() const {
    std::size_t k = 0;
    while (k < known() && detail::vanishes(c_[k])) ++k;
    return k;
  }

  // The extent of the product with a series that has the leading zeros of b, and the extent `factor`.
  [[nodiscard]] constexpr detail::extent extent_times(series const& b, detail::extent factor) const {
    return detail::extent::product(extent_of(*this), leading_zeros(), factor, b.leading_zeros()).within(Order + 1);
  }

  constexpr void set_first(T const& c) {
    c_[0] = c;
    extent_ = extent_ + detail::extent{.length = 1};
  }

  [[nodiscard]] constexpr bool is_finite() const {
    for (T const& each : c_) {
      if (!detail::is_finite(each)) return false;
    }
    return true;
  }

  // The series whose coefficients are f(the coefficients of each x). If f is a recurrence, or an operand has a shadow,
  // f is also applied to the shadows.
  template <class F, class... Operands>
  static constexpr series make(detail::extent extent, [[maybe_unused]] bool is_recurrence, F const& f,
                               Operands const&... x) {
    series result(f(x.c_...));
    result.extent_ = extent.within(Order + 1);
    if constexpr (detail::rounded_scalar<T>) {
      if (!std::is_constant_evaluated() && !extent.zero() && (is_recurrence || (x.shadow_.exists() || ...))) {
        result.shadow_.set(result.c_, f(x.shadow_.perturbed_from(x.c_)...));
      }
    }
    return result;
  }

  // The same, where f(k, the coefficients of each x) gives coefficient k.
  template <class F, class... Operands>
  static constexpr series tabulate(detail::extent extent, F const& f, Operands const&... x) {
    auto const all = [&](auto const&... c) {
      terms r{};
      for (std::size_t k = 0; k <= Order; ++k) r[k] = f(k, c...);
      return r;
    };
    return make(extent, false, all, x...);
  }

  static constexpr detail::dense_series<T> view(terms const& c) { return {c.data()}; }

  template <class V>
  [[nodiscard]] constexpr T coefficient(V const& v) const {
    return detail::to_number(v, c_[0]);
  }

  template <class V>
  [[nodiscard]] constexpr V horner(V const& t) const {
    V sum(c_[Order]);
    for (std::size_t k = Order; k-- > 0;) sum = detail::plus(detail::times(sum, t), V(c_[k]));
    if constexpr (detail::series_depth<V> != 0) {  // the terms that this series dropped are missing from the result too
      if (!extent_of(*this).exact() && !extent_of(t).constant()) {
        sum.extent_ = sum.extent_.cut(std::min(V::order + 1, known() * std::max<std::size_t>(t.leading_zeros(), 1)));
      }
    }
    return sum;
  }

  terms c_;
  detail::extent extent_;
  [[no_unique_address]] detail::shadow_for<T, Order + 1> shadow_;
};

}  // namespace adomian
