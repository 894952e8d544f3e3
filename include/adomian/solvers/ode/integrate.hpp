#pragma once

#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/stepper.hpp>
#include <boost/hana/bool.hpp>
#include <boost/hana/filter.hpp>
#include <boost/hana/for_each.hpp>
#include <boost/hana/tuple.hpp>
#include <boost/hana/unpack.hpp>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <type_traits>
#include <vector>

namespace adomian {

template <class State>
struct ode_result {
  State y{};
  detail::real_of_state<State> t{};
  std::size_t steps = 0;
  adomian::status status = adomian::status::ok;
};

template <class State>
struct ode_grid_result : ode_result<State> {
  std::vector<State> states;  // at each of the times that were reached
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE {

namespace detail {

// A contiguous range of times, or a list in braces.
template <class T>
struct time_grid : std::span<T const> {
  template <std::convertible_to<std::span<T const>> Range>
  time_grid(Range const& times) : std::span<T const>(times) {}
  time_grid(std::initializer_list<T> times) : std::span<T const>(times.begin(), times.size()) {}

  // Whether there are any times, and all are finite and in the order of that direction.
  [[nodiscard]] bool runs(bool forwards) const {
    std::span<T const> const times = *this;
    for (std::size_t i = 0; i < times.size(); ++i) {
      bool const goes_back = i != 0 && (forwards ? times[i] < times[i - 1] : times[i] > times[i - 1]);
      if (!is_finite(times[i]) || goes_back) return false;
    }
    return !times.empty();
  }
};

template <class H, class State>
concept handler_for = !std::is_convertible_v<H, ode_options<real_of_state<State>>>;

// Whether a handler is an observer that can end the integration.
template <class H, class Stepper>
concept stopping_observer = !any_event<std::remove_const_t<H>> && !std::is_void_v<std::invoke_result_t<H&, Stepper>>;

// Handlers are events and observers in any order.
template <class F, class State, class T, class... Handlers>
ode_result<State> solve(F const& rhs, State const& y, T const& from, T const& to, ode_options<T> const& options,
                        Handlers&... handlers) {
  namespace hana = boost::hana;
  auto const all = hana::make_tuple(&handlers...);
  auto const events = hana::filter(all, []<class H>(H*) { return hana::bool_c<any_event<std::remove_const_t<H>>>; });
  auto path =
      hana::unpack(events, [&](auto*... each) { return detail::make_stepper(false, rhs, y, from, options, *each...); });
  status const outcome = path.advance(to, [&]([[maybe_unused]] auto const& progress) {
    bool go_on = true;
    hana::for_each(all, [&]<class H>([[maybe_unused]] H* handler) {
      if constexpr (!any_event<std::remove_const_t<H>>) {
        static_assert(
            std::is_invocable_v<H&, decltype(progress)>,
            "adomian: the options come first, then events, and observers such as [](auto const& stepper) {...}");
        go_on = detail::goes_on(*handler, progress) && go_on;
      }
    });
    if constexpr ((stopping_observer<Handlers, decltype(progress)> || ...)) return go_on;
  });
  return {path.y(), path.t(), path.steps(), outcome};
}

}  // namespace detail

// Solves y' = rhs(t, y) from y at time `from` to time `to`, forwards or backwards.
template <class F, class State, class... Handlers>
  requires std::is_class_v<F>
[[nodiscard]] ode_result<State> integrate(F const& rhs, State const& y, detail::real_of_state<State> const& from,
                                          detail::real_of_state<State> const& to,
                                          ode_options<detail::real_of_state<State>> const& options,
                                          Handlers&&... handlers) {
  if constexpr (detail::check_state<State>()) return detail::solve(rhs, y, from, to, options, handlers...);
  return {};
}

template <class F, class State, detail::handler_for<State>... Handlers>
  requires std::is_class_v<F>
[[nodiscard]] ode_result<State> integrate(F const& rhs, State const& y, detail::real_of_state<State> const& from,
                                          detail::real_of_state<State> const& to, Handlers&&... handlers) {
  return adomian::integrate(rhs, y, from, to, ode_options<detail::real_of_state<State>>{}, handlers...);
}

// The same from y at times.front(), with the state at each of the times, which must be in order.
template <class F, class State, class... Handlers>
  requires std::is_class_v<F>
[[nodiscard]] ode_grid_result<State> integrate_grid(F const& rhs, State const& y,
                                                    detail::time_grid<detail::real_of_state<State>> times,
                                                    ode_options<detail::real_of_state<State>> const& options,
                                                    Handlers&&... handlers) {
  using T = detail::real_of_state<State>;
  ode_grid_result<State> result{{y, times.empty() ? T{} : times.front(), 0, status::bad_time}, {}};
  bool const forwards = times.empty() || times.front() <= times.back();
  if (!times.runs(forwards)) return result;
  auto& states = result.states;
  states.reserve(times.size());
  while (states.size() < times.size() && times[states.size()] == times.front()) states.push_back(y);
  auto const sample = [&](auto const& path) {
    while (states.size() < times.size() &&
           (forwards ? times[states.size()] <= path.t() : times[states.size()] >= path.t())) {
      states.push_back(path(times[states.size()]));
    }
  };
  static_cast<ode_result<State>&>(result) =
      adomian::integrate(rhs, y, times.front(), times.back(), options, sample, handlers...);
  return result;
}

template <class F, class State, detail::handler_for<State>... Handlers>
  requires std::is_class_v<F>
[[nodiscard]] ode_grid_result<State> integrate_grid(F const& rhs, State const& y,
                                                    detail::time_grid<detail::real_of_state<State>> times,
                                                    Handlers&&... handlers) {
  return adomian::integrate_grid(rhs, y, times, ode_options<detail::real_of_state<State>>{}, handlers...);
}

}  // namespace ADOMIAN_NAMESPACE
