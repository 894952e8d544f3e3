#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <cstddef>

// Measures how fast an integration advances, so that a solver can give up early on one that would run into max_steps.
namespace ADOMIAN_NAMESPACE::detail {

// What a run of consecutive steps has achieved.
template <class T>
struct progress {
  std::size_t steps;
  T distance;
  T mean_step;
  T previous_mean_step;  // in the window before, or zero if this is the first

  // Whether steps of the present mean length would run out before they have covered the remaining distance.
  [[nodiscard]] bool too_slow(T const& remaining, std::size_t steps_left) const {
    return remaining > mean_step * static_cast<T>(steps_left);
  }
};

// Cuts an integration into windows of steps. Steps are counted from the start of the integration.
template <class T>
class progress_window {
 public:
  progress_window() = default;
  explicit progress_window(T const& start) : first_position_(start) {}

  [[nodiscard]] std::size_t first_step() const { return first_step_; }

  // Ends the present window, which must hold at least one step, and begins the next.
  progress<T> close(T const& position, std::size_t steps) {
    std::size_t const count = steps - first_step_;
    T const distance = detail::absolute<T>(position - first_position_);
    progress<T> const result{count, distance, T(distance / static_cast<T>(count)), mean_step_};
    first_position_ = position;
    first_step_ = steps;
    mean_step_ = result.mean_step;
    return result;
  }

 private:
  T first_position_{};
  std::size_t first_step_ = 0;
  T mean_step_{};
};

}  // namespace ADOMIAN_NAMESPACE::detail
