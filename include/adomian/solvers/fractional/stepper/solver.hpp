#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/solvers/fractional/stepper/dyadic_time.hpp>
#include <adomian/solvers/fractional/stepper/memory.hpp>
#include <adomian/solvers/fractional/stepper/right_side.hpp>
#include <adomian/solvers/fractional/stepper/step_equations.hpp>
#include <adomian/solvers/fractional/stepper/switch_watch.hpp>
#include <adomian/solvers/fractional/stepper/trouble.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// Steps y = y(0) + J^q f through a list of times, which starts with the initial one.
template <class T>
class solver {
 public:
  std::vector<T> y;
  std::vector<T> samples;  // y at each of the times that was reached
  std::size_t steps = 0;

  solver(right_side<T>& f, std::span<T const> q, std::span<T const> start, std::span<T const> times,
         ode_options<T> const& options)
      : y(start.begin(), start.end()),
        f_(f),
        times_(times),
        due_(times),
        max_steps_(options.max_steps),
        tolerance_(detail::larger<T>(options.tolerance, least_tolerance<T>())),
        asked_floor_(detail::larger(options.absolute_tolerance.value_or(limits_of<T>::max()), limits_of<T>::min())),
        clock_(times.front(), times.back(), options.max_step),
        memory_(q, start, clock_.range()),
        equations_(f, memory_, tolerance_),
        watch_(f.switches, f.watched),
        slopes_(y.size()),
        coefficients_(y.size()) {
    T const floor = options.absolute_tolerance.value_or(tolerance_);
    for (auto& each : equations_.allowed) each.floor = detail::larger(floor, limits_of<T>::min());
  }

  [[nodiscard]] T t() const { return clock_.time(clock_.place); }
  [[nodiscard]] std::size_t reached() const { return times_.size() - due_.size(); }

  status run() {
    sample_until(t(), false);
    if (!std::ranges::all_of(y, detail::is_finite<T>)) return status::not_finite;
    if (due_.empty()) return status::ok;
    look_at_start();
    clock_.stop_short_of(due_.front());
    while (!clock_.finished()) {
      if (steps == max_steps_) return status::step_limit;
      if (status const outcome = step(); outcome != status::ok) return outcome;
      if (status const outcome = trouble_.judge_pace(clock_.place, steps, max_steps_); outcome != status::ok) {
        return outcome;
      }
    }
    return status::ok;
  }

 private:
  // An error δ in f changes y by δ h^q on the step, but only by δ h d^(q-1) at a distance d. Steps that are shorter
  // than 2^-near_level are held to the second, at that distance or at the next output. Without that, no mesh would be
  // fine enough after a jump at a small q. Each must still have its own change right to 2^-coarse_level, or it
  // could pass over a pole or an instability.
  static constexpr int near_level = 20;
  static constexpr int coarse_level = 10;

  // After so many of the shortest steps, a singular start is far enough behind for the next to be resolved.
  static constexpr std::size_t opening_steps = 4;

  // Of the rounding at the nodes, in the two last coefficients.
  static constexpr int noise_gain = 4;

  enum class demand : std::uint8_t {
    usual,
    finest,  // outputs within a few ulps are not looked at; the start has no ulps
    jump,    // f is discontinuous: the time's rounding times the jump may cost up to half of the digits
  };

  // As a multiple of the tolerance.
  [[nodiscard]] T half_the_digits() const {
    using std::sqrt;
    return detail::larger<T>(1, T(sqrt(limits_of<T>::epsilon())) / tolerance_);
  }

  [[nodiscard]] std::span<row<T> const> other_outputs() const {
    return std::span<row<T> const>(equations_.outputs).subspan(y.size());
  }

  void look_at_start() {
    equations_.times.fill(t());
    for (std::size_t i = 0; i < y.size(); ++i) equations_.y[i].fill(y[i]);
    f_(equations_.times, equations_.y, equations_.outputs, nodes<T> - 1);
    for (std::size_t i = 0; i < y.size(); ++i) {
      bounded_.push_back(detail::is_finite(equations_.outputs[i].back()));
      slopes_[i] = bounded_[i] ? equations_.outputs[i].back() : T{};
    }
    watch_.pass(other_outputs());
  }

  status step() {
    for (;; clock_.shorten()) {
      int const room = clock_.finest() - clock_.level();
      equations_.times = clock_.times(memory_.on.places);
      memory_.at_nodes(clock_.level(), equations_.past);
      if (holds(room > 0 ? demand::usual : demand::finest, room) || (room <= 0 && holds(demand::jump, room))) {
        if (sinks_into_rounding()) return status::bad_tolerance;
        accept(room > 0 || steps == 0);
        return status::ok;
      }
      if (room <= 0) return trouble_.diagnose(fractional_ode::largest<T>(y), outcome_, rough_);
      trouble_.note_rejection(outcome_);
    }
  }

