#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/ode/diagnose.hpp>
#include <adomian/solvers/ode/event_tracking.hpp>
#include <adomian/solvers/ode/fast_step.hpp>
#include <adomian/solvers/ode/limit.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/propose.hpp>
#include <adomian/solvers/ode/step_plan.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/solvers/ode/verify.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>
#include <span>

// The step for every case. The stages propose, limit and verify work on a step_plan, which is then committed. The stage
// diagnose records each step, and is asked why the steps cannot go on. Nothing here depends on the user's callables, so
// it is compiled once for each real type.
namespace ADOMIAN_NAMESPACE::detail {

// The stages, each with what it remembers from one step to the next.
template <class T>
struct step_stages {
  step_proposer<T> proposer;
  step_limiter<T> limiter;
  step_verifier<T> verifier;
  failure_monitor<T> monitor;

  [[nodiscard]] ADOMIAN_INLINE bool allow_fast_step() const {
    return proposer.allows_fast_step() && verifier.allows_fast_step() && monitor.allows_fast_step();
  }

  // Drops what the last steps have found, because the equation or the direction of time has changed.
  void forget(trajectory<T> const& path) {
    proposer.forget();
    limiter.forget();
    verifier.forget();
    monitor.forget();
    path.point.expanded = false;
  }
};

// Begins anew from the state in row 0 of the current table. It is not marked cold, since g++ would then take all that
// follows a call of it for cold too.
template <class T>
ADOMIAN_ONE_COPY void restart_steps(trajectory<T> const& path, step_stages<T>& stages) {
  for (std::size_t i = 0; i < path.states(); ++i) path.at(path.low_row(), i) = T{};
  stages.forget(path);
  stages.proposer.history = {};
  stages.monitor.restart(path);
}

// Checks the arguments, and expands the current point in the direction of the target.
template <class T>
ADOMIAN_COLD status prepare_step(trajectory<T> const& path, step_stages<T>& stages, T const& target) {
  if (!path.control.valid) return status::bad_tolerance;
  if (!is_finite(path.time()) || !is_finite(target) || !is_finite(T(target - path.time()))) return status::bad_time;
  if (!path.all_finite(path.current(), 1, path.states())) return status::not_finite;
  if (target == path.time()) path.point.time.low = T{};
  if (path.units_until(target) < 0) {
    path.set_unit(-path.unit());
    stages.forget(path);
  }
  if (!path.point.expanded) path.expand_current();
  return status::ok;
}

// What may end a step early. The search for what cannot occur is not compiled.
enum class step_limits : std::uint8_t { nothing, switches, switches_and_events };

// One step towards the target, and not past it. If no step was taken, the result says so, and its outcome says
// why. That is `ok` at the target, and `event` if a terminal event is due where the solution ends.
template <step_limits Limits, class T>
ADOMIAN_COLD step_plan<T> general_step(trajectory<T> const& path, step_stages<T>& stages,
                                       std::span<event_state<T>> events, T const& target) {
  constexpr bool has_events = Limits == step_limits::switches_and_events;
  if (!detail::heads_for(path, target)) {
    if (status const outcome = detail::prepare_step(path, stages, target); outcome != status::ok) return {outcome};
    if (!(path.units_until(target) > 0)) {  // the target is here, or too near to count in units
      path.point.time = {target, T{}};
      return {status::ok};
    }
  }
  if (stages.monitor.slides(detail::absolute<T>(target - path.time()))) {
    stages.forget(path);
    return {status::sliding};
  }

  auto const limit_and_verify = [&](step_plan<T>& step) {
    if constexpr (Limits != step_limits::nothing) stages.limiter.limit(path, step);
    if constexpr (has_events) event_tracker<T>(path, events).limit(step);
    stages.verifier.verify(path, step, target);
  };
  step_plan<T> step = stages.proposer.by_series(path, target);
  if (step.outcome == status::ok) limit_and_verify(step);
  if (step.outcome != status::ok) {
    auto const fitted = stages.proposer.by_collocation(path, target);
    if (!fitted) {
      if constexpr (has_events) {
        if (event_tracker<T>(path, events).is_due_at_dead_end()) return {status::event};
      }
      return {stages.monitor.explain(path, step.outcome)};
    }
    step = *fitted;
    limit_and_verify(step);
  }

  stages.proposer.record(step);
  stages.limiter.record(step);
  stages.monitor.record(path, step);
  path.commit(detail::arrival_time(path, step.h, target));
  if constexpr (has_events) event_tracker<T>(path, events).refine_location(step, target);
  return step;
}

// Reviews the progress of a call that has taken this many steps. Returns whether the problem is stiff. A terminal event
// that is within reach counts as the end of the integration.
template <class T>
ADOMIAN_COLD bool review_progress(trajectory<T> const& path, step_stages<T>& stages, std::span<event_state<T>> events,
                                  T const& target, std::size_t steps, std::size_t max_steps) {
  T const remaining = detail::smaller<T>(path.units_until(target), event_tracker<T>(path, events).units_to_an_end());
  return stages.monitor.review(path, remaining * detail::absolute(path.unit()), steps, max_steps - steps);
}

ADOMIAN_COMPILED(void restart_steps(trajectory<double> const&, step_stages<double>&));
ADOMIAN_COMPILED(step_plan<double> general_step<step_limits::nothing>(trajectory<double> const&, step_stages<double>&,
                                                                      std::span<event_state<double>>, double const&));
ADOMIAN_COMPILED(step_plan<double> general_step<step_limits::switches>(trajectory<double> const&, step_stages<double>&,
                                                                       std::span<event_state<double>>, double const&));
ADOMIAN_COMPILED(step_plan<double> general_step<step_limits::switches_and_events>(
    trajectory<double> const&, step_stages<double>&, std::span<event_state<double>>, double const&));
ADOMIAN_COMPILED(bool review_progress(trajectory<double> const&, step_stages<double>&, std::span<event_state<double>>,
                                      double const&, std::size_t, std::size_t));

}  // namespace ADOMIAN_NAMESPACE::detail
