#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/solvers/fractional/stepper/right_side.hpp>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

// D^q y = λ y grows like exp(λ^(1/q) t). Yet on a step with h^q λ > 1, collocation finds a smooth solution near
// y(0) / (1 - λ t^q), which is beyond a pole and has the wrong sign. At a small q no error estimate shows that.
namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// ∂f/∂y by columns, at one point. Of the differences to either side it takes the smaller, which crosses no jump.
template <class T>
std::vector<T> jacobian(right_side<T>& f, T const& t, std::span<T const> at, std::span<T const> shifts) {
  std::size_t const n = at.size();
  row<T> times{};
  times.back() = t;
  std::vector<row<T>> y(n);
  for (std::size_t i = 0; i < n; ++i) y[i].back() = at[i];
  std::vector<row<T>> here(f.outputs());
  std::vector<row<T>> there(f.outputs());
  f(times, y, here, nodes<T> - 1);
  std::vector<T> result(n * n, limits_of<T>::max());
  for (std::size_t i = 0; i < n; ++i) {
    for (T const& shift : {shifts[i], T(-shifts[i])}) {
      y[i].back() = at[i] + shift;
      f(times, y, there, nodes<T> - 1);
      for (std::size_t k = 0; k < n; ++k) {
        T const slope = T(there[k].back() - here[k].back()) / shift;
        if (detail::absolute(slope) < detail::absolute(result[i * n + k])) result[i * n + k] = slope;
      }
    }
    y[i].back() = at[i];
  }
  return result;
}

// Whether some unknowns reinforce themselves within a step: a leading minor of 1 - h^q ∂f/∂y is not positive. The
// determinant alone would miss two such modes, as a complex unknown has.
template <class T>
bool runs_away(std::vector<T> a, std::span<T const> reach) {
  std::size_t const n = reach.size();
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < n; ++k) a[i * n + k] = T(i == k ? 1 : 0) - reach[k] * a[i * n + k];
  }
  for (std::size_t k = 0; k < n; ++k) {
    if (a[k * n + k] <= 0) return true;
    for (std::size_t i = k + 1; i < n; ++i) {
      T const factor = a[i * n + k] / a[k * n + k];
      for (std::size_t j = k + 1; j < n && factor != 0; ++j) a[i * n + j] -= factor * a[k * n + j];
    }
  }
  return false;
}

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
