#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/solvers/ode/diagnosis.hpp>
#include <adomian/solvers/ode/marcher.hpp>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

// Sees f jump where it has no switch, as v / sqrt(v * v) and atan2 do. Short steps get a trajectory across, but nothing
// tells by how much a perturbed one is delayed.
template <class T>
class hidden_jumps {
 public:
  // The slope may change at the present point.
  void excuse() { arrival_unit_ = T{}; }

  // After each step: whether the leading slopes jump at its start, or at its end if no switch is there.
  template <class System>
  [[nodiscard]] bool found(marcher<T, System> const& path, bool at_switch) {
    longest_step_ = detail::larger<T>(longest_step_, path.taken * detail::absolute(path.unit()));
    bool const any = (arrival_unit_ != 0 && jumps(path, path.other(), arrival_unit_)) ||
                     (!at_switch && jumps(path, path.present(), path.unit()));
    arrival_unit_ = at_switch ? T{} : path.unit();
    return any;
  }

 private:
  // The gap must stand out from the defect of an ordinary step, at half its digits: beside the steepest slope so far,
  // and in what it would do to the state in the longest step so far.
  template <class System>
  bool jumps(marcher<T, System> const& path, T const* table, T const& arrival_unit) {
    using std::sqrt;
    T const share = sqrt(T(recent_error * path.control.mismatch));
    T widest{};
    for (std::size_t i = 0; i < path.expand.states(); i += expander<T, System>::parts) {
      T const arrived = table[path.arrival_row * path.stride() + i] / arrival_unit;
      T const gap = detail::absolute<T>(arrived - table[path.stride() + i] * path.inverse_unit());
      T const size = detail::larger(path.control.floor, detail::absolute(table[i]));
      steepest_ = detail::larger(steepest_, detail::absolute(arrived));
      if (gap * longest_step_ > share * size) widest = detail::larger(widest, gap);
    }
    return widest > share * steepest_;
  }

  T arrival_unit_{};  // of the slopes with which the last step arrived; zero if they do not count
  T longest_step_{};
  T steepest_{};
};

}  // namespace ADOMIAN_NAMESPACE::detail
