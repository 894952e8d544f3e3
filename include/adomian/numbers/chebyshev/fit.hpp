#pragma once

#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/formula.hpp>
#include <adomian/numbers/chebyshev/transform.hpp>
#include <adomian/numbers/chebyshev/twin.hpp>
#include <adomian/numbers/wobble.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

// The sum of the lowest degree that matches a function, which takes s on [-1, 1] and gives a reading.
namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

template <class R>
using probes = std::vector<std::pair<R, reading<R>>>;

// The interpolant at n nodes.
template <class R>
struct trial {
  std::vector<R> c;
  std::vector<R> drift;  // the twin's values less the sum's, at the nodes
  R top = 0;             // the largest coefficient
  R tail = 0;            // the largest of the last quarter
  R noise = 0;           // what the readings' errors can add to a coefficient

  template <class F>
  trial(F const& f, std::size_t n) : c(n), drift(n) {
    transform<R> const to_coefficients(n);
    for (std::size_t j = 0; j < n; ++j) {
      reading<R> const at = f(to_coefficients.node(j));
      c[j] = at.value;
      drift[j] = at.twin - at.value;
      noise += 2 * at.noise / static_cast<R>(n);
    }
    c = to_coefficients(c);
    top = chebyshev_sums::largest(c);
    tail = chebyshev_sums::tail_of(c);
  }

  // Without the tail, if that matches the probes to what n such coefficients add up to.
  [[nodiscard]] std::optional<twinned<R>> confirmed(probes<R> const& checks) const {
    // Between the nodes. The Lebesgue constant is under 7 up to the largest degree.
    constexpr std::size_t overshoot = 8;
    R const rounding = std::numeric_limits<R>::epsilon() * top;
    R const plateau = plateau_over_tail * tail;
    twinned<R> result{c, {}};
    chebyshev_sums::chop(result.c, std::max<R>(plateau, rounding / negligible));
    R const allowed = static_cast<R>(overshoot * c.size()) * (tail + rounding);
    R missed = 0;
    for (auto const& [s, at] : checks) {
      R const miss = detail::magnitude(R(chebyshev_sums::value(result.c, s) - at.value)) - 2 * at.noise;
      if (miss > allowed) return std::nullopt;
      if (miss > missed) missed = miss;
    }

    // The twin has the operands' errors, the noise, and two terms for those that the noise hid.
    R const level = std::max<R>(plateau, 2 * rounding / negligible);
    result.twin = chebyshev_sums::largest(drift) == 0 ? drift : transform<R>(c.size())(drift);
    chebyshev_sums::chop(result.twin, level);
    result.twin = chebyshev_sums::sum(result.twin, result.c);
    result.twin.resize(std::max(result.twin.size(), result.c.size() + 2));
    for (std::size_t k = 0; k < result.twin.size(); ++k)
      result.twin[k] += level * static_cast<R>(detail::wobble_for(top, k));
    result.jitter();
    if (missed > result.error()) result.twin[0] += missed;
    return result;
  }
};

// Evenly spaced points, of which two or more fall in any hundredth of the interval, and the `suspects`. The offset
// keeps the first from round numbers. At the second, a quotient may well be 0 / 0.
template <class R, class F>
std::optional<probes<R>> probes_of(F const& f, std::vector<R> const& suspects) {
  constexpr int count = 256;
  constexpr double offset = 0.41421356237309515;
  probes<R> result;
  for (int j = 0; j < count; ++j) {
    auto const s = static_cast<R>(2 * (j + offset) / count - 1);
    result.emplace_back(s, f(s));
    if (!detail::is_finite(result.back().second.value)) return std::nullopt;
  }
  for (R const& s : suspects) {
    if (reading<R> const at = f(s); detail::is_finite(at.value)) result.emplace_back(s, at);
  }
  return result;
}

// Doubles the degree until the tail is rounding, or stops falling at a level that the readings' errors explain. A level
// that they do not explain may be a small fast wave, so it is the last resort, and must leave half of the digits.
template <class R, class F>
twinned<R> fit(F const& f, std::vector<R> const& suspects) {
  using std::sqrt;
  constexpr int least_fall = 3;             // the tail of a kink falls by 4 at each doubling, that of noise by √2
  constexpr std::size_t fewest_nodes = 16;  // the last quarter then has two even and two odd terms
  detail::refuse_finite_math<R>();
  R const epsilon = std::numeric_limits<R>::epsilon();
  auto const checks = chebyshev_sums::probes_of(f, suspects);
  std::optional<trial<R>> earlier;
  std::optional<twinned<R>> last_resort;
  for (std::size_t n = fewest_nodes; checks && n <= max_degree; n *= 2) {
    trial<R> latest(f, n);
    if (!detail::is_finite(latest.top)) break;
    if (latest.tail <= 2 * epsilon * latest.top) {
      if (auto found = latest.confirmed(*checks)) return *found;
    } else if (earlier && (least_fall * latest.tail > earlier->tail || n == max_degree)) {
      trial<R> const& better = latest.tail < earlier->tail ? latest : *earlier;
      if (better.tail <= better.noise) {
        if (auto found = better.confirmed(*checks)) return *found;
      } else if (!last_resort && least_fall * latest.tail > earlier->tail) {
        last_resort = better.confirmed(*checks);
        if (last_resort && last_resort->error() > sqrt(epsilon) * better.top) last_resort.reset();
      }
    }
    earlier = std::move(latest);
  }
  return last_resort.value_or(twinned<R>::unresolved());
}

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
