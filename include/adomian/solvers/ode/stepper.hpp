#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/solvers/ode/event_tracking.hpp>
#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/fast_step.hpp>
#include <adomian/solvers/ode/general_step.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/saltation.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/system.hpp>
#include <adomian/solvers/ode/trajectory_storage.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <boost/hana/tuple.hpp>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE {
namespace detail {

// All that a trajectory remembers between steps, beside its tables and its time.
template <class T, class EventStates>
struct trajectory_memory {
  step_stages<T> stages;
  EventStates events{};
  std::size_t steps_in_call = 0;  // of the present advance()

  [[nodiscard]] ADOMIAN_INLINE bool allows_fast_step() const {
    bool allowed = stages.allow_fast_step();
    for (event_state<T> const& event : events) allowed &= event.allows_fast_step();
    return allowed;
  }
};

// Joins the steps to the user's types: it converts states, and calls the actions of events.
template <class State, class System, class... Events>
class stepper {
  using T = real_of_state<State>;
  using element = element_of<State>;
  using parameters = typename traits_of<System>::values;
  using storage = trajectory_storage<T, System>;
  using number = typename expander<T, System>::number;
  using memory = trajectory_memory<T, std::conditional_t<(is_list<Events> || ...), std::vector<event_state<T>>,
                                                         std::array<event_state<T>, sizeof...(Events)>>>;
  static constexpr bool has_events = sizeof...(Events) != 0;
  static constexpr bool has_derivatives = expander<T, System>::has_derivatives;

 public:
  stepper(System const& system, State const& y, T const& t, ode_options<T> const& options, bool settable,
          Events const&... events)
      : tables_(system, checked_size(y), step_control<T>(options), settable),
        events_(events...),
        y_(y),
        event_y_(y),
        max_steps_(options.max_steps) {
    if constexpr (has_events) {
      if constexpr ((is_list<Events> || ...)) memory_.events.resize(body_of(system).events());
      for_each_event([&](std::size_t j, auto const& event) { memory_.events[j] = {event.terminal, event.filter}; });
    }
    restart(t, y);
  }

  // One step towards the target, and not past it.
  ADOMIAN_INLINE status step(T const target) {  // by value, because previous_t() may be the target
    has_step_ = false;
    if (has_derivatives && derivatives_lost_) return status::not_differentiable;
    compensated<T> const start = tables_.point.time;
    if (memory_.allows_fast_step() && detail::take_fast_step(tables_.fast_view(), history(), target)) [[likely]] {
      return finish_fast_step(start, target);
    }
    return take_general_step(target);
  }

  // Steps until the target. observe(*this) is called after each step, and may return false to stop.
  template <class Observer>
  status advance(T const target, Observer&& observe) {
    begin_call();
    // An observer that can stop the integration may do so long before the target, so its progress is not reviewed.
    return resume<std::is_void_v<std::invoke_result_t<Observer&, stepper const&>>>(target, observe);
  }

  status advance(T const& target) {
    return advance(target, [](stepper const& /*progress*/) {});
  }

  // Goes on from another time and state, with what the callables' captures hold now.
  void reset(T const& t, State const& y) {
    if (!detail::same_shape(y, y_)) fail<std::invalid_argument>("adomian: reset needs a state of the stepper's size");
    tables_.retrace();
    restart(t, y);
  }

  // Goes on from here with other values for those of with_parameters.
  void set_parameters(parameters const& values) {
    if constexpr (check_settable<parameters>()) {
      tables_.expander.set_parameters(values);
      if constexpr (has_derivatives) jumps_.expect_jump();
      memory_.stages.forget(tables_.view());
      for (event_state<T>& event : memory_.events) event.forget();
    }
  }

  // The state at a time within the last step, as accurate as the step itself.
  [[nodiscard]] State operator()(T const& at) const {
    if (at == t()) return y_;
    if (!has_step_ || !(smaller(previous_t(), t()) <= at && at <= larger(previous_t(), t()))) {
      fail<std::out_of_range>("adomian: dense output needs a time between previous_t() and t()");
    }
    State y = y_;
    tables_.interpolate(T(last_step_.start.until(at) / last_step_.unit), numbers_of(y));
    return y;
  }

  [[nodiscard]] T const& t() const { return tables_.point.time.sum; }
  [[nodiscard]] T const& previous_t() const { return has_step_ ? last_step_.start.sum : t(); }
  [[nodiscard]] State const& y() const { return y_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] std::size_t order() const { return tables_.control.order; }

 private:
  template <class, class, class...>
  friend class ensemble_integrator;

  struct step_record {
    compensated<T> start{};
    T unit{};
    T h{};
  };

  static std::size_t checked_size(State const& y) {
    if (numbers_of(y).empty()) fail<std::invalid_argument>("adomian: the state needs at least one component");
    return numbers_of(y).size();
  }

