#pragma once

#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/collocation.hpp>
#include <adomian/solvers/ode/options.hpp>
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

  // Gives up early on an integration that would run into max_steps, if it can say why.
  status check_progress(T const& position, std::size_t steps, std::size_t max_steps) {
    if (steps % window != 0) return status::ok;
    bool const hopeless =
        T(1 - position) * static_cast<T>(window) > T(position - position_) * static_cast<T>(max_steps - steps);
    status const cause = often * rough_steps_ > window         ? status::sliding
                         : often * failed_iterations_ > window ? status::stiff
                                                               : status::ok;
    bool const again = hopeless && hopeless_;
    position_ = position, hopeless_ = hopeless, rough_steps_ = failed_iterations_ = 0;
    return again ? cause : status::ok;
  }

 private:
  // A blow-up is told by the growth of y since the steps were 2^24 times the shortest. Over such an approach to a
  // singularity, even a logarithm grows by more than an eighth.
  static constexpr int approach_levels = 24;
  static constexpr int least_growth = 8;

  static constexpr std::size_t window = 2048;  // steps between two looks: enough to hold many switches
  static constexpr std::size_t often = 16;     // a switch that is left behind has one rough step in about a hundred

  T size_before_{};
  T position_{};
  std::size_t rough_steps_ = 0, failed_iterations_ = 0;
  bool started_ = false, hopeless_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
