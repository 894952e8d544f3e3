#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/rounding.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace ADOMIAN_NAMESPACE::detail {

// A polynomial for a step from a point where f has no series. It takes only values of f, and none at the point itself:
// its slope interpolates f at Chebyshev nodes, and is found by Picard's iteration. It fills the current table as a
// series would, so that events, switches and dense output need no other code. It uses the other table as scratch.
template <class T>
class collocation {
 public:
  explicit collocation(trajectory<T> const& path) : path_(path), control_(path.control) {}

  // Sets a unit of time, and returns the longest step that holds, up to `length` in time and to the target. It returns
  // zero if none does.
  ADOMIAN_COLD T fit(T length, T const& target) {
    T const direction = T(sign_of(path_.unit()));
    T const least = path_.minimum_step() * detail::absolute(path_.unit());
    T const distance = detail::absolute(path_.point.time.until(target));
    int tries_left = tries_for_events;
    root_tolerances_ = detail::root_tolerances(path_);
    for (length = detail::smaller(length, distance); length >= least || length == distance; length /= max_step_growth) {
      path_.set_unit(direction * detail::power_of_two_below(detail::larger(length, least)));
      h_ = length == distance ? path_.units_until(target)
                              : path_.representable_step(length * detail::absolute(path_.point.inverse_unit));
      // Where the solution is a high power of t, a polynomial of high degree may leave the domain of f. A line cannot.
      std::size_t const degree = control_.order / 2;
      if (!iterate(degree, 0) && !iterate(1, 0) && !iterate(degree, 1) && !iterate(degree, -1)) continue;
      accuracy const found = check();
      if (found.of_state && (found.of_events || --tries_left < 0 || length < max_step_growth * least)) return h_;
    }
    h_ = detail::smaller(path_.representable_step(margin * path_.minimum_step() / 2), path_.units_until(target));
    return tangent_reaches_a_jump() ? h_ : T{};
  }

 private:
  // An event function with a singularity of its own fits on no scale. Once the state fits, it gets this many more
  // tries.
  static constexpr int tries_for_events = 16;

  // In a step of fewer minimum steps than this, nodes that were rounded to representable times would run together.
  static constexpr int resolved_steps = 4096;

  // The order grows with the digits, and a damped round of the iteration gains about half a bit.
  static constexpr std::size_t rounds_per_order = 8;

  // Rounds in which the defect does not fall. Every second one halves the damping factor, so 1/4 is the last one tried.
  static constexpr std::size_t max_setbacks = 6;

  // The iteration goes on until its defect is this many times below the tolerance. The error of an event function may
  // be this many times above it, since interpolation amplifies its rounding errors.
  static constexpr int margin = 16;

  // Safety factor on the rounding error of an event function.
  static constexpr int rounding_safety = 4;

  struct accuracy {
    bool of_state;
    bool of_events;  // and of the switches and the saturating arguments
  };

  // The point of the step at a position between -1/2 and degree - 1/2, which are its ends. Whole numbers are nodes.
  [[nodiscard]] ADOMIAN_COLD T chebyshev_point(double position) const {
    double const angle = std::numbers::pi * (position + 0.5) / static_cast<double>(degree_);
    T const x = h_ * static_cast<T>((1 - std::cos(angle)) / 2);
    return h_ > resolved_steps * path_.minimum_step() ? path_.representable_step(x) : x;
  }

  [[nodiscard]] ADOMIAN_COLD step_end<T> evaluate(std::size_t i, T const& x) const {
    step_end<T> sum{};
    for (std::size_t k = degree_; k > 0; --k) {
      sum = {T(T(sum.change + path_.at(k, i)) * x), T(sum.slope * x + static_cast<T>(k) * path_.at(k, i))};
    }
    return sum;
  }

  // What an error in column i is relative to.
  [[nodiscard]] ADOMIAN_COLD T scale(std::size_t i) const {
    T const size = detail::absolute(path_.at(0, i)) + detail::absolute(evaluate(i, h_).change);
    return detail::larger(i < path_.states() ? detail::larger(size, control_.threshold) : size, limits_of<T>::min());
  }

  // Leaves the values at x in scratch row 0 and f in row 1. Returns whether those of the state are finite, and raises
  // `defect` to the largest relative defect there.
  ADOMIAN_COLD bool sample(T const& x, T& defect) {
    T* const values = path_.scratch();
    for (std::size_t i = 0; i < path_.states(); ++i) values[i] = path_.at(0, i) + evaluate(i, x).change;
    path_.expand(values, path_.time_after(x).sum, 1);
    if (!path_.all_finite(values, 2, path_.states())) return false;
    for (std::size_t i = 0; i < path_.states(); ++i) {
      defect = detail::larger<T>(defect, detail::absolute<T>(path_.scratch(1)[i] - evaluate(i, x).slope) / scale(i));
    }
    return true;
  }

  // Starts the iteration from the tangent. Where f has no value, it starts with a small slope to the given side.
  ADOMIAN_COLD void start_iteration(int side) {
    path_.expand(path_.current(), path_.time(), 1);
    for (std::size_t i = 0; i < path_.width(); ++i) {
      for (std::size_t k = i < path_.states() ? 2 : 1; k <= control_.order; ++k) path_.at(k, i) = T{};
      if (is_finite(path_.at(1, i))) continue;
      path_.at(1, i) = T(side) * control_.sqrt_epsilon * T(control_.threshold + detail::absolute(path_.at(0, i)));
    }
    nodes_.assign(degree_, T{});
    for (std::size_t j = 0; j < degree_; ++j) nodes_[j] = chebyshev_point(static_cast<double>(j));
  }

  // Returns whether f was finite throughout. An iteration that does not contract is damped, which also makes it
  // converge at a regular singular point such as that of 2 y' / t.
  ADOMIAN_COLD bool iterate(std::size_t degree, int side) {
    degree_ = degree;
    start_iteration(side);
    T damping = 1;
    T last_defect = limits_of<T>::max();
    std::size_t setbacks = 0;
    for (std::size_t round = 0; round < rounds_per_order * control_.order && setbacks < max_setbacks; ++round) {
      T defect{};
      for (std::size_t j = 0; j < degree; ++j) {
        if (!sample(nodes_[j], defect)) return false;
        for (std::size_t i = 0; i < path_.states(); ++i) {
          at_node(j, i) = path_.scratch(1)[i] * damping + evaluate(i, nodes_[j]).slope * T(1 - damping);
        }
      }
      for (std::size_t i = 0; i < path_.states(); ++i) interpolate(i);
      if (round != 0 && defect * h_ * margin <= control_.defect_tolerance) break;
      if (round > 1 && !(defect < last_defect) && ++setbacks % 2 == 0) damping /= 2;
      last_defect = defect;
    }
    // The other columns are interpolated along the final state, so that their roots lie on it.
    for (std::size_t j = 0; j < degree && path_.width() != path_.states(); ++j) {
      if (!sample(nodes_[j], last_defect)) return false;
      for (std::size_t i = path_.states(); i < path_.width(); ++i) {
        at_node(j, i) = T(path_.scratch()[i] - path_.at(0, i)) / nodes_[j];
      }
    }
    for (std::size_t i = path_.states(); i < path_.width(); ++i) interpolate(i);
    return true;
  }

  // What is to be interpolated for column i at node j: the slope of a state, or else the difference quotient from 0.
  [[nodiscard]] T& at_node(std::size_t j, std::size_t i) const { return path_.other()[j * path_.stride() + i]; }

  // Newton's divided differences, and from them the powers of x. The result is integrated for a state, and multiplied
  // by x for any other column.
  ADOMIAN_COLD void interpolate(std::size_t i) {
    auto const c = [&](std::size_t j) -> T& { return at_node(j, i); };
    for (std::size_t k = 1; k < degree_; ++k) {
      for (std::size_t j = degree_ - 1; j >= k; --j) c(j) = T(c(j) - c(j - 1)) / T(nodes_[j] - nodes_[j - k]);
    }
    for (std::size_t k = degree_ - 1; k-- > 0;) {
      for (std::size_t j = k; j + 1 < degree_; ++j) c(j) -= nodes_[k] * c(j + 1);
    }
    for (std::size_t j = 0; j < degree_; ++j) {
      path_.at(j + 1, i) = i < path_.states() ? T(c(j) / static_cast<T>(j + 1)) : c(j);
    }
  }