  ADOMIAN_INLINE step_history<T>& history() { return memory_.stages.proposer.history; }
  std::span<event_state<T>> event_states() { return memory_.events; }

  // visit(j, event) on each event, with those of a list one by one.
  template <class Visit>
  void for_each_event(Visit const& visit) {
    std::size_t j = 0;
    detail::for_each_listed(events_, [&](auto& event) { visit(j++, event); });
  }

  // The time stays as it is.
  void set_state(State const& y) {
    tables_.write_state(numbers_of(y));
    detail::restart_steps(tables_.view(), memory_.stages);
  }

  void restart(T const& t, State const& y) {
    y_ = y;
    tables_.point.time = {detail::at_full_precision(t), T{}};
    set_state(y);
    auto const path = tables_.fast_view();
    for (std::size_t i = 0; i < path.stride(); ++i) path.at(path.peak_row(), i) = T{};
    for (event_state<T>& event : memory_.events) event.forget();
    if constexpr (has_derivatives) {
      tables_.expander.time_shift = {};
      jumps_ = {};
    }
    last_step_ = {};
    has_step_ = derivatives_lost_ = false;
  }

  void begin_call() {
    memory_.steps_in_call = 0;
    memory_.stages.monitor.begin_call(t());
  }

  // The loop of advance().
  template <bool Reviews, class Observer>
  status resume(T const target, Observer& observe) {
    for (;;) {
      std::size_t const steps = memory_.steps_in_call;
      if (steps == max_steps_ && target != t()) return status::step_limit;
      if (Reviews && steps >= memory_.stages.monitor.next_review()) [[unlikely]] {
        if (detail::review_progress(tables_.view(), memory_.stages, event_states(), target, steps, max_steps_)) {
          return status::stiff;
        }
      }
      status const outcome = step(target);
      memory_.steps_in_call += has_step_ ? 1 : 0;
      bool const go_on = !has_step_ || detail::goes_on(observe, std::as_const(*this));
      if (outcome != status::ok || t() == target) return outcome;
      if (!go_on) return status::stopped;
    }
  }

  ADOMIAN_INLINE status finish_fast_step(compensated<T> const& start, T const& target) {
    if (!record_step(start, history().taken)) return status::not_differentiable;
    // The event functions have stayed clear of zero. Only at the target may one be within its tolerance of a root.
    if constexpr (has_events) {
      if (t() == target) return handle_events({.h = history().taken}, target);
    }
    return status::ok;
  }

  [[gnu::noinline]] status take_general_step(T const target) {
    constexpr bool only_states = storage::known.width != dynamic && storage::known.width == storage::known.states;
    constexpr step_limits limits = has_events    ? step_limits::switches_and_events
                                   : only_states ? step_limits::nothing
                                                 : step_limits::switches;
    compensated<T> const start = tables_.point.time;
    step_plan<T> const step = detail::general_step<limits>(tables_.view(), memory_.stages, event_states(), target);
    if (step.method == step_method::no_step) {
      if constexpr (has_events) {
        if (step.outcome == status::event) return act();
      }
      return step.outcome;
    }
    if (!record_step(start, step.h)) return status::not_differentiable;
    if constexpr (has_events) return handle_events(step, target);
    return status::ok;
  }

  // Returns whether the derivatives of the state, if it has any, still exist.
  ADOMIAN_INLINE bool record_step(compensated<T> const& start, T const& h) {
    last_step_ = {start, tables_.point.factors[0], h};
    has_step_ = true;
    ++steps_;
    if constexpr (has_derivatives) derivatives_lost_ = !make_saltation().cross_switches(jumps_);
    tables_.read_state(numbers_of(y_));
    return !has_derivatives || !derivatives_lost_;
  }

  auto make_saltation() {
    return saltation<number>(tables_.view(), tables_.expander.time_shift, last_step_.h, history().estimate);
  }

  event_tracker<T> tracker() { return {tables_.view(), event_states()}; }

  [[gnu::noinline]] status handle_events(step_plan<T> const& step, T const& target) {
    bool const terminal_is_due = tracker().find_roots(step, t() == target);
    while (auto const root = detail::next_event_root(event_states())) {
      for_each_event([&]<class Event>([[maybe_unused]] std::size_t j, [[maybe_unused]] Event& event) {
        if constexpr (!Event::terminal) {
          if (j != root->event) return;
          T const when = last_step_.start.plus(root->h * last_step_.unit).sum;
          event_y_ = y_;  // an action that has thrown may have left it with another size
          tables_.interpolate(root->h, numbers_of(event_y_));
          event.action(when, std::as_const(event_y_));
        }
      });
    }
    return terminal_is_due ? act() : status::ok;
  }

