#pragma once

#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/index.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <vector>

// The order of a step, and the rows that a table has for it. For hardware numbers both are constants.
namespace ADOMIAN_NAMESPACE::detail {

// The order that takes the least work for a tolerance of 2^-bits is near ln(2^bits) / 2 + 1. The optimum is flat, so it
// is rounded to the multiple of 4 that follow() needs.
constexpr std::size_t order_for(double bits) {
  constexpr double half_ln2 = 0.3466;
  constexpr std::size_t lowest = 8;  // however loose the tolerance
  auto const order = static_cast<std::size_t>((bits * half_ln2 + 3) / 4) * 4;
  return order < lowest ? lowest : order;
}

// With hardware numbers, what a step costs beside its sums repays the highest order at any tolerance.
template <class T>
inline constexpr std::size_t max_order =
    cheap_number<T> ? order_for(std::numeric_limits<real_t<T>>::digits - 1) : dynamic;

template <class T>
using order_type = std::conditional_t<cheap_number<T>, index<max_order<T>>, std::size_t>;

template <class T>
auto one_for_each_order([[maybe_unused]] std::size_t order) {
  if constexpr (cheap_number<T>) {
    return std::array<T, max_order<T> + 1>{};
  } else {
    return std::vector<T>(order + 1);
  }
}

// The rows of coefficients, one more than the order needs, are followed by the low parts of the state, the slopes and
// values with which a trial arrived, and the largest values so far. The last two serve events and switches.
struct row_numbers {
  constexpr explicit row_numbers(std::size_t order) : low_row(order + 2) {}

  std::size_t low_row;
  std::size_t arrival_row = low_row + 1;
  std::size_t peak_row = arrival_row + 2;
  std::size_t table_rows = peak_row + 1;
  std::size_t all_rows = 2 * table_rows + 5;  // two tables, and five spare rows
};

template <std::size_t Order>
struct fixed_row_numbers {
  constexpr explicit fixed_row_numbers(std::size_t /*order*/) {}

  static constexpr std::size_t low_row = row_numbers(Order).low_row;
  static constexpr std::size_t arrival_row = row_numbers(Order).arrival_row;
  static constexpr std::size_t peak_row = row_numbers(Order).peak_row;
  static constexpr std::size_t table_rows = row_numbers(Order).table_rows;
  static constexpr std::size_t all_rows = row_numbers(Order).all_rows;
};

template <class T>
using rows_for = std::conditional_t<cheap_number<T>, fixed_row_numbers<max_order<T>>, row_numbers>;

}  // namespace ADOMIAN_NAMESPACE::detail
