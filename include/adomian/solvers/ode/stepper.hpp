#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/solvers/ode/argument_checks.hpp>
#include <adomian/solvers/ode/event_tracker.hpp>
#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/marcher.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/pace.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/saltation.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/system.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE {

namespace detail {

template <class State, class System, class... Events>
class stepper {
  using T = real_of_state<State>;
  using element = element_of<State>;
  using parameters = typename traits_of<System>::values;
  static constexpr bool perturbed = expander<T, System>::perturbed;

 public:
  stepper(System const& system, State const& y, T const& t, ode_options<T> const& options, bool settable,
          Events const&... events)
      : path_(system, {checked_size(y), settable}, step_control<T>(options)),
        events_(events...),
        y_(y),
        inside_(y),
        max_steps_(options.max_steps) {
    restart(t, y);
  }

  // One step towards the target, and not past it.
  ADOMIAN_INLINE status step(T const target) {  // by value, because previous_t() may be the target
    has_step_ = false;
    if (perturbed && broken_) return status::not_differentiable;
    if (status const outcome = path_.face(target); outcome != status::ok) return outcome;
    if (!(path_.units_until(target) > 0)) return arrive(target);
    compensated<T> const start = path_.time;
    status const outcome = path_.step(target, [&](T const& h) ADOMIAN_INLINE_LAMBDA {
      if constexpr (sizeof...(Events) != 0) return events_.shorten(path_, h);
      return h;
    });
    if (outcome != status::ok) {
      if constexpr (sizeof...(Events) != 0) {
        if (outcome != status::sliding && events_.due_at_dead_end(path_)) return act();
      }
      return outcome;
    }
    start_ = start, step_unit_ = path_.unit(), has_step_ = true;
    ++steps_;
    if constexpr (sizeof...(Events) != 0) events_.land(path_, target);
    if constexpr (perturbed) broken_ = !saltation<T, System>(path_).past_switches(jumps_);
    path_.read_state(numbers_of(y_));
    if (perturbed && broken_) return status::not_differentiable;
    if constexpr (sizeof...(Events) != 0) return handle_events(target);
    return status::ok;
  }

  // Steps until the target. observe(*this) is called after each step, and may return false to stop.
  template <class Observer>
  status advance(T const target, Observer&& observe) {
    constexpr bool knows_its_end = std::is_void_v<std::invoke_result_t<Observer&, stepper const&>>;
    pace<T> progress(t());
    for (std::size_t first = steps_;;) {
      if (steps_ - first == max_steps_ && target != t()) return status::step_limit;
      status const outcome = step(target);
      bool const go_on = !has_step_ || detail::goes_on(observe, std::as_const(*this));
      if (outcome != status::ok || t() == target) return outcome;
      if (!go_on) return status::stopped;
      if (knows_its_end && progress.is_due(steps_ - first)) [[unlikely]] {
        if (status const verdict = judge(progress, target, steps_ - first); verdict != status::ok) return verdict;
      }
    }
  }

  status advance(T const& target) {
    return advance(target, [](stepper const& /*progress*/) {});
  }

  // Goes on from another time and state, with what the callables' captures hold now.
  void reset(T const& t, State const& y) {
    if (!detail::same_shape(y, y_)) {
      fail<std::invalid_argument>("adomian: reset needs a state of the stepper's size");
    }
    path_.retrace();
    restart(t, y);
  }

  // Goes on from here with other values for those of with_parameters.
  void set_parameters(parameters const& values) {
    if constexpr (check_settable<parameters>()) {
      path_.expand.set_parameters(values);
      if constexpr (perturbed) jumps_.excuse();
      path_.forget();
      events_.forget();
    }
  }

  // The state at a time within the last step, as accurate as the step itself.
  [[nodiscard]] State operator()(T const& at) const {
    if (at == t()) return y_;
    if (!has_step_ || !(smaller(start_.sum, t()) <= at && at <= larger(start_.sum, t()))) {
      fail<std::out_of_range>("adomian: dense output needs a time between previous_t() and t()");
    }
    State y = y_;
    interpolate(start_.until(at) / step_unit_, y);
    return y;
  }

  [[nodiscard]] T const& t() const { return path_.time.sum; }
  [[nodiscard]] T const& previous_t() const { return has_step_ ? start_.sum : t(); }
  [[nodiscard]] State const& y() const { return y_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] std::size_t order() const { return path_.control.order; }

 private:
  template <class, class, class...>
  friend class convoy;
  template <class, class, class...>
  friend class queue;
  friend struct ensemble;

