#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/target.hpp>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

// Rounding errors are estimated by sampling, as in stochastic arithmetic (Vignes's CESTAC method), because bounds on
// them grow far faster than the errors do. A computation is repeated on shadow values, which are perturbed by about a
// rounding error at each step. The distance between a value and its shadow is then one sample of its error.
//
// A series and a chebyshev carry their shadows with them. The solvers make theirs with a perturber.
namespace ADOMIAN_NAMESPACE::detail {

// A pseudo-random number of size 1/2 to 1 with either sign, which depends on the key alone. Multiplying by 2^64 over
// the golden ratio mixes the key's bits upwards, and the shifts mix them down again.
constexpr double perturbation(std::uint64_t key) {
  for (int round = 0; round < 3; ++round) key = ((key ^ (key >> 29U)) + 1) * 0x9e3779b97f4a7c15U;
  double const size = 0.5 + static_cast<double>((key >> 40U) & 0xffffU) * 0x1p-17;
  return key >> 63U == 0 ? size : -size;
}

// The perturbation for coefficient k. Like a true rounding error it is a function of the value x, so it needs no state.
template <class R>
double perturbation_for([[maybe_unused]] R const& x, std::size_t k) {
  if constexpr (requires { static_cast<double>(x); }) {
    return detail::perturbation(std::bit_cast<std::uint64_t>(static_cast<double>(x)) + k);
  } else {
    return detail::perturbation(k);
  }
}

// x times a real factor, for any number type.
template <class T, class R>
constexpr T scaled(T const& x, R const& factor) {
  if constexpr (truncated_series<T>) {
    return x * detail::to_scalar<scalar_t<T>>(factor);
  } else {
    return detail::times(x, detail::broadcast(detail::to_scalar<scalar_t<T>>(factor), x));
  }
}

// x (1 + relative)
template <class T, class R>
constexpr T perturbed(T const& x, R const& relative) {
  return detail::plus(x, detail::scaled(x, relative));
}

// x (1 + count ε)
template <class T>
T perturbed_by_epsilons(T const& x, double count) {
  using R = real_t<T>;
  return detail::perturbed(x, R(detail::to_scalar<R>(count) * std::numeric_limits<R>::epsilon()));
}

// Perturbs each value that it is given by the next of a sequence of relative errors, which are at most `size`.
class perturber {
 public:
  constexpr perturber(long double size, std::uint64_t seed) : size_(size), key_(seed << 32U) {}

  template <class T>
  constexpr T operator()(T const& x) {
    return detail::perturbed(x, size_ * detail::perturbation(++key_));
  }

 private:
  long double size_;
  std::uint64_t key_;
};

// A single real or complex floating-point number.
template <class T>
concept rounded_scalar = floating_number<T> && std::same_as<T, scalar_t<T>>;

// The shadow of a series, stored as its difference from the coefficients. The recurrence of a quotient or a function
// can lose many digits in the later coefficients, which derivatives then bring to the front. So a series has a shadow
// from the first such recurrence on, except in a constant expression.
template <class T, std::size_t Length>
class series_shadow {
  using coefficients = std::array<T, Length>;

 public:
  [[nodiscard]] constexpr bool exists() const { return exists_; }
  [[nodiscard]] constexpr coefficients const& offsets() const { return offsets_; }

  // The shadow of c, with new rounding errors for the next operation.
  [[nodiscard]] coefficients perturbed_from(coefficients c) const {
    constexpr double epsilons = 4;  // ten times a typical rounding error, since one sample may be too small
    for (std::size_t k = 0; k < Length; ++k) {
      T const shadow = detail::plus(c[k], offsets_[k]);
      c[k] = detail::perturbed_by_epsilons(shadow, epsilons * detail::perturbation_for(detail::magnitude(shadow), k));
    }
    return c;
  }

  // A shadow that has left the domain of a function says nothing about the error.
  void set(coefficients const& c, coefficients const& shadow) {
    for (std::size_t k = 0; k < Length; ++k) offsets_[k] = is_finite(shadow[k]) ? detail::minus(shadow[k], c[k]) : T(0);
    exists_ = true;
  }

  constexpr void add(series_shadow const& other) {
    for (std::size_t k = 0; k < Length && other.exists_; ++k) {
      offsets_[k] = detail::plus(offsets_[k], other.offsets_[k]);
    }
    exists_ = exists_ || other.exists_;
  }

 private:
  coefficients offsets_{};
  bool exists_ = false;
};

struct no_shadow {};

template <class T, std::size_t Length>
using shadow_for = std::conditional_t<rounded_scalar<T>, series_shadow<T, Length>, no_shadow>;

}  // namespace ADOMIAN_NAMESPACE::detail
