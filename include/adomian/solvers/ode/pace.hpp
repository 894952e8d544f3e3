#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/diagnosis.hpp>
#include <adomian/solvers/ode/marcher.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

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
    bool const chatters = steps_per_swing * (path.stops.chatter - chatter_) > steps - steps_ && step < step_;
    bool const hopeless =
        step_ > 0 && steps < max_steps && needed(way * unit, step, span, chatters) > static_cast<T>(max_steps - steps);
    // The first look at stability goes by the present step, since a transient in the first window passes for growth.
    bool const slow =
        hopeless || (step_ > 0 && steps < max_steps && way * unit > step * static_cast<T>(max_steps - steps));
    bool const unstable = slow && detail::spectral_radius(path) * step * orders_per_radius >
                                      unit * static_cast<T>(std::size_t{path.control.order});
    bool const again = hopeless && unstable && unstable_;
    bool const capped = !(2 * step < path.control.max_step);  // it is max_step that keeps the steps short
    bool const stuck = hopeless && !unstable && !capped && detail::stands_still<T>(path, step / unit);
    time_ = path.time.sum, step_ = step, steps_ = steps, chatter_ = path.stops.chatter, unstable_ = unstable;
    return again ? status::stiff : stuck || (hopeless && chatters) ? status::sliding : status::ok;
  }

 private:
  // A swing across a switch takes a few steps, and no more than this.
  static constexpr std::size_t steps_per_swing = 8;

  // A step of Taylor's method is stable up to |λ| h = order / e + 1.4, and accurate to well under half of that. So
  // beyond the order over this, it is stability that holds the step.
  static constexpr int orders_per_radius = 4;

  // The steps for the rest of the way, if they go on growing with time as they have since the last look. Only those of
  // a chatter are expected to go on shrinking, by the same factor in each span.
  [[nodiscard]] T needed(T const& way, T const& step, T const& span, bool chatters) const {
    using std::exp, std::log;
    if (!(step > 0)) return limits_of<T>::max();
    if (chatters) {
      constexpr int endless = 64;  // e^64 steps
      T const rate = T(log(T(step_ / step))) / span;
      return T(T(exp(detail::smaller<T>(rate * way, endless))) - 1) / T(rate * step);
    }
    if (!(step > step_)) return way / step;
    T const growth = T(step - step_) / span;
    T const ratio = 1 + growth * way / step;
    // The integral of 1 / step. Where the step does not even double, the last one gives it to within a third.
    return ratio > 2 ? T(T(log(ratio)) / growth) : T(way / step / ratio);
  }

  T time_{};
  T step_{};
  std::size_t steps_ = 0;
  std::size_t chatter_ = 0;
  bool unstable_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail
