#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/collocation.hpp>
#include <adomian/solvers/ode/defect_checks.hpp>
#include <adomian/solvers/ode/diagnosis.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/rescale.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/switch_stops.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/solvers/ode/turn_watch.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>
#include <span>

namespace ADOMIAN_NAMESPACE::detail {

// Takes one verified step of one trajectory, or says why it cannot.
template <class T, class System>
class marcher : public trajectory<T, System> {
  using base = trajectory<T, System>;

 public:
  using base::control, base::expand, base::time, base::present, base::other, base::stride, base::unit, base::shortest;

  T previous{};  // the last forecast that led to a good step, in units
  T taken{};     // the last step, in units
  T initial_size{};
  switch_stops<T> stops;
  bool expanded = false;

  marcher(System const& system, system_setup setup, step_control<T> const& settings) : base(system, setup, settings) {
    this->set_unit(T(1));
  }

  void restart(compensated<T> const& at, std::span<typename base::element const> y) {
    time = at;
    this->write_state(y);
    initial_size = T{};
    for (std::size_t i = 0; i < expand.states(); ++i) {
      present()[base::low_row * stride() + i] = T{};
      initial_size = detail::larger(initial_size, detail::absolute(present()[i]));
    }
    previous = lag_ = T{};
    forget();
  }

  // All but the point and the last forecast.
  void forget() {
    stops.forget();
    fitted_ = T{};
    wary_ = 0;
    turns_ = {};
    rejected_ = by_series_ = expanded = false;
  }

  // Whether the next step needs nothing of what the last ones found.
  [[nodiscard]] bool at_ease() const { return previous > 0 && wary_ == 0 && !turns_.turned && stops.at_ease(); }

  void expand_present() {
    base::expand_present();
    expanded = true;
  }

  // Makes the present expansion point towards the target. Afterwards, units_until(target) is zero only if it is
  // reached.
  ADOMIAN_INLINE status face(T const& target) {
    T const distance = this->units_until(target);
    return expanded && distance > 0 && distance <= limits_of<T>::max() ? status::ok : check_and_expand(target);
  }

  // `shorten(h)` may end the step early, once the present expansion is final.
  template <class Shorten>
  ADOMIAN_INLINE status step(T const& target, Shorten const& shorten) {
    forecast<T> guess = this->next_step();
    bool const ordinary = guess.ordinary(previous) && !turns_.turned;
    if (!ordinary && !cautious_forecast(guess, target)) [[unlikely]] {
      return step_without_series(target, shorten, status::not_finite);
    }
    T const reach = this->units_until(target);
    T const longest = control.max_step * detail::absolute(this->inverse_unit());
    T h = detail::smaller(guess.h, longest);
    if (h < reach && h < shortest()) [[unlikely]] {
      return step_without_series(target, shorten, status::step_underflow);
    }
    h = h < reach ? detail::smaller(h == longest ? evenly(h) : this->snapped(h), reach) : reach;
    if (!stop_at_roots(h, shorten)) return status::sliding;
    compensated<T> arrival = arrival_after(h, reach, target);
    bool const quick = ordinary && wary_ == 0 && (!base::expander_type::may_have_extras || stops.at_ease());
    if (quick) this->try_step(h, arrival.sum, control.order);
    if (!quick || !this->trial_holds(h)) [[unlikely]] {
      if (status const outcome = halve_until_it_holds(h, arrival, ordinary); outcome != status::ok) {
        return step_without_series(target, shorten, outcome);
      }
      if (rejected_) guess.h = h;
    }
    previous = guess.h;
    taken = h, by_series_ = true;
    this->accept(arrival);
    return status::ok;
  }

 private:
  // After a rejection or a cancellation, so many steps are checked for a turn.
  static constexpr int wary_steps = 8;

  // A rejection halves a step, so the next may be no longer than the last one that failed.
  static constexpr int regrowth = 2;

  // So many of the shortest steps before a switch, the rounding of the time cannot put a check past it.
  static constexpr int short_of_switch = 4;

  // Ends the step at the first switch or terminal event. Returns false if the solution slides along a switch.
  template <class Shorten>
  ADOMIAN_INLINE bool stop_at_roots(T& h, Shorten const& shorten) {
    stops.shorten(*this, h);
    if (base::expander_type::may_have_extras && stops.sliding()) [[unlikely]] {
      return forget(), false;
    }
    h = shorten(h);
    return true;
  }

  // A step that reaches the target ends there exactly.
  [[nodiscard]] ADOMIAN_INLINE compensated<T> arrival_after(T const& h, T const& reach, T const& target) const {
    return h == reach ? compensated<T>{target, T{}} : time.plus(h * unit());
  }

  ADOMIAN_COLD status check_and_expand(T const& target) {
    if (!control.valid) return status::bad_tolerance;
    if (!is_finite(time.sum) || !is_finite(target) || !is_finite(T(target - time.sum))) return status::bad_time;
    if (!this->finite_rows(present(), 1, expand.states())) return status::not_finite;
    if (target == time.sum) time.low = T{};
    if (this->units_until(target) < 0) {
      this->set_unit(-unit());
      forget();
    }
    if (!expanded) expand_present();
    return status::ok;
  }

