#pragma once

#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/step_equations.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// Why an integration cannot go on, or should not.
template <class T>
class trouble {
 public:
  // `room` is the number of levels above the finest.
  void note_step(T const& size, int room, bool rough) {
    if (room >= approach || !started_) size_before_ = size;
    started_ = true;
    rough_ += rough ? 1 : 0;
  }

  void note_rejection(iteration outcome) { unsolved_ += outcome == iteration::converged ? 0 : 1; }

  // No step holds from a state of this size.
  [[nodiscard]] status diagnose(T const& size, iteration outcome, bool rough) const {
    using std::sqrt;
    bool const overflows = outcome == iteration::not_finite && size > sqrt(limits_of<T>::max());
    if (started_ && (overflows || size - size_before_ > size / least_growth)) return status::blow_up;
    if (outcome == iteration::not_finite) return status::not_finite;
    return rough && outcome == iteration::too_slow ? status::sliding : status::step_underflow;
  }

  // Gives up early on an integration that would run into max_steps, if it can say why.
  status judge_pace(T const& place, std::size_t steps, std::size_t max_steps) {
    if (steps % window != 0) return status::ok;
    bool const hopeless = T(1 - place) * static_cast<T>(window) > T(place - place_) * static_cast<T>(max_steps - steps);
    status const cause = often * rough_ > window      ? status::sliding
                         : often * unsolved_ > window ? status::stiff
                                                      : status::ok;
    bool const again = hopeless && hopeless_;
    place_ = place, hopeless_ = hopeless, rough_ = unsolved_ = 0;
    return again ? cause : status::ok;
  }

 private:
  // Over the last 2^24 in the distance to a pole, even a logarithm grows by more than an eighth.
  static constexpr int approach = 24;
  static constexpr int least_growth = 8;

  static constexpr std::size_t window = 2048;  // steps between two looks: enough to hold many switches
  static constexpr std::size_t often = 16;     // a switch that is left behind has one rough step in about a hundred

  T size_before_{};
  T place_{};
  std::size_t rough_ = 0, unsolved_ = 0;
  bool started_ = false, hopeless_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
