#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/solvers/fractional/stepper/exponentials.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// All that belongs to one order q.
template <class T>
struct order {
  fractional_integral<T> local;
  kernel<T> past;
  T unit;  // range^q, since the time is scaled to [0, 1]
};

// y(0) + J^q f for each unknown, as far as the steps so far make it up. Each mode holds ∫ e^(-λ (t - s)) f(s) ds. Those
// that do not outlast a step depend on the last one alone, and are worked out only if something shorter follows.
template <class T>
class memory {
 public:
  basis<T> const on = basis<T>::get();
  std::vector<order<T>> orders;  // the different ones

  memory(std::span<T const> q, std::span<T const> start, T const& range) {
    using std::pow;
    for (std::size_t i = 0; i < start.size(); ++i) {
      auto const found = std::ranges::find_if(orders, [&](order<T> const& each) { return each.local.q == q[i]; });
      auto const kind = static_cast<std::size_t>(found - orders.begin());
      if (kind == orders.size()) orders.push_back({{q[i], on}, {q[i], rate_}, T(pow(range, q[i]))});
      unknowns_.push_back({kind, start[i]});
    }
  }

  [[nodiscard]] std::size_t kind_of(std::size_t i) const { return unknowns_[i].kind; }
  [[nodiscard]] order<T> const& order_of(std::size_t i) const { return orders[kind_of(i)]; }

  // At the nodes of a step of 2^-level.
  void at_nodes(int level, std::span<row<T>> values) {
    int const count = rate_.lasting(level + fractional_ode::level_of(on.places[0]));
    extend(count);
    auto const first = decays(level, 0, count);
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
      row<T> sum{};
      auto mode = first;
      T const* const weights = order_of(i).past.weights.data();
      T const* const held = unknowns_[i].modes.data();
      for (int j = 0; j < count; ++j, ++mode)
        fractional_ode::add_multiple(sum, T(weights[j] * held[j]), mode->at_nodes);
      for (std::size_t k = 0; k < nodes<T>; ++k) values[i][k] = total(i, sum[k]);
    }
  }

  // At any distance from the end of the last step.
  void at(T const& distance, std::span<T> values) {
    using std::exp;
    int const count = rate_.lasting(fractional_ode::level_of(distance));
    extend(count);
    std::ranges::fill(values, T{});
    for (int j = count; j-- > 0;) {
      T const left = exp(T(-rate_[j] * distance));
      auto const mode = static_cast<std::size_t>(j);
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] += left * order_of(i).past.weights[mode] * unknowns_[i].modes[mode];
      }
    }
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = total(i, values[i]);
  }

  // Takes in a step of 2^-level, on which f has these coefficients.
  void append(int level, std::span<row<T> const> f) {
    using std::ldexp;
    level_ = level, known_ = rate_.lasting(level);
    T const h = ldexp(T(1), -level);
    auto const first = decays(level, 0, known_);
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
      unknown& each = unknowns_[i];
      for (std::size_t k = 0; k < nodes<T>; ++k) each.last[k] = h * f[i][k];
      each.integral = each.integral.plus(each.last[0]);
      auto mode = first;
      T* const held = each.modes.data();
      for (int j = 0; j < known_; ++j, ++mode) {
        held[j] += fractional_ode::dot<T>(mode->moments, each.last) - mode->loss * held[j];
      }
    }
  }

 private:
  struct unknown {
    std::size_t kind;
    T start;
    compensated<T> integral{};  // the mode λ = 0
    std::vector<T> modes{};
    row<T> last{};  // h f on the last step
  };

  auto decays(int level, int first, int last) {
    return table_.range(first - level * rate_.per_octave, last - level * rate_.per_octave, rate_, on.places);
  }

  [[nodiscard]] T total(std::size_t i, T const& decaying) const {
    order<T> const& of = order_of(i);
    return unknowns_[i].start + of.unit * T(of.past.constant * unknowns_[i].integral.sum + decaying);
  }

  void extend(int count) {
    if (count <= known_) return;
    for (order<T>& each : orders) each.past.extend(rate_, count);
    for (unknown& each : unknowns_) {
      each.modes.resize(std::max(each.modes.size(), static_cast<std::size_t>(count)));
      if (level_ < 0) continue;
      auto mode = decays(level_, known_, count);
      for (int j = known_; j < count; ++j, ++mode)
        each.modes.data()[j] = fractional_ode::dot<T>(mode->moments, each.last);
    }
    known_ = count;
  }

  rates<T> rate_;
  decay_table<T> table_;
  std::vector<unknown> unknowns_;
  int known_ = 0;   // modes
  int level_ = -1;  // of the last step
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
