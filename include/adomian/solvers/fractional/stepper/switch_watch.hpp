#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/trace/switches.hpp>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// Finds the steps in which f may do something between the nodes: a switch may have a root, or a function that saturates
// may pass through the range in which it does not. Such a step is *rough*, and is halved as far as the time allows.
// A graded mesh has to follow a switch in any case, so that costs little more than finding the root would.
template <class T>
class switch_watch {
 public:
  switch_watch(std::size_t switches, std::size_t watched) : switches_(switches), columns_(switches + watched) {}

  // Returns whether the step is rough.
  bool inspect(basis<T> const& on, std::span<row<T> const> values) {
    bool any = false;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      row<T> const a = on.coefficients(values[i]);
      T spread{};  // bounds the distance from the mean, since |P_k| <= 1
      for (std::size_t k = 1; k < nodes<T>; ++k) spread += detail::absolute(a[k]);
      if (detail::is_finite(columns_[i].before))
        spread += detail::absolute<T>(basis<T>::at_start(a) - columns_[i].before);
      T const clearance = detail::absolute(a[0]) - spread;
      bool const smooth = i < switches_ ? clearance >= 0 : spread <= widest + 2 * detail::larger(clearance, T{});
      any |= columns_[i].rough = !smooth;
    }
    return any;
  }

  // Whether the step that was inspected may be taken, so many levels above the finest.
  [[nodiscard]] bool permits(int levels) const {
    return std::ranges::all_of(columns_, [&](column const& each) { return !each.rough || levels <= each.haste; });
  }

  // Whether that step or the one before it is rough.
  [[nodiscard]] bool is_near() const {
    return std::ranges::any_of(columns_, [](column const& each) { return each.rough || each.haste != 0; });
  }

  // Goes on from the last node.
  void pass(std::span<row<T> const> values) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      column& each = columns_[i];
      each.before = values[i].back();
      each.haste = each.rough ? each.haste + 1 : each.haste / 2;
    }
  }

 private:
  // A turning point of the argument is within a hundredth of its range from the value at some node.
  static constexpr int widest = 4 * saturation;

  // A switch that stays rough is lost in rounding, and its steps may double until they are out of that.
  struct column {
    T before{};
    std::int64_t haste = 0;
    bool rough = false;
  };

  std::size_t switches_;
  std::vector<column> columns_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
