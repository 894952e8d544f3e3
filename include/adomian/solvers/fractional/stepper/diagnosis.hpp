#pragma once

#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/collocation.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/progress.hpp>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// Finds the status of an integration that cannot go on, or that would not finish within max_steps.
template <class T>
class failure_diagnosis {
 public:
  // Records an accepted step, after which y has this size. The step could have been halved `spare_levels` more times.
  void note_step(T const& size, int spare_levels, bool rough) {
    if (spare_levels >= approach_levels || !started_) size_before_ = size;
    started_ = true;
    rough_steps_ += rough ? 1 : 0;
  }

  void note_rejection(iteration outcome) { failed_iterations_ += outcome == iteration::converged ? 0 : 1; }

  // The status after even the shortest step was rejected, from a state of this size.
  [[nodiscard]] status diagnose(T const& size, iteration outcome, bool rough) const {
    using std::sqrt;
    bool const overflows = outcome == iteration::not_finite && size > sqrt(limits_of<T>::max());
    if (started_ && (overflows || size - size_before_ > size / least_growth)) return status::blow_up;
    if (outcome == iteration::not_finite) return status::not_finite;
    return rough && outcome == iteration::too_slow ? status::sliding : status::step_underflow;
  }

  // Gives up if two windows in a row were too slow to finish within max_steps, and the last one shows a cause.
  status check_progress(T const& position, std::size_t steps, std::size_t max_steps) {
    if (steps < window_.first_step() + window_steps) return status::ok;
    bool const was_too_slow = too_slow_;
    too_slow_ = window_.close(position, steps).too_slow(T(1 - position), max_steps - steps);
    status const cause = rough_steps_ > frequent_count         ? status::sliding
                         : failed_iterations_ > frequent_count ? status::stiff
                                                               : status::ok;
    rough_steps_ = 0;
    failed_iterations_ = 0;
    return was_too_slow && too_slow_ ? cause : status::ok;
  }

 private:
  // A blow-up is recognised by the growth of y since the steps were 2^24 times the shortest. Over such an approach to a
  // singularity, even a logarithm grows by more than an eighth.
  static constexpr int approach_levels = 24;
  static constexpr int least_growth = 8;

  // Long enough for a window to hold many switches.
  static constexpr std::size_t window_steps = 2048;
  // More events than this in a window count as a cause. Passing a switch takes one rough step in about a hundred.
  static constexpr std::size_t frequent_count = window_steps / 16;

  T size_before_{};  // of y, before the steps became short
  bool started_ = false;
  progress_window<T> window_;
  bool too_slow_ = false;        // the last complete window
  std::size_t rough_steps_ = 0;  // in the present window
  std::size_t failed_iterations_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
