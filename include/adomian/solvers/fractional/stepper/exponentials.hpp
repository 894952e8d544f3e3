#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <cmath>
#include <cstddef>
#include <vector>

// The kernel of the fractional integral J^q as a sum of exponentials, on a range of length 1:
//
//   t^(q-1) / Γ(q) = sin(πq) / π ∫ λ^(1-q) e^(-λt) d(ln λ) ≈ w + Σ w_j e^(-λ_j t),
//
// by the trapezoidal rule in ln λ. Each term is called a mode. The rates λ_j divide each octave evenly and the steps
// are powers of two, so one table of the products λh serves every step.
namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

template <class T>
class decay_rates {
 public:
  // The rates in each octave. The trapezoidal rule with a spacing of Δ in ln λ has the error e^(-π² / Δ), so each rate
  // in an octave gains 20.5 bits.
  int per_octave = (precision_bits<T>() + 24) / 20;

  // The octaves below λ = 1 that are kept. Still slower modes are interpolated from one mode in each of these octaves,
  // which gives at least slow_octaves² / 2 bits.
  int slow_octaves = static_cast<int>(std::sqrt(2.0 * precision_bits<T>())) - 1;

  // This many octaves above λt = 1, e^(-λt) is below the rounding error.
  int decay_octaves = static_cast<int>(std::log2(precision_bits<T>())) + 1;

  decay_rates() {
    using std::pow;
    for (int i = 0; i < per_octave; ++i) roots_.push_back(T(pow(T(2), T(T(i) / T(per_octave)))));
  }

  // λ_mode. Mode 0 is the slowest that is kept, and a negative mode continues the sequence below it.
  [[nodiscard]] T operator[](int mode) const {
    using std::ldexp;
    int const within = (mode % per_octave + per_octave) % per_octave;
    return ldexp(roots_[static_cast<std::size_t>(within)], (mode - within) / per_octave - slow_octaves);
  }

  // The number of modes that have not decayed to rounding after a time of 2^-level.
  [[nodiscard]] int significant_modes(int level) const { return (slow_octaves + decay_octaves + level) * per_octave; }

 private:
  std::vector<T> roots_;
};

// The weights for one order q. Those of faster modes are added as shorter steps need them.
template <class T>
class exponential_kernel {
 public:
  T constant;              // w
  std::vector<T> weights;  // w_j

  exponential_kernel(T const& q, decay_rates<T> const& rate) : constant(1), exponent_(1 - q) {
    using std::acos, std::expm1, std::log, std::pow, std::sin;
    T const pi = acos(T(-1));
    T const spacing = T(log(T(2))) / T(rate.per_octave);
    factor_ = T(sin(T(pi * detail::smaller(q, exponent_)))) / pi * spacing;
    extend(rate, rate.significant_modes(0));
    if (exponent_ == 0) return;
    constant = weights[0] / T(expm1(T(spacing * exponent_)));
    fold_slow_modes(rate);
  }

  void extend(decay_rates<T> const& rate, int count) {
    using std::pow;
    for (auto j = static_cast<int>(weights.size()); j < count; ++j) {
      weights.push_back(factor_ * T(pow(rate[j], exponent_)));
    }
  }

 private:
  // So far `constant` holds the weights of all modes below 0, as if they did not decay. This interpolates each of them
  // in λ, by Lagrange's formula, from λ = 0 and the rates r 2^i, where r = λ_0. Summed over those modes, each power of
  // λ in a Lagrange polynomial gives a geometric series.
  void fold_slow_modes(decay_rates<T> const& rate) {
    using std::ldexp, std::pow;
    auto const count = static_cast<std::size_t>(rate.slow_octaves);
    std::vector<T> moments(count + 1);  // Σ w_j (λ_j / r)^p
    for (std::size_t p = 1; p <= count; ++p) {
      moments[p] = weights[0] / T(pow(T(2), T(T(exponent_ + static_cast<T>(p)) / T(rate.per_octave))) - 1);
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
      T weight{};
      for (std::size_t p = count; p > 0; --p) weight += lagrange[p] * moments[p];
      weights[static_cast<std::size_t>(i) * static_cast<std::size_t>(rate.per_octave)] += weight;
      constant -= weight;
    }
  }

  T exponent_;  // 1 - q
  T factor_;
};

// The effect of a step of length h on a mode of rate λ, as a function of x = λh.
template <class T>
struct decay {
  node_array<T> at_nodes;  // e^(-xθ)
  node_array<T> moments;   // ∫ e^(-x (1 - θ)) P_k(2θ - 1) dθ
  T decayed_fraction;      // 1 - e^-x

  // The moments are e^-z i_k(z), with z = x / 2 and the modified spherical Bessel functions i_k. Their forward
  // recurrence amplifies errors by e^(k² / z), so it is used only for a large z. Otherwise their ratios come from the
  // backward recurrence, which damps errors by the same factor.
  decay(T const& x, node_array<T> const& abscissae) {
    using std::exp, std::expm1;
    constexpr std::size_t m = nodes<T>;
    for (std::size_t i = 0; i < m; ++i) at_nodes[i] = exp(T(-x * abscissae[i]));
    decayed_fraction = -T(expm1(T(-x)));
    moments[0] = decayed_fraction / x;
    T const z = x / 2;
    if (z > m * m) {
      moments[1] = T(2 - decayed_fraction) / x - moments[0] / z;
      for (std::size_t k = 1; k + 1 < m; ++k) {
        moments[k + 1] = moments[k - 1] - static_cast<T>(2 * k + 1) / z * moments[k];
      }
      return;
    }
    T ratio{};
    for (auto k = m + static_cast<std::size_t>(std::sqrt(static_cast<double>(z) * precision_bits<T>())); k > 0; --k) {
      ratio = z / T(static_cast<T>(2 * k + 1) + z * ratio);
      if (k < m) moments[k] = ratio;
    }
    // Negligible moments are set to zero, because subnormal numbers are slow.
    T const least = moments[0] * limits_of<T>::epsilon() * limits_of<T>::epsilon();
    for (std::size_t k = 1; k < m; ++k) moments[k] = moments[k - 1] < least ? T{} : T(moments[k] * moments[k - 1]);
  }
};

// Entry i is the decay for x = rate[i]. Mode j on a step of 2^-level has the entry j - level per_octave.
template <class T>
class decay_table {
 public:
  // Computes those of the entries from `first` to before `last` that are missing.
  void cover(int first, int last, decay_rates<T> const& rate, node_array<T> const& abscissae) {
    for (int i = -1 - static_cast<int>(negative_.size()); i >= first; --i) negative_.emplace_back(rate[i], abscissae);
    for (auto i = static_cast<int>(from_zero_.size()); i < last; ++i) from_zero_.emplace_back(rate[i], abscissae);
  }

  decay<T> const& operator[](int i) const { return i < 0 ? negative_.data()[-1 - i] : from_zero_.data()[i]; }

 private:
  std::vector<decay<T>> negative_;   // entries -1, -2, ...
  std::vector<decay<T>> from_zero_;  // entries 0, 1, ...
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