  void restart(T const& t, State const& y) {
    y_ = y;
    path_.restart({detail::at_full_precision(t), T{}}, numbers_of(y));
    std::fill_n(path_.present() + path_.peak_row * path_.stride(), path_.stride(), T{});
    events_.forget();
    if constexpr (perturbed) path_.expand.delay = {}, jumps_ = {};
    has_step_ = broken_ = false;
  }

  static std::size_t checked_size(State const& y) {
    if (numbers_of(y).empty()) fail<std::invalid_argument>("adomian: the state needs at least one component");
    return numbers_of(y).size();
  }

  // The target is here, or too near to count in units.
  status arrive(T const& target) {
    path_.time = {target, T{}};
    return status::ok;
  }

  void interpolate(T const& h, State& y) const {
    auto const numbers = numbers_of(y);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      part_array<element> parts;
      for (std::size_t j = 0; j < parts.size(); ++j) {
        series_view<T const, 1, unbounded, std::size_t> const c{path_.other() + path_.expand.column_of(i) + j,
                                                                path_.stride()};
        T const change = detail::follow<decltype(c), T>(c, order(), h).change;
        parts[j] = compensated<T>{c[0], c[path_.low_row]}.plus(change).sum;
      }
      parts_of<element>::load(parts.data(), numbers[i]);
    }
  }

  ADOMIAN_COLD status judge(pace<T>& progress, T const& target, std::size_t steps) {
    T const way = detail::smaller<T>(path_.units_until(target), events_.units_to_an_end(path_));
    return progress.judge(path_, way, steps, max_steps_);
  }

  status handle_events(T const& target) {
    bool const terminal = events_.scan(path_, t() == target, [&](auto& action, T const& h) {
      T const at = start_.plus(h * step_unit_).sum;
      interpolate(h, inside_);
      action(at, std::as_const(inside_));
    });
    return terminal ? act() : status::ok;
  }

  status act() {
    inside_ = y_;
    if constexpr (perturbed) {
      return act_with_delay();
    } else {
      return act_at(T(t()));
    }
  }

  // The actions get the time and the state at which each perturbed trajectory meets the event.
  status act_with_delay() {
    saltation<T, System> jump(path_);
    auto const delay = jump.delay_of_events([&](std::size_t event) { return events_.is_due(event); });
    broken_ = true;  // also if an action throws
    if (!delay) return status::not_differentiable;
    jumps_.excuse();
    jump.carry(*delay);
    path_.read_state(numbers_of(inside_));
    auto when = detail::parts_in(path_.expand.delay);
    when[0] = t();
    status const outcome = act_at(detail::from_parts<element>(when.data()));
    path_.expand_present();
    broken_ = !jump.come_back(outcome == status::not_finite ? decltype(path_.expand.delay){} : *delay);
    if (outcome == status::event || outcome == status::not_finite) return outcome;
    if (broken_) return status::not_differentiable;
    path_.read_state(numbers_of(y_));
    return outcome;
  }

  status act_at(auto const& when) {
    status const outcome = events_.act(path_, when, inside_, rereads_captures_);
    if (!std::ranges::all_of(numbers_of(inside_), has_finite_parts<element>)) {
      path_.restart(path_.time, numbers_of(std::as_const(y_)));
      return status::not_finite;
    }
    y_ = inside_;
    return outcome;
  }

  marcher<T, System> path_;
  event_tracker<T, Events...> events_;
  [[no_unique_address]] std::conditional_t<perturbed, hidden_jumps<T>, std::tuple<>> jumps_;
  State y_;
  State inside_;
  compensated<T> start_{};
  T step_unit_{};
  std::size_t steps_ = 0;
  std::size_t max_steps_;
  bool has_step_ = false;
  bool broken_ = false;  // a perturbed state has met what it cannot be carried across
  bool rereads_captures_ = true;
};

// Only a stepper that its user holds needs parameters that are `settable`.
template <class F, class State, class... Events>
auto make_stepper(bool settable, F const& rhs, State const& y, real_of_state<State> const& t,
                  ode_options<real_of_state<State>> const& options, Events const&... events) {
  if constexpr (check_state<State>() && (check_action<State, Events>() && ...)) {
    auto system = detail::make_system(y, rhs, detail::function_of(detail::kept(events))...);
    return stepper<State, decltype(system), decltype(detail::kept(events))...>(system, y, t, options, settable,
                                                                               detail::kept(events)...);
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
