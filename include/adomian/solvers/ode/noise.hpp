#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cstddef>

// What the rounding of t and y does to the columns of a trajectory, found by moving them.
namespace ADOMIAN_NAMESPACE::detail {

// How much each column's value and slope change when t and y move by a rounding error.
template <class T>
struct noise {
  T* value;
  T* slope;
};

template <class T, class System>
ADOMIAN_COLD void add_noise(trajectory<T, System>& path, noise<T> sum, T const* table, T const& at, T const& shift) {
  T* const moved = path.spare();
  auto const add = [&](T& to, std::size_t cell) {
    if (T const change = moved[cell] - table[cell]; is_finite(change)) to += detail::absolute(change);
  };
  for (bool const alternate : {false, true}) {
    for (std::size_t i = 0; i < path.expand.states(); ++i) {
      moved[i] = table[i] + table[i] * (alternate && i % 2 == 0 ? T(-shift) : shift);
    }
    path.expand_at(moved, T(at + at * shift), 1);
    for (std::size_t i = 0; i < path.expand.columns(); ++i) add(sum.value[i], i), add(sum.slope[i], path.stride() + i);
  }
}

// How far a number may be from the one meant, relative to its size, after the few roundings of a step.
template <class T>
T rounding_shift() {
  return 4 * limits_of<T>::epsilon();
}

// It is valid until the next call.
template <class T, class System>
noise<T> present_noise(trajectory<T, System>& path, T const& shift = rounding_shift<T>()) {
  noise<T> const sum{path.spare() + 3 * path.stride(), path.spare() + 4 * path.stride()};
  std::fill_n(sum.value, 2 * path.stride(), T{});
  detail::add_noise(path, sum, path.present(), path.time.sum, shift);
  return sum;
}

// For each event and switch, the distance from zero within which it is at a root: what an ulp or two in t and y change
// it by, or what is left of a root that has been landed on. It is scaled down from a larger shift, so that a jump
// nearby counts for little.
template <class T, class System>
ADOMIAN_COLD T const* present_blur(trajectory<T, System>& path) {
  T const& coarse = path.control.coarse;
  T* const blur = detail::present_noise(path, coarse).value;
  for (std::size_t i = path.expand.states(); i < path.expand.columns(); ++i) {
    T const& slope = path.present()[path.stride() + i];
    blur[i] *= coarse;  // the square root of ε
    if (is_finite(slope)) blur[i] += detail::absolute(slope) * path.shortest() * coarse;
  }
  return blur;
}

}  // namespace ADOMIAN_NAMESPACE::detail
