#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/combinatorics/counts.hpp>
#include <adomian/combinatorics/partitions.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace adomian {

// k[i][j - 1] is the exponent of component j of variable i.
template <std::size_t N, std::size_t M>
using index_matrix = std::array<index_vector<N>, M>;

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

template <std::size_t M>
using multi_index = std::array<std::size_t, M>;

template <std::size_t M>
constexpr std::size_t total(multi_index<M> const& alpha) {
  std::size_t sum = 0;
  for (std::size_t const order : alpha) sum += order;
  return sum;
}

template <std::size_t N, std::size_t M>
constexpr std::uint64_t count_index_matrices() {
  multi_index<M> largest{};
  for (std::size_t& bound : largest) bound = N;
  return count_partitions<N>(largest);
}

template <std::size_t N, std::size_t M>
inline constexpr std::uint64_t index_matrix_count = count_index_matrices<N, M>();

// Whether the table is small enough to be built within the compilers' default limits.
template <std::size_t N, std::size_t M>
constexpr bool index_matrices_fit() {
  if constexpr (M >= 1 && M <= 16 && N <= max_tabulated_order) return index_matrix_count<N, M> <= 4096;
  return false;
}

template <std::size_t N, std::size_t M>
constexpr auto make_multi_indices() {
  std::array<multi_index<M>, static_cast<std::size_t>(choose(N + M, M))> table{};
  multi_index<M> alpha{};
  std::size_t sum = 0;
  for (std::size_t row = 1; row < table.size(); ++row) {
    std::size_t* digit = alpha.data();
    for (; sum == N; ++digit) {
      sum -= *digit;
      *digit = 0;
    }
    ++*digit;
    ++sum;
    table[row] = alpha;
  }
  return table;
}

// Every α with |α| <= N, counted like an odometer from α = 0.
template <std::size_t N, std::size_t M>
inline constexpr auto multi_indices = make_multi_indices<N, M>();

// Calls visit() for each way to fill the rows from k on, where row i is a partition into alpha[i] parts. There are
// `parts_left` parts in all, and they sum to parts_left + excess.
template <std::size_t N, class Visit>
constexpr void each_matrix(index_vector<N>* k, std::size_t const* alpha, std::size_t parts_left, std::size_t excess,
                           Visit const& visit) {
  if (parts_left == 0) {
    if (excess == 0) visit();
    return;
  }
  for (; *alpha == 0; ++alpha) ++k;
  std::size_t const parts = *alpha;
  for (std::size_t share = parts == parts_left ? excess : 0; share <= excess; ++share) {
    each_partition(k->data(), parts + share, parts, N,
                   [&] { each_matrix(k + 1, alpha + 1, parts_left - parts, excess - share, visit); });
  }
}

// Writes the index matrices of order N whose rows sum to alpha, and returns the end.
template <std::size_t N, std::size_t M>
constexpr index_matrix<N, M>* write_matrices(multi_index<M> const& alpha, index_matrix<N, M>* next) {
  index_matrix<N, M> k{};
  std::size_t const parts = total(alpha);
  each_matrix(k.data(), alpha.data(), parts, N - parts, [&] { *next++ = k; });
  return next;
}

template <std::size_t N, std::size_t M, std::size_t Group>
constexpr auto make_matrix_group() {
  constexpr multi_index<M> alpha = multi_indices<N, M>[Group];
  std::array<index_matrix<N, M>, count_partitions<N - total(alpha)>(alpha)> table{};
  write_matrices<N, M>(alpha, table.data());
  return table;
}

// The index matrices that multiply the partial derivative multi_indices<N, M>[Group].
template <std::size_t N, std::size_t M, std::size_t Group>
inline constexpr auto matrix_group = make_matrix_group<N, M, Group>();

template <std::size_t N, std::size_t M>
constexpr auto make_index_matrices() {
  static_assert(index_matrices_fit<N, M>(),
                "adomian::index_matrices<n, m>: takes 1 to 16 variables and at most 4096 matrices; lower n or m");
  if constexpr (index_matrices_fit<N, M>()) {
    std::array<index_matrix<N, M>, index_matrix_count<N, M>> table{};
    index_matrix<N, M>* next = table.data();
    for (multi_index<M> const& alpha : multi_indices<N, M>) next = write_matrices<N, M>(alpha, next);
    return table;
  } else {
    return std::array<index_matrix<N, M>, 0>{};
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// The index matrices of M variables with Σ_i Σ_j j k_ij = N. Those with equal row sums stand together.
template <std::size_t N, std::size_t M>
inline constexpr auto index_matrices = detail::make_index_matrices<N, M>();

}  // namespace adomian

ADOMIAN_END_HEADER
