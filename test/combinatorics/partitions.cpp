#include <adomian/combinatorics/bell.hpp>
#include <adomian/combinatorics/index_matrices.hpp>
#include <adomian/combinatorics/partitions.hpp>
#include <adomian/combinatorics/tables.hpp>

#include <gtest/gtest.h>

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <set>

namespace {

using namespace adomian;

static_assert(partitions<0>.size() == 1 && partitions<1>.size() == 1);
static_assert(partitions<4> ==
              std::array<index_vector<4>, 5>{{{0, 0, 0, 1}, {1, 0, 1, 0}, {0, 2, 0, 0}, {2, 1, 0, 0}, {4, 0, 0, 0}}});
static_assert(partitions<10>.size() == 42 && partitions<20>.size() == 627 && partitions<30>.size() == 5604);
static_assert(partition_count<0> == 1 && partition_count<40> == 37338 && partition_count<100> == 190569292);
static_assert(partition_count<200> == 3972999029388);

// OEIS A000712 and A000716.
static_assert(index_matrices<0, 2>.size() == 1 && index_matrices<10, 2>.size() == 481);
static_assert(index_matrices<6, 3>.size() == 221 && index_matrices<7, 1>.size() == 15);

// C(2, 4) = u_1 u_3 + u_2² / 2.
static_assert(rach_table<2, 4> == std::array<monomial<rational, 4>, 2>{{{1, {1, 0, 1, 0}}, {{1, 2}, {0, 2, 0, 0}}}});
static_assert(rach_table<20, 20>[0].coefficient == rational{1, 2432902008176640000});
static_assert(rach_table<0, 3>.empty() && rach_table<0, 0>[0].coefficient == 1);

// B_(6,3) = 15 x_1² x_4 + 60 x_1 x_2 x_3 + 15 x_2³.
static_assert(bell_table<6, 3> ==
              std::array<monomial<std::int64_t, 6>, 3>{{{15, {2, 0, 0, 1}}, {60, {1, 1, 1}}, {15, {0, 3}}}});
static_assert(partial_bell<6, 3>(std::array{2, 3, 5, 7}) == 15 * 4 * 7 + 60 * 2 * 3 * 5 + 15 * 27);

template <class Table, class T, std::size_t N>
constexpr T evaluate(Table const& table, std::array<T, N> const& x) {
  T sum = 0;
  for (auto const& [coefficient, exponents] : table) {
    T term = coefficient;
    for (std::size_t j = 0; j < exponents.size(); ++j) {
      for (std::size_t i = 0; i < exponents[j]; ++i) term *= x[j];
    }
    sum += term;
  }
  return sum;
}

constexpr auto ones = [] {
  std::array<std::int64_t, 30> x{};
  x.fill(1);
  return x;
}();

// Bell numbers and Stirling numbers of the second kind.
static_assert(complete_bell<0>(ones) == 1 && complete_bell<10>(ones) == 115975);
static_assert(complete_bell<20>(ones) == 51724158235372 && evaluate(complete_bell_table<10>, ones) == 115975);
static_assert(partial_bell<10, 5>(ones) == 42525 && partial_bell<30, 2>(ones) == (1 << 29) - 1);
static_assert(evaluate(bell_table<30, 2>, ones) == (1 << 29) - 1 && evaluate(bell_table<30, 29>, ones) == 435);
static_assert(partial_bell<0, 0>(ones) == 1 && partial_bell<3, 0>(ones) == 0 && partial_bell<3, 4>(ones) == 0);

template <std::size_t N>
std::size_t order(index_vector<N> const& k) {
  std::size_t n = 0;
  for (std::size_t j = 1; j <= N; ++j) n += j * k[j - 1];
  return n;
}

// With the counts above, distinct rows of the right order are all the rows there are.
TEST(partitions, are_distinct_and_of_their_order) {
  for (auto const& k : partitions<30>) ASSERT_EQ(order(k), 30U);
  EXPECT_EQ(std::set(partitions<30>.begin(), partitions<30>.end()).size(), 5604U);
}

TEST(index_matrices, are_distinct_and_of_their_order) {
  auto const& table = index_matrices<6, 3>;
  for (auto const& k : table) ASSERT_EQ(order(k[0]) + order(k[1]) + order(k[2]), 6U);
  EXPECT_EQ(std::set(table.begin(), table.end()).size(), 221U);
}

TEST(bell, tables_agree_with_the_recurrence) {
  std::array<rational, 9> const x{2, -3, rational{1, 2}, 7, -1, rational{4, 3}, 6, -5, 11};
  EXPECT_EQ(evaluate(complete_bell_table<9>, x), complete_bell<9>(x));
  EXPECT_EQ(evaluate(bell_table<9, 1>, x), (partial_bell<9, 1>(x)));
  EXPECT_EQ(evaluate(bell_table<9, 4>, x), (partial_bell<9, 4>(x)));
  EXPECT_EQ(evaluate(bell_table<9, 9>, x), (partial_bell<9, 9>(x)));
  EXPECT_EQ(evaluate(complete_bell_table<20>, ones), 51724158235372);
}

TEST(bell, takes_complex_numbers) {
  std::array<std::complex<double>, 3> const x{{{0, 1}, {2, 0}, {1, 1}}};
  EXPECT_EQ(complete_bell<3>(x), x[0] * x[0] * x[0] + 3.0 * x[0] * x[1] + x[2]);
}

// (u_1 λ + u_2 λ² + ...)^k / k! with every u_j = 1 has the coefficient (n - 1 over k - 1) / k!.
TEST(rach_table, sums_to_the_count_of_compositions) {
  std::array<rational, 12> u;
  u.fill(1);
  EXPECT_EQ(evaluate(rach_table<5, 12>, u), rational(330, 120));
}

}  // namespace
