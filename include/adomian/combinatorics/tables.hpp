#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/combinatorics/counts.hpp>
#include <adomian/combinatorics/partitions.hpp>
#include <adomian/combinatorics/rational.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace adomian {

// coefficient Π x_j^exponents[j - 1]
template <class Coefficient, std::size_t N>
struct monomial {
  Coefficient coefficient;
  index_vector<N> exponents;

  friend constexpr bool operator==(monomial const&, monomial const&) = default;
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

// 1 / Π k_j!, or 0 if it overflows.
struct rach_coefficient {
  template <std::size_t N>
  static constexpr rational of(index_vector<N> const& k) {
    std::int64_t product = 1;
    for (std::size_t const count : k) {
      for (std::size_t i = 2; i <= count; ++i) product = product_or_zero(product, static_cast<std::int64_t>(i));
    }
    return product == 0 ? rational{} : rational{1, product};
  }
};

// N! / Π k_j! j!^k_j, or 0 if it overflows: for each j, choose the members of all blocks of size j,
// and then split them into blocks.
struct bell_coefficient {
  template <std::size_t N>
  static constexpr std::int64_t of(index_vector<N> const& k) {
    std::int64_t ways = 1;
    for (std::size_t j = 1, left = N; left > 0; ++j) {
      std::size_t const members = j * k[j - 1];
      if (members == 0) continue;
      ways = product_or_zero(ways, choose(left, members));
      for (std::size_t rest = members; rest > j; rest -= j) ways = product_or_zero(ways, choose(rest - 1, j - 1));
      left -= members;
    }
    return ways;
  }
};

template <class Coefficient, std::size_t N, std::size_t K>
constexpr auto make_unchecked_table() {
  std::array<monomial<decltype(Coefficient::of(index_vector<N>{})), N>, partitions_into<N, K>.size()> table{};
  auto* row = table.data();
  for (index_vector<N> const& k : partitions_into<N, K>) *row++ = {Coefficient::of(k), k};
  return table;
}

template <class Coefficient, std::size_t N, std::size_t K>
inline constexpr auto unchecked_table = make_unchecked_table<Coefficient, N, K>();

template <class Table>
constexpr bool has_no_overflow(Table const& table) {
  bool exact = true;
  for (auto const& row : table) exact = exact && row.coefficient != 0;
  return exact;
}

template <class Coefficient, std::size_t N, std::size_t K>
constexpr auto make_table() {
  static_assert(K <= N, "adomian: a table needs k <= n; the arguments are rach_table<k, n> and bell_table<n, k>");
  static_assert(N <= 30, "adomian: a table of coefficients needs n <= 30");
  if constexpr (K <= N && N <= 30) {
    static_assert(has_no_overflow(unchecked_table<Coefficient, N, K>),
                  "adomian: a coefficient of this table overflows 64 bits; lower the order");
    return unchecked_table<Coefficient, N, K>;
  } else {
    return std::array<monomial<std::int64_t, N>, 0>{};
  }
}

template <std::size_t N>
constexpr auto make_complete_bell_table() {
  static_assert(N <= 26, "adomian::complete_bell_table<n>: a coefficient overflows 64 bits past n = 26");
  return []<std::size_t... K>(std::index_sequence<K...>) {
    return concatenate(make_table<bell_coefficient, N, K>()...);
  }(std::make_index_sequence<N <= 26 ? N + 1 : 1>{});
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// C(K, N) of Rach's formula A_n = Σ_k C(k, n) N^(k)(u_0), in u_1..u_N.
template <std::size_t K, std::size_t N>
inline constexpr auto rach_table = detail::make_table<detail::rach_coefficient, N, K>();

// The partial Bell polynomial B_(N,K), in x_1..x_N.
template <std::size_t N, std::size_t K>
inline constexpr auto bell_table = detail::make_table<detail::bell_coefficient, N, K>();

// The complete Bell polynomial B_N = Σ_k B_(N,k).
template <std::size_t N>
inline constexpr auto complete_bell_table = detail::make_complete_bell_table<N>();

}  // namespace adomian

ADOMIAN_END_HEADER
