#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>

namespace adomian {

enum class convergence {
  converged,   // the sum is a solution, to the tolerance
  converging,  // more components will get there
  undecided,   // too few components, too near the radius of convergence, or too inaccurate
  diverging,
};

constexpr char const* to_string(convergence verdict) {
  constexpr char const* names[] = {"converged", "converging", "undecided", "diverging"};
  auto const i = static_cast<std::size_t>(verdict);
  return i < std::size(names) ? names[i] : "unknown";
}

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail::sizing {

struct trend {
  convergence verdict = convergence::undecided;
  size rate = 0;  // the limit of |u_(k+1)| / |u_k|, or 0 if it is not known
};

// Three extrapolated ratios take five terms, and u_0 seldom follows the pattern.
inline constexpr std::size_t fewest_terms = 6;

// The ratio test with the extrapolation of Domb and Sykes: the ratio of consecutive terms approaches its limit like
// 1/k. So divergence can show while the terms still fall, as those of Bratu's problem with 4 e^u do up to k = 12. u[0]
// is the size of component number `first_index`.
constexpr trend by_ratios(std::span<size const> u, std::size_t first_index) {
  auto const ratio = [&](std::size_t k) { return u[k] / u[k - 1]; };
  auto const limit = [&](std::size_t k) {
    return ratio(k) + static_cast<size>(first_index + k - 1) * (ratio(k) - ratio(k - 1));
  };
  std::size_t const n = u.size() - 1;
  size const change = larger(magnitude(limit(n) - limit(n - 1)), magnitude(limit(n - 1) - limit(n - 2)));
  // The extrapolated limits converge like 1 / k², so the remaining error is k / 2 times their last change.
  size const uncertainty = change * static_cast<size>(n) / 2;
  constexpr size most_uncertainty = 1.0L / 3;  // with more, the ratios do not follow the 1 / k law
  if (uncertainty > most_uncertainty * larger(limit(n), 1)) return {};
  constexpr size least_rate = 0x1p-9L;  // any small positive rate will do, since 0 means unknown
  if (limit(n) - uncertainty >= 1) return {convergence::diverging, limit(n)};
  return {limit(n) + uncertainty < 1 ? convergence::converging : convergence::undecided,
          larger(limit(n) + uncertainty, least_rate)};
}

// For terms that oscillate, compares the largest terms of the three thirds of the series.
constexpr convergence by_envelope(std::span<size const> u) {
  std::size_t const third = u.size() / 3;
  auto const peak = [&](std::size_t back) { return std::ranges::max(u.last(back * third).first(third)); };
  constexpr size clear_fall = 2;  // a smaller fall may be only the phase of the oscillation
  if (clear_fall * peak(1) < peak(2)) return convergence::converging;
  bool const slowing = clear_fall * clear_fall * peak(1) / peak(2) < peak(2) / peak(3);  // as the terms of e^x do
  return peak(1) > peak(2) && peak(2) > peak(3) && !slowing ? convergence::diverging : convergence::undecided;
}

// The trend from the sizes of u_0..u_n, which it overwrites. Zeros are skipped, so that an even series has ratios too.
constexpr trend trend_of(std::span<size> sizes) {
  std::size_t const first_index = sizes[0] == 0 ? 1 : 0;
  std::size_t count = 0;
  std::size_t zeros = 0;
  std::size_t gap = 0;
  for (size const each : sizes) {
    if (each == infinite) return {convergence::diverging};
    gap = each == 0 ? gap : std::max(gap, zeros);
    zeros = each == 0 ? zeros + 1 : 0;
    if (each != 0) sizes[count++] = each;
  }
  if (zeros > gap) return {};  // the series has ended, so only the residual can decide
  if (count < fewest_terms) return {};
  trend const regular = by_ratios(sizes.first(count), first_index);
  return regular.rate > 0 ? regular : trend{by_envelope(sizes.first(count))};
}

}  // namespace ADOMIAN_NAMESPACE::detail::sizing
