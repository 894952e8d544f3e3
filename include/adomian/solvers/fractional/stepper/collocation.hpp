#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/solvers/fractional/stepper/memory.hpp>
#include <adomian/solvers/fractional/stepper/right_side.hpp>
#include <adomian/solvers/linear/lu.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

enum class iteration : std::uint8_t { converged, too_slow, not_finite };

// The least tolerance that can be met. In a stiff system the values of f act as derivatives of the polynomial y, so by
// Markov's inequality their rounding error is up to about nodes² times that of y.
template <class T>
T least_tolerance() {
  return 4 * nodes<T> * nodes<T> * limits_of<T>::epsilon();
}

// The collocation equations of one step: F = f(t, Y) and Y = history + h^q J^q F at the nodes. F is called the slopes.
// Picard iteration solves them while h^q ∂f/∂y is small. If q is small, a shorter step hardly reduces h^q, so a
// simplified Newton method takes over where its cost is justified.
template <class T>
class collocation {
 public:
  // The error of an unknown may be max(floor, tolerance |y|). It may be `relaxation` times that, as long as it stays
  // below `change_fraction` of the unknown's change over the step.
  struct error_bound {
    T floor, relaxation, change_fraction;
    T start;  // the unknown at the start of the step
  };

  node_array<T> times{};
  std::vector<T> step_power;  // h^q
  std::vector<error_bound> bounds;
  std::vector<node_array<T>> history, y, slopes;
  std::vector<node_array<T>> outputs;  // of the right side, in the last iteration

  collocation(right_side<T>& f, memory<T> const& accepted_steps, T const& tolerance)
      : step_power(f.unknowns),
        bounds(f.unknowns),
        history(f.unknowns),
        y(f.unknowns),
        slopes(f.unknowns),
        outputs(f.outputs()),
        f_(f),
        memory_(accepted_steps),
        tolerance_(tolerance),
        change_(f.unknowns * nodes<T>) {}

  // The effect on unknown i of an error in its slopes, as a multiple of the bound.
  [[nodiscard]] T scaled_error(std::size_t i, T const& error) const {
    auto const& [floor, relaxation, change_fraction, start] = bounds[i];
    T scale = strict_scale(i);
    if (relaxation > 1) {
      T const most =
          change_fraction > 0 ? T(change_fraction * detail::absolute<T>(y[i].back() - start)) : limits_of<T>::max();
      scale = detail::larger(scale, detail::smaller<T>(scale * relaxation, most));
    }
    return error * step_power[i] / scale;
  }

  // The same with the full relaxation, for an error of which only the effect on later times matters.
  [[nodiscard]] T scaled_far_error(std::size_t i, T const& error) const {
    return error * step_power[i] / bounds[i].relaxation / strict_scale(i);
  }

  // D^q y = λ y grows like exp(λ^(1/q) t). Yet on a step with h^q λ > 1, Newton's method finds a smooth solution near
  // y(0) / (1 - λ t^q), which lies beyond a pole and has the wrong sign. At a small q no error estimate shows that, so
  // this tests the Jacobian at both ends of the step.
  [[nodiscard]] bool may_skip_instability() {
    if (last_method_ == method::picard) return false;
    std::vector<node_array<T>> start(y.size());
    for (std::size_t i = 0; i < y.size(); ++i) start[i].back() = bounds[i].start;
    return has_unresolved_growth(start) || has_unresolved_growth(y);
  }

  // The largest change of each slope if the times are off by `rounding`.
  [[nodiscard]] std::vector<T> slope_noise(T const& rounding) {
    node_array<T> earlier = times;
    for (T& each : earlier) each -= rounding;
    std::vector<node_array<T>> here(outputs.size());
    std::vector<node_array<T>> there(outputs.size());
    f_(times, y, here, 0);
    f_(earlier, y, there, 0);
    std::vector<T> result;
    for (std::size_t i = 0; i < y.size(); ++i) {
      fractional_ode::add_multiple(here[i], T(-1), there[i]);
      result.push_back(fractional_ode::max_norm<T>(here[i]));
    }
    return result;
  }

