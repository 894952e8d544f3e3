#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/solvers/acceleration/linear_recurrence.hpp>
#include <adomian/solvers/acceleration/shanks.hpp>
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

// The limit from Wynn's epsilon algorithm, with an error estimate.
namespace ADOMIAN_NAMESPACE {

namespace detail::linear_recurrence {

template <class T>
struct extrapolated {
  T value;
  long double error = sizing::infinite;
};

// The transform is applied to windows of the last sums, which halve from the longest to the shortest. The longest
// bounds the cost, and still includes the start of a divergent series, where its accurate digits are. The short ones
// exclude an irregular start.
inline constexpr std::size_t longest_window = 256;
inline constexpr std::size_t shortest_window = 16;

// The error is estimated by dropping up to this many of the last terms. One or two may change nothing by chance.
inline constexpr std::size_t dropped_terms = 3;

// If the terms obey no recurrence, the transform varies about as much as the sums do. It must vary this many times less
// to count as acceleration.
inline constexpr size least_gain = 100;

// Terms may be hidden in the rounding of the sums. Their tail is taken to be this factor times k times the last term,
// as it is for Σ k^-1.5.
inline constexpr size hidden_tail = 2;

// In Σ k^-p the terms fall by a factor e over k / p further terms, however large k is. A series whose decay length is
// at least this fraction of its length may converge logarithmically like that. The epsilon table then stalls far from
// the limit.
inline constexpr size slow_decay = 0.25L;

// A stalled table gains less than two digits over the last sum, so a gain of three is accepted.
inline constexpr size convincing_gain = 1000;

template <class T>
struct candidate {
  T value;
  size error = sizing::infinite;
  bool accepted = false;
  bool logarithmic = false;
};

// The limit from the last `length` sums. A value that converges like k^-p is still k / p times its last change from the
// limit, and k rounding errors may add up. So the error estimate is the number of sums times the effect of the last
// terms or of rounding. With twice the change over three terms, it covers p down to 1 / 6.
template <class T>
candidate<T> from_window(std::span<T const> sums, std::size_t length) {
  using W = wide<T>;
  std::size_t const begin = sums.size() - length;
  auto const best = linear_recurrence::shanks(sums, begin, sums.size());
  if (!best) return {sums.back()};
  candidate<T> result{static_cast<T>(best->value)};
  size const correction = sizing::of(W(best->value - W(sums.back())));
  if (correction <= best->rounding) result.value = sums.back();

  size largest_change = 0;
  size last_terms = 0;
  for (std::size_t dropped = 0, end = sums.size(); dropped < dropped_terms; ++dropped) {
    while (end > begin + 1 && sums[end - 1] == sums[end - 2]) --end;  // dropping a zero term tests nothing
    --end;
    auto const earlier = end > begin ? linear_recurrence::shanks(sums, begin, end) : std::nullopt;
    if (!earlier) return result;
    largest_change = std::max(largest_change, sizing::of(W(best->value - earlier->value)));
    last_terms += sizing::of(W(W(sums[end]) - W(sums[end - 1])));
  }
  if (largest_change > best->rounding && least_gain * largest_change > last_terms) largest_change += last_terms;
  auto const count = static_cast<size>(sums.size());
  size nonzero_terms = 1;
  for (std::size_t k = 1; k < sums.size(); ++k) nonzero_terms += sums[k] == sums[k - 1] ? 0 : 1;
  result.error = 2 * nonzero_terms * largest_change + hidden_tail * count * (best->unexplained + best->rounding);

  // The growing terms of e^30 give transforms that wander near 1, so a value without one correct digit is rejected.
  auto const first = std::ranges::find_if(sums, [](T const& each) { return each != T(0); });
  bool const has_a_digit = result.error < std::max(sizing::of(result.value), sizing::of(*first)) / 2;
  result.logarithmic =
      has_a_digit && best->decay_length >= slow_decay * count && convincing_gain * result.error > correction;
  result.accepted = has_a_digit && !result.logarithmic && sizing::of(result.value) < sizing::infinite;
  return result;
}

// The last sum itself is a candidate if the terms fall by this factor from one quarter of the series to the next, as
// k^-p does for p >= 8. They need obey no recurrence. The tail is assumed to fall at half that rate.
inline constexpr size steep_fall = 16;

template <class T>
candidate<T> without_acceleration(std::span<T const> sums) {
  using W = wide<T>;
  std::size_t const quarter = sums.size() / 4;
  auto const variation = [&](std::size_t length, std::size_t end) {
    size total = 0;
    for (std::size_t k = end - length; k < end; ++k) total += sizing::of(W(W(sums[k]) - W(sums[k - 1])));
    return total;
  };
  size const late = variation(quarter, sums.size());
  size const early = variation(quarter, sums.size() - quarter);
  if (sums.size() < shortest_window || late == 0 || steep_fall * late > early) return {sums.back()};
  size const rounding = linear_recurrence::inherited_rounding(sums);
  size const last = variation(dropped_terms, sums.size());
  size const before = variation(dropped_terms, sums.size() - dropped_terms);
  auto const count = static_cast<size>(sums.size());
  // Terms that change more slowly than 1 / k have levelled off: a slowly decaying part has become dominant.
  if (last > dropped_terms * rounding && std::abs(before - last) * count < dropped_terms * last) return {sums.back()};
  constexpr size margin = 4;  // the quarters to come add up to at most 4 / 3 of the first of them
  return {sums.back(), margin * late * std::sqrt(late / early) + count * (hidden_tail * last + rounding), true};
}

// The error of the last sum, if the sums have been constant for over twice as long as at any earlier point.
template <class T>
std::optional<size> settled(std::span<T const> sums) {
  std::size_t unchanged = 0;
  std::size_t longest_gap = 0;
  std::size_t additions = 1;
  for (std::size_t k = 1; k < sums.size(); ++k) {
    size const rounding = linear_recurrence::rounding_of<T>(sizing::of(sums[k]));
    bool const equal = sums[k] == sums[k - 1];
    if (!equal) additions = k + 1;
    if (equal || (!exact_number<T> && sizing::of(T(sums[k] - sums[k - 1])) <= rounding)) {
      ++unchanged;
    } else {
      longest_gap = std::max(longest_gap, std::exchange(unchanged, 0));
    }
  }
  if (unchanged < 2 * longest_gap + dropped_terms) return std::nullopt;
  return hidden_tail * static_cast<size>(additions + dropped_terms) * linear_recurrence::inherited_rounding(sums);
}

// In the series of an entire function, the ratio of consecutive terms falls by about 1 / k of itself at each step. With
// a pole it falls by 1 / k² or less. So k times the fall is level or rising in the first case. In the second it is more
// than this factor larger a third of the way along than at the end.
inline constexpr size pole_ratio = 1.25L;

// Whether the terms have one sign and still grow, but will reach a peak, as those of Σ 200^k / (100 + k)! do. The table
// then converges to a value that lacks the whole peak.
template <class T>
bool before_a_peak(std::span<T const> sums) {
  using W = wide<T>;
  std::vector<W> terms;
  sums = sums.last(std::min(sums.size(), longest_window));
  for (std::size_t k = 1; k < sums.size(); ++k) {
    if (sums[k] != sums[k - 1]) terms.push_back(static_cast<W>(W(sums[k]) - W(sums[k - 1])));
  }
  constexpr std::size_t fewest_terms = 4;  // two falls take three ratios
  if (terms.size() < fewest_terms) return false;
  auto const real_part = [](W const& z) {
    auto const with_sign = [](auto const& x) { return x < 0 ? -sizing::of(x) : sizing::of(x); };
    if constexpr (complex_number<W>) {
      return with_sign(z.real());
    } else {
      return with_sign(z);
    }
  };
  auto const ratio = [&](std::size_t k) { return real_part(static_cast<W>(terms[k] / terms[k - 1])); };
  auto const fall = [&](std::size_t k) { return ratio(k - 1) / ratio(k) - 1; };
  std::size_t const last = terms.size() - 1;
  std::size_t const early = std::max<std::size_t>(2, last / 3);
  if (ratio(last) <= 1 || ratio(early) <= 1) return false;
  size const measurable = std::max(std::sqrt(sizing::epsilon<T>()), std::sqrt(sizing::epsilon<size>()));
  auto const scaled = [&](std::size_t k) { return static_cast<size>(k + 1) * fall(k); };
  return fall(last) > measurable && fall(early) > 0 && scaled(early) < pole_ratio * scaled(last);
}

template <class T>
extrapolated<T> limit(std::span<T const> sums) {
  if (std::ranges::any_of(sums, [](T const& each) { return sizing::of(each) == sizing::infinite; })) {
    return {sums.back()};
  }
  if (auto const error = linear_recurrence::settled(sums)) return {sums.back(), *error};
  std::size_t length = std::min(sums.size(), longest_window);
  std::vector<candidate<T>> all{linear_recurrence::from_window(sums, length)};
  if (!exact_number<T> || !all[0].accepted) {
    for (length /= 2; length >= shortest_window; length /= 2) {
      all.push_back(linear_recurrence::from_window(sums, length));
    }
    all.push_back(linear_recurrence::without_acceleration(sums));
  }
  candidate<T> const best =
      std::ranges::min(all, {}, [](auto const& each) { return std::pair(!each.accepted, each.error); });
  if (!best.accepted || linear_recurrence::before_a_peak(sums)) return {best.value};

  // A logarithmic candidate is not accepted. But it may have found a slow part that the best one missed, so its
  // distance from the best raises the error estimate.
  size error = best.error;
  for (candidate<T> const& other : all) {
    size const apart = sizing::of(static_cast<wide<T>>(wide<T>(other.value) - wide<T>(best.value)));
    if (other.logarithmic && other.error < apart) error = std::max(error, hidden_tail * apart);
  }
  return {best.value, error};
}

ADOMIAN_COMPILED(extrapolated<double> limit<double>(std::span<double const>));

}  // namespace detail::linear_recurrence

// The limit of a sequence of partial sums: .value and .error. The error is infinite where it finds none.
template <detail::components Sums>
[[nodiscard]] auto wynn_epsilon(Sums const& partial_sums) {
  using T = detail::component_t<Sums>;
  detail::refuse_finite_math<T>();
  constexpr bool divisible = detail::linear_recurrence::field_scalar<T>;
  static_assert(divisible, "adomian: wynn_epsilon needs real, complex or rational partial sums");
  std::span<T const> const sums(partial_sums);
  if (sums.empty()) detail::fail<std::invalid_argument>("adomian: wynn_epsilon needs at least one partial sum");
  if constexpr (divisible) return detail::linear_recurrence::limit(sums);
}

}  // namespace ADOMIAN_NAMESPACE