  // A forecast in a better unit, and a cautious one. Returns whether the series is of use.
  ADOMIAN_COLD bool cautious_forecast(forecast<T>& guess, T const& target) {
    if (turns_.turned) return false;
    T const old_unit = unit();
    auto const better = detail::rescale(*this, target);
    if (!better) return false;
    previous *= T(old_unit * this->inverse_unit());
    guess = *better;
    guess.h = detail::smaller(guess.h, while_terms_fall(guess));
    if (rejected_) guess.h = detail::smaller<T>(guess.h, regrowth * previous);
    return true;
  }

  // Terms that are small but still rising are the foot of a pulse, which a longer step could miss.
  [[nodiscard]] T while_terms_fall(forecast<T> const& guess) const {
    using std::sqrt;
    if (guess.last == 0 || (guess.before_last == 0 && guess.earlier == 0)) return guess.h;
    T const level = detail::larger<T>(guess.before_last / guess.last, T(sqrt(T(guess.earlier / guess.last))));
    return detail::larger<T>(level, clear_of_rounding * shortest());
  }

  // Steps of max_step make up for each other's rounding, so that k of them end at k max_step.
  T evenly(T const& h) {
    T const wanted = h + lag_ * h;
    T const step = this->snapped(wanted);
    lag_ = (wanted - step) / h;
    return step;
  }

  // Shortens the step until it holds. An event function may jump: the shortest step need hold only for the state.
  ADOMIAN_COLD status halve_until_it_holds(T& h, compensated<T>& arrival, bool ordinary) {
    for (rejected_ = false;; rejected_ = true) {
      bool const last = h / 2 < shortest();
      if (ordinary || stops.crossing || last || detail::holds_inside(*this, h)) {
        // At a switch f may be the next branch's already, so the check comes just before.
        T const before = h - detail::larger<T>(control.coarse * h, short_of_switch * shortest());
        bool const checked =
            stops.crossing || (stops.stopped && !rejected_ && (before <= 0 || detail::holds_at(*this, before)));
        detail::try_step_out_of_line(*this, h, arrival.sum, control.order);
        std::size_t const columns = last ? expand.states() : expand.columns();
        if (this->finite_rows(other(), 2, expand.states())
                ? checked || detail::holds_to_rounding(*this, h, arrival.sum, columns)
                : ends_at_a_gap(h, arrival.sum)) {
          break;
        }
      }
      if (last) return this->finite_rows(other(), 2, expand.states()) ? status::step_underflow : status::not_finite;
      h = this->snapped(h / 2);
      arrival = time.plus(h * unit());
    }
    wary_ = rejected_ || stops.cancels ? wary_steps : detail::larger(wary_ - 1, 0);
    if (wary_ != 0 && !stops.stopped) turns_.look(*this, h);
    return status::ok;
  }

  // Whether f, which has no value at the end of the trial, is as it should be on both sides, as at a removable 0/0.
  bool ends_at_a_gap(T const& h, T const& at) {
    constexpr int beyond = 32;  // as far as the last point inside is from the end
    if (!this->finite_rows(other(), 1, expand.states())) return false;
    bool const smooth = detail::holds_inside(*this, h) && detail::holds_at<T>(*this, h + h / beyond);
    detail::try_step_out_of_line(*this, h, at, control.order);
    return smooth;
  }

  template <class Shorten>
  ADOMIAN_COLD status step_without_series(T const& target, Shorten const& shorten, status otherwise) {
    if (turns_.sliding(detail::absolute<T>(target - time.sum))) return forget(), status::sliding;
    T const old_unit = unit();
    bool const ends = by_series_ && detail::at_edge_of_domain(*this, taken);
    T const longest =
        fitted_ > 0 && !by_series_ ? detail::smaller<T>(most_growth * fitted_, control.max_step) : control.max_step;
    T h = ends ? T{} : collocation<T, System>(*this).fit(longest, target);
    if (h == 0) {
      this->set_unit(old_unit);
      expand_present();
      turns_.turned = ends;
      return detail::blows_up(*this, initial_size, otherwise) ? status::blow_up : otherwise;
    }
    fitted_ = h * detail::absolute(unit());
    T const reach = this->units_until(target);
    if (!stop_at_roots(h, shorten)) return status::sliding;
    taken = h;
    compensated<T> const arrival = arrival_after(h, reach, target);
    detail::try_step_out_of_line(*this, h, arrival.sum, control.order);
    turns_.look(*this, h);
    this->accept(arrival);
    previous = T{};
    rejected_ = turns_.turned = by_series_ = false;
    return status::ok;
  }

  T lag_{};              // as a fraction of max_step
  T fitted_{};           // the last step without a series, in time
  turn_watch<T> turns_;  // after a turn, the series is no guide
  int wary_ = 0;
  bool rejected_ = false;   // the last step that needed care had to be shortened
  bool by_series_ = false;  // there was a last step, and it had a series
};

}  // namespace ADOMIAN_NAMESPACE::detail
