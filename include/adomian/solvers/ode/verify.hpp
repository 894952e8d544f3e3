#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/fast_step.hpp>
#include <adomian/solvers/ode/rounding.hpp>
#include <adomian/solvers/ode/step_plan.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <optional>

namespace ADOMIAN_NAMESPACE::detail {

// The third stage of a step: checks its defect, and halves it until that is small. It leaves the end of the step,
// expanded, in the other table.
template <class T>
class step_verifier {
 public:
  [[nodiscard]] ADOMIAN_INLINE bool allows_fast_step() const { return strict_checks_left_ == 0; }

  void forget() { strict_checks_left_ = 0; }

  // The outcome is not `ok` if not even the minimum step holds.
  ADOMIAN_COLD void verify(trajectory<T> const& path, step_plan<T>& step, T const& target) {
    if (step.method == step_method::collocation) {  // which has checked its own defect
      try_step(path, step.h, detail::arrival_time(path, step.h, target).sum, path.control.order);
      step.reversal = find_reversal(path, step.h);
      return;
    }
    while (!holds(path, step, detail::arrival_time(path, step.h, target).sum)) {
      if (cannot_be_halved(path, step.h)) {
        step.outcome = trial_is_finite(path) ? status::step_underflow : status::not_finite;
        return;
      }
      step.h = path.representable_step(step.h / 2);
      step.was_halved = true;
      step.event.reset();
    }
    strict_checks_left_ = step.was_halved || step.cancels ? strict_checks : detail::larger(strict_checks_left_ - 1, 0);
    if (strict_checks_left_ != 0 && step.contact == switch_contact::apart) step.reversal = find_reversal(path, step.h);
  }

 private:
  // After a step was halved or its terms cancelled, this many steps are also checked for a reversal of the slope.
  static constexpr int strict_checks = 8;

  // Check the defect this many minimum steps before a switch, so that rounding t cannot cross it.
  static constexpr int short_of_switch = 4;

  static bool cannot_be_halved(trajectory<T> const& path, T const& h) { return h / 2 < path.minimum_step(); }

  // Whether the state and f are finite at the trial point.
  static bool trial_is_finite(trajectory<T> const& path) { return path.all_finite(path.other(), 2, path.states()); }

  ADOMIAN_ONE_COPY static void try_step(trajectory<T> const& path, T const& h, T const& arrival, std::size_t order) {
    if (native_lanes<T> > 1 && path.stride() % native_lanes<T> == 0) {
      path.template evaluate_trial<native_lanes<T>>(h);
    } else {
      path.template evaluate_trial<1>(h);
    }
    path.expand(path.other(), arrival, order);
  }

  ADOMIAN_COLD static bool holds(trajectory<T> const& path, step_plan<T> const& step, T const& arrival) {
    T const& h = step.h;
    bool const crosses = step.contact == switch_contact::crosses;
    bool const shortest = cannot_be_halved(path, h);
    if (step.method == step_method::suspect_series && !crosses && !shortest && !holds_inside(path, h)) return false;
    // At a switch f may already be on its next branch, so the defect is checked just before it.
    bool checked = crosses;
    if (step.contact == switch_contact::reaches && !step.was_halved) {
      T const before = h - detail::larger<T>(path.control.sqrt_epsilon * h, short_of_switch * path.minimum_step());
      checked = before <= 0 || holds_at(path, before);
    }
    try_step(path, h, arrival, path.control.order);
    if (!trial_is_finite(path)) return ends_at_removable_singularity(path, h, arrival);
    // An event function may jump, so the shortest step need hold only for the state.
    return checked || trial_holds(path, h, arrival, shortest ? path.states() : path.controlled_columns());
  }

  // Whether the first columns of the trial have small defects. If one has not, the noise that rounding causes at both
  // ends of the step is measured and allowed for.
  ADOMIAN_ONE_COPY static bool trial_holds(trajectory<T> const& path, T const& h, T const& arrival,
                                           std::size_t columns) {
    rounding_noise<T> noise{};
    for (std::size_t i = 0; i < columns;) {
      bool const measured = noise.value != nullptr;
      if (path.excess_error(i, h, measured ? noise.value[i] : T{}, measured ? noise.slope[i] : T{}) <= 0) {
        ++i;
      } else if (measured) {
        return false;
      } else {
        noise = detail::current_noise(path);
        detail::add_noise(path, noise, path.other(), arrival, step_rounding<T>());
      }
    }
    return true;
  }

  // Whether the defect is small h units along the current series.
  ADOMIAN_COLD static bool holds_at(trajectory<T> const& path, T const& h) {
    T const arrival = path.time_after(h).sum;
    try_step(path, h, arrival, 1);
    return trial_holds(path, h, arrival, path.controlled_columns());
  }

  // The same at points inside a step. They are offset by the golden ratio, so that no simple period lines up with them.
  ADOMIAN_COLD static bool holds_inside(trajectory<T> const& path, T const& h) {
    constexpr int points = 16;  // a pulse that is wider than this part of the step meets one
    T const golden = T(618) / 1000;
    for (int i = 0; i < points; ++i) {
      if (!holds_at(path, h * T(T(T(i) + golden) / points))) return false;
    }
    return true;
  }

  // Whether f, which has no value at the end of the step, follows the series on both sides, as it does at a 0/0.
  static bool ends_at_removable_singularity(trajectory<T> const& path, T const& h, T const& arrival) {
    constexpr int beyond = 32;  // the point past the end is about as far from it as the last point inside
    if (!path.all_finite(path.other(), 1, path.states())) return false;
    bool const smooth = holds_inside(path, h) && holds_at(path, h + h / beyond);
    try_step(path, h, arrival, path.control.order);
    return smooth;
  }

  ADOMIAN_COLD static std::optional<slope_reversal<T>> find_reversal(trajectory<T> const& path, T const& h) {
    for (std::size_t i = 0; i < path.states(); ++i) {
      auto const end = path.series(path.other(), i);
      T const& arriving = end[path.arrival_slope_row()];
      T const jump = detail::absolute<T>(arriving - end[1]);
      T const size = detail::absolute(end[0]);
      if (sign_of(arriving) * sign_of(end[1]) < 0 && jump * h > path.control.defect_tolerance * size) {
        return slope_reversal<T>{jump, size};
      }
    }
    return std::nullopt;
  }

  int strict_checks_left_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
