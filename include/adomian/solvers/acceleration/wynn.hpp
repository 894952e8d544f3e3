#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/solvers/acceleration/linear_recurrence.hpp>
#include <adomian/solvers/acceleration/shanks.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

// The limit that Wynn's epsilon algorithm finds, and how far it can be believed.
namespace ADOMIAN_NAMESPACE {

namespace detail::linear_recurrence {

template <class T>
struct extrapolated {
  T value;
  long double error = sizing::unknown;
};

// The last sums are tried in windows that halve from the longest to the shortest. The longest bounds the cost, and
// still holds the head of a diverging series, where its digits are. The short ones leave an irregular head out.
inline constexpr std::size_t longest_window = 256;
inline constexpr std::size_t shortest_window = 16;

// One or two terms can leave a value unmoved by chance.
inline constexpr std::size_t witnesses = 3;

// On terms without a pattern the mean moves about as far as the sums do. It follows a pattern if it is this much
// steadier.
inline constexpr size least_gain = 100;

// Terms that fall as k^-1.5 have twice k times the last of them to go, and may hide in the rounding of the sums.
inline constexpr size hidden_tail = 2;

// In Σ k^-p the terms seem to fall by e over k / p more of them, however large k is. A series whose memory is this
// share of its length or more may be of that kind, on which the table creeps far from the limit...
inline constexpr size long_memory = 0.25L;
// ...and so gains under two digits on the last sum. It is believed if it gains three.
inline constexpr size convincing_gain = 1000;

template <class T>
struct candidate {
  T value;
  size error = sizing::unknown;
  bool believed = false;
  bool creeps = false;
};

// A value that creeps like k^-p has k / p times its last step still to go, and k roundings may add up. So the error is
// the number of sums times what the last terms, or rounding, can do to it. Twice three steps allow p down to 1 / 6.
template <class T>
candidate<T> from_window(std::span<T const> sums, std::size_t length) {
  using W = wide<T>;
  std::size_t const begin = sums.size() - length;
  auto const best = linear_recurrence::shanks(sums, begin, sums.size());
  if (!best) return {sums.back()};
  candidate<T> result{static_cast<T>(best->value)};
  size const jump = sizing::of(W(best->value - W(sums.back())));
  if (jump <= best->rounding) result.value = sums.back();

  size moved = 0;
  size last_terms = 0;
  for (std::size_t dropped = 0, end = sums.size(); dropped < witnesses; ++dropped) {
    while (end > begin + 1 && sums[end - 1] == sums[end - 2]) --end;  // a term that is zero is no witness
    auto const earlier = --end > begin ? linear_recurrence::shanks(sums, begin, end) : std::nullopt;
    if (!earlier) return result;
    moved = std::max(moved, sizing::of(W(best->value - earlier->value)));
    last_terms += sizing::of(W(W(sums[end]) - W(sums[end - 1])));
  }
  if (moved > best->rounding && least_gain * moved > last_terms) moved += last_terms;
  auto const count = static_cast<size>(sums.size());
  size steps = 1;
  for (std::size_t k = 1; k < sums.size(); ++k) steps += sums[k] == sums[k - 1] ? 0 : 1;
  result.error = 2 * steps * moved + hidden_tail * count * (best->unexplained + best->rounding);

  // The growing terms of e^30 give means that wander near 1, so a value without a leading digit says nothing.
  auto const first = std::ranges::find_if(sums, [](T const& each) { return each != T(0); });
  bool const has_a_digit = result.error < std::max(sizing::of(result.value), sizing::of(*first)) / 2;
  result.creeps = has_a_digit && best->memory >= long_memory * count && convincing_gain * result.error > jump;
  result.believed = has_a_digit && !result.creeps && sizing::of(result.value) < sizing::unknown;
  return result;
}

// The last sum itself, if the terms fall by this factor from one quarter of the series to the next, as k^-p does from
// p = 8 on. They need no pattern. The tail is taken to fall at half that rate.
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
  size const last = variation(witnesses, sums.size());
  size const before = variation(witnesses, sums.size() - witnesses);
  auto const count = static_cast<size>(sums.size());
  // Terms that change more slowly than 1 / k have levelled off: a slow part has come up from under the steep one.
  if (last > witnesses * rounding && std::abs(before - last) * count < witnesses * last) return {sums.back()};
  constexpr size margin = 4;  // the quarters to come add up to at most 4 / 3 of the first of them
  return {sums.back(), margin * late * std::sqrt(late / early) + count * (hidden_tail * last + rounding), true};
}

// The error of the last sum, if the sums have stood still for over twice as long as in any gap of the series.
template <class T>
std::optional<size> settled(std::span<T const> sums) {
  std::size_t still = 0;
  std::size_t longest_gap = 0;
  std::size_t additions = 1;
  for (std::size_t k = 1; k < sums.size(); ++k) {
    size const rounding = linear_recurrence::rounding_of<T>(sizing::of(sums[k]));
    bool const equal = sums[k] == sums[k - 1];
    if (!equal) additions = k + 1;
    if (equal || (!exact_number<T> && sizing::of(T(sums[k] - sums[k - 1])) <= rounding)) {
      ++still;
    } else {
      longest_gap = std::max(longest_gap, std::exchange(still, 0));
    }
  }
  if (still < 2 * longest_gap + witnesses) return std::nullopt;
  return hidden_tail * static_cast<size>(additions + witnesses) * linear_recurrence::inherited_rounding(sums);
}

// The ratio of neighbouring terms falls by about 1 / k of itself at each step in an entire series, and by 1 / k² or
// less near a pole. So k times the fall stays level or rises in one. In the other it is over this factor larger a third
// of the way along.
inline constexpr size sign_of_a_pole = 1.25L;

// Whether the terms pull one way and still grow, but are on their way to a peak, as those of Σ 200^k / (100 + k)! are.
// The table then settles on a value that lacks the whole peak.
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
  return fall(last) > measurable && fall(early) > 0 && scaled(early) < sign_of_a_pole * scaled(last);
}

template <class T>
extrapolated<T> limit(std::span<T const> sums) {
  if (std::ranges::any_of(sums, [](T const& each) { return sizing::of(each) == sizing::unknown; })) {
    return {sums.back()};
  }
  if (auto const error = linear_recurrence::settled(sums)) return {sums.back(), *error};
  std::size_t length = std::min(sums.size(), longest_window);
  std::vector<candidate<T>> all{linear_recurrence::from_window(sums, length)};
  if (!exact_number<T> || !all[0].believed) {
    while ((length /= 2) >= shortest_window) all.push_back(linear_recurrence::from_window(sums, length));
    all.push_back(linear_recurrence::without_acceleration(sums));
  }
  candidate<T> const best =
      std::ranges::min(all, {}, [](auto const& each) { return std::pair(!each.believed, each.error); });
  if (!best.believed || linear_recurrence::before_a_peak(sums)) return {best.value};

  // One that creeps is not believed, but may have found a slow part that the best has missed, and is short of its end.
  size error = best.error;
  for (candidate<T> const& other : all) {
    size const apart = sizing::of(static_cast<wide<T>>(wide<T>(other.value) - wide<T>(best.value)));
    if (other.creeps && other.error < apart) error = std::max(error, hidden_tail * apart);
  }
  return {best.value, error};
}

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
