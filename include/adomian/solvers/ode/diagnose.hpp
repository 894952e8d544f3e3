#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/progress.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/step_plan.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

// The spectral radius of ∂f/∂y in inverse units, by the power method on finite differences.
template <class T>
ADOMIAN_COLD T spectral_radius(trajectory<T> const& path) {
  using std::sqrt;
  constexpr int rounds = 12;  // an eigenvalue of half the size falls behind by 2^12
  T const& sqrt_epsilon = path.control.sqrt_epsilon;
  T const shift = sqrt_epsilon * T(sqrt(sqrt_epsilon));  // smaller than usual, since a stiff f may bend sharply
  T* const moved = path.scratch();
  T* const direction = path.scratch(scratch_rows - 2);
  auto const size = [&](std::size_t i) {
    return detail::larger<T>(path.control.threshold + detail::absolute(path.at(0, i)), limits_of<T>::min());
  };
  // The first direction is irregular, so that it is unlikely to be an eigenvector.
  for (std::size_t i = 0; i < path.states(); ++i) direction[i] = T(static_cast<int>(i * i % 7) - 2) / 4;
  T growth[2] = {};  // in the last two rounds, since that of a complex pair of eigenvalues alternates
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < path.states(); ++i) moved[i] = path.at(0, i) + shift * size(i) * direction[i];
    path.expand(moved, path.time(), 1);
    T largest{};
    for (std::size_t i = 0; i < path.states(); ++i) {
      direction[i] = T(path.scratch(1)[i] - path.at(1, i)) / T(shift * size(i));
      largest = detail::larger(largest, detail::absolute(direction[i]));
    }
    if (!(largest > 0)) return T{};
    for (std::size_t i = 0; i < path.states(); ++i) direction[i] /= largest;
    growth[round % 2] = largest;
  }
  return sqrt(T(growth[0] * growth[1]));
}

// The stage that says why steps cannot go on. It keeps the evidence of sliding, stiffness and blow-up, and says which
// of them holds.
template <class T>
class failure_monitor {
 public:
  // The steps between two reviews. They take a few milliseconds for a small system, and average over a transient.
  static constexpr std::size_t window_length = 8192;

  // A step that gets away from a switch or a reversal resets these signs of sliding. Fast steps are not recorded, so
  // they wait until a general step has done that.
  [[nodiscard]] ADOMIAN_INLINE bool allows_fast_step() const {
    return steps_at_switch_ == 0 && !stalled_ && !reversed_;
  }

  void forget() {
    steps_at_switch_ = reversals_ = 0;
    last_reversal_ = T{};
    stalled_ = reversed_ = false;
  }

  // At a new initial state.
  void restart(trajectory<T> const& path) {
    initial_size_ = T{};
    for (std::size_t i = 0; i < path.states(); ++i) {
      initial_size_ = detail::larger(initial_size_, detail::absolute(path.at(0, i)));
    }
  }

  // At the start of a call that steps until a target. Its steps are counted from here.
  void begin_call(T const& time) {
    window_ = progress_window<T>(time);
    chattering_steps_ = 0;
    limited_by_stability_ = false;
  }

  [[nodiscard]] ADOMIAN_INLINE std::size_t next_review() const { return window_.first_step() + window_length; }

  // Before the step is committed.
  void record(trajectory<T> const& path, step_plan<T> const& step) {
    steps_at_switch_ = step.stays_at_switch ? steps_at_switch_ + 1 : 0;
    chattering_steps_ += step.chatters ? 1 : 0;
    reversed_ = step.reversal.has_value();
    if (!reversed_) return;
    T const since = detail::absolute<T>(T(path.time() - last_reversal_) * path.point.inverse_unit);
    bool const same_place =
        since * step.reversal->jump <= standstill * path.control.allowed_error(step.reversal->size) ||
        since <= standstill * path.minimum_step();
    reversals_ = same_place ? reversals_ + 1 : 0;
    reversal_interval_ = since * detail::absolute(path.unit());
    last_reversal_ = path.time();
  }

  // Whether the solution slides: f points at a surface from both sides, so that the steps never get away from it. There
  // are three signs of that. Steps stay at a switch. Where the surface has no switch, the slope reverses again and
  // again at one place, too often to go the rest of the way; an oscillation that has died away reverses too, but
  // rarely. Or a review has found the integration stalled.
  [[nodiscard]] bool slides(T const& remaining_time) const {
    return steps_at_switch_ >= max_steps_at_switch ||
           (reversed_ && reversals_ > max_reversals && remaining_time > max_reversals_ahead * reversal_interval_) ||
           stalled_;
  }

