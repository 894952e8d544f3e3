#pragma once

#include <adomian/solvers/ode/noise.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>

// The slow checks of a trial step of one trajectory, for when the quick one fails or is not enough.
namespace ADOMIAN_NAMESPACE::detail {

// trajectory::try_step, compiled once for all who are in no hurry.
template <class T, class System>
ADOMIAN_ONE_COPY void try_step_out_of_line(trajectory<T, System>& path, T const& h, T const& at, std::size_t order) {
  path.try_step(h, at, order);
}

// Whether the trial holds in its first columns, given the noise at both ends.
template <class T, class System>
ADOMIAN_COLD bool holds_to_rounding(trajectory<T, System>& path, T const& h, T const& at, std::size_t columns) {
  noise<T> sum{};
  for (std::size_t i = 0; i < columns;) {
    bool const known = sum.value != nullptr;
    if (path.excess(i, h, known ? sum.value[i] : T{}, known ? sum.slope[i] : T{}) <= 0) {
      ++i;
    } else if (known) {
      return false;
    } else {
      sum = detail::present_noise(path);
      detail::add_noise(path, sum, path.other(), at, rounding_shift<T>());
    }
  }
  return true;
}

// Whether a trial holds at a part of the step, or a little past it.
template <class T, class System>
ADOMIAN_COLD bool holds_at(trajectory<T, System>& path, T const& part) {
  T const at = path.time.plus(part * path.unit()).sum;
  detail::try_step_out_of_line(path, part, at, 1);
  return detail::holds_to_rounding(path, part, at, path.expand.columns());
}

// The defect at points that no simple period lines up with: they are offset by the golden ratio.
template <class T, class System>
ADOMIAN_COLD bool holds_inside(trajectory<T, System>& path, T const& h) {
  constexpr int points = 16;  // a pulse that is wider than this part of the step meets one
  T const golden = T(618) / 1000;
  for (int i = 0; i < points; ++i) {
    if (!detail::holds_at<T>(path, h * T(T(T(i) + golden) / points))) return false;
  }
  return true;
}

}  // namespace ADOMIAN_NAMESPACE::detail
