#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <utility>

// The step that nearly always applies: the terms of the series fall, no root is near, and the defect at the end is
// small. The same code serves one trajectory and the lanes of an ensemble. Where it does not apply it commits nothing,
// and the caller turns to general_step(), which would also have given the same step wherever this one does apply.
namespace ADOMIAN_NAMESPACE::detail {

// What a step passes on to the choice of the next one's size. Step sizes are in units.
template <class V>
struct step_history {
  V estimate{};  // that led to the last step; zero at a start and after collocation
  V taken{};     // the last step, if it followed a series; otherwise zero
  V carry{};     // by how much steps of max_step have fallen short through rounding, as a fraction of max_step
};

// A step size from the last coefficients of the series.
template <class V>
struct step_estimate {
  V h;
  V third_last, second_last, last;  // the largest weighted coefficient of each of the last three orders

  ADOMIAN_INLINE void include(auto const& control, auto const& series, bool is_state) {
    V const weight = control.weight(series, is_state);
    third_last = detail::larger<V>(third_last, detail::absolute(series[control.order - 2]) * weight);
    second_last = detail::larger<V>(second_last, detail::absolute(series[control.order - 1]) * weight);
    last = detail::larger<V>(last, detail::absolute(series[control.order]) * weight);
  }

  // Whether the terms fall, and the step is much like the one before and suits the unit of time. One coefficient is
  // often small by chance, so the last term need be below only one of the two before it.
  [[nodiscard]] ADOMIAN_INLINE auto is_trusted(V const& previous_estimate) const {
    return last * h * h <= detail::larger<V>(second_last * h, third_last) && h <= max_step_growth * previous_estimate &&
           h < unit_range && h * unit_range > 1;
  }
};

// Whether the states are measured a block at a time. Up to this many are faster one by one, because a vector load
// would wait for the single numbers that the expansion has just stored.
inline constexpr std::size_t max_states_one_by_one = 8;

template <table_layout Known>
inline constexpr bool measures_in_blocks = Known.block > 1 && Known.states > max_states_one_by_one;

template <class V, table_layout Known>
ADOMIAN_INLINE std::size_t states_in_blocks(trajectory<V, Known> const& path) {
  return measures_in_blocks<Known> ? path.states() / Known.block * Known.block : 0;
}

template <class V, table_layout Known>
ADOMIAN_INLINE step_estimate<V> estimate_step(trajectory<V, Known> const& path) {
  V const* const table = path.current();
  std::size_t const in_blocks = detail::states_in_blocks(path);
  step_estimate<V> result{};
  if constexpr (measures_in_blocks<Known>) {
    step_estimate<pack<V, Known.block>> wide{};
    for (std::size_t i = 0; i < in_blocks; i += Known.block) {
      wide.include(path.control, path.template series<Known.block>(table, i), true);
    }
    result = {V{}, detail::largest_lane(wide.third_last), detail::largest_lane(wide.second_last),
              detail::largest_lane(wide.last)};
  }
  for (std::size_t i = in_blocks; i < path.states(); ++i) result.include(path.control, path.series(table, i), true);
  for (std::size_t i = path.states(); i < path.controlled_columns(); ++i) {
    result.include(path.control, path.series(table, i), false);
  }
  auto const size = [&](auto const& a, auto const& b) ADOMIAN_INLINE_LAMBDA { return path.control.step_size(a, b); };
  result.h = detail::transform_elements(size, result.second_last, result.last);
  return result;
}

template <class V>
using mask_of = decltype(std::declval<V>() < std::declval<V>());

// A step size, as the history that it will leave, and whether that step can be tried.
template <class V>
struct sized_step {
  step_history<V> history;
  mask_of<V> usable;
};

// Fits an estimate to max_step, to the target and to the precision of the time.
template <class V, table_layout Known>
ADOMIAN_INLINE sized_step<V> size_step(trajectory<V, Known> const& path, V const& estimate, V const& carry,
                                       V const& target) {
  V const distance = path.units_until(target);
  V const longest = path.control.max_step * detail::absolute(path.point.inverse_unit);
  V const free = detail::smaller(estimate, longest);
  auto const before_target = free < distance;
  V step = path.representable_step(free);
  V new_carry = carry;
  // Steps of max_step make up for each other's rounding, so that k of them end at k max_step.
  if (auto const capped = before_target && free == longest; detail::any_lane(capped)) {
    V const wanted = capped ? V(free + carry * free) : free;
    step = path.representable_step(wanted);
    new_carry = capped ? V((wanted - step) / free) : carry;
  }
  V const h = before_target ? detail::smaller(step, distance) : distance;
  return {{estimate, h, new_carry}, !(before_target && free < path.minimum_step())};
}

// The time at which a step ends. One that reaches the target ends there exactly.
template <class V, table_layout Known>
ADOMIAN_INLINE compensated<V> arrival_time(trajectory<V, Known> const& path, V const& h, V const& target) {
  auto const reaches = h == path.units_until(target);
  compensated<V> const later = path.time_after(h);
  return {reaches ? target : later.sum, reaches ? V{} : later.low};
}

// The stages propose and limit. The step is usable if it is trusted and nothing limits it but the target and max_step.
template <class V, table_layout Known>
ADOMIAN_INLINE sized_step<V> plan_fast_step(trajectory<V, Known> const& path, step_history<V> const& last,
                                            V const& target) {
  step_estimate<V> const estimate = detail::estimate_step(path);
  sized_step<V> plan = detail::size_step(path, estimate.h, last.carry, target);
  V const& h = plan.history.taken;
  plan.usable &= estimate.is_trusted(last.estimate);
  for (std::size_t i = path.states(); i < path.controlled_columns(); ++i) plan.usable &= path.excludes_root(i, h);
  for (std::size_t i = path.controlled_columns(); i < path.end_of_saturating(); ++i) {
    if (detail::any_lane(path.is_saturated(i))) [[unlikely]] {
      plan.usable &= !(path.is_saturated(i) && path.moves_too_far(i, h));
    }
  }
  return plan;
}

// The stage verify. Expands the trial point, and tells whether every column has a small defect there, and whether the
// event functions and switches have kept their signs.
template <class V, table_layout Known>
ADOMIAN_INLINE mask_of<V> verify_fast_step(trajectory<V, Known> const& path, V const& h, V const& arrival) {
  path.template evaluate_trial<Known.block>(h);
  path.expand(path.other(), arrival, path.control.order);
  std::size_t const in_blocks = detail::states_in_blocks(path);
  mask_of<V> holds = V{} == 0;
  if constexpr (measures_in_blocks<Known>) {
    auto wide = pack<V, Known.block>{} == 0;
    for (std::size_t i = 0; i < in_blocks; i += Known.block) wide &= path.template excess_error<Known.block>(i, h) <= 0;
    holds = detail::everywhere(wide);
  }
  for (std::size_t i = in_blocks; i < path.states(); ++i) holds &= path.excess_error(i, h) <= 0;
  for (std::size_t i = path.states(); i < path.controlled_columns(); ++i) {
    V const& end = path.other()[i];
    holds &= path.excess_error(i, h) <= 0;
    holds &= (path.at(0, i) > 0 ? end : V(-end)) > 0;
  }
  return holds;
}

// Whether the current series is there, and runs towards a target that is a finite distance away.
template <class T, table_layout Known>
ADOMIAN_INLINE bool heads_for(trajectory<T, Known> const& path, T const& target) {
  T const distance = path.units_until(target);
  return path.point.expanded && distance > 0 && distance <= limits_of<T>::max();
}

// All stages, for one trajectory. Returns whether the step was taken.
template <class T, table_layout Known>
ADOMIAN_INLINE bool take_fast_step(trajectory<T, Known> const& path, step_history<T>& history, T const& target) {
  if (!detail::heads_for(path, target)) [[unlikely]] {
    return false;
  }
  sized_step<T> const plan = detail::plan_fast_step(path, history, target);
  if (!plan.usable) [[unlikely]] {
    return false;
  }
  compensated<T> const arrival = detail::arrival_time(path, plan.history.taken, target);
  if (!detail::verify_fast_step(path, plan.history.taken, arrival.sum)) [[unlikely]] {
    return false;
  }
  path.commit(arrival);
  history = plan.history;
  return true;
}

}  // namespace ADOMIAN_NAMESPACE::detail
