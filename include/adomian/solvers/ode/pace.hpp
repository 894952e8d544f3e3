#pragma once

#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/diagnosis.hpp>
#include <adomian/solvers/ode/marcher.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>

namespace adomian::detail {

// Gives up early on an integration that would run into max_steps, if it can say why.
template <class T>
class pace {
 public:
  // The steps between two looks. A few milliseconds for a small system, and enough to average over a transient.
  static constexpr std::size_t window = 8192;

  pace() = default;
  explicit pace(T const& start) : time_(start) {}

  [[nodiscard]] ADOMIAN_INLINE bool is_due(std::size_t steps) const { return steps >= steps_ + window; }
  [[nodiscard]] std::size_t next_look() const { return steps_ + window; }

  // `way` is what is left to go, in units.
  template <class System>
  ADOMIAN_COLD status judge(marcher<T, System>& path, T const& way, std::size_t steps, std::size_t max_steps) {
    T const unit = detail::absolute(path.unit());
    T const span = detail::absolute<T>(path.time.sum - time_);
    T const step = span / static_cast<T>(steps - steps_);
    bool const hopeless =
        step_ > 0 && steps < max_steps && needed(way * unit, step, span) > static_cast<T>(max_steps - steps);
    bool const switching = 2 * (path.stops.count - switches_) > steps - steps_ && step * 8 < step_ * 7;
    // A step of Taylor's method is stable up to |λ| h = order / e + 1.4, and accurate to well under half of that.
    bool const unstable =
        hopeless && detail::spectral_radius(path) * step * 4 > unit * static_cast<T>(std::size_t{path.control.order});
    bool const again = unstable && unstable_;
    time_ = path.time.sum, step_ = step, steps_ = steps, switches_ = path.stops.count, unstable_ = unstable;
    return again ? status::stiff : hopeless && switching ? status::sliding : status::ok;
  }

 private:
  // The steps for the rest of the way, if they go on growing with time as they have since the last look.
  [[nodiscard]] T needed(T const& way, T const& step, T const& span) const {
    using std::log;
    if (!(step > step_)) return step > 0 ? T(way / step) : limits_of<T>::max();
    T const growth = T(step - step_) / span;
    T const ratio = 1 + growth * way / step;
    return ratio > 2 ? T(T(log(ratio)) / growth) : T(way / step / ratio);
  }

  T time_{};
  T step_{};
  std::size_t steps_ = 0;
  std::size_t switches_ = 0;
  bool unstable_ = false;
};

}  // namespace adomian::detail
