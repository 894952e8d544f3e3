#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <numeric>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

// Padé approximants. In a degenerate block of the table, the degrees are lowered to its corner, after Gonnet, Güttel
// and Trefethen (2013), but with the rank from elimination, which exact numbers can follow too.
namespace adomian {

namespace detail {

// Real or complex scalars that can be divided.
template <class T>
concept field_scalar = number<T> && std::same_as<T, scalar_t<T>> && !integer_number<T>;

template <class T>
constexpr T horner(std::vector<T> const& c, T const& x) {
  T sum(0);
  for (std::size_t k = c.size(); k-- > 0;) sum = static_cast<T>(sum * x + c[k]);
  return sum;
}

template <class T>
struct rational_function {
  std::vector<T> numerator;    // lowest power first
  std::vector<T> denominator;  // starts with 1

  [[nodiscard]] constexpr T operator()(T const& x) const {
    return static_cast<T>(detail::horner(numerator, x) / detail::horner(denominator, x));
  }
};

// The s for which both halves of c_k s^k, less the zeros at the ends, peak at the same height. Then one threshold
// fits all of them.
template <class T>
T balancing_scale([[maybe_unused]] std::span<T const> c) {
  if constexpr (!exact_number<T>) {
    auto const root = [](sizing::size x, std::size_t n) { return std::pow(x, 1 / static_cast<sizing::size>(n)); };
    sizing::size const limit = root(sizing::of(std::numeric_limits<real_t<T>>::max()), c.size() + 1);
    while (!c.empty() && c.front() == T(0)) c = c.subspan(1);
    while (!c.empty() && c.back() == T(0)) c = c.first(c.size() - 1);
    sizing::size scale = limit;
    for (std::size_t k = (c.size() + 1) / 2; k < c.size(); ++k) {
      if (c[k] == T(0)) continue;
      sizing::size level = 1 / limit;
      for (std::size_t j = 0; 2 * j < c.size(); ++j) {
        level = std::max(level, root(sizing::of(c[j]) / sizing::of(c[k]), k - j));
      }
      scale = std::min(scale, level);
    }
    if (c.size() > 1) return detail::to_scalar<T>(scale);
  }
  return T(1);
}

// Eliminates with full pivoting in n rows of n + 1. Returns the rank, and a null vector if that is n.
template <class T>
std::pair<std::size_t, std::vector<T>> null_vector(std::vector<std::vector<T>> rows, sizing::size negligible) {
  std::size_t const n = rows.size();
  std::vector<std::size_t> column(n + 1);
  std::iota(column.begin(), column.end(), std::size_t{0});
  for (std::size_t step = 0; step < n; ++step) {
    sizing::size pivot = negligible;
    std::size_t down = n;
    std::size_t across = n;
    for (std::size_t i = step; i < n; ++i) {
      for (std::size_t j = step; j <= n; ++j) {
        if (sizing::size const entry = sizing::of(rows[i][column[j]]); entry > pivot)
          pivot = entry, down = i, across = j;
      }
    }
    if (down == n) return {step, {}};
    std::swap(rows[step], rows[down]);
    std::swap(column[step], column[across]);
    for (std::size_t i = step + 1; i < n; ++i) {
      T const factor = rows[i][column[step]] / rows[step][column[step]];
      for (std::size_t j = step + 1; j <= n; ++j) rows[i][column[j]] -= factor * rows[step][column[j]];
    }
  }
  std::vector<T> x(n + 1, T(0));
  x[column[n]] = T(1);
  for (std::size_t i = n; i-- > 0;) {
    T& unknown = x[column[i]];
    for (std::size_t j = i + 1; j <= n; ++j) unknown -= rows[i][column[j]] * x[column[j]];
    unknown /= rows[i][column[i]];
  }
  return {n, std::move(x)};
}

template <class T>
rational_function<T> pade(std::span<T const> series, std::size_t m, std::size_t n) {
  T const scale = detail::balancing_scale(series);
  std::vector<T> c;
  sizing::size largest = 0;
  for (T power(1); c.size() < series.size(); power *= scale) {
    largest = std::max(largest, sizing::of(c.emplace_back(series[c.size()] * power)));
  }
  sizing::size const rounding = 16 * sizing::epsilon<T>();
  auto const lost = [&](T const& x) { return sizing::of(x) <= rounding * largest; };
  if (std::ranges::all_of(std::span(c).first(m + 1), [](T const& x) { return x == T(0); })) return {{T(0)}, {T(1)}};

  std::vector<T> q;  // Σ_j q_j c_(k-j) = 0 for m < k <= m + n
  while (q.empty()) {
    std::vector<std::vector<T>> rows(n, std::vector<T>(n + 1, T(0)));
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j <= std::min(n, m + 1 + i); ++j) rows[i][j] = c[m + 1 + i - j];
    }
    auto [rank, found] = detail::null_vector(std::move(rows), rounding * largest);
    m -= std::min(m, n - rank);
    n = rank;
    q = std::move(found);
  }
  // A factor x^k common to both is cancelled.
  auto const vanishes = [&](T const& x) { return sizing::of(x) <= rounding; };
  while (m > 0 && vanishes(q.front())) q.erase(q.begin()), --m;
  if (q.front() == T(0)) return {{series[0]}, {T(1)}};
  while (q.size() > 1 && vanishes(q.back())) q.pop_back();

  std::vector<T> p(m + 1, T(0));
  for (std::size_t k = 0; k <= m; ++k) {
    for (std::size_t j = 0; j <= k && j < q.size(); ++j) p[k] += q[j] * c[k - j];
  }
  while (p.size() > 1 && lost(p.back())) p.pop_back();
  T const first = q.front();
  for (std::vector<T>* const polynomial : {&p, &q}) {
    for (T power = first; T & each : *polynomial) each /= power, power *= scale;
  }
  return {std::move(p), std::move(q)};
}

}  // namespace detail

// The [m / n] approximant of Σ c_k x^k, in lowest terms: .numerator, .denominator, and a call operator.
template <detail::components Coefficients>
[[nodiscard]] auto pade(Coefficients const& coefficients, std::size_t m, std::size_t n) {
  using T = detail::component_t<Coefficients>;
  static_assert(detail::field_scalar<T>, "adomian: pade needs real, complex or rational coefficients");
  std::span<T const> const c(coefficients);
  if (m >= c.size() || n >= c.size() - m) {
    detail::fail<std::invalid_argument>("adomian: the [m / n] Padé approximant needs m + n + 1 coefficients");
  }
  for (T const& each : c.first(m + n + 1)) {
    if (detail::sizing::of(each) == detail::sizing::unknown) {
      detail::fail<std::domain_error>("adomian: pade needs finite coefficients");
    }
  }
  if constexpr (detail::field_scalar<T>) return detail::pade(c.first(m + n + 1), m, n);
}

}  // namespace adomian
