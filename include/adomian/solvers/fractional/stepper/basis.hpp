#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/limits.hpp>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <type_traits>

// On a step, scaled to 0 <= θ <= 1, f is a polynomial. It is held as its values at Radau's nodes, the last of which is
// θ = 1, or as its coefficients of Legendre's polynomials P_k(2θ - 1).
namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// A step that is as long as its distance from a singularity converges like 5.8^-nodes. With these, the graded mesh
// at a singular start doubles at each step down to a tolerance near the rounding of the type.
template <class T>
inline constexpr std::size_t nodes = std::same_as<T, float>   ? 8
                                     : std::floating_point<T> ? 16
                                                              : 32;

template <class T>
using row = std::array<T, nodes<T>>;

template <class T>
using square = std::array<row<T>, nodes<T>>;

// Steps have the lengths 2^-level. This is the first level at which one is no longer than x.
template <class T>
int level_of(T const& x) {
  return 1 - detail::binary_exponent(x);
}

// sum += factor x
template <class T, std::size_t Size>
ADOMIAN_INLINE void add_multiple(std::array<T, Size>& sum, T const& factor, std::array<T, Size> const& x) {
  for (std::size_t i = 0; i < Size; ++i) sum[i] += factor * x[i];
}

template <class T>
ADOMIAN_INLINE row<T> combination(row<T> const& factors, square<T> const& rows) {
  row<T> sum{};
  for (std::size_t j = 0; j < nodes<T>; ++j) fractional_ode::add_multiple(sum, factors[j], rows[j]);
  return sum;
}

template <class T>
ADOMIAN_INLINE T dot(row<T> const& a, row<T> const& b) {
  std::array<T, 4> sums{};
  for (std::size_t i = 0; i < nodes<T>; i += 4) {
    for (std::size_t j = 0; j < 4; ++j) sums[j] += a[i + j] * b[i + j];
  }
  return T(sums[0] + sums[2]) + T(sums[1] + sums[3]);
}

// Jacobi's polynomials P_k^(-q, q)(x) for k < Count, which are Legendre's at q = 0.
template <std::size_t Count, class T>
std::array<T, Count> jacobi(T const& q, T const& x) {
  std::array<T, Count> p{T(1), T(x - q)};
  for (std::size_t i = 1; i + 1 < Count; ++i) {
    auto const k = static_cast<T>(i);
    p[i + 1] = T(T(2 * k + 1) * x * p[i] - T(k - q * q / k) * p[i - 1]) / T(k + 1);
  }
  return p;
}

template <class T>
class basis {
  static constexpr std::size_t m = nodes<T>;

 public:
  row<T> places;        // θ of the nodes
  square<T> transform;  // row j: the coefficients of the polynomial that is 1 at node j and 0 at the others

  // The precision of a multiprecision type may change from call to call.
  static basis get() {
    if constexpr (std::floating_point<T>) {
      static basis const once;
      return once;
    } else {
      return {};
    }
  }

  // A constant part is kept out of the transform, so that it leaves no rounding in the tail.
  [[nodiscard]] row<T> coefficients(row<T> values) const {
    T const level = values.back();
    for (T& each : values) each -= level;
    row<T> result = fractional_ode::combination<T>(values, transform);
    result[0] += level;
    return result;
  }

  static T at_start(row<T> const& coefficients) {
    T sum{};
    for (std::size_t k = m; k-- > 0;) sum = coefficients[k] - sum;
    return sum;
  }

 private:
  using W = std::conditional_t<std::floating_point<T>, long double, T>;

  basis() {
    for (std::size_t j = 0; j < m; ++j) {
      W const x = j + 1 == m ? W(1) : root(j);
      auto const p = fractional_ode::jacobi<m>(W(0), x);
      W const weight = W(1 + x) / W(2 * m * m * p[m - 1] * p[m - 1]);
      places[j] = static_cast<T>(W(1 + x) / 2);
      for (std::size_t k = 0; k < m; ++k) transform[j][k] = static_cast<T>(static_cast<W>(2 * k + 1) * weight * p[k]);
    }
  }

  // Of P_m - P_(m-1), whose derivative is m (P_m + P_(m-1)) / (1 + x). Newton's method doubles the bits each time.
  static W root(std::size_t j) {
    auto x = static_cast<W>(-std::cos(std::numbers::pi * (static_cast<double>(j) + 0.75) / m));
    for (int bits = 1; bits < precision_bits<W>(); bits *= 2) {
      auto const p = fractional_ode::jacobi<m + 1>(W(0), x);
      x -= W(1 + x) * W(p[m] - p[m - 1]) / W(m * W(p[m] + p[m - 1]));
    }
    return x;
  }
};

// The integral of order q from the start of a step: J^q P_k(2θ - 1) = θ^q k! / Γ(k + 1 + q) P_k^(-q, q)(2θ - 1).
template <class T>
class fractional_integral {
 public:
  T q;
  square<T> at_nodes;  // row j: of the polynomial that is 1 at node j and 0 at the others

  fractional_integral(T const& order, basis<T> const& on) : q(order) {
    using std::tgamma;
    factors_[0] = 1 / T(tgamma(T(1 + q)));
    for (std::size_t k = 1; k < nodes<T>; ++k) factors_[k] = factors_[k - 1] / T(1 + q / static_cast<T>(k));
    for (std::size_t i = 0; i < nodes<T>; ++i) {
      row<T> const here = at(on.places[i]);
      for (std::size_t j = 0; j < nodes<T>; ++j) at_nodes[j][i] = fractional_ode::dot<T>(on.transform[j], here);
    }
  }

  // Of each P_k.
  [[nodiscard]] row<T> at(T const& theta) const {
    using std::pow;
    row<T> result = fractional_ode::jacobi<nodes<T>>(q, T(2 * theta - 1));
    T const power = pow(theta, q);
    for (std::size_t k = 0; k < nodes<T>; ++k) result[k] *= power * factors_[k];
    return result;
  }

 private:
  row<T> factors_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
