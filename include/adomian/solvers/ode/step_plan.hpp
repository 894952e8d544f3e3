#pragma once

#include <adomian/solvers/ode/options.hpp>
#include <adomian/support/target.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace ADOMIAN_NAMESPACE::detail {

enum class step_method : std::uint8_t {
  no_step,
  trusted_series,  // a Taylor series whose defect is checked at the end of the step
  suspect_series,  // one whose terms do not fall, or whose step has grown suddenly, and so is checked inside as well
  collocation,     // a polynomial that is fitted to values of f, where there is no series
};

enum class switch_contact : std::uint8_t {
  apart,
  reaches,  // the step ends at the root of a switch
  crosses,  // it goes just past the root, and is too short for its error to matter
};

// A component whose slope at the end of a step is opposite to the slope with which the step arrived. A series does that
// when it runs through a zero of a square root onto the wrong branch, or through a jump of f that has no switch.
template <class T>
struct slope_reversal {
  T jump;  // of the slope, per unit
  T size;  // of the component
};

// The value that the stages of a step pass on. Each stage fills in its own part, and may shorten h.
template <class T>
struct step_plan {
  status outcome = status::ok;  // or why this step cannot be taken
  T h{};

  // From propose.
  step_method method = step_method::no_step;
  T estimate{};  // as in step_history
  T carry{};

  // From limit.
  switch_contact contact = switch_contact::apart;
  bool stays_at_switch = false;  // the step does not get away from the switch by more than rounding
  bool chatters = false;         // it ends at a switch that has moved by only a tiny share of its earlier size
  bool cancels = false;          // it was shortened because the terms of an event function or a switch cancel
  std::optional<std::size_t> event = std::nullopt;  // the terminal event at whose root it ends

  // From verify.
  bool was_halved = false;
  std::optional<slope_reversal<T>> reversal = std::nullopt;
};

}  // namespace ADOMIAN_NAMESPACE::detail
