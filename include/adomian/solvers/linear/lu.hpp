#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

// LU factorisation by Gaussian elimination, in place. The matrix is stored by columns. Zeros at the top and bottom of a
// column are skipped, so a banded matrix costs little.
template <class T>
class lu {
 public:
  // Makes it a matrix of zeros, to be filled and then factorised.
  void clear(std::size_t size) {
    size_ = size;
    a_.assign(size * size, T{});
    columns_.resize(size);
    operations_ = 0;
  }

  T& operator()(std::size_t row, std::size_t column) { return a_[column * size_ + row]; }

  // Factorises with partial pivoting. Returns false if a pivot is zero or not finite.
  [[nodiscard]] bool factorise() {
    for (std::size_t k = 0; k < size_; ++k) {
      T const* const column = &a_[k * size_];
      std::size_t pivot = k;
      for (std::size_t i = k + 1; i < size_; ++i) {
        if (detail::magnitude(column[pivot]) < detail::magnitude(column[i])) pivot = i;
      }
      if (detail::is_zero(column[pivot]) || !detail::is_finite(column[pivot])) return false;
      factorise_column(k, pivot);
    }
    return true;
  }

  // Factorises without pivoting, in which case pivot k is the ratio of the leading principal minors k + 1 and k.
  [[nodiscard]] bool has_nonpositive_leading_minor() {
    for (std::size_t k = 0; k < size_; ++k) {
      if ((*this)(k, k) <= 0) return true;
      factorise_column(k, k);
    }
    return false;
  }

  // Replaces b by the solution.
  void solve(std::span<T> b) const {
    for (std::size_t k = 0; k < size_; ++k) eliminate(k, b.data());
    for (std::size_t k = size_; k-- > 0;) {
      b[k] /= a_[k * size_ + k];
      std::size_t const first = columns_[k].first;
      subtract(b.data() + first, T(b[k]), &a_[k * size_ + first], k - first);
    }
  }

  // The multiplications that the factorisation took, and the entries that each solve reads.
  [[nodiscard]] std::size_t operations() const { return operations_; }
  [[nodiscard]] std::size_t entries() const {
    std::size_t count = 0;
    for (column_profile const& each : columns_) count += each.last + 1 - each.first;
    return count;
  }

 private:
  struct column_profile {
    std::size_t pivot;  // the row that was exchanged with the diagonal
    std::size_t first;  // the first and last rows that are not zero
    std::size_t last;
  };

  void factorise_column(std::size_t k, std::size_t pivot) {
    T* const column = &a_[k * size_];
    std::swap(column[k], column[pivot]);
    std::size_t first = 0;
    std::size_t last = size_ - 1;
    while (detail::is_zero(column[first])) ++first;
    while (detail::is_zero(column[last])) --last;
    columns_[k] = {pivot, first, last};
    for (std::size_t i = k + 1; i <= last; ++i) column[i] /= column[k];
    for (std::size_t j = k + 1; j < size_; ++j) operations_ += eliminate(k, &a_[j * size_]);
  }

  // Applies step k of the elimination to another column, and returns the number of operations.
  std::size_t eliminate(std::size_t k, T* column) const {
    std::swap(column[k], column[columns_[k].pivot]);
    if (detail::is_zero(column[k])) return 1;
    subtract(column + k + 1, T(column[k]), a_.data() + k * size_ + k + 1, columns_[k].last - k);
    return 1 + columns_[k].last - k;
  }

  static void subtract(T* __restrict from, T const& factor, T const* __restrict x, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) from[i] -= factor * x[i];
  }

  std::size_t size_ = 0;
  std::vector<T> a_;
  std::vector<column_profile> columns_;
  std::size_t operations_ = 0;
};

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

// The inverse, or nothing if the matrix is singular. The rows are equilibrated first, so that their units do not choose
// the pivots.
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
    for (std::size_t i = 0; i < n; ++i) {
      if (!detail::is_finite(column[i])) return std::nullopt;
      inverse[i].push_back(column[i]);
    }
  }
  return inverse;
}

}  // namespace ADOMIAN_NAMESPACE::detail