  // Solves the equations, starting from constant slopes. The last factorisation is reused if it was made for the same
  // level. If the step cannot be shortened, Newton's method is tried whatever it costs.
  iteration solve(std::span<T const> guess, int level, bool shortest_step) {
    restart(guess);
    iteration outcome = iterate(level == factorised_at_ ? method::reused_newton : method::picard);
    if (outcome == iteration::converged) return outcome;
    if (level == factorised_at_) factorised_at_ = no_level;
    restart(guess);
    for (int i = 0; i < most_matrices && (shortest_step || can_afford_matrix()) && change_.size() <= largest_matrix;
         ++i) {
      factorised_at_ = no_level;
      if (!factorise()) break;
      outcome = iterate(method::newton);
      if (outcome == iteration::converged) factorised_at_ = level;
      if (outcome != iteration::too_slow) break;
    }
    return outcome;
  }

 private:
  enum class method : std::uint8_t { picard, newton, reused_newton };
  static constexpr int no_level = -1;

  // The factorisations to try on one step. After these, a shorter step is more likely to converge.
  static constexpr int most_matrices = 3;
  // The rows of the largest Newton matrix, which takes 128 MB in double.
  static constexpr std::size_t largest_matrix = 4096;
  // A factorisation of so few operations takes no longer than a few steps, and is always affordable.
  static constexpr std::size_t cheap_factorisation = 1 << 17;
  // The iteration error must be this far below the tolerance, because it has the same sign on each step and adds up.
  static constexpr int safety_factor = 64;
  // Picard's corrections behave like (Lh)^k / k!, for a Lipschitz constant L, so they may grow this much at first.
  static constexpr int transient_growth = 1 << 10;
  // Enough for any Lh at which the nodes resolve the solution.
  static constexpr int iterations_per_node = 3;
  // A correction that stops shrinking this far below the tolerance is taken for rounding error.
  static constexpr int noise_margin = 1 << 12;

  [[nodiscard]] T strict_scale(std::size_t i) const {
    return detail::larger<T>(bounds[i].floor, tolerance_ * fractional_ode::max_norm<T>(y[i]));
  }

  // The usual increment √ε |y| of a difference quotient, for unknown i of this size.
  [[nodiscard]] T increment_for(std::size_t i, T const& size) const {
    using std::sqrt;
    return detail::larger<T>(T(sqrt(limits_of<T>::epsilon())) * size, bounds[i].floor);
  }

  // Sets `quotients` to (f(state + increment e_i) - f(state)) / increment at the nodes from `first` on. `values` holds
  // f(state), and `state` is restored. Unlike derivatives, these also exist at a kink or at the zero of a square root.
  void difference_quotients(std::vector<node_array<T>>& state, std::span<node_array<T> const> values, std::size_t i,
                            T const& increment, std::size_t first, std::span<node_array<T>> quotients) {
    node_array<T> const saved = state[i];
    for (T& each : state[i]) each += increment;
    f_(times, state, quotients, first);
    state[i] = saved;
    for (std::size_t k = 0; k < state.size(); ++k) {
      for (std::size_t j = first; j < nodes<T>; ++j) quotients[k][j] = T(quotients[k][j] - values[k][j]) / increment;
    }
  }

  // Whether a leading minor of I - h^q ∂f/∂y is not positive at the last node of `state`. The determinant alone would
  // miss a pair of growing modes, such as a complex unknown has.
  bool has_unresolved_growth(std::vector<node_array<T>> state) {
    constexpr std::size_t last = nodes<T> - 1;
    std::vector<node_array<T>> values(outputs.size());
    std::vector<node_array<T>> forward(outputs.size());
    std::vector<node_array<T>> backward(outputs.size());
    f_(times, state, values, last);
    lu<T> matrix;
    matrix.clear(y.size());
    for (std::size_t i = 0; i < y.size(); ++i) {
      T const size = detail::larger(detail::absolute(bounds[i].start), detail::absolute(y[i][last]));
      T const increment = increment_for(i, size);
      difference_quotients(state, values, i, increment, last, forward);
      difference_quotients(state, values, i, T(-increment), last, backward);
      for (std::size_t k = 0; k < y.size(); ++k) {
        // Of the two one-sided quotients, the smaller is the one that crosses no jump of f.
        T slope = limits_of<T>::max();
        for (T const& quotient : {forward[k][last], backward[k][last]}) {
          if (detail::absolute(quotient) < detail::absolute(slope)) slope = quotient;
        }
        matrix(k, i) = T(i == k ? 1 : 0) - step_power[k] * slope;
      }
    }
    return matrix.has_nonpositive_leading_minor();
  }

