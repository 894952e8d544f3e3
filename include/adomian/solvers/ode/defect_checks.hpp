#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <algorithm>
#include <cstddef>

// The slow checks of a trial step of one trajectory, for when the quick one fails or is not enough.
namespace ADOMIAN_NAMESPACE::detail {

// trajectory::try_step, compiled once for all who are in no hurry.
template <class T, class System>
ADOMIAN_ONE_COPY void try_again(trajectory<T, System>& path, T const& h, T const& at, std::size_t order) {
  path.try_step(h, at, order);
}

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

// How far a number may be from the one meant, relative to its size.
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
  detail::try_again(path, part, at, 1);
  return detail::holds_to_rounding(path, part, at, path.expand.columns());
}

// The defect at points that no simple period lines up with: they are offset by the golden ratio.
template <class T, class System>
ADOMIAN_COLD bool holds_inside(trajectory<T, System>& path, T const& h) {
  constexpr int points = 16;
  for (int i = 0; i < points; ++i) {
    if (!detail::holds_at<T>(path, h * T(T(T(i) + T(618) / 1000) / points))) return false;
  }
  return true;
}

// Sees a trial end with a slope against the one with which it arrived. So a series goes on past a zero of a square root
// into the other branch, and so a step crosses a jump of f that has no switch, such as that of v / sqrt(v * v).
template <class T>
class turn_watch {
 public:
  bool turned = false;  // the last step did

  // It has turned again and again without getting further from one place than a step's error, and too often to go the
  // rest of the way. A swing that has died away below the tolerance turns too, but at leisure.
  [[nodiscard]] bool sliding(T const& way) const { return count_ > 16 && way > 4096 * interval_; }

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
  T last_{}, interval_{};
  int count_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
