#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/combinatorics/counts.hpp>

#include <array>
#include <cstddef>
#include <utility>

namespace adomian {

// k[j - 1] is k_j: how many parts equal j, and the exponent of u_j.
template <std::size_t N>
using index_vector = std::array<std::size_t, N>;

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

inline constexpr std::size_t max_tabulated_order = 40;

// Adds to k, in turn, each partition of n into `parts` <= n parts of at most `largest`, and calls visit().
template <class Visit>
constexpr void each_partition(std::size_t* k, std::size_t n, std::size_t parts, std::size_t largest,
                              Visit const& visit) {
  if (n == 0) return visit();
  if (n == parts) {
    k[0] = n;
    visit();
    k[0] = 0;
    return;
  }
  for (std::size_t j = largest < n - parts + 1 ? largest : n - parts + 1; j * parts >= n; --j) {
    ++k[j - 1];
    each_partition(k, n - j, parts - 1, j, visit);
    --k[j - 1];
  }
}

template <std::size_t N, std::size_t K>
constexpr auto make_partitions_into() {
  std::array<index_vector<N>, count_partitions<N - K, 1>({K})> table{};
  index_vector<N> k{};
  index_vector<N>* row = table.data();
  each_partition(k.data(), N, K, N, [&] { *row++ = k; });
  return table;
}

// The index vectors with Σ k_j = K. Each K has its own table, so that no single constant expression exceeds the
// compilers' limits.
template <std::size_t N, std::size_t K>
inline constexpr auto partitions_into = make_partitions_into<N, K>();

template <class Row, std::size_t Size>
constexpr Row* append(Row* next, std::array<Row, Size> const& table) {
  for (Row const& row : table) *next++ = row;
  return next;
}

template <class Row, std::size_t... Sizes>
constexpr auto concatenate(std::array<Row, Sizes> const&... tables) {
  std::array<Row, (Sizes + ...)> all{};
  Row* next = all.data();
  ((next = append(next, tables)), ...);
  return all;
}

template <std::size_t N>
constexpr auto make_partitions() {
  static_assert(N <= max_tabulated_order, "adomian::partitions<n>: n is at most 40; partition_count<n> goes further");
  if constexpr (N <= max_tabulated_order) {
    return []<std::size_t... K>(std::index_sequence<K...>) {
      return concatenate(partitions_into<N, K>...);
    }(std::make_index_sequence<N + 1>{});
  } else {
    return std::array<index_vector<N>, 0>{};
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// The index vectors with Σ j k_j = N: fewest parts first, then largest parts first.
template <std::size_t N>
inline constexpr auto partitions = detail::make_partitions<N>();

}  // namespace adomian

ADOMIAN_END_HEADER
