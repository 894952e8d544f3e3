#pragma once

#include <adomian/scalars/classify.hpp>
#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

// Gauss's elimination with partial pivoting, in place. The matrix is held by columns. Zeros at their ends are
// skipped, so a band costs little.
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

  // Returns false if a pivot is zero or not finite.
  [[nodiscard]] bool factorise() {
    auto const by_size = [](T const& a, T const& b) { return detail::magnitude(a) < detail::magnitude(b); };
    for (std::size_t k = 0; k < size_; ++k) {
      T* const column = &a_[k * size_];
      auto& [pivot, first, last] = columns_[k];
      pivot = static_cast<std::size_t>(std::max_element(column + k, column + size_, by_size) - column);
      if (detail::is_zero(column[pivot]) || !detail::is_finite(column[pivot])) return false;
      std::swap(column[k], column[pivot]);
      for (first = 0; detail::is_zero(column[first]);) ++first;
      for (last = size_ - 1; detail::is_zero(column[last]);) --last;
      for (std::size_t i = k + 1; i <= last; ++i) column[i] /= column[k];
      for (std::size_t j = k + 1; j < size_; ++j) operations_ += eliminate(k, &a_[j * size_]);
    }
    return true;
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

  // What the factorisation took, and what a solution takes.
  [[nodiscard]] std::size_t operations() const { return operations_; }
  [[nodiscard]] std::size_t entries() const {
    std::size_t count = 0;
    for (column_shape const& each : columns_) count += each.last + 1 - each.first;
    return count;
  }

 private:
  struct column_shape {
    std::size_t pivot, first, last;
  };

  // Returns the number of operations.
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
  std::vector<column_shape> columns_;
  std::size_t operations_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
