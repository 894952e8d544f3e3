#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/trace/switches.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// Finds the steps in which f may change abruptly between the nodes: a switch may have a root, or the argument of a
// saturating function may cross the range in which that function varies. Such a step is called rough, and is halved as
// far as the rounding of the time allows. The mesh must be graded after a switch in any case, so this costs little more
// than locating the root would.
template <class T>
class rough_step_detector {
 public:
  rough_step_detector(std::size_t switches, std::size_t saturating)
      : switches_(switches), indicators_(switches + saturating) {}

  // Returns whether the step is rough, given the switches and the saturating arguments at its nodes.
  bool inspect(basis<T> const& polynomials, std::span<node_array<T> const> values) {
    bool any = false;
    for (std::size_t i = 0; i < indicators_.size(); ++i) {
      node_array<T> const a = polynomials.coefficients(values[i]);
      T spread{};  // bounds the distance from the mean, since |P_k| <= 1
      for (std::size_t k = 1; k < nodes<T>; ++k) spread += detail::absolute(a[k]);
      if (detail::is_finite(indicators_[i].before)) {
        spread += detail::absolute<T>(basis<T>::at_start(a) - indicators_[i].before);
      }
      T const clearance = detail::absolute(a[0]) - spread;
      bool const smooth = i < switches_ ? clearance >= 0 : spread <= widest_spread + 2 * detail::larger(clearance, T{});
      indicators_[i].rough = !smooth;
      any = any || !smooth;
    }
    return any;
  }

  // Whether the inspected step may be taken, if it could still be halved `spare_levels` times.
  [[nodiscard]] bool permits(int spare_levels) const {
    for (indicator const& each : indicators_) {
      if (each.rough && spare_levels > each.relaxed_levels) return false;
    }
    return true;
  }

  // Whether the inspected step or a recent one is rough.
  [[nodiscard]] bool is_near_switch() const {
    for (indicator const& each : indicators_) {
      if (each.rough || each.relaxed_levels != 0) return true;
    }
    return false;
  }

  void accept(std::span<node_array<T> const> values) {
    for (std::size_t i = 0; i < indicators_.size(); ++i) {
      indicator& each = indicators_[i];
      each.before = values[i].back();
      each.relaxed_levels = each.rough ? each.relaxed_levels + 1 : each.relaxed_levels / 2;
    }
  }

 private:
  // The most that a saturating argument near zero may vary over a smooth step. Each of its extrema is within a
  // hundredth of its range from the value at some node, so the nodes then see the function change.
  static constexpr int widest_spread = 4 * saturation;

  // A switch or a saturating argument.
  struct indicator {
    T before{};  // the value at the end of the last step
    // The levels above the finest at which a rough step is accepted. A switch that stays rough is zero to within
    // rounding, so each rough step allows the next to be twice as long.
    std::int64_t relaxed_levels = 0;
    bool rough = false;
  };

  std::size_t switches_;
  std::vector<indicator> indicators_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
