#pragma once

#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <cmath>
#include <cstddef>
#include <deque>
#include <vector>

// The kernel as a sum of exponentials, on a range of length 1:
//
//   t^(q-1) / Γ(q) = sin(πq) / π ∫ λ^(1-q) e^(-λt) d(ln λ) ≈ w + Σ w_j e^(-λ_j t),
//
// by the trapezoidal rule in ln λ. The rates λ_j divide each octave evenly and the steps are powers of two, so one
// table of the products λh serves every step.
namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

template <class T>
class rates {
 public:
  // The rule's error is e^(-π² / Δ), for a spacing of Δ in ln λ: 20.5 bits for each rate in an octave.
  int per_octave = (precision_bits<T>() + 24) / 20;

  // Slower modes are interpolated from one mode in each of these octaves below λ = 1, to octaves² / 2 bits or more.
  int slow_octaves = static_cast<int>(std::sqrt(2.0 * precision_bits<T>())) - 1;

  // Past so many octaves above λt = 1, e^(-λt) is lost in rounding.
  int lasting_octaves = static_cast<int>(std::log2(precision_bits<T>())) + 1;

  rates() {
    using std::pow;
    for (int i = 0; i < per_octave; ++i) roots_.push_back(T(pow(T(2), T(T(i) / T(per_octave)))));
  }

  // Mode 0 is the slowest that is kept. The number may be negative.
  [[nodiscard]] T operator[](int mode) const {
    using std::ldexp;
    int const within = (mode % per_octave + per_octave) % per_octave;
    return ldexp(roots_[static_cast<std::size_t>(within)], (mode - within) / per_octave - slow_octaves);
  }

  // How many modes last for a time of 2^-level.
  [[nodiscard]] int lasting(int level) const { return (slow_octaves + lasting_octaves + level) * per_octave; }

 private:
  std::vector<T> roots_;
};

template <class T>
class kernel {
 public:
  T constant;              // w
  std::vector<T> weights;  // w_j

  kernel(T const& q, rates<T> const& rate) : constant(1), rest_(1 - q) {
    using std::acos, std::expm1, std::log, std::pow, std::sin;
    T const pi = acos(T(-1));
    T const spacing = T(log(T(2))) / T(rate.per_octave);
    factor_ = T(sin(T(pi * detail::smaller(q, rest_)))) / pi * spacing;
    extend(rate, rate.lasting(0));
    if (rest_ == 0) return;
    constant = weights[0] / T(expm1(T(spacing * rest_)));
    fold_slow_modes(rate);
  }

  void extend(rates<T> const& rate, int count) {
    using std::pow;
    for (auto j = static_cast<int>(weights.size()); j < count; ++j) weights.push_back(factor_ * T(pow(rate[j], rest_)));
  }

 private:
  // The modes below 0 are all in `constant` so far, as if they did not decay. Each of them is written as Lagrange's
  // combination of λ = 0 and the octaves r 2^i. What that takes of a mode is a geometric series for each power of λ.
  void fold_slow_modes(rates<T> const& rate) {
    using std::ldexp, std::pow;
    auto const count = static_cast<std::size_t>(rate.slow_octaves);
    std::vector<T> moments(count + 1);  // Σ w_j (λ_j / r)^p
    for (std::size_t p = 1; p <= count; ++p) {
      moments[p] = weights[0] / T(pow(T(2), T(T(rest_ + static_cast<T>(p)) / T(rate.per_octave))) - 1);
    }
    for (int i = 0; i < rate.slow_octaves; ++i) {
      std::vector<T> lagrange{T(0), T(ldexp(T(1), -i))};
      for (int other = 0; other < rate.slow_octaves; ++other) {
        if (other == i) continue;
        T const zero = ldexp(T(1), other);
        T const gap = T(ldexp(T(1), i)) - zero;
        lagrange.emplace_back(0);
        for (std::size_t p = lagrange.size(); p-- > 1;) lagrange[p] = T(lagrange[p - 1] - zero * lagrange[p]) / gap;
      }
      T share{};
      for (std::size_t p = count; p > 0; --p) share += lagrange[p] * moments[p];
      weights[static_cast<std::size_t>(i) * static_cast<std::size_t>(rate.per_octave)] += share;
      constant -= share;
    }
  }

  T rest_;  // 1 - q
  T factor_;
};

// What a step does to a mode, for x = λh.
template <class T>
struct decay {
  row<T> at_nodes;  // e^(-xθ)
  row<T> moments;   // ∫ e^(-x (1 - θ)) P_k(2θ - 1) dθ
  T loss;           // 1 - e^-x

  // The moments are e^-z i_k(z), with z = x / 2 and the modified spherical Bessel functions. Their recurrence loses
  // e^(k² / z) going up. Going down, as a continued fraction, it gains as much.
  decay(T const& x, row<T> const& places) {
    using std::exp, std::expm1;
    constexpr std::size_t m = nodes<T>;
    for (std::size_t i = 0; i < m; ++i) at_nodes[i] = exp(T(-x * places[i]));
    loss = -T(expm1(T(-x)));
    moments[0] = loss / x;
    T const z = x / 2;
    if (z > m * m) {
      moments[1] = T(2 - loss) / x - moments[0] / z;
      for (std::size_t k = 1; k + 1 < m; ++k)
        moments[k + 1] = moments[k - 1] - static_cast<T>(2 * k + 1) / z * moments[k];
      return;
    }
    T ratio{};
    for (auto k = m + static_cast<std::size_t>(std::sqrt(static_cast<double>(z) * precision_bits<T>())); k > 0; --k) {
      ratio = z / T(static_cast<T>(2 * k + 1) + z * ratio);
      if (k < m) moments[k] = ratio;
    }
    // What rounding would hide is dropped before it can become subnormal, and slow.
    T const least = moments[0] * limits_of<T>::epsilon() * limits_of<T>::epsilon();
    for (std::size_t k = 1; k < m; ++k) moments[k] = moments[k - 1] < least ? T{} : T(moments[k] * moments[k - 1]);
  }
};

// Those for x = rate[i], worked out when they are first needed. Mode j on a step of 2^-level is j - level per_octave.
template <class T>
class decay_table {
 public:
  // The entries from `first` to `last`.
  auto range(int first, int last, rates<T> const& rate, row<T> const& places) {
    if (entries_.empty()) first_ = first;
    while (first_ > first) entries_.emplace_front(rate[first_ - 1], places), --first_;
    for (int i = first_ + static_cast<int>(entries_.size()); i < last; ++i) entries_.emplace_back(rate[i], places);
    return entries_.cbegin() + (first - first_);
  }

 private:
  std::deque<decay<T>> entries_;
  int first_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
