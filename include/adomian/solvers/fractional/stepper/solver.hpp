#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/solvers/fractional/stepper/collocation.hpp>
#include <adomian/solvers/fractional/stepper/diagnosis.hpp>
#include <adomian/solvers/fractional/stepper/dyadic_time.hpp>
#include <adomian/solvers/fractional/stepper/memory.hpp>
#include <adomian/solvers/fractional/stepper/right_side.hpp>
#include <adomian/solvers/fractional/stepper/rough_steps.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// Solves the Volterra equation y = y(0) + J^q f by collocation, with adaptive steps. The first of the output times is
// the initial time.
template <class T>
class solver {
 public:
  std::vector<T> y;
  std::vector<T> samples;  // y at each of the output times that was reached
  std::size_t steps = 0;

  solver(right_side<T>& f, std::span<T const> q, std::span<T const> start, std::span<T const> times,
         ode_options<T> const& options)
      : y(start.begin(), start.end()),
        f_(f),
        pending_times_(times),
        max_steps_(options.max_steps),
        tolerance_(detail::larger<T>(options.tolerance, least_tolerance<T>())),
        absolute_tolerance_(
            detail::larger(options.absolute_tolerance.value_or(limits_of<T>::max()), limits_of<T>::min())),
        time_(times.front(), times.back(), options.max_step),
        memory_(q, start, time_.range()),
        equations_(f, memory_, tolerance_),
        roughness_(f.switches, f.saturating),
        slopes_(y.size()),
        coefficients_(y.size()) {
    T const floor = options.absolute_tolerance.value_or(tolerance_);
    for (auto& each : equations_.bounds) each.floor = detail::larger(floor, limits_of<T>::min());
  }

  [[nodiscard]] T t() const { return time_.time(time_.position); }
  [[nodiscard]] std::size_t pending() const { return pending_times_.size(); }

  status run() {
    sample_until(t(), false);
    if (!fractional_ode::all_finite(y)) return status::not_finite;
    if (pending_times_.empty()) return status::ok;
    evaluate_at_start();
    time_.end_first_step_before(pending_times_.front());
    while (!time_.finished()) {
      if (steps == max_steps_) return status::step_limit;
      if (status const outcome = step(); outcome != status::ok) return outcome;
      if (status const outcome = diagnosis_.check_progress(time_.position, steps, max_steps_); outcome != status::ok) {
        return outcome;
      }
    }
    return status::ok;
  }

 private:
  // An error δ in f changes y by δ h^q within the step, but only by δ h d^(q-1) at a later distance d. A step shorter
  // than 2^-near_level need only meet the tolerance at that distance, or at the next output if that is nearer.
  // Otherwise no mesh would be fine enough after a jump of f at a small q. Such a step must still have its own change
  // of y right to a relative 2^-coarse_level, or it could pass over a pole or an instability.
  static constexpr int near_level = 20;
  static constexpr int coarse_level = 10;

  // After this many of the shortest steps, a singular start is far enough behind for the next step to be resolved.
  static constexpr std::size_t opening_steps = 4;

  // The factor by which rounding errors at the nodes may appear in the last two Legendre coefficients.
  static constexpr int noise_gain = 4;

  // What is asked of a step. The last two are for a step that cannot be shortened.
  enum class accuracy : std::uint8_t {
    normal,
    finest,  // the tolerance need only hold far from the step, unless it is the first
    jump,    // f jumps within the step, so the rounding of the time may cost up to half of the digits
  };

  // √ε as a multiple of the tolerance, and at least 1.
  [[nodiscard]] T sqrt_epsilon_ratio() const {
    using std::sqrt;
    return detail::larger<T>(1, T(sqrt(limits_of<T>::epsilon())) / tolerance_);
  }

  [[nodiscard]] std::span<node_array<T> const> switch_values() const {
    return std::span<node_array<T> const>(equations_.outputs).subspan(y.size());
  }

  void evaluate_at_start() {
    equations_.times.fill(t());
    for (std::size_t i = 0; i < y.size(); ++i) equations_.y[i].fill(y[i]);
    f_(equations_.times, equations_.y, equations_.outputs, nodes<T> - 1);
    for (std::size_t i = 0; i < y.size(); ++i) {
      finite_at_start_.push_back(detail::is_finite(equations_.outputs[i].back()));
      slopes_[i] = finite_at_start_[i] ? equations_.outputs[i].back() : T{};
    }
    roughness_.accept(switch_values());
  }

