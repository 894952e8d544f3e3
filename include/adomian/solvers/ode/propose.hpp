#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/ode/collocation.hpp>
#include <adomian/solvers/ode/fast_step.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/step_plan.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>
#include <optional>

namespace ADOMIAN_NAMESPACE::detail {

// The first stage of a step: chooses the method, the unit of time and a step size.
template <class T>
class step_proposer {
 public:
  step_history<T> history;

  [[nodiscard]] ADOMIAN_INLINE bool allows_fast_step() const { return !series_is_invalid_; }

  // Keeps only the estimate and the carry, which are still a good guess after the direction or a parameter has changed.
  void forget() {
    history.taken = collocation_length_ = T{};
    was_halved_ = series_is_invalid_ = false;
  }

  // A step along the current series. Its outcome is not `ok` if the series is of no use.
  ADOMIAN_COLD step_plan<T> by_series(trajectory<T> const& path, T const& target) {
    if (series_is_invalid_) return {status::not_finite};
    step_estimate<T> estimate = estimate_out_of_line(path);
    bool const trusted = estimate.is_trusted(history.estimate);
    if (!trusted) {
      T const old_unit = path.unit();
      if (!adapt_unit(path, target, estimate)) return {status::not_finite};
      history.estimate *= T(old_unit * path.point.inverse_unit);
      estimate.h = detail::smaller(estimate.h, while_terms_fall(path, estimate));
      // A suspect step that follows a halved one may be no longer than the one that failed.
      if (was_halved_) estimate.h = detail::smaller<T>(estimate.h, 2 * history.estimate);
    }
    auto const [sized, usable] = detail::size_step(path, estimate.h, history.carry, target);
    return {.outcome = usable ? status::ok : status::step_underflow,
            .h = sized.taken,
            .method = trusted ? step_method::trusted_series : step_method::suspect_series,
            .estimate = sized.estimate,
            .carry = sized.carry};
  }

  // A step along a fitted polynomial, which replaces the current series. If there is none, the series is put back.
  ADOMIAN_COLD std::optional<step_plan<T>> by_collocation(trajectory<T> const& path, T const& target) {
    T const old_unit = path.unit();
    T const& max_step = path.control.max_step;
    T const longest =
        collocation_length_ > 0 ? detail::smaller<T>(max_step_growth * collocation_length_, max_step) : max_step;
    // A solution that has come to the edge of f's domain ends there, on this call and on any later one.
    series_is_invalid_ = history.taken > 0 && at_edge_of_domain(path);
    T const h = series_is_invalid_ ? T{} : collocation<T>(path).fit(longest, target);
    if (h == 0) {
      path.set_unit(old_unit);
      path.expand_current();
      return std::nullopt;
    }
    collocation_length_ = h * detail::absolute(path.unit());
    return step_plan<T>{.h = h, .method = step_method::collocation, .carry = history.carry};
  }

  void record(step_plan<T> const& step) {
    bool const by_series = step.method != step_method::collocation;
    history = {step.was_halved ? step.h : step.estimate, by_series ? step.h : T{}, step.carry};
    if (by_series) collocation_length_ = T{};
    was_halved_ = step.was_halved;
    series_is_invalid_ = by_series && step.reversal.has_value();
  }

 private:
  ADOMIAN_COLD static step_estimate<T> estimate_out_of_line(trajectory<T> const& path) {
    return detail::estimate_step(path);
  }

  // Changes the unit of time until the coefficients are finite, and the step is near one unit or reaches the target.
  // Returns false, with the unit as it was, if there is no series in any unit.
  ADOMIAN_COLD static bool adapt_unit(trajectory<T> const& path, T const& target, step_estimate<T>& estimate) {
    constexpr int attempts = 200;  // each may divide the unit by 2^16, which takes a double through all its exponents
    T const original = path.unit();
    bool may_grow = true;  // once the unit has shrunk it does not grow again, so that the search cannot cycle
    for (int attempt = 0; attempt < attempts; ++attempt) {
      T const distance = path.units_until(target);
      T factor = T(1) / (unit_range * unit_range);
      if (path.all_finite(path.current(), path.control.order + 1, path.controlled_columns())) {
        bool const too_long = estimate.h > unit_range && distance > unit_range && may_grow;
        if (estimate.h * unit_range > 1 && !too_long) {
          estimate.h = detail::smaller(estimate.h, T(unit_range));
          return true;
        }
        factor = detail::power_of_two_below(too_long ? detail::smaller(estimate.h, distance) : estimate.h);
      }
      may_grow = may_grow && factor > 1;
      if (is_tiny(T(path.unit() * factor))) break;
      path.set_unit(path.unit() * factor);
      path.expand_current();
      estimate = estimate_out_of_line(path);
    }
    path.set_unit(original);
    path.expand_current();
    return false;
  }

  // The longest step at which the last term is no larger than one of the two before it. Terms that are small but still
  // rising are the foot of a pulse, which a longer step could miss.
  static T while_terms_fall(trajectory<T> const& path, step_estimate<T> const& estimate) {
    using std::sqrt;
    auto const& [h, third_last, second_last, last] = estimate;
    if (last == 0 || (second_last == 0 && third_last == 0)) return h;
    T const level = detail::larger<T>(second_last / last, T(sqrt(T(third_last / last))));
    return detail::larger<T>(level, rounding_margin * path.minimum_step());
  }

  // Whether the state is within its error of a point where f has no value. A component is moved by no more than it
  // changes between here and the other table, which holds the start of the last step or a trial that has failed.
  [[nodiscard]] ADOMIAN_COLD bool at_edge_of_domain(trajectory<T> const& path) const {
    T const* const now = path.current();
    T const* const before = path.other();
    T* const moved = path.scratch();
    for (int const side : {-1, 1}) {
      for (std::size_t i = 0; i < path.states(); ++i) {
        T const motion =
            detail::absolute<T>(now[i] - before[i]) + detail::absolute(before[path.stride() + i]) * history.taken;
        moved[i] = now[i] + T(side * recent_error) * detail::smaller(motion, path.control.allowed_error(now[i]));
      }
      path.expand(moved, path.time(), 1);
      for (std::size_t i = 0; i < path.states(); ++i) {
        T const& slope = path.scratch(1)[i];
        if (slope != slope && is_finite(path.at(1, i))) return true;
      }
    }
    return false;
  }

  T collocation_length_{};          // in time, of the last step if that was by collocation; otherwise zero
  bool was_halved_ = false;         // whether the last step had to be halved
  bool series_is_invalid_ = false;  // the series is on the wrong branch, or at the edge of the domain of f
};

}  // namespace ADOMIAN_NAMESPACE::detail