  bool holds(demand kind, int room) {
    using std::ldexp;
    allow(kind);
    outcome_ = equations_.solve(slopes_, clock_.level(), room <= 0);
    rough_ = watch_.inspect(memory_.on, other_outputs());
    if (outcome_ != iteration::converged || !watch_.permits(room) || (kind == demand::jump && !watch_.is_near()))
      return false;
    error_ = 0;
    std::vector<T> noise;
    for (std::size_t i = 0; i < y.size(); ++i) {
      constexpr std::size_t m = nodes<T>;
      row<T> const& a = coefficients_[i] = memory_.on.coefficients(equations_.slopes[i]);
      // The gap at the start shows what happens before the first node.
      T const gap = detail::absolute<T>(basis<T>::at_start(a) - slopes_[i]);
      T const tail = detail::absolute(a[m - 1]) + detail::absolute(a[m - 2]) + (steps == 0 ? T{} : T(gap / m));
      if (room <= 0 && is_negligible(i)) continue;
      T error = equations_.weighed(i, tail);
      // A singular start has a gap however short the step is, so only its effect at a distance counts.
      if (steps == 0 && bounded_[i] && equations_.weighed_afar(i, T(gap * memory_.on.places[0])) > 1) return false;
      // No shorter step has less of the time's rounding. That is excused, short of a switch or a pole.
      if (error > 1 && !rough_ && (error <= half_the_digits() || ldexp(tail, coarse_level) < detail::absolute(a[1]))) {
        if (noise.empty()) noise = equations_.noise(clock_.rounding());
        if (tail <= noise_gain * noise[i]) error = 1;
      }
      if (!(error <= 1)) return false;
      error_ = detail::larger(error_, error);
    }
    // An instability that comes on gradually shows in the tails. One that is there at once may not.
    return !((steps < opening_steps || watch_.is_near()) && equations_.may_skip_instability());
  }

  // An unknown that leaves 0 like a power of t has the same relative error on every first step. What a bounded slope
  // adds to it on the shortest ones is lost in rounding by the next output.
  [[nodiscard]] bool is_negligible(std::size_t i) const {
    return steps < opening_steps && samples[i] == 0 && bounded_[i] &&
           clock_.place + clock_.length() < limits_of<T>::epsilon() * next_output();
  }

  // Whether an unknown has died away to the rounding of its past, which is more than the user has asked for. A short
  // step may only be passing through zero.
  [[nodiscard]] bool sinks_into_rounding() const {
    for (std::size_t i = 0; i < y.size() && clock_.level() < near_level; ++i) {
      T const& floor = equations_.allowed[i].floor;
      if (floor > asked_floor_ && fractional_ode::largest<T>(equations_.y[i]) < floor) return true;
    }
    return false;
  }

  [[nodiscard]] T next_output() const { return due_.empty() ? T(1) : clock_.place_of(due_.front()); }

  void allow(demand kind) {
    using std::ldexp, std::pow;
    T const h = clock_.length();
    T const nearest = detail::smaller<T>(next_output() - clock_.place - h, ldexp(T(1), -near_level));
    T const distance = kind == demand::usual || steps == 0 ? nearest : T(1);
    T const share = kind == demand::jump ? T{} : T(ldexp(T(1), -coarse_level));
    T reach{};
    T leniency{};
    for (std::size_t i = 0; i < y.size(); ++i) {
      if (i == 0 || memory_.kind_of(i) != memory_.kind_of(i - 1)) {
        order<T> const& of = memory_.order_of(i);
        reach = of.unit * T(pow(h, of.local.q));
        leniency = distance > h ? T(pow(T(distance / h), T(1 - of.local.q))) : T(1);
        if (kind == demand::jump) leniency *= half_the_digits();
      }
      auto& allowed = equations_.allowed[i];
      equations_.reach[i] = reach;
      allowed = {detail::larger<T>(allowed.floor, least_tolerance<T>() * detail::absolute(y[i])), leniency, share,
                 y[i]};
    }
  }

  void accept(bool resolved) {
    using std::ldexp;
    sample_until(clock_.time(T(clock_.place + clock_.length())), resolved);
    memory_.append(clock_.level(), coefficients_);
    watch_.pass(other_outputs());
    // An output at the very end has just been given y from before a step that was not resolved.
    if (resolved || clock_.place + clock_.length() != 1) {
      for (std::size_t i = 0; i < y.size(); ++i) y[i] = equations_.y[i].back();
    }
    for (std::size_t i = 0; i < y.size(); ++i) slopes_[i] = equations_.slopes[i].back();
    trouble_.note_step(fractional_ode::largest<T>(y), clock_.finest() - clock_.level(), rough_);
    clock_.advance(ldexp(error_, int{nodes<T>}) < 1);
    ++steps;
  }

  // In a step of a few ulps, y is that from before it: after a jump it moves as (t - t_0)^q, with an infinite slope.
  void sample_until(T const& end, bool resolved) {
    for (; !due_.empty() && due_.front() <= end; due_ = due_.subspan(1)) {
      samples.insert(samples.end(), y.begin(), y.end());
      T const theta = resolved ? T(T(clock_.place_of(due_.front()) - clock_.place) / clock_.length()) : T{};
      if (theta > (steps == 0 ? T{} : limits_of<T>::epsilon())) state_at(theta, std::span(samples).last(y.size()));
    }
  }

  void state_at(T const& theta, std::span<T> state) {
    if (theta >= 1) {
      for (std::size_t i = 0; i < y.size(); ++i) state[i] = equations_.y[i].back();
      return;
    }
    if (steps > 0) memory_.at(T(theta * clock_.length()), state);
    row<T> integrals;
    for (std::size_t i = 0; i < y.size(); ++i) {
      if (i == 0 || memory_.kind_of(i) != memory_.kind_of(i - 1)) integrals = memory_.order_of(i).local.at(theta);
      state[i] += equations_.reach[i] * fractional_ode::dot<T>(integrals, coefficients_[i]);
    }
  }

  right_side<T>& f_;
  std::span<T const> times_, due_;
  std::size_t max_steps_;
  T tolerance_;
  T asked_floor_;  // the absolute tolerance, if one was given
  dyadic_time<T> clock_;
  memory<T> memory_;
  step_equations<T> equations_;
  switch_watch<T> watch_;
  trouble<T> trouble_;
  std::vector<T> slopes_;      // at the end of the last step
  std::vector<bool> bounded_;  // whether the slope at the start is finite
  std::vector<row<T>> coefficients_;

  // Of the last attempt.
  iteration outcome_ = iteration::converged;
  bool rough_ = false;
  T error_{};
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
