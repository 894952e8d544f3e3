#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/linear/lu.hpp>
#include <algorithm>
#include <cstddef>
#include <optional>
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

// Nothing if it is singular. The rows are scaled first, so that their units do not choose the pivots.
template <class T>
std::optional<square_matrix<T>> inverse_matrix(square_matrix<T> const& a) {
  std::size_t const n = a.size();
  std::vector<T> scales(n);
  lu<T> factors;
  factors.clear(n);
  for (std::size_t i = 0; i < n; ++i) {
    scales[i] = detail::largest_of(a[i], magnitude<T>);
    if (scales[i] == 0) return std::nullopt;
    for (std::size_t j = 0; j < n; ++j) factors(i, j) = a[i][j] / scales[i];
  }
  if (!factors.factorise()) return std::nullopt;
  square_matrix<T> inverse(n);
  for (std::size_t j = 0; j < n; ++j) {
    std::vector<T> column(n);
    column[j] = 1 / scales[j];
    factors.solve(column);
    if (!std::ranges::all_of(column, is_finite<T>)) return std::nullopt;
    for (std::size_t i = 0; i < n; ++i) inverse[i].push_back(column[i]);
  }
  return inverse;
}

}  // namespace ADOMIAN_NAMESPACE::detail
