#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <optional>

namespace ADOMIAN_NAMESPACE::detail {

// Changes the unit of time until the coefficients are finite and the step is near one unit, or reaches the target.
// Returns the forecast, or nothing if there is no series in any unit.
template <class T, class System>
ADOMIAN_COLD std::optional<forecast<T>> rescale(trajectory<T, System>& path, T const& target) {
  constexpr int range = step_control<T>::range;
  constexpr int attempts = 200;  // each divides the unit by range², which takes a double through all its exponents
  T const original = path.unit();
  bool may_grow = true;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    T const reach = path.units_until(target);
    T factor = T(1) / (range * range);
    if (path.finite_rows(path.present(), path.control.order + 1, path.expand.columns())) {
      forecast<T> guess = path.next_step();
      bool const too_long = guess.h > range && reach > range && may_grow;
      if (guess.h * range > 1 && !too_long) {
        guess.h = detail::smaller(guess.h, T(range));
        return guess;
      }
      factor = detail::power_of_two_below(too_long ? detail::smaller(guess.h, reach) : guess.h);
    }
    may_grow = may_grow && factor > 1;
    if (is_tiny(T(path.unit() * factor))) break;
    path.set_unit(path.unit() * factor);
    path.expand_present();
  }
  path.set_unit(original);
  path.expand_present();
  return std::nullopt;
}

}  // namespace ADOMIAN_NAMESPACE::detail
