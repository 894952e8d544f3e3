#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/ode/defect_checks.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/roots.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

namespace adomian::detail {

// Takes one verified step of one trajectory, or says why it cannot.
template <class T, class System>
class marcher : public trajectory<T, System> {
  using base = trajectory<T, System>;
  using limits = std::numeric_limits<T>;

 public:
  using base::control, base::expand, base::time, base::present, base::other, base::stride, base::unit;

  T previous{};  // the last forecast that led to a good step, in units
  T taken{};     // the last step, in units
  T initial_size{};
  bool expanded = false;

  marcher(System const& system, std::size_t states, step_control<T> const& settings) : base(system, states, settings) {
    this->set_unit(T(1));
  }

  void restart(compensated<T> const& at, std::span<T const> y) {
    time = at;
    initial_size = T{};
    for (std::size_t i = 0; i < y.size(); ++i) {
      present()[expand.column_of(i)] = y[i];
      present()[base::low_row * stride() + i] = T{};
      initial_size = detail::larger(initial_size, detail::absolute(y[i]));
    }
    previous = T{};
    nudge_ = 1;
    lag_ = T{};
    rejected_ = false;
    expanded = false;
  }

  void expand_present() {
    this->expand_at(present(), time.sum, control.order);
    expanded = true;
  }

  // Makes the present expansion point towards the target. Afterwards, units_until(target) is zero only if it is
  // reached.
  ADOMIAN_INLINE status face(T const& target) {
    T const distance = this->units_until(target);
    return expanded && distance > 0 && distance <= limits::max() ? status::ok : turn(target);
  }

  // `shorten(h)` may end the step early, once the present expansion is final.
  template <class Shorten>
  ADOMIAN_INLINE status step(T const& target, Shorten const& shorten) {
    forecast<T> guess = this->next_step();
    bool const ordinary = guess.ordinary(previous);
    if (!ordinary) [[unlikely]] {
      if (!rescale(target, guess)) return failure(status::not_finite, T(1));
      guess.h = detail::smaller(guess.h, while_terms_fall(guess));
      if (rejected_) guess.h = detail::smaller<T>(guess.h, 2 * previous);
    }
    T const reach = this->units_until(target);
    T const longest = control.max_step * detail::absolute(this->inverse_unit());
    T h = detail::smaller(guess.h, longest);
    if (h < reach && h < shortest()) [[unlikely]] {
      T const tangent = detail::smaller(this->snapped(8 * shortest()), reach);
      if (!follow_tangent(tangent)) return failure(status::step_underflow, h);
      h = tangent;
    }
    h = h < reach ? detail::smaller(h == longest ? evenly(h) : this->snapped(h), reach) : reach;
    bool crossing = false;
    if constexpr (base::expander_type::may_have_extras) {
      stop_at_cancellation(h);
      crossing = stop_at_switches(h);
    }
    h = shorten(h);
    auto arrival = h == reach ? compensated<T>{target, T{}} : time.plus(h * unit());
    if (ordinary) this->try_step(h, arrival.sum, control.order);
    if (!ordinary || !this->trial_holds(h)) [[unlikely]] {
      T const planned = h;
      if (status const outcome = insist(h, arrival, ordinary, crossing); outcome != status::ok) return outcome;
      rejected_ = h != planned;
      if (rejected_) guess.h = h;
    }
    previous = guess.h;
    taken = h;
    this->accept(arrival);
    return status::ok;
  }

  // Below this, a step is lost in the rounding of the time.
  [[nodiscard]] ADOMIAN_INLINE T shortest() const {
    return T(2 * limits::epsilon() * detail::absolute(time.sum) + limits::min()) *
           detail::absolute(this->inverse_unit());
  }

 private:
  static constexpr int range = 1 << step_control<T>::unit_bits;

  ADOMIAN_COLD status turn(T const& target) {
    if (!control.valid) return status::bad_tolerance;
    if (!is_finite(time.sum) || !is_finite(target) || !is_finite(T(target - time.sum))) return status::bad_time;
    if (!std::all_of(present(), present() + expand.states(), is_finite<T>)) return status::not_finite;
    if (target == time.sum) time.low = T{};
    if (this->units_until(target) < 0) {
      this->set_unit(-unit());
      expanded = false;
    }
    if (!expanded) expand_present();
    return status::ok;
  }

  [[nodiscard]] bool finite_rows(T const* table, std::size_t count) const {
    return std::all_of(table, table + count * stride(), is_finite<T>);
  }

