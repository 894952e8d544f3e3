#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// The range is scaled to [0, 1]. A step has the length 2^-level, and starts at a multiple of that. So the place is
// exact, and the last step ends at 1.
template <class T>
class dyadic_time {
 public:
  T place{};

  dyadic_time(T const& from, T const& to, T const& max_step) : from_(from), to_(to), range_(to - from) {
    while (coarsest_ < deepest() && length(coarsest_) * range_ > max_step) ++coarsest_;
    level_ = std::max(coarsest_, first_level);
  }

  [[nodiscard]] int level() const { return level_; }
  [[nodiscard]] T length() const { return length(level_); }
  [[nodiscard]] T range() const { return range_; }
  [[nodiscard]] bool finished() const { return place == 1; }
  [[nodiscard]] T time(T const& at) const { return at == 1 ? to_ : detail::smaller<T>(from_ + at * range_, to_); }
  [[nodiscard]] T place_of(T const& t) const { return T(t - from_) / range_; }

  // The level at which a step is 2 to 4 ulps of the place.
  [[nodiscard]] int finest() const {
    return place == 0 ? deepest() : std::min(precision_bits<T>() - 2 + fractional_ode::level_of(place), deepest());
  }

  // At least an ulp of the time in this step.
  [[nodiscard]] T rounding() const {
    T const end = time(T(place + length()));
    return limits_of<T>::epsilon() * detail::larger<T>(detail::absolute(end), end - from_);
  }

  // The last is just inside the step, so that a switch at a round time falls between two steps.
  [[nodiscard]] row<T> times(row<T> const& places) const {
    T const h = length();
    T const last = detail::larger<T>(time(T(place + h)) - rounding(), time(place));
    row<T> result;
    for (std::size_t i = 0; i < nodes<T>; ++i) result[i] = detail::smaller(time(T(place + places[i] * h)), last);
    return result;
  }

  // Before its first node the first step is right only in the mean, so it should not hold an output.
  void stop_short_of(T const& t) {
    T const at = place_of(t);
    level_ = std::max(level_, at > 0 ? std::min(fractional_ode::level_of(at), deepest()) : deepest());
  }

  void shorten() {
    level_ = std::min(level_ + (place == 0 ? levels_at_start : 1), finest());
    wait_ = patience;
  }

  // Doubles the step wherever it can, but not soon after a rejection unless that is `safe`.
  void advance(bool safe) {
    using std::floor;
    place += length();
    T const pairs = place / length(level_ - 1);
    if (pairs != floor(pairs)) return;
    wait_ = std::max(wait_ - 1, 0);
    if (level_ > finest() || (level_ > coarsest_ && (wait_ == 0 || safe))) --level_;
  }

 private:
  // The start is nearly always singular, and a step costs no more than a rejection.
  static constexpr int first_level = 12;
  static constexpr int levels_at_start = 4;

  // Chances to double that go by after a rejection. It bounds the rejections by about one in six steps.
  static constexpr int patience = 3;

  // Near t = 0 the time has no rounding to stop at. Three times the precision brings in a source like t^(-2/3).
  static int deepest() { return 3 * precision_bits<T>(); }

  static T length(int level) {
    using std::ldexp;
    return ldexp(T(1), -level);
  }

  T from_, to_, range_;
  int coarsest_ = 0;
  int level_ = 0;
  int wait_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
