#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

// Sees a trial end with a slope against the one with which it arrived. So a series goes on past a zero of a square root
// into the other branch, and so a step crosses a jump of f that has no switch, such as that of v / sqrt(v * v).
template <class T>
class turn_watch {
 public:
  bool turned = false;  // the last step did

  // It has turned again and again without getting further from one place than a step's error, and too often to go the
  // rest of the way. A swing that has died away below the tolerance turns too, but at leisure.
  [[nodiscard]] bool sliding(T const& way) const { return count_ > most_turns && way > most_turns_ahead * interval_; }

  template <class System>
  ADOMIAN_COLD void look(trajectory<T, System> const& path, T const& h) {
    T const* const end = path.other();
    turned = false;
    for (std::size_t i = 0; i < path.expand.states() && !turned; ++i) {
      T const& arrived = end[path.arrival_row * path.stride() + i];
      T const& leaves = end[path.stride() + i];
      T const jump = detail::absolute<T>(arrived - leaves);
      T const size = detail::absolute(end[i]);
      turned = sign_of(arrived) * sign_of(leaves) < 0 && jump * h > path.control.mismatch * size;
      if (!turned) continue;
      T const since = detail::absolute<T>(T(path.time.sum - last_) * path.inverse_unit());
      bool const again =
          since * jump <= standstill * path.control.allowed_error(size) || since <= standstill * path.shortest();
      count_ = again ? count_ + 1 : 0;
      interval_ = since * detail::absolute(path.unit()), last_ = path.time.sum;
    }
  }

 private:
  static constexpr int most_turns = 16;          // in a row at one place
  static constexpr int most_turns_ahead = 4096;  // at the present rate; fewer are simply stepped through

  T last_{}, interval_{};
  int count_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