  // Why no step is possible, given what went wrong with the series. It is a blow-up if some component has outgrown the
  // initial state and is still moving outwards fast: it overflows, or it gains a thousandth within a minimum step.
  [[nodiscard]] ADOMIAN_COLD status explain(trajectory<T> const& path, status cause) const {
    using limits = limits_of<T>;
    constexpr int minimum_steps_to_gain_one = 1000;
    T const outgrown = 2 * initial_size_ + 1;  // twice the start, and clear of a start at zero
    for (std::size_t i = 0; i < path.states(); ++i) {
      T const& y = path.at(0, i);
      T const outwards = path.at(1, i) * T(sign_of(y));
      bool const fast = cause == status::not_finite ? detail::absolute(y) > limits::max() * limits::epsilon()
                                                    : outwards * path.minimum_step() * minimum_steps_to_gain_one > 1;
      if (detail::absolute(y) > outgrown && outwards > 0 && fast) return status::blow_up;
    }
    return cause;
  }

  // Ends a window of steps, and looks for the reason if the steps that are left will not cover the remaining time.
  // Returns whether the problem is stiff, which takes two windows in a row whose steps are limited by stability.
  ADOMIAN_COLD bool review(trajectory<T> const& path, T const& remaining_time, std::size_t steps,
                           std::size_t steps_left) {
    progress<T> const made = window_.close(path.time(), steps);
    T const unit = detail::absolute(path.unit());
    bool const chatters =
        steps_per_chatter * chattering_steps_ > made.steps && made.mean_step < made.previous_mean_step;
    bool const has_trend = made.previous_mean_step > 0;
    bool const will_run_out = has_trend && steps_needed(made, remaining_time, chatters) > static_cast<T>(steps_left);
    // A transient in the first window makes the steps seem to grow, so stability is tested without the trend too.
    bool const slow = will_run_out || (has_trend && made.too_slow(remaining_time, steps_left));
    bool const limited_by_stability = slow && detail::spectral_radius(path) * made.mean_step * orders_per_radius >
                                                  unit * static_cast<T>(std::size_t{path.control.order});
    bool const limited_by_max_step = !(2 * made.mean_step < path.control.max_step);
    bool const stiff = will_run_out && limited_by_stability && limited_by_stability_;
    stalled_ =
        will_run_out && !stiff &&
        (chatters || (!limited_by_stability && !limited_by_max_step && stands_still(path, made.mean_step / unit)));
    limited_by_stability_ = limited_by_stability;
    chattering_steps_ = 0;
    return stiff;
  }

 private:
  // Even where many switches meet, they are passed in fewer steps than this.
  static constexpr int max_steps_at_switch = 64;

  // Reversals in a row at one place, and those still to come at the present rate. Fewer are simply stepped through.
  static constexpr int max_reversals = 16;
  static constexpr int max_reversals_ahead = 4096;

  // A motion of this many tolerances is no progress. One step may err by `order` of them, and a few steps lie between
  // two reversals.
  static constexpr int standstill = 1024;

  // From one chattering step to the next there are at most this many steps.
  static constexpr std::size_t steps_per_chatter = 8;

  // A step of Taylor's method is stable up to |λ| h = order / e + 1.4, and accurate to well under half of that. So if
  // |λ| h exceeds the order over this number, it is stability that limits the step.
  static constexpr int orders_per_radius = 4;

  // Whether a step of h units moves no component by more than the error of a few steps.
  static bool stands_still(trajectory<T> const& path, T const& h) {
    for (std::size_t i = 0; i < path.states(); ++i) {
      if (detail::absolute(path.at(1, i)) * h > standstill * path.control.allowed_error(path.at(0, i))) return false;
    }
    return true;
  }

  // The steps for the remaining time. Steps that have grown are taken to go on growing linearly with time. Those of a
  // chatter are taken to go on shrinking exponentially, and any others to stay as they are.
  static T steps_needed(progress<T> const& made, T const& remaining_time, bool chatters) {
    using std::exp, std::log;
    T const& step = made.mean_step;
    if (!(step > 0)) return limits_of<T>::max();
    if (chatters) {
      constexpr int largest_exponent = 64;  // e^64 steps are more than any limit
      T const rate = T(log(T(made.previous_mean_step / step))) / made.distance;
      return T(T(exp(detail::smaller<T>(rate * remaining_time, largest_exponent))) - 1) / T(rate * step);
    }
    if (!(step > made.previous_mean_step)) return remaining_time / step;
    T const growth = T(step - made.previous_mean_step) / made.distance;
    T const ratio = 1 + growth * remaining_time / step;
    // This is the integral of 1 / step. Where the step does not even double, the last one gives it to within a third.
    return ratio > 2 ? T(T(log(ratio)) / growth) : T(remaining_time / step / ratio);
  }

  T initial_size_{};

  int steps_at_switch_ = 0;  // in a row

  bool reversed_ = false;  // the last step ended with a reversal of the slope
  int reversals_ = 0;      // in a row at one place
  T last_reversal_{};      // its time
  T reversal_interval_{};  // the time between the last two

  progress_window<T> window_;
  std::size_t chattering_steps_ = 0;   // in this window
  bool limited_by_stability_ = false;  // in the last window
  bool stalled_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail
