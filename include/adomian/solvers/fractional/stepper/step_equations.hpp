#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/solvers/fractional/stepper/feedback.hpp>
#include <adomian/solvers/fractional/stepper/memory.hpp>
#include <adomian/solvers/fractional/stepper/right_side.hpp>
#include <adomian/solvers/linear/lu.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

enum class iteration : std::uint8_t { converged, too_slow, not_finite };

// Where the equations are stiff, the slopes are derivatives of y, and have up to nodes² times its rounding.
template <class T>
T least_tolerance() {
  return 4 * nodes<T> * nodes<T> * limits_of<T>::epsilon();
}

template <class T>
T largest(auto const& all) {
  return detail::largest_of(all, [](T const& each) { return detail::absolute(each); });
}

// Collocation: F = f(t, Y) and Y = past + h^q J^q F at the nodes of one step. Picard's iteration solves that while
// h^q ∂f/∂y is small. A shorter step hardly helps if q is small, so Newton's method takes over where it pays.
template <class T>
class step_equations {
 public:
  // An error in an unknown may be max(floor, tolerance |y|), and `leniency` times that if it stays below a `share` of
  // the unknown's change in the step.
  struct allowance {
    T floor, leniency, share;
    T start;
  };

  row<T> times{};
  std::vector<T> reach;  // h^q
  std::vector<allowance> allowed;
  std::vector<row<T>> past, y, slopes;
  std::vector<row<T>> outputs;  // of the right side, in the last round

  step_equations(right_side<T>& f, memory<T> const& of, T const& tolerance)
      : reach(f.unknowns),
        allowed(f.unknowns),
        past(f.unknowns),
        y(f.unknowns),
        slopes(f.unknowns),
        outputs(f.outputs()),
        f_(f),
        memory_(of),
        tolerance_(tolerance),
        change_(f.unknowns * nodes<T>) {}

  // An error in the slopes of unknown i, as a multiple of what is allowed.
  [[nodiscard]] T weighed(std::size_t i, T const& error) const {
    auto const& [floor, leniency, share, start] = allowed[i];
    T scale = strict_scale(i);
    if (leniency > 1) {
      T const most = share > 0 ? T(share * detail::absolute<T>(y[i].back() - start)) : limits_of<T>::max();
      scale = detail::larger(scale, detail::smaller<T>(scale * leniency, most));
    }
    return error * reach[i] / scale;
  }

  // The same by its effect at a distance alone.
  [[nodiscard]] T weighed_afar(std::size_t i, T const& error) const {
    return error * reach[i] / allowed[i].leniency / strict_scale(i);
  }

  // Whether Newton's method may have found a solution beyond an instability, by the states at the two ends of the step.
  [[nodiscard]] bool may_skip_instability() {
    if (last_method_ == method::picard) return false;
    std::vector<T> start, end, shifts;
    for (std::size_t i = 0; i < y.size(); ++i) {
      start.push_back(allowed[i].start), end.push_back(y[i].back());
      shifts.push_back(shift_for(i, detail::larger(detail::absolute(start[i]), detail::absolute(end[i]))));
    }
    auto const unstable_at = [&](std::span<T const> state) {
      return fractional_ode::runs_away<T>(fractional_ode::jacobian<T>(f_, times.back(), state, shifts), reach);
    };
    return unstable_at(start) || unstable_at(end);
  }

  // How far each slope moves if the time is off by its `rounding`.
  [[nodiscard]] std::vector<T> noise(T const& rounding) {
    row<T> earlier = times;
    for (T& each : earlier) each -= rounding;
    std::vector<row<T>> here(outputs.size());
    std::vector<row<T>> there(outputs.size());
    f_(times, y, here, 0);
    f_(earlier, y, there, 0);
    std::vector<T> result;
    for (std::size_t i = 0; i < y.size(); ++i) {
      fractional_ode::add_multiple(here[i], T(-1), there[i]);
      result.push_back(fractional_ode::largest<T>(here[i]));
    }
    return result;
  }

  // From slopes that are constant. The level tells whether the last matrix is for a step of this length. A step that
  // cannot be shortened is `urgent`.
  iteration solve(std::span<T const> guess, int level, bool urgent) {
    begin(guess);
    iteration outcome = iterate(level == factorised_at_ ? method::old_newton : method::picard);
    if (outcome == iteration::converged) return outcome;
    if (level == factorised_at_) factorised_at_ = no_level;
    begin(guess);
    for (int i = 0; i < most_matrices && (urgent || can_afford_matrix()) && change_.size() <= largest_matrix; ++i) {
      factorised_at_ = no_level;
      if (!factorise()) break;
      outcome = iterate(method::newton);
      if (outcome == iteration::converged) factorised_at_ = level;
      if (outcome != iteration::too_slow) break;
    }
    return outcome;
  }

 private:
  enum class method : std::uint8_t { picard, newton, old_newton };
  static constexpr int no_level = -1;

