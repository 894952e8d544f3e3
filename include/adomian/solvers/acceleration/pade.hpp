#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/solvers/acceleration/linear_recurrence.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

// Padé approximants. In a block of the table that is degenerate, exactly or to rounding, the degrees are lowered to its
// corner, as by Gonnet, Güttel and Trefethen (2013).
namespace ADOMIAN_NAMESPACE {

namespace detail::linear_recurrence {

template <class T>
struct rational_function {
  std::vector<T> numerator;    // lowest power first
  std::vector<T> denominator;  // starts with 1

  [[nodiscard]] constexpr T operator()(T const& x) const {
    auto const value = [at = wide<T>(x)](std::vector<T> const& c) {
      return detail::horner(at, c.size(), [&](std::size_t k) { return wide<T>(c[k]); });
    };
    return static_cast<T>(value(numerator) / value(denominator));
  }
};

// Up to this many consecutive coefficients may be rounded zeros, as in cos(k π / 2).
inline constexpr std::size_t longest_zero_run = 3;

// The rounding error of each coefficient. One that is zero, or far below its neighbours, is given the error of the
// geometric sequence through those neighbours.
template <class T>
std::vector<size> rounding_of_coefficients(std::span<T const> c) {
  std::vector<size> level(c.size());
  if constexpr (!exact_number<T>) {
    std::vector<std::size_t> nonzero;  // the indices of the nonzero coefficients so far
    size rate = 0;
    for (std::size_t k = 0; k < c.size(); ++k) {
      size const here = sizing::of(c[k]);
      level[k] = here > 0 || k == 0 ? here : level[k - 1] * rate;  // for the zeros at the end
      if (here == 0) continue;
      if (!nonzero.empty()) std::fill(&level[nonzero.back() + 1], &level[k], 0);
      for (std::size_t const from : std::span(nonzero).last(std::min(nonzero.size(), longest_zero_run + 1))) {
        size between = sizing::of(c[from]);
        size const step = std::pow(here / between, 1 / static_cast<size>(k - from));
        if (from == nonzero.back()) rate = step;
        for (std::size_t i = from + 1; i < k; ++i) {
          between *= step;
          level[i] = std::max(level[i], between);
        }
      }
      nonzero.push_back(k);
    }
    for (size& each : level) each = linear_recurrence::rounding_of<T>(each);
  }
  return level;
}

// The search for the shortest recurrence lowers both degrees together, but a rational function may allow one of them to
// be lower still. This finds by bisection how much lower, and leaves that denominator in q. `lowered(d)` tries the
// degree lowered by d.
template <class W, class Attempt>
std::size_t lower_degree(std::vector<W>& q, std::size_t degree, Attempt lowered) {
  std::size_t works = 0;
  for (std::size_t fails = degree + 1, d = 1; d < fails && d > works; d = (works + fails) / 2) {
    if (auto found = lowered(d)) {
      q = std::move(found->q);
      works = d;
    } else {
      fails = d;
    }
  }
  return works;
}

template <class T>
rational_function<T> pade(std::span<T const> series, std::size_t m, std::size_t n) {
  using W = wide<T>;
  if (std::ranges::all_of(series.first(m + 1), [](T const& x) { return x == T(0); })) return {{T(0)}, {T(1)}};
  sequence<W> const c{
      {series.begin(), series.end()}, linear_recurrence::rounding_of_coefficients(series), sizing::epsilon<T>()};
  auto found =
      linear_recurrence::shortest(c, static_cast<std::ptrdiff_t>(m + 1) - static_cast<std::ptrdiff_t>(n), n, n);
  if (!found) fail<std::range_error>("adomian: pade cannot reproduce these coefficients: use a wider type");
  std::vector<W> q = std::move(found->q);
  std::size_t const last = m + q.size() - 1;  // the series is matched up to here at least
  std::size_t numerator_degree = last - std::min(last, n);

  // If the backward error fell by half the digits in one step, the function is rational. If it fell gradually, a lower
  // degree could pass by chance, and would change the limit at infinity.
  if (found->previous_error * std::sqrt(sizing::epsilon<T>()) > 1 && !exact_number<T>) {
    auto const attempt = [&](std::size_t tried_m, std::size_t tried_n) {
      auto const first = static_cast<std::ptrdiff_t>(tried_m + 1) - static_cast<std::ptrdiff_t>(tried_n);
      auto result = linear_recurrence::shortest(c, first, last - tried_m, tried_n);
      return result && result->order() == tried_n ? result : std::nullopt;
    };
    std::size_t const denominator_degree = q.size() - 1;
    if (linear_recurrence::lower_degree(q, denominator_degree, [&](std::size_t d) {
          return attempt(numerator_degree, denominator_degree - d);
        }) == 0) {
      numerator_degree -= linear_recurrence::lower_degree(
          q, numerator_degree, [&](std::size_t d) { return attempt(numerator_degree - d, denominator_degree); });
    }
  }

  rational_function<T> result;
  for (std::ptrdiff_t k = 0; std::cmp_less_equal(k, numerator_degree); ++k) {
    result.numerator.push_back(static_cast<T>(linear_recurrence::convolved(q, c.terms, k)));
  }
  for (W const& each : q) result.denominator.push_back(static_cast<T>(each));

  // q f - p = O(x^(last + 1)) must still hold after the conversion to T, which rounds each side once more.
  q.assign(result.denominator.begin(), result.denominator.end());
  std::vector<size> const q_sizes = linear_recurrence::sizes_of(q);
  for (std::size_t k = 0; k <= last && !exact_number<T>; ++k) {
    auto const at = static_cast<std::ptrdiff_t>(k);
    W const residual =
        linear_recurrence::convolved(q, c.terms, at) - W(k <= numerator_degree ? result.numerator[k] : T(0));
    size const residual_size = sizing::of(residual);
    if (residual_size == sizing::infinite ||
        residual_size > (c.error_limit() + 1) * linear_recurrence::convolved(q_sizes, c.rounding, at)) {
      fail<std::range_error>("adomian: the Padé approximant is out of the range of this type: rescale x");
    }
  }
  for (std::vector<T>* const polynomial : {&result.numerator, &result.denominator}) {
    while (polynomial->size() > 1 && polynomial->back() == T(0)) polynomial->pop_back();
  }
  return result;
}

ADOMIAN_COMPILED(rational_function<double> pade<double>(std::span<double const>, std::size_t, std::size_t));

}  // namespace detail::linear_recurrence

// The [m / n] approximant of Σ c_k x^k, in lowest terms: .numerator, .denominator, and a call operator.
template <detail::components Coefficients>
[[nodiscard]] auto pade(Coefficients const& coefficients, std::size_t m, std::size_t n) {
  using T = detail::component_t<Coefficients>;
  detail::refuse_finite_math<T>();
  constexpr bool divisible = detail::linear_recurrence::field_scalar<T>;
  static_assert(divisible, "adomian: pade needs real, complex or rational coefficients");
  std::span<T const> const c(coefficients);
  if (m >= c.size() || n >= c.size() - m) {
    detail::fail<std::invalid_argument>("adomian: the [m / n] Padé approximant needs m + n + 1 coefficients");
  }
  for (T const& each : c.first(m + n + 1)) {
    if (detail::sizing::of(each) == detail::sizing::infinite) {
      detail::fail<std::domain_error>("adomian: pade needs finite coefficients");
    }
  }
  if constexpr (divisible) return detail::linear_recurrence::pade(c.first(m + n + 1), m, n);
}

}  // namespace ADOMIAN_NAMESPACE
