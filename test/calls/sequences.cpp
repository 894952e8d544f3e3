#include <adomian/combinatorics/rational.hpp>
#include <adomian/sequences.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace {

using adomian::composition;
using adomian::linear_combination;
using adomian::power;
using adomian::product;
using adomian::quotient;
using adomian::rational;
using fractions = std::array<rational, 4>;
using reals = std::vector<double>;

constexpr std::array a{1, 2, 3, 4};
constexpr std::array b{0, 1, -1, 5};

static_assert(linear_combination(std::array{2, -3}, a, b) == std::array{2, 1, 9, -7});
static_assert(product(a, b) == std::array{0, 1, 1, 6});
static_assert(product(a, b, a) == std::array{0, 1, 3, 11});
static_assert(quotient(fractions{1, 0, 0, 0}, fractions{2, -1, 0, 0}) == fractions{{{1, 2}, {1, 4}, {1, 8}, {1, 16}}});
static_assert(power<2>(b) == std::array{0, 0, 1, -2});
static_assert(power(b, 3) == std::array{0, 0, 0, 1});
static_assert(power<0>(b) == std::array{1, 0, 0, 0});
static_assert(composition([](auto x) { return 1 + x * x; }, b) == std::array{1, 0, 1, -2});

// exp(e^λ - 1), whose n! A_n are the Bell numbers.
static_assert(composition(fractions{1, 1, 1, 1}, fractions{0, 1, {1, 2}, {1, 6}}) == fractions{1, 1, 1, {5, 6}});

// e^(cλ).
reals exponential(double c) {
  reals result{1};
  for (int k = 1; k <= 24; ++k) result.push_back(result.back() * c / k);
  return result;
}

void expect_close(reals const& found, reals const& expected) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t k = 0; k < found.size(); ++k) EXPECT_NEAR(found[k], expected[k], 1e-12 * std::abs(expected[k])) << k;
}

TEST(Sequences, FollowTheLawsOfExponents) {
  expect_close(linear_combination(std::array{0.25, 0.75}, exponential(2), exponential(2)), exponential(2));
  expect_close(product(exponential(1), exponential(2), exponential(0.5)), exponential(3.5));
  expect_close(product(std::vector{exponential(1), exponential(2), exponential(0.5)}), exponential(3.5));
  expect_close(quotient(exponential(3), exponential(0.125)), exponential(2.875));
  expect_close(power<3>(exponential(1)), exponential(3));
  expect_close(power(exponential(0.125), 30.5), exponential(30.5 / 8));
}

TEST(Sequences, TakeAZeroBase) { EXPECT_EQ(power(reals{0, 2, 1, 0, 0}, 2.0), (reals{0, 0, 4, 4, 1})); }

TEST(Sequences, ComposeFromDerivativesPastOrderTwenty) {
  reals const bell = composition(reals(25, std::exp(1)), exponential(1));
  EXPECT_NEAR(bell[20] * std::tgamma(21) / std::exp(1) / 51724158235372, 1, 1e-14);
  expect_close(composition([](auto x) { return exp(x); }, exponential(1)), bell);
}

TEST(Sequences, RefuseUnequalLengths) {
  EXPECT_THROW(std::ignore = quotient(reals{1, 2}, reals{1}), std::invalid_argument);
  EXPECT_THROW(std::ignore = composition(reals{1}, reals{1, 2}), std::invalid_argument);
  EXPECT_THROW(std::ignore = composition(reals{1}, reals{}), std::invalid_argument);
}

}  // namespace