  // A new matrix is affordable once the iterations since the last one have cost as much as it took to build and
  // factorise that one.
  [[nodiscard]] bool can_afford_matrix() const {
    return matrix_.operations() + 4 * change_.size() * change_.size() <= cheap_factorisation + work_;
  }

  void restart(std::span<T const> guess) {
    for (std::size_t i = 0; i < y.size(); ++i) {
      slopes[i].fill(guess[i]);
      integrate(i);
    }
  }

  void integrate(std::size_t i) {
    y[i] = history[i];
    fractional_ode::add_multiple(y[i], step_power[i], fractional_ode::combination<T>(slopes[i], matrix_of(i)));
  }

  [[nodiscard]] node_matrix<T> const& matrix_of(std::size_t i) const { return memory_.order_of(i).local.at_nodes; }

  iteration iterate(method by) {
    T const rounding = detail::larger<T>(T(1) / noise_margin, least_tolerance<T>() / tolerance_ / 2);
    last_method_ = by;
    T first{};
    T before{};
    for (std::size_t count = 0; count < iterations_per_node * nodes<T>; ++count) {
      T const change = iterate_once(by);
      if (!detail::is_finite(change)) return iteration::not_finite;
      if (change == 0) return iteration::converged;
      if (count == 0) {
        first = change;
        before = change;
        continue;
      }
      // The remaining error is about change / (1 - ratio). Stagnation counts as convergence only with a fresh matrix,
      // since a reused one may be wrong enough to make every correction small.
      T const ratio = change / before;
      if (safety_factor * change <= 1 - ratio || (ratio >= 1 && change <= rounding && by != method::reused_newton)) {
        return iteration::converged;
      }
      if (by == method::picard ? change > transient_growth * first : 2 * ratio > 1 && change > rounding) break;
      before = change;
    }
    return iteration::too_slow;
  }

  // Returns the size of the correction, as a multiple of the error bound.
  T iterate_once(method by) {
    constexpr std::size_t m = nodes<T>;
    f_(times, y, outputs, 0);
    for (std::size_t i = 0; i < y.size(); ++i) {
      for (std::size_t j = 0; j < m; ++j) change_[i * m + j] = outputs[i][j] - slopes[i][j];
    }
    if (by != method::picard) matrix_.solve(change_);
    work_ += change_.size() * m + (by == method::picard ? 0 : matrix_.entries());
    T worst{};
    for (std::size_t i = 0; i < y.size(); ++i) {
      node_array<T> change;
      for (std::size_t j = 0; j < m; ++j) {
        change[j] = change_[i * m + j];
        slopes[i][j] += change[j];
      }
      integrate(i);
      if (!fractional_ode::all_finite(y[i])) return no_limit<T>();
      worst = detail::larger(worst, scaled_error(i, fractional_ode::max_norm<T>(change)));
    }
    return detail::smaller(worst, limits_of<T>::max());
  }

  // Builds and factorises the Newton matrix I - ∂f/∂y h^q J^q. Its errors only slow the iteration, so forward
  // differences are accurate enough.
  bool factorise() {
    constexpr std::size_t m = nodes<T>;
    work_ = 0;
    matrix_.clear(change_.size());
    f_(times, y, outputs, 0);
    std::vector<node_array<T>> quotients(outputs.size());
    for (std::size_t i = 0; i < y.size(); ++i) {
      difference_quotients(y, outputs, i, increment_for(i, fractional_ode::max_norm<T>(y[i])), 0, quotients);
      for (std::size_t k = 0; k < y.size(); ++k) {
        node_array<T> slope;
        for (std::size_t r = 0; r < m; ++r) slope[r] = -quotients[k][r] * step_power[i];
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
  std::size_t work_ = 0;  // the operations of the iterations since the last factorisation
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
