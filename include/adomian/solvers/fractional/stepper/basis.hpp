#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>

// The solver for D^q y = f(t, y) writes it as y = y(0) + J^q f, where J^q is the Riemann-Liouville integral of order q.
// On each step, scaled to 0 <= θ <= 1, f is approximated by a polynomial. That is stored either as its values at the
// Radau IIA nodes, the last of which is θ = 1, or as its coefficients in the Legendre polynomials P_k(2θ - 1).
namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// The number of nodes. On a step that is as long as its distance from a singularity, the interpolation error is about
// (3 + √8)^-nodes = 5.8^-nodes. These counts bring that near the rounding of the type, so that the graded mesh after a
// singular start can double the step each time.
template <class T>
inline constexpr std::size_t nodes = std::same_as<T, float>   ? 8
                                     : std::floating_point<T> ? 16
                                                              : 32;

template <class T>
using node_array = std::array<T, nodes<T>>;

template <class T>
using node_matrix = std::array<node_array<T>, nodes<T>>;

// Steps have the lengths 2^-level. Returns the least level at which a step is no longer than x.
template <class T>
int level_of(T const& x) {
  return 1 - detail::binary_exponent(x);
}

template <class T>
T max_norm(auto const& all) {
  return detail::largest_of(all, [](T const& each) { return detail::absolute(each); });
}

bool all_finite(auto const& all) {
  for (auto const& each : all) {
    if (!detail::is_finite(each)) return false;
  }
  return true;
}

// sum += factor x
template <class T, std::size_t Size>
ADOMIAN_INLINE void add_multiple(std::array<T, Size>& sum, T const& factor, std::array<T, Size> const& x) {
  for (std::size_t i = 0; i < Size; ++i) sum[i] += factor * x[i];
}

// Σ factors_j rows_j
template <class T>
ADOMIAN_INLINE node_array<T> combination(node_array<T> const& factors, node_matrix<T> const& rows) {
  node_array<T> sum{};
  for (std::size_t j = 0; j < nodes<T>; ++j) fractional_ode::add_multiple(sum, factors[j], rows[j]);
  return sum;
}

// Four partial sums let the compiler vectorise the loop.
template <class T>
ADOMIAN_INLINE T dot(node_array<T> const& a, node_array<T> const& b) {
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
  node_array<T> abscissae;   // θ at the nodes
  node_matrix<T> transform;  // row j: the Legendre coefficients of the Lagrange polynomial of node j

  // Not cached for a multiprecision type, whose precision may change from call to call.
  static basis get() {
    if constexpr (std::floating_point<T>) {
      static basis const once;
      return once;
    } else {
      return {};
    }
  }

  // The Legendre coefficients from the values at the nodes. The last value is subtracted before the transform, so that
  // a large constant part leaves no rounding error in the high coefficients.
  [[nodiscard]] node_array<T> coefficients(node_array<T> values) const {
    T const offset = values.back();
    for (T& each : values) each -= offset;
    node_array<T> result = fractional_ode::combination<T>(values, transform);
    result[0] += offset;
    return result;
  }

  // The value at θ = 0, where P_k is (-1)^k.
  static T at_start(node_array<T> const& coefficients) {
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
      abscissae[j] = static_cast<T>(W(1 + x) / 2);
      for (std::size_t k = 0; k < m; ++k) transform[j][k] = static_cast<T>(static_cast<W>(2 * k + 1) * weight * p[k]);
    }
  }

  // Root j of P_m - P_(m-1), whose derivative is m (P_m + P_(m-1)) / (1 + x). Each Newton step doubles the correct
  // bits.
  static W root(std::size_t j) {
    auto x = static_cast<W>(-std::cos(std::acos(-1.0) * (static_cast<double>(j) + 0.75) / m));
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
  node_matrix<T> at_nodes;  // row j: the integral of the Lagrange polynomial of node j, at each node

  fractional_integral(T const& order, basis<T> const& polynomials) : q(order) {
    using std::tgamma;
    factors_[0] = 1 / T(tgamma(T(1 + q)));
    for (std::size_t k = 1; k < nodes<T>; ++k) factors_[k] = factors_[k - 1] / T(1 + q / static_cast<T>(k));
    for (std::size_t i = 0; i < nodes<T>; ++i) {
      node_array<T> const here = at(polynomials.abscissae[i]);
      for (std::size_t j = 0; j < nodes<T>; ++j) {
        at_nodes[j][i] = fractional_ode::dot<T>(polynomials.transform[j], here);
      }
    }
  }

  // The integral of each P_k, at θ.
  [[nodiscard]] node_array<T> at(T const& theta) const {
    using std::pow;
    node_array<T> result = fractional_ode::jacobi<nodes<T>>(q, T(2 * theta - 1));
    T const power = pow(theta, q);
    for (std::size_t k = 0; k < nodes<T>; ++k) result[k] *= power * factors_[k];
    return result;
  }

 private:
  node_array<T> factors_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
