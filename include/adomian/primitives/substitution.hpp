#pragma once

#include <adomian/primitives/convolution.hpp>
#include <adomian/primitives/primitive.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/primitives/zero_base.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/buffer.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

// The composition of a series with a function that is known by its Taylor coefficients.
namespace ADOMIAN_NAMESPACE::detail {

// g(x + h t) = (1 + t)^exponent Σ c_m t^m, where t is a series without order 0. Orders 1..n take n³/6 products.
template <class C>
class substitution {
 public:
  // The caller fills these in, from the rule of g.
  buffer<C, 0> c;
  C unit{};  // h
  C exponent{};
  bool has_factor = false;  // the exponent is not zero

  // Makes room for orders up to n. Higher orders still work, and allocate as they come.
  constexpr void reserve(std::size_t n) {
    t_.reserve(n + 1);
    sum_.reserve(n + 1);
    powers_.reserve(column(n + 1));
    if (has_factor) factor_.reserve(n + 1);
  }

  // Coefficient k > 0 of the result. It needs c_0..c_k, and must be called for k = 1, 2, ... in turn.
  constexpr C next(std::size_t k, C const& t_k) {
    if (k == 1) {
      put(t_, 0, detail::constant_like(1, t_k));
      put(sum_, 0, c[0]);
    }
    put(t_, k, t_k);
    put(powers_, column(k), t_k);
    C sum = detail::times(c[1], t_k);
    for (std::size_t m = 2; m <= k; ++m) {
      C const power = power_at(m, k);
      put(powers_, column(k) + m - 1, power);
      if constexpr (floating_number<C>) {
        // c_m may have underflowed and the power overflowed, and their product would be NaN.
        if (is_zero(c[m])) continue;
      }
      detail::add_product(sum, c[m], power);
    }
    if (!has_factor) return sum;
    put(sum_, k, sum);
    if (k == 1) put(factor_, 0, t_[0]);
    put(factor_, k, factor_at(k));
    return detail::convolve(k, view(factor_), view(sum_));
  }

 private:
  // powers_ is a triangle. Its column k holds coefficient k of t, t², ..., t^k, and begins here.
  static constexpr std::size_t column(std::size_t k) { return k * (k - 1) / 2; }

  static constexpr dense_series<C> view(buffer<C, 0> const& series) { return {series.begin()}; }

  static constexpr void put(buffer<C, 0>& into, std::size_t at, C const& value) {
    if (at == into.size()) {
      into.push_back(value);
    } else {
      into[at] = value;
    }
  }

  // (t^m)_k = Σ t_(k-j) (t^(m-1))_j over m - 1 <= j < k.
  [[nodiscard]] constexpr C power_at(std::size_t m, std::size_t k) const {
    C const* const t = t_.begin();
    C const* const lower = powers_.begin();
    std::size_t at = column(m - 1) + m - 2;
    C sum = detail::times(t[k - m + 1], lower[at]);
    for (std::size_t j = m; j < k; ++j) {
      at += j - 1;
      detail::add_product(sum, t[k - j], lower[at]);
    }
    return sum;
  }

  // Coefficient k of (1 + t)^exponent. The recurrence of a power has a spurious solution, which swamps the true one if
  // the exponent is a natural number or close to one.
  constexpr C factor_at(std::size_t k) {
    if constexpr (floating_number<C> && !complex_number<C>) {
      // At a distance of 1 / max_loss or more from a natural number, the recurrence loses at most three digits.
      constexpr int max_loss = 1024;
      if (exponent * 2 > 1 && exponent < (1 << 30)) {
        auto const n = static_cast<std::int32_t>(C(exponent + C(1) / 2));
        if (magnitude(C(exponent - n)) * max_loss < 1) return nearly_natural(k, n);
      }
    }
    return recurrence(k, factor_);
  }

  [[nodiscard]] constexpr C recurrence(std::size_t k, buffer<C, 0> const& r) const {
    return primitives::power::step(k, view(r), view(t_), view(r), dense_series<C>{&exponent});
  }

  // (1 + t)^n is multiplied out. The rest, (1 + t)^(n + δ) - (1 + t)^n, obeys the recurrence of a power with the added
  // term δ t' (1 + t)^n.
  constexpr C nearly_natural(std::size_t k, std::int32_t n) {
    if (k == 1) {
      put(natural_, 0, C(1));
      put(rest_, 0, C(0));
    }
    zero_base::scratch<C> base;
    for (std::size_t j = 0; j <= k; ++j) base.push_back(t_[j]);
    put(natural_, k, zero_base::natural_power<C>(k, base, n));
    if (exponent == n) return natural_[k];
    C forcing(0);
    for (std::size_t j = 1; j <= k; ++j) forcing += static_cast<std::int32_t>(j) * t_[j] * natural_[k - j];
    put(rest_, k, C(recurrence(k, rest_) + (exponent - n) * forcing / static_cast<std::int32_t>(k)));
    return natural_[k] + rest_[k];
  }

  // The coefficients so far.
  buffer<C, 0> t_;        // 1 + t
  buffer<C, 0> powers_;   // t^m
  buffer<C, 0> sum_;      // Σ c_m t^m
  buffer<C, 0> factor_;   // (1 + t)^exponent
  buffer<C, 0> natural_;  // (1 + t)^n
  buffer<C, 0> rest_;     // factor_ - natural_
};

// A scalar or an array of scalars, which has a substitution for each. Any other number, such as a series, has a single
// one, computed in its own arithmetic.
template <class T>
concept made_of_scalars = std::same_as<T, scalar_t<T>> || elementwise<T>;

// The sum over m is taken in a wider type. Its terms may cancel, and c_m and t^m may leave the range of C while their
// product does not.
template <class C>
using widened = std::conditional_t<std::floating_point<C>, long double, C>;

// What an engine keeps for one node: a substitution for each element.
template <class T>
struct substitutions {
  using number_type = std::conditional_t<made_of_scalars<T>, widened<scalar_t<T>>, T>;
  std::size_t capacity = 0;  // the most orders that a run may take
  buffer<substitution<number_type>, 0> elements;
};

namespace primitives {

// g^(m)(p, a) for constants p and m. The payload names g, whose function_entry has the step. The engine keeps one
// `substitutions` for each such node, and stores its index where a fourth operand would be.
struct substitute : analytic_primitive {
  static constexpr shape form{.degree = growth::full, .arity = 3, .history = 0b001};
};

}  // namespace primitives

}  // namespace ADOMIAN_NAMESPACE::detail
