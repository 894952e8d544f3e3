#pragma once

#include <adomian/scalars/classify.hpp>
#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

template <class T>
using square_matrix = std::vector<std::vector<T>>;

template <class T>
std::vector<T> matrix_times(square_matrix<T> const& a, std::vector<T> const& x) {
  std::vector<T> result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < x.size(); ++j) result[i] += a[i][j] * x[j];
  }
  return result;
}

// By Gauss and Jordan's elimination. The rows are scaled first, so that their units do not choose the pivots.
template <class T>
std::optional<square_matrix<T>> inverse_matrix(square_matrix<T> a) {
  std::size_t const n = a.size();
  auto const divide = [](std::vector<T>& row, T const by) {
    for (T& each : row) each /= by;
  };
  for (std::size_t i = 0; i < n; ++i) {
    T largest = 0;
    for (T const& each : a[i]) largest = std::max(largest, detail::magnitude(each));
    if (largest == 0) return std::nullopt;
    a[i].resize(2 * n);
    a[i][n + i] = 1;
    divide(a[i], largest);
  }
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t i = k + 1; i < n; ++i) {
      if (detail::magnitude(a[i][k]) > detail::magnitude(a[k][k])) std::swap(a[i], a[k]);
    }
    if (a[k][k] == 0) return std::nullopt;
    divide(a[k], a[k][k]);
    for (std::size_t i = 0; i < n; ++i) {
      T const factor = i == k ? T(0) : a[i][k];
      for (std::size_t j = k; j < 2 * n && factor != 0; ++j) a[i][j] -= factor * a[k][j];
    }
  }
  for (auto& row : a) {
    row.erase(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(n));
    if (!std::ranges::all_of(row, is_finite<T>)) return std::nullopt;
  }
  return a;
}

}  // namespace ADOMIAN_NAMESPACE::detail
