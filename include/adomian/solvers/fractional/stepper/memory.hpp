#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/solvers/fractional/stepper/exponentials.hpp>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// The quadrature weights for one order q.
template <class T>
struct order_tables {
  fractional_integral<T> local;
  exponential_kernel<T> kernel;
  T range_power;  // range^q, since the time is scaled to [0, 1]
};

// The history term of each unknown: y(0) plus the part of J^q f that comes from the accepted steps. The kernel is a sum
// of exponentials, and the mode of rate λ holds ∫ e^(-λ (t - s)) f(s) ds. Modes that decay within one step depend on
// the last step alone, and are computed only if a shorter step or an output needs them.
template <class T>
class memory {
 public:
  basis<T> const polynomials = basis<T>::get();
  std::vector<order_tables<T>> orders;  // one for each distinct order

  memory(std::span<T const> q, std::span<T const> start, T const& range) {
    using std::pow;
    for (std::size_t i = 0; i < start.size(); ++i) {
      std::size_t order = 0;
      while (order < orders.size() && orders[order].local.q != q[i]) ++order;
      if (order == orders.size()) orders.push_back({{q[i], polynomials}, {q[i], rate_}, T(pow(range, q[i]))});
      unknowns_.push_back({order, start[i]});
    }
  }

  [[nodiscard]] order_tables<T> const& order_of(std::size_t i) const { return orders[unknowns_[i].order]; }

  // Whether unknown i is the first, or has another order than the one before it.
  [[nodiscard]] bool starts_new_order(std::size_t i) const {
    return i == 0 || unknowns_[i].order != unknowns_[i - 1].order;
  }

  // The history term at the nodes of the next step, of length 2^-level.
  void at_nodes(int level, std::span<node_array<T>> values) {
    int const count = rate_.significant_modes(level + fractional_ode::level_of(polynomials.abscissae[0]));
    extend(count);
    int const first = prepare_decays(level, count);
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
      node_array<T> sum{};
      T const* const weights = order_of(i).kernel.weights.data();
      T const* const modes = unknowns_[i].modes.data();
      for (int j = 0; j < count; ++j) {
        fractional_ode::add_multiple(sum, T(weights[j] * modes[j]), table_[first + j].at_nodes);
      }
      for (std::size_t k = 0; k < nodes<T>; ++k) values[i][k] = total(i, sum[k]);
    }
  }

  // The history term at any distance from the end of the last step.
  void at(T const& distance, std::span<T> values) {
    using std::exp;
    int const count = rate_.significant_modes(fractional_ode::level_of(distance));
    extend(count);
    for (T& each : values) each = T{};
    for (int j = count; j-- > 0;) {
      T const remaining = exp(T(-rate_[j] * distance));
      auto const mode = static_cast<std::size_t>(j);
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] += remaining * order_of(i).kernel.weights[mode] * unknowns_[i].modes[mode];
      }
    }
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = total(i, values[i]);
  }

  // Adds an accepted step of length 2^-level, on which f has these Legendre coefficients.
  void append(int level, std::span<node_array<T> const> f) {
    using std::ldexp;
    level_ = level;
    current_modes_ = rate_.significant_modes(level);
    T const h = ldexp(T(1), -level);
    int const first = prepare_decays(level, current_modes_);
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
      unknown& each = unknowns_[i];
      for (std::size_t k = 0; k < nodes<T>; ++k) each.last[k] = h * f[i][k];
      each.integral = each.integral.plus(each.last[0]);
      T* const modes = each.modes.data();
      for (int j = 0; j < current_modes_; ++j) {
        decay<T> const& step = table_[first + j];
        modes[j] += fractional_ode::dot<T>(step.moments, each.last) - step.decayed_fraction * modes[j];
      }
    }
  }

 private:
  struct unknown {
    std::size_t order;
    T start;
    compensated<T> integral{};  // the mode λ = 0
    std::vector<T> modes{};
    node_array<T> last{};  // h f on the last step
  };

  // Fills the table for `count` modes on a step of 2^-level, and returns the entry of mode 0.
  int prepare_decays(int level, int count) {
    int const first = -level * rate_.per_octave;
    table_.cover(first, first + count, rate_, polynomials.abscissae);
    return first;
  }

  [[nodiscard]] T total(std::size_t i, T const& decaying) const {
    order_tables<T> const& tables = order_of(i);
    return unknowns_[i].start + tables.range_power * T(tables.kernel.constant * unknowns_[i].integral.sum + decaying);
  }

  // Brings the first `count` modes up to date.
  void extend(int count) {
    if (count <= current_modes_) return;
    for (order_tables<T>& each : orders) each.kernel.extend(rate_, count);
    for (unknown& each : unknowns_) {
      each.modes.resize(detail::larger(each.modes.size(), static_cast<std::size_t>(count)));
      if (level_ < 0) continue;
      int const first = prepare_decays(level_, count);
      for (int j = current_modes_; j < count; ++j) {
        each.modes.data()[j] = fractional_ode::dot<T>(table_[first + j].moments, each.last);
      }
    }
    current_modes_ = count;
  }

  decay_rates<T> rate_;
  decay_table<T> table_;
  std::vector<unknown> unknowns_;
  int current_modes_ = 0;  // how many modes are up to date
  int level_ = -1;         // of the last step, or -1 before the first
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