  static constexpr int most_matrices = 3;              // for one step, before a shorter one is the better bet
  static constexpr std::size_t largest_matrix = 4096;  // rows: 128 MB of double
  static constexpr std::size_t free_matrix = 1 << 17;  // operations that take no longer than a few steps do
  static constexpr int margin = 64;                    // the errors of an iteration have one sign, and add up
  static constexpr int transient = 1 << 10;            // Picard's changes go like (Lh)^k / k!, and so may rise at first
  static constexpr int rounds_per_node = 3;            // enough for any Lh at which the nodes resolve the solution
  static constexpr int noise_margin = 1 << 12;         // a change so small that stops falling is taken for rounding

  [[nodiscard]] T strict_scale(std::size_t i) const {
    return detail::larger<T>(allowed[i].floor, tolerance_ * fractional_ode::largest<T>(y[i]));
  }

  // For a difference quotient by an unknown of this size.
  [[nodiscard]] T shift_for(std::size_t i, T const& size) const {
    using std::sqrt;
    return detail::larger<T>(T(sqrt(limits_of<T>::epsilon())) * size, allowed[i].floor);
  }

  // A matrix is factorised once the iterations have cost as much as the last one did, with its filling in.
  [[nodiscard]] bool can_afford_matrix() const {
    return matrix_.operations() + 4 * change_.size() * change_.size() <= free_matrix + work_;
  }

  void begin(std::span<T const> guess) {
    for (std::size_t i = 0; i < y.size(); ++i) slopes[i].fill(guess[i]), integrate(i);
  }

  void integrate(std::size_t i) {
    y[i] = past[i];
    fractional_ode::add_multiple(y[i], reach[i], fractional_ode::combination<T>(slopes[i], matrix_of(i)));
  }

  [[nodiscard]] square<T> const& matrix_of(std::size_t i) const { return memory_.order_of(i).local.at_nodes; }

  iteration iterate(method by) {
    T const rounding = detail::larger<T>(T(1) / noise_margin, least_tolerance<T>() / tolerance_ / 2);
    last_method_ = by;
    T first{};
    T before{};
    for (std::size_t round = 0; round < rounds_per_node * nodes<T>; ++round) {
      T const change = improve(by);
      if (!detail::is_finite(change)) return iteration::not_finite;
      if (change == 0) return iteration::converged;
      if (round == 0) {
        first = before = change;
        continue;
      }
      // What is left is change / (1 - ratio). An old matrix may be wrong enough to make every change small.
      T const ratio = change / before;
      if (margin * change <= 1 - ratio || (ratio >= 1 && change <= rounding && by != method::old_newton)) {
        return iteration::converged;
      }
      if (by == method::picard ? change > transient * first : 2 * ratio > 1 && change > rounding) break;
      before = change;
    }
    return iteration::too_slow;
  }

  // One round. Returns the weighed size of its change.
  T improve(method by) {
    constexpr std::size_t m = nodes<T>;
    f_(times, y, outputs, 0);
    for (std::size_t i = 0; i < y.size(); ++i) {
      for (std::size_t j = 0; j < m; ++j) change_[i * m + j] = outputs[i][j] - slopes[i][j];
    }
    if (by != method::picard) matrix_.solve(change_);
    work_ += change_.size() * m + (by == method::picard ? 0 : matrix_.entries());
    T worst{};
    for (std::size_t i = 0; i < y.size(); ++i) {
      row<T> change;
      for (std::size_t j = 0; j < m; ++j) slopes[i][j] += change[j] = change_[i * m + j];
      integrate(i);
      if (!std::ranges::all_of(y[i], detail::is_finite<T>)) return no_limit<T>();
      worst = detail::larger(worst, weighed(i, fractional_ode::largest<T>(change)));
    }
    return detail::smaller(worst, limits_of<T>::max());
  }

  // 1 - ∂f/∂y h^q J^q. It only steers the iteration, so differences will do, and they exist at a root or a kink too.
  bool factorise() {
    constexpr std::size_t m = nodes<T>;
    work_ = 0;
    matrix_.clear(change_.size());
    f_(times, y, outputs, 0);
    std::vector<row<T>> moved(outputs.size());
    for (std::size_t i = 0; i < y.size(); ++i) {
      row<T> const kept = y[i];
      T const shift = shift_for(i, fractional_ode::largest<T>(kept));
      for (T& each : y[i]) each += shift;
      f_(times, y, moved, 0);
      y[i] = kept;
      for (std::size_t k = 0; k < y.size(); ++k) {
        row<T> slope;
        for (std::size_t r = 0; r < m; ++r) slope[r] = T(outputs[k][r] - moved[k][r]) / shift * reach[i];
        for (std::size_t j = 0; j < m; ++j) {
          for (std::size_t r = 0; r < m; ++r) matrix_(k * m + r, i * m + j) = slope[r] * matrix_of(i)[j][r];
        }
      }
    }
    for (std::size_t i = 0; i < change_.size(); ++i) matrix_(i, i) += 1;
    return matrix_.factorise();
  }

  right_side<T>& f_;
  memory<T> const& memory_;
  T tolerance_;
  std::vector<T> change_;
  lu<T> matrix_;
  int factorised_at_ = no_level;
  method last_method_ = method::picard;
  std::size_t work_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