  // Changes the unit until the coefficients are finite and the step is near one unit, or reaches the target.
  ADOMIAN_COLD bool rescale(T const& target, forecast<T>& guess) {
    T const original = unit();
    bool may_grow = true;
    for (int attempt = 0; attempt < 200; ++attempt) {
      T const reach = this->units_until(target);
      T factor = T(1) / (range * range);
      if (finite_rows(present(), control.order + 1)) {
        guess = this->next_step();
        bool const too_long = guess.h > range && reach > range && may_grow;
        if (guess.h * range > 1 && !too_long) {
          guess.h = detail::smaller(guess.h, T(range));
          return true;
        }
        using std::frexp, std::ldexp;
        int exponent = 0;
        static_cast<void>(T(frexp(too_long ? detail::smaller(guess.h, reach) : guess.h, &exponent)));
        factor = ldexp(T(1), exponent - 1);
      }
      may_grow = may_grow && factor > 1;
      if (is_tiny(T(unit() * factor))) break;
      this->set_unit(unit() * factor);
      previous /= factor;
      expand_present();
    }
    this->set_unit(original);
    expand_present();
    return false;
  }

  // Terms that are small but still rising are the foot of a pulse, which a longer step could miss.
  [[nodiscard]] T while_terms_fall(forecast<T> const& guess) const {
    using std::sqrt;
    if (guess.last == 0 || (guess.before_last == 0 && guess.earlier == 0)) return guess.h;
    T const level = detail::larger<T>(guess.before_last / guess.last, T(sqrt(T(guess.earlier / guess.last))));
    return detail::larger<T>(level, 64 * shortest());
  }

  // Steps of max_step make up for each other's rounding, so that k of them end at k max_step.
  T evenly(T const& h) {
    T const wanted = h + lag_ * h;
    T const step = this->snapped(wanted);
    lag_ = (wanted - step) / h;
    return step;
  }

  // Where a length passes through zero, the higher orders are amplified rounding errors. They are dropped, if the step
  // holds without them.
  ADOMIAN_COLD bool follow_tangent(T const& h) {
    bool at_switch = false;
    for (std::size_t i = first_switch(); i < expand.columns(); ++i) {
      at_switch |= detail::absolute(present()[i]) < control.coarse * present()[base::peak_row * stride() + i];
    }
    if (!at_switch) return false;
    std::fill(present() + 2 * stride(), present() + base::low_row * stride(), T{});
    this->try_step(h, time.plus(h * unit()).sum, 1);
    for (std::size_t i = 0; i < expand.states(); ++i) {
      if (!(this->excess(i, h) <= 0)) return expanded = false;
    }
    return true;
  }

  [[nodiscard]] std::size_t first_switch() const { return expand.states() + traits_of<System>::body::events; }

  // An event or a switch whose terms cancel is expanded again nearer to its roots.
  void stop_at_cancellation(T& h) const {
    for (std::size_t i = expand.states(); i < expand.columns(); ++i) {
      T const clear = root_walk<T>(present() + i, stride(), control.order, h, 0).well_conditioned();
      if (clear < h) h = detail::smaller(this->snapped(detail::larger<T>(clear, 64 * shortest())), h);
    }
  }

  // The series of abs, min, max or hypot holds only up to its switch. One step ends there, and one that is too short to
  // matter crosses it unchecked.
  bool stop_at_switches(T& h) {
    T const whole = h;
    for (std::size_t i = first_switch(); i < expand.columns(); ++i) {
      int const side = leading_sign(present() + i, stride(), control.order);
      h = root_walk<T>(present() + i, stride(), control.order, h, side).next().value_or(h);
    }
    T const across = 4 * shortest() * nudge_;
    if (h == whole || h > across) {
      nudge_ = 1;
      return false;
    }
    h = detail::smaller(this->snapped(2 * across), whole);
    if (nudge_ < 16) nudge_ *= 2;
    return true;
  }

  // Shortens the step until it holds. An event function may jump: the shortest step need hold only for the state.
  ADOMIAN_COLD status insist(T& h, compensated<T>& arrival, bool ordinary, bool crossing) {
    for (;;) {
      bool const last = h / 2 < shortest();
      if (ordinary || crossing || last || detail::holds_inside(*this, h)) {
        this->try_step(h, arrival.sum, control.order);
        std::size_t const checked = crossing ? 0 : last ? expand.states() : expand.columns();
        if (finite_rows(other(), 2) && detail::holds_to_rounding(*this, h, arrival.sum, checked)) return status::ok;
      }
      if (last) return failure(finite_rows(other(), 2) ? status::step_underflow : status::not_finite, h);
      h = this->snapped(h / 2);
      arrival = time.plus(h * unit());
    }
  }

  // It is a blow-up if some component has outgrown the initial state, and is still moving outwards at a fair pace.
  ADOMIAN_COLD status failure(status otherwise, T const& h) const {
    for (std::size_t i = 0; i < expand.states(); ++i) {
      T const& y = present()[i];
      T const outwards = present()[stride() + i] * T(sign_of(y));
      bool const pace = otherwise == status::not_finite ? detail::absolute(y) > limits::max() * limits::epsilon()
                                                        : outwards * h * 1000 > 1;
      if (detail::absolute(y) > 2 * initial_size + 1 && outwards > 0 && pace) return status::blow_up;
    }
    return otherwise;
  }

  T lag_{};                // as a fraction of max_step
  T nudge_ = 1;            // grows while steps fail to get across a switch
  bool rejected_ = false;  // the last step that needed care had to be shortened
};

}  // namespace adomian::detail
