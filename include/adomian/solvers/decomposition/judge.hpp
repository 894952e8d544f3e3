#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/solvers/decomposition/cancellation.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/rounding_error.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/trend.hpp>
#include <adomian/solvers/decomposition/verify.hpp>
#include <adomian/solvers/decomposition/yardstick.hpp>
#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>

// The verdict on a decomposition: the trend of those components that are more than rounding, and then the equation.
namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept function_component = truncated_series<T> || is_chebyshev<T>;

// A function also turns NaN where it cannot be resolved. So only the `finite` components before that can show
// divergence, and only while they are more than rounding.
template <class Component>
constexpr finding without_a_sum(Component component, std::span<sizing::size> finite) {
  using State = decltype(component(0));
  std::size_t sound = 1;
  auto const is_sound = [&](auto const& x) { return three_digits * rounding::stated(x) <= finite[sound]; };
  for (; sound < finite.size(); ++sound) {
    if (State const u = component(sound); !std::ranges::all_of(unknowns<State>::all(u), is_sound)) break;
  }
  bool const overflows = finite[sound - 1] * sizing::epsilon<unknown_t<State>>() > sizing::larger(finite[0], 1);
  if (overflows || sizing::trend_of(finite.first(sound)).verdict == convergence::diverging) return {};
  return {.verdict = convergence::undecided, .advice = "a component is not smooth, or could not be resolved"};
}

// The lowest power of the outermost variable that any unknown has.
template <class State>
constexpr std::size_t lowest_power(State const& state) {
  std::size_t result = unknown_t<State>::order + 1;
  for (auto const& each : unknowns<State>::all(state)) {
    std::size_t k = 0;
    while (k < result && sizing::of(each[k]) == 0) ++k;
    result = k;
  }
  return result;
}

// `component(k)` is u_k, and `sizes` has the size of each, which this overwrites.
template <class G, class Stream, class State, class Component>
constexpr finding judge([[maybe_unused]] G& g, Stream& stream, Component component, std::span<sizing::size> sizes,
                        State const& sum, sizing::size tolerance) {
  using T = unknown_t<State>;
  std::size_t const order = sizes.size() - 1;
  if constexpr (function_component<T>) {
    auto const finite = static_cast<std::size_t>(std::ranges::find(sizes, sizing::unknown) - sizes.begin());
    if (finite <= order) return detail::without_a_sum(component, sizes.first(finite));
  }
  auto const trend_of = [&](std::size_t sound) {
    if constexpr (truncated_series<T>) {  // components that start ever later come to an end, however large they are
      bool const filling = detail::lowest_power(component(order)) > detail::lowest_power(component(order / 2));
      if (filling && order > 1 &&
          (!std::is_constant_evaluated() || detail::lowest_power(component(order)) >= T::order)) {
        return sizing::trend{convergence::converging};
      }
    }
    return sizing::trend_of(sizes.first(sound));
  };
  sizing::trend trend;
  if (std::is_constant_evaluated()) {  // an overflow would stop the compiler, and so might the steps of two more runs
    trend = trend_of(order + 1);
    if (trend.verdict == convergence::diverging) return {};
  }

  State const f = component(0);
  auto begun = unknowns<State>::filled(f, sizing::size(0));
  for (std::size_t k = 0; k < sizing::early_orders(order); ++k) {
    State const u = component(k);
    for (std::size_t j = 0; auto& each : unknowns<State>::all(begun)) each += sizing::of(unknowns<State>::all(u)[j++]);
  }
  sizing::yardstick const measure(stream, f, sum, begun);
  component_rounding rounded{{}, order + 1};
  sizing::amount inside;
  if (!std::is_constant_evaluated()) {
    if constexpr (function_component<T> && !exact_number<T>) {
      rounded = detail::rounding_in_components(stream, component, sizes, sum, measure);
    }
    trend = trend_of(rounded.sound);
    if constexpr (rounding::may_cancel_unseen<T>) {  // a function of zero is exact
      if (measure.terms() > 0 && trend.verdict != convergence::diverging)
        inside = detail::rounding_inside(g, sum, measure);
    }
  }
  return detail::verify(stream, f, sum, measure, trend, rounded.noise, inside, tolerance);
}

}  // namespace ADOMIAN_NAMESPACE::detail
