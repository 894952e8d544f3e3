#pragma once

#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/argument_checks.hpp>
#include <adomian/solvers/ode/convoy.hpp>
#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/stepper.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/threads.hpp>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <vector>

namespace ADOMIAN_NAMESPACE {

namespace detail {

// One trajectory after another.
template <class State, class System, class... Events>
class queue {
 public:
  explicit queue(stepper<State, System, Events...> const& alone) : alone_(alone) {}

  void run(std::span<ode_result<State>> members, real_of_state<State> const& target) {
    for (ode_result<State>& member : members) {
      std::size_t const before = alone_.steps();
      alone_.restart(member.t, member.y);
      status const outcome = alone_.advance(target);
      member = {alone_.y(), alone_.t(), alone_.steps() - before, outcome};
    }
  }

 private:
  stepper<State, System, Events...> alone_;
};

struct ensemble {
  // Each run of members has its own copy of the solver, and is long enough to keep its lanes busy.
  template <class State, class System, class... Events>
  static void solve(stepper<State, System, Events...> alone, std::span<ode_result<State>> members,
                    real_of_state<State> const& target) {
    constexpr std::size_t lanes = native_lanes<element_of<State>>;
    constexpr std::size_t per_lane = 4;  // members, since lanes stand empty only while the last ones finish
    alone.rereads_captures_ = false;     // the members share them
    using solver = std::conditional_t<(lanes > 1), convoy<State, System, Events...>, queue<State, System, Events...>>;
    solver const prepared(alone);
    detail::share_out(members.size(), per_lane * lanes, [&](std::size_t begin, std::size_t end) {
      solver(prepared).run(members.subspan(begin, end - begin), target);
    });
  }
};

}  // namespace detail

// integrate() from each of many initial states, in SIMD lanes, and on OpenMP's threads if the program has them.
template <class F, std::ranges::forward_range States, class State = std::ranges::range_value_t<States>,
          detail::any_event... Events>
  requires std::is_class_v<F>
[[nodiscard]] std::vector<ode_result<State>> integrate_ensemble(
    F const& rhs, States const& initial, detail::real_of_state<State> const& from,
    detail::real_of_state<State> const& to, ode_options<detail::real_of_state<State>> const& options = {},
    Events const&... events) {
  std::vector<ode_result<State>> members;
  if constexpr (detail::check_state<State>()) {
    for (State const& y : initial) members.push_back({y, from});
    if (members.empty()) return members;
    for (auto const& each : members) {
      if (detail::numbers_of(each.y).empty() || !detail::same_shape(each.y, members[0].y)) {
        detail::fail<std::invalid_argument>("adomian: the states of an ensemble must have one size, and not zero");
      }
    }
    detail::ensemble::solve(detail::make_stepper(false, rhs, members[0].y, from, options, events...),
                            std::span(members), to);
  }
  return members;
}

template <class F, std::ranges::forward_range States, class State = std::ranges::range_value_t<States>,
          detail::any_event Event, detail::any_event... Events>
  requires std::is_class_v<F>
[[nodiscard]] std::vector<ode_result<State>> integrate_ensemble(F const& rhs, States const& initial,
                                                                detail::real_of_state<State> const& from,
                                                                detail::real_of_state<State> const& to,
                                                                Event const& event, Events const&... events) {
  return adomian::integrate_ensemble<F, States, State>(rhs, initial, from, to,
                                                       ode_options<detail::real_of_state<State>>{}, event, events...);
}

}  // namespace ADOMIAN_NAMESPACE