  // Runs the terminal events that are due. With derivatives, their actions get the time and the state at which each
  // neighbouring trajectory meets the event.
  [[gnu::noinline]] status act() {
    event_y_ = y_;
    if constexpr (!(one_event<Events>::type::terminal || ...)) {
      return status::ok;
    } else if constexpr (!has_derivatives) {
      return run_actions(T(t()));
    } else {
      derivatives_lost_ = true;  // also if an action throws
      auto const shift = make_saltation().carry_to_events(event_states());
      if (!shift) return status::not_differentiable;
      jumps_.expect_jump();
      tables_.read_state(numbers_of(event_y_));
      auto when = detail::parts_in(tables_.expander.time_shift);
      when[0] = t();
      status const outcome = run_actions(detail::from_parts<element>(when.data()));
      derivatives_lost_ = !make_saltation().carry_back(outcome == status::not_finite ? number{} : *shift);
      if (outcome == status::event || outcome == status::not_finite) return outcome;
      if (derivatives_lost_) return status::not_differentiable;
      tables_.read_state(numbers_of(y_));
      return outcome;
    }
  }

  // The actions work on a copy of the state, so that y() is still the last good one if they spoil it or throw.
  status run_actions(auto const& when) {
    bool const at_zeno_point = tracker().stop_at_zeno_point();
    status const outcome = at_zeno_point ? status::step_underflow : call_actions(when);
    bool finite = true;
    for (element const& each : numbers_of(event_y_)) finite &= detail::has_finite_parts(each);
    if (finite) y_ = event_y_;
    if (at_zeno_point && finite) return outcome;
    set_state(y_);
    tables_.view().expand_current();
    tracker().find_sides();
    return finite ? outcome : status::not_finite;
  }

  status call_actions(auto const& when) {
    status outcome = status::ok;
    for_each_event([&]<class Event>([[maybe_unused]] std::size_t j, [[maybe_unused]] Event& event) {
      if constexpr (Event::terminal) {
        if (!memory_.events[j].due) return;
        memory_.events[j].just_acted = true;
        if (!detail::goes_on(event.action, when, event_y_)) outcome = status::event;
      }
    });
    if (numbers_of(event_y_).size() != tables_.expander.variables()) {
      fail<std::invalid_argument>("adomian: an event must not change the size of the state");
    }
    tracker().note_actions();
    if constexpr ((one_event<Events>::type::may_change_captures || ...)) {
      if (rereads_captures_) tables_.retrace();
    }
    return outcome;
  }

  storage tables_;
  memory memory_;
  boost::hana::tuple<Events...> events_;
  [[no_unique_address]] member_if<has_derivatives, jump_detector<T>> jumps_;
  State y_;
  State event_y_;  // what an action is given
  step_record last_step_;
  std::size_t steps_ = 0;
  std::size_t max_steps_;
  bool has_step_ = false;  // the last call of step() took one
  bool derivatives_lost_ = false;
  bool rereads_captures_ = true;
};

// Whether the action of an event, or those of a list, can be called, with one error if not.
template <class State, class Events>
constexpr bool check_action() {
  using Event = typename one_event<Events>::type;
  using Y = std::conditional_t<Event::terminal, State&, State const&>;
  constexpr bool perturbed = Event::terminal && parts_of<element_of<State>>::degree != 0;
  using Time = std::conditional_t<perturbed, element_of<State>, real_of_state<State>>;
  constexpr bool fits = std::is_invocable_v<decltype(Event::action)&, Time const&, Y>;
  static_assert(fits || perturbed,
                "adomian: write an event's action as [](auto t, auto& y); only a terminal event may change y");
  static_assert(fits || !perturbed,
                "adomian: for series and sensitivities the time of a terminal event is perturbed too: write its action "
                "as [](auto t, auto& y)");
  return fits;
}

// Only a stepper that its user holds needs parameters that are `settable`.
template <class F, class State, class... Events>
auto make_stepper(bool settable, F const& rhs, State const& y, real_of_state<State> const& t,
                  ode_options<real_of_state<State>> const& options, Events const&... events) {
  if constexpr (check_state<State>() && (check_action<State, Events>() && ...)) {
    auto system = detail::make_system(y, rhs, detail::function_of(detail::stored(events))...);
    return stepper<State, decltype(system), decltype(detail::stored(events))...>(system, y, t, options, settable,
                                                                                 detail::stored(events)...);
  }
}

}  // namespace detail

// An integrator of y' = rhs(t, y) for those who own the loop.
template <class F, class State, detail::any_event... Events>
  requires std::is_class_v<F>
auto stepper(F const& rhs, State const& y, detail::real_of_state<State> const& t,
             ode_options<detail::real_of_state<State>> const& options, Events const&... events) {
  return detail::make_stepper(true, rhs, y, t, options, events...);
}

template <class F, class State, detail::any_event... Events>
  requires std::is_class_v<F>
auto stepper(F const& rhs, State const& y, detail::real_of_state<State> const& t, Events const&... events) {
  return adomian::stepper(rhs, y, t, ode_options<detail::real_of_state<State>>{}, events...);
}

}  // namespace ADOMIAN_NAMESPACE
