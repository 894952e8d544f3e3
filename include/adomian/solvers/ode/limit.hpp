#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/solvers/ode/roots.hpp>
#include <adomian/solvers/ode/rounding.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/step_plan.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

// The second stage of a step: shortens it to where a branch of f ends, or a flat function starts to change. A piecewise
// series holds only up to the first root of a switch. One step ends there, and the next crosses it if rounding has left
// it on the old side. Terminal events shorten the step after this, in event_tracking.hpp.
template <class T>
class step_limiter {
 public:
  void forget() { crossing_length_ = 1; }

  [[gnu::noinline]] void limit(trajectory<T> const& path, step_plan<T>& step) const {
    for (std::size_t i = path.controlled_columns(); i < path.end_of_saturating(); ++i) {
      if (path.is_saturated(i)) step.h = approach_zero(path, i, step.h);
    }
    T unlimited = step.h;          // what the step would be without the switches
    std::size_t first_switch = 0;  // its column, or zero if there is none; that column belongs to the state
    for (std::size_t i = path.states(); i < path.controlled_columns(); ++i) {
      if (path.excludes_root(i, step.h)) continue;
      polynomial_view<T> const p{path.current() + i, path.stride(), path.control.order};
      // A polynomial whose terms cancel does not show its roots, so it is expanded again nearer to them.
      if (T const reliable = root_scan<T>(p, step.h, 0).well_conditioned_length(); reliable < step.h) {
        step.cancels = true;
        T const shorter = path.representable_step(detail::larger<T>(reliable, rounding_margin * path.minimum_step()));
        unlimited = detail::smaller(shorter, unlimited);
        if (unlimited < step.h) {
          step.h = unlimited;
          first_switch = 0;
        }
      }
      if (i < path.first_switch()) continue;
      if (auto const root = root_scan<T>(p, step.h, p.sign_after_zero()).next()) {
        step.h = *root;
        first_switch = i;
      }
    }
    if (first_switch != 0) meet_switch(path, first_switch, unlimited, step);
  }

  void record(step_plan<T> const& step) {
    bool const crossed = step.contact == switch_contact::crosses;
    crossing_length_ = crossed ? detail::smaller(2 * crossing_length_, max_crossing_length) : 1;
  }

 private:
  // While the rounding of a switch keeps it on the old side, the steps across it double, up to this many minimum steps.
  static constexpr int max_crossing_length = 64;

  // A switch chatters if its largest value so far is this many times what it moves by in the step to its root.
  static constexpr int chatter_ratio = 1 << 16;

  // Halves the step until the saturated argument in column i stays far enough from zero.
  ADOMIAN_COLD static T approach_zero(trajectory<T> const& path, std::size_t i, T const& h) {
    T shorter = h;
    while (shorter > rounding_margin * path.minimum_step() && path.moves_too_far(i, shorter)) shorter /= 2;
    return shorter < h ? path.representable_step(shorter) : h;
  }

  // The step ends at a root of the switch in column i.
  void meet_switch(trajectory<T> const& path, std::size_t i, T const& unlimited, step_plan<T>& step) const {
    T const across = path.minimum_step() * T(crossing_length_);
    if (step.h <= across) {
      step.contact = switch_contact::crosses;
      step.stays_at_switch = true;
      step.h = detail::smaller(path.representable_step(step.h + across / 2), unlimited);
    } else {
      step.contact = switch_contact::reaches;
      step.stays_at_switch = within_rounding(path, i, step.h, unlimited);
      step.chatters = path.variation_bound(i, step.h, path.control.order) * chatter_ratio < path.at(path.peak_row(), i);
    }
  }

  // Whether a step of h to the root of the switch in column i is so short that only rounding kept it from that root.
  static bool within_rounding(trajectory<T> const& path, std::size_t i, T const& h, T const& unlimited) {
    // At a late time the minimum step is long. A step across the switch and the step back to it can then be more than
    // √ε of the unlimited step, so they are recognised by their length alone, with a factor of two to spare.
    constexpr int there_and_back = 4 * max_crossing_length;
    constexpr int negligible = rounding_margin * max_crossing_length;
    if (h <= there_and_back * path.minimum_step() && negligible * h <= unlimited) return true;
    if (h > path.control.sqrt_epsilon * unlimited) return false;
    return h <= negligible * path.minimum_step() ||
           path.variation_bound(i, h, path.control.order) <= rounding_margin * detail::root_tolerances(path)[i];
  }

  int crossing_length_ = 1;  // in minimum steps
};

}  // namespace ADOMIAN_NAMESPACE::detail