  status step() {
    for (;; time_.shorten()) {
      int const spare_levels = time_.finest() - time_.level();
      equations_.times = time_.times(memory_.polynomials.abscissae);
      memory_.at_nodes(time_.level(), equations_.history);
      bool const accepted = spare_levels > 0
                                ? try_step(accuracy::normal, spare_levels)
                                : try_step(accuracy::finest, spare_levels) || try_step(accuracy::jump, spare_levels);
      if (accepted) {
        if (has_decayed_to_rounding()) return status::bad_tolerance;
        accept(spare_levels > 0 || steps == 0);
        return status::ok;
      }
      if (spare_levels <= 0) return diagnosis_.diagnose(fractional_ode::max_norm<T>(y), outcome_, rough_);
      diagnosis_.note_rejection(outcome_);
    }
  }

  // Solves the collocation equations, and returns whether the step is accurate enough. The error estimate is the size
  // of the last two Legendre coefficients of f.
  bool try_step(accuracy kind, int spare_levels) {
    using std::ldexp;
    set_error_bounds(kind);
    outcome_ = equations_.solve(slopes_, time_.level(), spare_levels <= 0);
    rough_ = roughness_.inspect(memory_.polynomials, switch_values());
    if (outcome_ != iteration::converged || !roughness_.permits(spare_levels)) return false;
    if (kind == accuracy::jump && !roughness_.is_near_switch()) return false;
    error_ = 0;
    std::vector<T> noise;
    for (std::size_t i = 0; i < y.size(); ++i) {
      constexpr std::size_t m = nodes<T>;
      coefficients_[i] = memory_.polynomials.coefficients(equations_.slopes[i]);
      node_array<T> const& a = coefficients_[i];
      // The gap between the polynomial and the last step's final slope reveals a change before the first node.
      T const gap = detail::absolute<T>(basis<T>::at_start(a) - slopes_[i]);
      T const tail = detail::absolute(a[m - 1]) + detail::absolute(a[m - 2]) + (steps == 0 ? T{} : T(gap / m));
      if (spare_levels <= 0 && is_negligible(i)) continue;
      T error = equations_.scaled_error(i, tail);
      // After a singular start there is a gap however short the step is, so only its effect on later times counts.
      T const before_first_node = gap * memory_.polynomials.abscissae[0];
      if (steps == 0 && finite_at_start_[i] && equations_.scaled_far_error(i, before_first_node) > 1) return false;
      // A shorter step would not reduce the error that comes from rounding the time. So that error is accepted, except
      // near a switch or a pole.
      if (error > 1 && !rough_ &&
          (error <= sqrt_epsilon_ratio() || ldexp(tail, coarse_level) < detail::absolute(a[1]))) {
        if (noise.empty()) noise = equations_.slope_noise(time_.time_rounding());
        if (tail <= noise_gain * noise[i]) error = 1;
      }
      if (!(error <= 1)) return false;
      error_ = detail::larger(error_, error);
    }
    // An instability that sets in gradually shows in the error estimate. One that is there at the start or after a
    // switch may not.
    return !((steps < opening_steps || roughness_.is_near_switch()) && equations_.may_skip_instability());
  }

  // Whether the error of unknown i may be ignored on the opening steps. An unknown that leaves 0 like a power of t has
  // the same relative error however short the first step is. But if its slope is finite, what these steps add to it is
  // below its rounding error at the next output.
  [[nodiscard]] bool is_negligible(std::size_t i) const {
    return steps < opening_steps && samples[i] == 0 && finite_at_start_[i] &&
           time_.position + time_.length() < limits_of<T>::epsilon() * next_output();
  }

  // Whether an unknown has decayed to the rounding error of its history, and that exceeds the absolute tolerance. Short
  // steps are not tested, since on those the unknown may merely be passing through zero.
  [[nodiscard]] bool has_decayed_to_rounding() const {
    for (std::size_t i = 0; i < y.size() && time_.level() < near_level; ++i) {
      T const& floor = equations_.bounds[i].floor;
      if (floor > absolute_tolerance_ && fractional_ode::max_norm<T>(equations_.y[i]) < floor) return true;
    }
    return false;
  }

  [[nodiscard]] T next_output() const {
    return pending_times_.empty() ? T(1) : time_.position_of(pending_times_.front());
  }

