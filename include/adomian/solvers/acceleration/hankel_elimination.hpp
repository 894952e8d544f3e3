#pragma once

#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::linear_recurrence {

using sizing::size;

// The LU factors of the Hankel matrix c_(first + i + j), grown one column j at a time. Terms before c_0 are zero.
template <class W>
class hankel_elimination {
 public:
  hankel_elimination(std::span<W const> c, std::ptrdiff_t first, std::size_t rows)
      : c_(c), first_(first), rows_(rows) {}

  [[nodiscard]] std::size_t columns() const { return done_.size(); }
  [[nodiscard]] std::size_t pivot_row(std::size_t j) const { return done_[j].pivot_row; }

  // Takes in the next column, with the pivot that is largest against the scale of its row. False if there is none.
  bool extend(std::vector<size> const& row_scales) {
    column next{{}, std::vector<W>(rows_, W(0)), rows_};
    W* const rest = next.lower.data();
    for (std::size_t i = 0; i < rows_; ++i) {
      auto const k = first_ + static_cast<std::ptrdiff_t>(i + columns());
      if (k >= 0) rest[i] = c_[static_cast<std::size_t>(k)];
    }
    for (column const& each : done_) {
      W const factor = next.upper.emplace_back(rest[each.pivot_row]);
      W const* const lower = each.lower.data();
      for (std::size_t i = 0; i < rows_; ++i) rest[i] -= factor * lower[i];
    }
    size largest = -1;
    for (std::size_t i = 0; i < rows_; ++i) {
      if (rest[i] == W(0)) continue;
      size const height = exact_number<W> ? 0 : sizing::of(rest[i]) / row_scales[i];
      if (height > largest) largest = height, next.pivot_row = i;
    }
    if (next.pivot_row == rows_) return false;
    W const pivot = next.upper.emplace_back(rest[next.pivot_row]);
    for (W& each : next.lower) each /= pivot;
    rest[next.pivot_row] = W(1);
    done_.push_back(std::move(next));
    return true;
  }

  // The weights with which the columns add up to b on the pivot rows. b is given in the order of the pivots.
  [[nodiscard]] std::vector<W> solve(std::vector<W> b) const {
    W* const x = b.data();
    column const* const all = done_.data();
    for (std::size_t j = 0; j < b.size(); ++j) {
      W const* const lower = all[j].lower.data();
      for (std::size_t i = j + 1, end = b.size(); i < end; ++i) x[i] -= x[j] * lower[all[i].pivot_row];
    }
    for (std::size_t j = b.size(); j-- > 0;) {
      W const* const upper = all[j].upper.data();
      x[j] /= upper[j];
      for (std::size_t i = 0; i < j; ++i) x[i] -= x[j] * upper[i];
    }
    return b;
  }

 private:
  struct column {
    std::vector<W> upper;
    std::vector<W> lower;  // by row: 1 at the pivot, and 0 at the earlier pivots
    std::size_t pivot_row;
  };

  std::span<W const> c_;
  std::ptrdiff_t first_;
  std::size_t rows_;
  std::vector<column> done_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::linear_recurrence
