#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/pade.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

// Wynn's epsilon algorithm.
namespace adomian {

namespace detail {

template <class T>
struct extrapolated {
  T value;
  long double error = sizing::unknown;  // how far the last terms moved the value
};

// The last entry of the last even column, by ε_(k+1)(j) = ε_(k-1)(j + 1) + 1 / (ε_k(j + 1) - ε_k(j)). Nothing if two
// neighbours share half their digits, as they do in a degenerate table.
template <class T>
std::optional<T> by_epsilon_table(std::span<T const> sums) {
  sizing::size const close = std::sqrt(sizing::epsilon<T>());
  std::vector<T> column(sums.begin() + (sums.size() % 2 == 0 ? 1 : 0), sums.end());
  std::vector<T> before(column.size(), T(0));
  for (; column.size() > 1; std::swap(column, before)) {
    for (std::size_t j = 0; j + 1 < column.size(); ++j) {
      T const difference = column[j + 1] - column[j];
      if (sizing::of(difference) <= close * sizing::of(column[j])) return std::nullopt;
      before[j] = before[j + 1] + T(1) / difference;
    }
    before.resize(column.size() - 1);
  }
  return column[0];
}

// That entry is a Padé approximant of Σ (s_k - s_(k-1)) x^k at x = 1, which is defined in a degenerate table too.
template <class T>
std::optional<T> shanks(std::span<T const> sums) {
  if (auto found = detail::by_epsilon_table(sums)) return found;
  std::vector<T> terms(sums.size());
  std::adjacent_difference(sums.begin(), sums.end(), terms.begin());
  auto const approximant = detail::pade<T>(terms, sums.size() / 2, (sums.size() - 1) / 2);
  sizing::size rounding = 0;
  for (T const& each : approximant.denominator) rounding += 16 * sizing::epsilon<T>() * sizing::of(each);
  if (sizing::of(detail::horner(approximant.denominator, T(1))) <= rounding) return std::nullopt;
  return approximant(T(1));
}

// Whether the ratio of neighbouring terms tends to 1, as in Σ 1 / k². The table then creeps, far from the limit.
template <class T>
bool is_logarithmic(std::span<T const> sums) {
  std::vector<T> terms(sums.size());
  std::adjacent_difference(sums.begin(), sums.end(), terms.begin());
  std::erase(terms, T(0));
  if (terms.size() < 3) return false;
  std::size_t const n = terms.size() - 1;
  T const last = terms[n] / terms[n - 1];
  T const limit = last + detail::to_scalar<T>(n) * (last - terms[n - 1] / terms[n - 2]);
  return sizing::of(detail::minus(limit, T(1))) * static_cast<sizing::size>(n) < 1;
}

}  // namespace detail

// The limit of a sequence of partial sums: .value and .error. The error is infinite where it finds none.
template <detail::components Sums>
[[nodiscard]] auto wynn_epsilon(Sums const& partial_sums) {
  namespace sizing = detail::sizing;
  using T = detail::component_t<Sums>;
  static_assert(detail::field_scalar<T>, "adomian: wynn_epsilon needs real, complex or rational partial sums");
  std::span<T const> sums(partial_sums);
  if (sums.empty()) detail::fail<std::invalid_argument>("adomian: wynn_epsilon needs at least one partial sum");
  detail::extrapolated<T> result{sums.back()};
  if constexpr (detail::field_scalar<T>) {
    sizing::size largest = 0;
    for (T const& each : sums) largest = std::max(largest, sizing::of(each));
    auto const best = largest < sizing::unknown ? detail::shanks(sums) : std::nullopt;
    if (!best) return result;
    result.value = *best;
    sizing::size moved = 0;
    for (int dropped = 0; dropped < 3; ++dropped) {  // a term that is zero does not count
      while (sums.size() > 1 && sums.back() == sums[sums.size() - 2]) sums = sums.first(sums.size() - 1);
      sums = sums.first(sums.size() - 1);
      auto const earlier = sums.empty() ? std::nullopt : detail::shanks(sums);
      if (!earlier) return result;
      moved = std::max(moved, sizing::of(detail::minus(*best, *earlier)));
    }
    sizing::size const rounding = 16 * sizing::epsilon<T>() * largest;
    bool const creeps = moved > 1000 * rounding && detail::is_logarithmic<T>(partial_sums);
    if (!creeps) result.error = moved + rounding;
  }
  return result;
}

}  // namespace adomian