  void set_error_bounds(accuracy kind) {
    using std::ldexp, std::pow;
    T const h = time_.length();
    T const nearest = detail::smaller<T>(next_output() - time_.position - h, ldexp(T(1), -near_level));
    T const distance = kind == accuracy::normal || steps == 0 ? nearest : T(1);
    T const change_fraction = kind == accuracy::jump ? T{} : T(ldexp(T(1), -coarse_level));
    T step_power{};
    T relaxation{};
    for (std::size_t i = 0; i < y.size(); ++i) {
      if (memory_.starts_new_order(i)) {
        order_tables<T> const& tables = memory_.order_of(i);
        step_power = tables.range_power * T(pow(h, tables.local.q));
        relaxation = distance > h ? T(pow(T(distance / h), T(1 - tables.local.q))) : T(1);
        if (kind == accuracy::jump) relaxation *= sqrt_epsilon_ratio();
      }
      auto& bound = equations_.bounds[i];
      equations_.step_power[i] = step_power;
      bound = {detail::larger<T>(bound.floor, least_tolerance<T>() * detail::absolute(y[i])), relaxation,
               change_fraction, y[i]};
    }
  }

  // `resolved` is false for a step of a few ulps, within which the outputs are not interpolated.
  void accept(bool resolved) {
    using std::ldexp;
    sample_until(time_.time(T(time_.position + time_.length())), resolved);
    memory_.append(time_.level(), coefficients_);
    roughness_.accept(switch_values());
    // After an unresolved last step, y stays equal to the output that was just recorded for the final time.
    if (resolved || time_.position + time_.length() != 1) {
      for (std::size_t i = 0; i < y.size(); ++i) y[i] = equations_.y[i].back();
    }
    for (std::size_t i = 0; i < y.size(); ++i) slopes_[i] = equations_.slopes[i].back();
    diagnosis_.note_step(fractional_ode::max_norm<T>(y), time_.finest() - time_.level(), rough_);
    // Doubling the step multiplies the error by about 2^nodes.
    time_.advance(ldexp(error_, int{nodes<T>}) < 1);
    ++steps;
  }

  // Records the outputs up to the time `end`. Within an unresolved step they take y from before the step, since after a
  // jump y moves like (t - t_0)^q, with an infinite slope.
  void sample_until(T const& end, bool resolved) {
    for (; !pending_times_.empty() && pending_times_.front() <= end; pending_times_ = pending_times_.subspan(1)) {
      samples.insert(samples.end(), y.begin(), y.end());
      T const theta =
          resolved ? T(T(time_.position_of(pending_times_.front()) - time_.position) / time_.length()) : T{};
      if (theta > (steps == 0 ? T{} : limits_of<T>::epsilon())) state_at(theta, std::span(samples).last(y.size()));
    }
  }

  void state_at(T const& theta, std::span<T> state) {
    if (theta >= 1) {
      for (std::size_t i = 0; i < y.size(); ++i) state[i] = equations_.y[i].back();
      return;
    }
    if (steps > 0) memory_.at(T(theta * time_.length()), state);
    node_array<T> integrals;
    for (std::size_t i = 0; i < y.size(); ++i) {
      if (memory_.starts_new_order(i)) integrals = memory_.order_of(i).local.at(theta);
      state[i] += equations_.step_power[i] * fractional_ode::dot<T>(integrals, coefficients_[i]);
    }
  }

  right_side<T>& f_;
  std::span<T const> pending_times_;
  std::size_t max_steps_;
  T tolerance_;
  T absolute_tolerance_;  // the largest number if none was given
  dyadic_time<T> time_;
  memory<T> memory_;
  collocation<T> equations_;
  rough_step_detector<T> roughness_;
  failure_diagnosis<T> diagnosis_;
  std::vector<T> slopes_;              // at the end of the last step
  std::vector<bool> finite_at_start_;  // whether each slope is finite at the initial time
  std::vector<node_array<T>> coefficients_;

  // The results of the last attempt at a step.
  iteration outcome_ = iteration::converged;
  bool rough_ = false;
  T error_{};
};

template <class T>
struct solution {
  adomian::status status;
  T t;
  std::size_t steps;
  std::size_t reached;     // the number of output times that were reached
  std::vector<T> y;        // at t
  std::vector<T> samples;  // y at each of those, one after another
};

// The only entry point, so that a translation unit which links the compiled part instantiates none of the solver.
template <class T>
solution<T> solve(right_side<T>& f, std::span<T const> q, std::span<T const> start, std::span<T const> times,
                  ode_options<T> const& options) {
  solver<T> path(f, q, start, times, options);
  status const outcome = path.run();
  return {outcome, path.t(), path.steps, times.size() - path.pending(), std::move(path.y), std::move(path.samples)};
}

ADOMIAN_COMPILED(solution<double> solve<double>(right_side<double>&, std::span<double const>, std::span<double const>,
                                                std::span<double const>, ode_options<double> const&));

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
