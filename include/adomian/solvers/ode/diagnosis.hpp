#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>

// Why a trajectory cannot go on.
namespace ADOMIAN_NAMESPACE::detail {

// An error that the last few steps may have left, in tolerances.
inline constexpr int recent_error = 64;

// It is a blow-up if some component has outgrown the initial state, and is still moving outwards at a fair pace: it
// overflows, or gains a thousandth in a step that is lost in the rounding of the time.
template <class T, class System>
ADOMIAN_COLD bool blows_up(trajectory<T, System> const& path, T const& initial_size, status otherwise) {
  using limits = limits_of<T>;
  constexpr int steps_to_gain_one = 1000;   // of the shortest
  T const outgrown = 2 * initial_size + 1;  // twice the start, and clear of a start at zero
  for (std::size_t i = 0; i < path.expand.states(); ++i) {
    T const& y = path.present()[i];
    T const outwards = path.present()[path.stride() + i] * T(sign_of(y));
    bool const pace = otherwise == status::not_finite ? detail::absolute(y) > limits::max() * limits::epsilon()
                                                      : outwards * path.shortest() * steps_to_gain_one > 1;
    if (detail::absolute(y) > outgrown && outwards > 0 && pace) return true;
  }
  return false;
}

// Whether the last step, of h units, has brought the state to where f has no value within the tolerance of it.
template <class T, class System>
ADOMIAN_COLD bool at_edge_of_domain(trajectory<T, System>& path, T const& h) {
  T const* const now = path.present();
  T const* const before = path.other();
  T* const moved = path.spare();
  for (int const side : {-1, 1}) {
    for (std::size_t i = 0; i < path.expand.states(); ++i) {
      T const motion = detail::absolute<T>(now[i] - before[i]) + detail::absolute(before[path.stride() + i]) * h;
      moved[i] = now[i] + T(side * recent_error) * detail::smaller(motion, path.control.allowed_error(now[i]));
    }
    path.expand_at(moved, path.time.sum, 1);
    for (std::size_t i = 0; i < path.expand.states(); ++i) {
      T const& slope = moved[path.stride() + i];
      if (slope != slope && is_finite(now[path.stride() + i])) return true;
    }
  }
  return false;
}

// Whether a step of h units moves no component by more than the error of a few steps.
template <class T, class System>
ADOMIAN_COLD bool stands_still(trajectory<T, System> const& path, T const& h) {
  T const* const now = path.present();
  for (std::size_t i = 0; i < path.expand.states(); ++i) {
    if (detail::absolute(now[path.stride() + i]) * h > standstill * path.control.allowed_error(now[i])) return false;
  }
  return true;
}

// The spectral radius of ∂f/∂y in inverse units, by the power method on differences.
template <class T, class System>
ADOMIAN_COLD T spectral_radius(trajectory<T, System>& path) {
  using std::sqrt;
  constexpr int rounds = 12;  // an eigenvalue of half the size falls behind by 2^12
  T const shift = path.control.coarse * T(sqrt(path.control.coarse));  // small, since a stiff f may bend sharply
  T const* const now = path.present();
  T* const moved = path.spare();
  T* const direction = path.spare() + 3 * path.stride();
  std::size_t const states = path.expand.states();
  auto const size = [&](std::size_t i) {
    return detail::larger<T>(path.control.floor + detail::absolute(now[i]), limits_of<T>::min());
  };
  for (std::size_t i = 0; i < states; ++i) direction[i] = T(static_cast<int>(i * i % 7) - 2) / 4;  // no pattern
  T growth[2] = {};  // of the last two rounds, since that of a complex pair alternates
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < states; ++i) moved[i] = now[i] + shift * size(i) * direction[i];
    path.expand_at(moved, path.time.sum, 1);
    T largest{};
    for (std::size_t i = 0; i < states; ++i) {
      direction[i] = T(moved[path.stride() + i] - now[path.stride() + i]) / T(shift * size(i));
      largest = detail::larger(largest, detail::absolute(direction[i]));
    }
    if (!(largest > 0)) return T{};
    for (std::size_t i = 0; i < states; ++i) direction[i] /= largest;
    growth[round % 2] = largest;
  }
  return sqrt(T(growth[0] * growth[1]));
}

}  // namespace ADOMIAN_NAMESPACE::detail
