#pragma once

#include <adomian/scalars/limits.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace adomian {

// How an integration ended. The time and state that come with it are always the last good ones.
enum class status : std::uint8_t {
  ok,
  event,           // a terminal event ended it
  stopped,         // an observer ended it
  blow_up,         // the solution grows without bound
  not_finite,      // the state or the right-hand side is NaN or infinite, here or just ahead
  step_underflow,  // the step no longer changes the time
  step_limit,
  bad_tolerance,  // or a bad max_step
  bad_time,
  stiff,               // stability keeps the steps so short that max_steps would not do
  sliding,             // a switch is met again and again, and the solution does not get away from it
  not_differentiable,  // the solution goes on, but its series or derivatives do not exist from here
  no_convergence,      // shooting found no values that meet the conditions
  singular,            // the conditions of a shooting problem do not determine its unknowns
};

constexpr char const* to_string(status s) {
  switch (s) {
    case status::ok:
      return "ok";
    case status::event:
      return "event";
    case status::stopped:
      return "stopped";
    case status::blow_up:
      return "blow_up";
    case status::not_finite:
      return "not_finite";
    case status::step_underflow:
      return "step_underflow";
    case status::step_limit:
      return "step_limit";
    case status::bad_tolerance:
      return "bad_tolerance";
    case status::bad_time:
      return "bad_time";
    case status::stiff:
      return "stiff";
    case status::sliding:
      return "sliding";
    case status::not_differentiable:
      return "not_differentiable";
    case status::no_convergence:
      return "no_convergence";
    case status::singular:
      return "singular";
  }
  return "unknown";
}

// A step's error in y_i stays below max(absolute_tolerance, tolerance |y_i|).
template <class T>
struct ode_options {
  T tolerance = detail::limits_of<T>::epsilon();
  std::optional<T> absolute_tolerance = std::nullopt;  // by default the same as `tolerance`
  T max_step = detail::no_limit<T>();
  std::size_t max_steps = 10'000'000;
};

}  // namespace adomian
