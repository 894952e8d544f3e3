#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <algorithm>
#include <cstddef>
#include <limits>

// The slow checks of a trial step of one trajectory, for when the quick one fails or is not enough.
namespace adomian::detail {

// How much each column's value and slope change when t and y move by a rounding error.
template <class T>
struct noise {
  T* value;
  T* slope;
};

template <class T, class System>
void add_noise(trajectory<T, System>& path, noise<T> sum, T const* table, T const& at) {
  T const shift = 4 * std::numeric_limits<T>::epsilon();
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

// It is valid until the next call.
template <class T, class System>
noise<T> present_noise(trajectory<T, System>& path) {
  noise<T> const sum{path.spare() + 3 * path.stride(), path.spare() + 4 * path.stride()};
  std::fill_n(sum.value, 2 * path.stride(), T{});
  detail::add_noise(path, sum, path.present(), path.time.sum);
  return sum;
}

// Whether the trial holds in its first columns, given the noise at both ends.
template <class T, class System>
[[gnu::noinline]] bool holds_to_rounding(trajectory<T, System>& path, T const& h, T const& at, std::size_t columns) {
  if (path.trial_holds(h)) return true;
  noise<T> const sum = detail::present_noise(path);
  detail::add_noise(path, sum, path.other(), at);
  for (std::size_t i = 0; i < columns; ++i) {
    if (!(path.excess(i, h, sum.value[i], sum.slope[i]) <= 0)) return false;
  }
  return true;
}

// The defect at points that no simple period lines up with.
template <class T, class System>
bool holds_inside(trajectory<T, System>& path, T const& h) {
  constexpr int points = 16;
  for (int i = 0; i < points; ++i) {
    T const part = h * T(T(T(i) + T(618) / 1000) / points);
    T const at = path.time.plus(part * path.unit()).sum;
    path.try_step(part, at, 1);
    if (!detail::holds_to_rounding(path, part, at, path.expand.columns())) return false;
  }
  return true;
}

}  // namespace adomian::detail
