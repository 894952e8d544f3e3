#include <adomian/combinatorics/rational.hpp>
#include <adomian/solvers/pade.hpp>
#include <adomian/solvers/wynn.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <random>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace {

using adomian::pade;
using adomian::rational;
using adomian::wynn_epsilon;
using fractions = std::vector<rational>;
using reals = std::vector<double>;

template <class Term>
reals terms(int count, Term term) {
  reals result;
  for (int k = 0; k < count; ++k) result.push_back(term(k));
  return result;
}

reals sums(reals each) {
  std::partial_sum(each.begin(), each.end(), each.begin());
  return each;
}

TEST(Pade, IsExactOnRationals) {
  auto const exp = pade(fractions{1, 1, {1, 2}, {1, 6}, {1, 24}}, 2, 2);
  EXPECT_EQ(exp.numerator, (fractions{1, {1, 2}, {1, 12}}));
  EXPECT_EQ(exp.denominator, (fractions{1, {-1, 2}, {1, 12}}));
  EXPECT_EQ(exp(1), rational(19, 7));
}

TEST(Pade, GivesTheCornerOfADegenerateBlock) {
  fractions const cosine{1, 0, {-1, 2}, 0, {1, 24}, 0, {-1, 720}};
  for (std::size_t const m : {2U, 3U}) {
    for (std::size_t const n : {2U, 3U}) {
      EXPECT_EQ(pade(cosine, m, n).numerator, (fractions{1, 0, {-5, 12}}));
      EXPECT_EQ(pade(cosine, m, n).denominator, (fractions{1, 0, {1, 12}}));
    }
  }
  EXPECT_EQ(pade(reals{1, 0, 1}, 1, 1)(0.5), 1);
  EXPECT_EQ(pade(reals{0, 0, 1, 1}, 1, 2)(0.5), 0);
  EXPECT_EQ(pade(reals(5), 2, 2)(0.5), 0);
  EXPECT_EQ(pade(reals{0, 0, 1, 0, 0}, 2, 2)(0.5), 0.25);
}

// Sparse small integers make many blocks, and the exact table says what each must be.
TEST(Pade, FloatingPointFindsTheExactBlocks) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 1500; ++trial) {
    std::size_t const m = random() % 6;
    std::size_t const n = random() % 6;
    double const scale = std::pow(10, static_cast<double>(random() % 13) - 6);
    fractions exact;
    reals rounded;
    for (double power = 0.1; exact.size() <= m + n; power *= scale) {
      exact.emplace_back(random() % 2 == 0 ? 0 : static_cast<int>(random() % 5) - 2);
      rounded.push_back(static_cast<double>(exact.back()) * power);
    }
    auto const expected = pade(exact, m, n);
    auto const found = pade(rounded, m, n);
    EXPECT_EQ(found.denominator.size(), expected.denominator.size()) << trial;
    double const value = static_cast<double>(expected(rational(1, 11)));
    EXPECT_NEAR(10 * found(1 / (11 * scale)), value, 1e-11 * std::abs(value)) << trial;
  }
}

TEST(Pade, FindsARationalFunctionWithoutSpuriousPoles) {
  for (double const scale : {1e-8, 1.0, 3e7}) {
    auto const found =
        pade(terms(21, [&](int k) { return std::pow(0.7 * scale, k) + std::pow(-0.3 * scale, k); }), 10, 10);
    EXPECT_EQ(found.numerator.size(), 2U);
    EXPECT_EQ(found.denominator.size(), 3U);
    EXPECT_NEAR(found(10 / scale), 0.25 - 1.0 / 6, 1e-13);
  }
}

TEST(Pade, ContinuesASeriesPastItsRadius) {
  reals const arctangent = terms(41, [](int k) { return k % 2 == 0 ? 0 : (k % 4 == 1 ? 1.0 : -1.0) / k; });
  EXPECT_NEAR(pade(arctangent, 20, 20)(2), std::atan(2), 1e-7);
  EXPECT_NEAR(pade(terms(41, [](int k) { return 1 / std::tgamma(k + 1); }), 20, 20)(-3), std::exp(-3), 1e-14);
  using complex = std::complex<double>;
  EXPECT_LT(std::abs(pade(std::array<complex, 3>{{1, {0, 1}, -1}}, 1, 1)(3) - 1.0 / complex(1, -3)), 1e-15);
}

TEST(Pade, RefusesBadInput) {
  EXPECT_THROW(std::ignore = pade(reals{1, 2}, 1, 1), std::invalid_argument);
  EXPECT_THROW(std::ignore = pade(reals{1, 2}, 1, static_cast<std::size_t>(-1)), std::invalid_argument);
  EXPECT_THROW(std::ignore = pade(reals{1, NAN, 1}, 1, 1), std::domain_error);
  EXPECT_THROW(std::ignore = wynn_epsilon(reals{}), std::invalid_argument);
}

TEST(Wynn, AcceleratesWithinItsErrorEstimate) {
  auto const check = [](reals const& series, double limit, double accuracy) {
    auto const found = wynn_epsilon(sums(series));
    EXPECT_NEAR(found.value, limit, static_cast<double>(found.error)) << series.size();
    EXPECT_LT(found.error, accuracy) << series.size();
  };
  for (int count = 8; count < 60; ++count) {
    check(terms(count, [](int k) { return std::pow(-1, k) / (k + 1); }), std::numbers::ln2, count < 20 ? 1e-2 : 1e-11);
    check(terms(count, [](int k) { return std::pow(-3, k); }), 0.25, count < 15 ? 1e-7 : INFINITY);
    check(terms(2 * count, [](int k) { return k % 2 != 0 ? 0 : std::pow(-1, k / 2) / (k + 1); }), std::atan(1),
          count < 20 ? 1e-2 : 1e-11);
  }
}

TEST(Wynn, ClaimsNothingOfALogarithmicSeries) {
  for (int count = 4; count < 60; ++count) {
    auto const found = wynn_epsilon(sums(terms(count, [](int k) { return std::pow(k + 1, -2); })));
    EXPECT_LE(std::abs(found.value - std::pow(std::numbers::pi, 2) / 6), found.error) << count;
  }
}

TEST(Wynn, SurvivesDegenerateTables) {
  EXPECT_EQ(wynn_epsilon(fractions{1, {3, 2}, {7, 4}, {15, 8}, {31, 16}}).value, 2);
  EXPECT_EQ(wynn_epsilon(reals{3, 3, 3, 3}).value, 3);
  EXPECT_EQ(wynn_epsilon(reals{3}).value, 3);
  EXPECT_TRUE(std::isinf(wynn_epsilon(reals{1, 2, 3, 4, 5, 6, 7}).error));
  EXPECT_TRUE(std::isinf(wynn_epsilon(fractions{1, 2, 3, 4, 5, 6, 7}).error));
  EXPECT_TRUE(std::isinf(wynn_epsilon(reals{1, NAN, 3, 4, 5}).error));
}

}  // namespace