  // Integrates the size of the defect over the step, from the ends, the nodes and the points between them. f may have
  // no value at the start, nor at the end of a step that is too short to matter.
  ADOMIAN_COLD accuracy check() {
    T error{};
    bool events_hold = true;
    std::size_t const last = 2 * degree_;
    for (std::size_t j = 0; j <= last; ++j) {
      double const position = static_cast<double>(j) / 2 - 0.5;
      T const x = j == last ? h_ : j == 0 ? T{} : chebyshev_point(position);
      T defect{};
      if (!sample(x, defect)) {
        if (j != 0 && (j != last || h_ > margin * path_.minimum_step())) return {false, false};
        continue;
      }
      error += defect * T(chebyshev_point(j == last ? position : position + 0.25) -
                          chebyshev_point(j == 0 ? position : position - 0.25));
      for (std::size_t i = path_.states(); i < path_.end_of_saturating(); ++i) {
        T const gap = detail::absolute<T>(T(path_.scratch()[i] - path_.at(0, i)) - evaluate(i, x).change);
        T const rounding =
            rounding_safety * root_tolerances_[i] + limits_of<T>::epsilon() * path_.at(path_.peak_row(), i);
        // Of a saturating argument only the rough size matters.
        T const tolerance = i < path_.controlled_columns() ? control_.defect_tolerance : T(T(1) / resolved_steps);
        events_hold &= !(gap > margin * T(tolerance * scale(i) + rounding));
      }
    }
    bool const finite = path_.all_finite(path_.current(), degree_ + 1, path_.controlled_columns());
    return {error <= control_.defect_tolerance && finite, events_hold};
  }

  // No polynomial holds across a jump of f. But if a switch is within the rounding of the time, the tangent leads to it
  // or over it. f must be no larger here than some way off, or else the switch is a pole; and y must hardly move.
  ADOMIAN_COLD bool tangent_reaches_a_jump() {
    degree_ = 1;
    path_.expand(path_.current(), path_.time(), 1);
    bool switch_is_near = false;
    for (std::size_t i = 0; i < path_.end_of_saturating(); ++i) {
      bool const keeps_slope = i < path_.states() || is_finite(path_.at(1, i));
      for (std::size_t k = keeps_slope ? 2 : 1; k <= control_.order; ++k) path_.at(k, i) = T{};
      if (i < path_.first_switch() || i >= path_.controlled_columns()) continue;
      switch_is_near |= detail::absolute(path_.at(0, i)) <= detail::absolute(path_.at(1, i)) * h_ + root_tolerances_[i];
    }
    T defect{};
    if (!switch_is_near || !path_.all_finite(path_.current(), 2, path_.states())) return false;
    if (!sample(resolved_steps * h_, defect)) return false;
    T* const slopes_ahead = path_.other();
    for (std::size_t i = 0; i < path_.states(); ++i) slopes_ahead[i] = detail::absolute(path_.scratch(1)[i]);
    bool const finite_behind = sample(-resolved_steps * h_, defect);
    for (std::size_t i = 0; i < path_.states(); ++i) {
      T const bound = 2 * detail::larger(slopes_ahead[i], finite_behind ? detail::absolute(path_.scratch(1)[i]) : T{});
      T const allowed =
          detail::smaller<T>(bound * h_ + control_.defect_tolerance * scale(i), scale(i) / resolved_steps);
      if (detail::absolute(path_.at(1, i)) * h_ > allowed) return false;
    }
    return true;
  }

  trajectory<T> path_;
  step_control<T> const& control_;
  std::size_t degree_ = 1;
  buffer<T, 16> nodes_;
  T h_{};
  T const* root_tolerances_ = nullptr;  // in a scratch row that sample() leaves alone
};

}  // namespace ADOMIAN_NAMESPACE::detail
