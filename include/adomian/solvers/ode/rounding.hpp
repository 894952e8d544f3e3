#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>

// What the rounding of t and y does to the columns of a trajectory, found by perturbing them. The results lie in the
// last two scratch rows, and are valid until the next call.
namespace ADOMIAN_NAMESPACE::detail {

// How much the value and the slope of each column change.
template <class T>
struct rounding_noise {
  T* value;
  T* slope;
};

// How far a number may be from the exact one, relative to its size, after the few roundings of a step.
template <class T>
T step_rounding() {
  return 4 * limits_of<T>::epsilon();
}

// Adds the noise at the point of a table, for relative perturbations of the given size. These have equal signs once and
// alternating signs once, so that neither the sum nor the difference of two neighbouring columns hides them.
template <class T>
ADOMIAN_COLD void add_noise(trajectory<T> const& path, rounding_noise<T> sum, T const* table, T const& t,
                            T const& size) {
  T* const perturbed = path.scratch();
  auto const add = [&](T& to, std::size_t cell) {
    if (T const change = perturbed[cell] - table[cell]; is_finite(change)) to += detail::absolute(change);
  };
  for (bool const alternate : {false, true}) {
    for (std::size_t i = 0; i < path.states(); ++i) {
      perturbed[i] = table[i] + table[i] * (alternate && i % 2 == 0 ? T(-size) : size);
    }
    path.expand(perturbed, T(t + t * size), 1);
    for (std::size_t i = 0; i < path.controlled_columns(); ++i) {
      add(sum.value[i], i);
      add(sum.slope[i], path.stride() + i);
    }
  }
}

template <class T>
ADOMIAN_COLD rounding_noise<T> current_noise(trajectory<T> const& path, T const& size = step_rounding<T>()) {
  rounding_noise<T> const sum{path.scratch(scratch_rows - 2), path.scratch(scratch_rows - 1)};
  for (std::size_t i = 0; i < path.stride(); ++i) sum.value[i] = sum.slope[i] = T{};
  detail::add_noise(path, sum, path.current(), path.time(), size);
  return sum;
}

// For the column of each event function and switch, the distance from zero within which it counts as being at a root.
// That is what an error of one epsilon in t and y changes it by. It is measured with an error of √ε and scaled down by
// √ε, so that a jump nearby counts for little. The second term is what refining a root leaves of it.
template <class T>
ADOMIAN_COLD T const* root_tolerances(trajectory<T> const& path) {
  T const& sqrt_epsilon = path.control.sqrt_epsilon;
  T* const tolerance = detail::current_noise(path, sqrt_epsilon).value;
  for (std::size_t i = path.states(); i < path.controlled_columns(); ++i) {
    T const& slope = path.at(1, i);
    tolerance[i] *= sqrt_epsilon;
    if (is_finite(slope)) tolerance[i] += detail::absolute(slope) * path.minimum_step() * sqrt_epsilon;
  }
  return tolerance;
}

}  // namespace ADOMIAN_NAMESPACE::detail
