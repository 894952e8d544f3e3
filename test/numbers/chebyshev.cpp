#include <adomian/decompose.hpp>

#include <gtest/gtest.h>

#include <cmath>
#include <cstddef>
#include <numbers>
#include <stdexcept>
#include <tuple>

namespace {

using adomian::convergence;
using adomian::two_point;
using chebyshev = adomian::chebyshev<double>;

void expect_equal(chebyshev const& found, double (*expected)(double), double from, double to, double tolerance) {
  for (int i = 0; i <= 17; ++i) {
    double const x = from + (to - from) * i / 17;
    EXPECT_NEAR(found(x), expected(x), tolerance) << x;
  }
}

TEST(Chebyshev, HasTheBesselCoefficientsOfExp) {
  auto const c = exp(chebyshev::variable(-1, 1)).coefficients();
  EXPECT_LT(c.size(), 18U);
  EXPECT_NEAR(c[0], 1.2660658777520084, 1e-15);  // I_0(1)
  EXPECT_NEAR(c[1], 2 * 0.5651591039924851, 1e-15);
}

TEST(Chebyshev, DoesArithmeticAndCalculus) {
  auto const x = chebyshev::variable(1, 4);
  chebyshev const f = sin(3 * x) * log(x) / (1 + x * x);
  expect_equal(f, [](double t) { return std::sin(3 * t) * std::log(t) / (1 + t * t); }, 1, 4, 1e-14);
  expect_equal(dx(x * log(x)), [](double t) { return 1 + std::log(t); }, 1, 4, 1e-11);
  expect_equal((1 / x).antiderivative(), [](double t) { return std::log(t); }, 1, 4, 1e-14);
  EXPECT_NEAR(sqrt(x).integral(), 14.0 / 3, 1e-14);
}

TEST(Chebyshev, ResolvesOrSaysNaN) {
  auto const runge = [](double t) { return 1 / (1 + 400 * t * t); };
  expect_equal(chebyshev::interpolate(runge, -1, 1), runge, -1, 1, 1e-13);
  auto const aliased = [](double t) { return std::cos(64 * std::acos(t)); };
  expect_equal(chebyshev::interpolate(aliased, -1, 1), aliased, -1, 1, 1e-12);
  auto const x = chebyshev::variable(-1, 1);
  EXPECT_TRUE(std::isnan(chebyshev::interpolate([](double t) { return std::abs(t); }, -1, 1)(0.5)));
  EXPECT_TRUE(std::isnan((1 / (x - 0.3))(0.5)));
  EXPECT_TRUE(std::isnan(log(x)(0.5)));
}

TEST(Chebyshev, TheVariableHasValues) {
  auto const x = chebyshev::variable(0.1, 0.7);
  EXPECT_NEAR(x(0.3), 0.3, 1e-15);
  EXPECT_NEAR((x + x)(0.3), 0.6, 1e-15);
  EXPECT_NEAR((-x)(0.7), -0.7, 1e-15);
}

TEST(Chebyshev, RefusesBadInput) {
  auto const x = chebyshev::variable(0, 1);
  EXPECT_THROW(x + chebyshev::variable(0, 2), std::invalid_argument);
  EXPECT_THROW(chebyshev::variable(1, 1), std::invalid_argument);
  EXPECT_THROW(std::ignore = x(1.001), std::out_of_range);
  EXPECT_THROW(std::ignore = chebyshev(1).integral(), std::invalid_argument);
  EXPECT_THROW(two_point({.at = 0, .slope = 1}, {.at = 1, .slope = 1}), std::invalid_argument);
  EXPECT_THROW(two_point({.at = 0, .value = 1}, {.at = 1}), std::invalid_argument);
}

TEST(TwoPoint, MeetsMixedConditions) {
  double const e = std::numbers::e;
  two_point const problem({.at = 1, .value = 2, .slope = -1, .equals = e},
                          {.at = 2, .value = 1, .slope = 3, .equals = 4 * e * e});
  expect_equal(problem.line() + problem.inverse(exp(problem.x())), [](double t) { return std::exp(t); }, 1, 2, 1e-14);
}

auto bratu(double strength, std::size_t order) {
  two_point const problem({.at = 0, .value = 1}, {.at = 1, .value = 1});
  return adomian::decompose(problem.line(), [&](auto u) { return problem.inverse(-strength * exp(u)); }, order);
}

TEST(TwoPoint, BratuConvergesOnlyWhereItHasASolution) {
  auto const mild = bratu(1, 30);
  EXPECT_EQ(mild.verdict, convergence::converged);
  EXPECT_NEAR(mild.sum(0.5), 0.1405392144004718, 1e-15);
  for (std::size_t const order : {6U, 8U, 10U, 20U, 40U}) {
    EXPECT_EQ(bratu(4, order).verdict, convergence::diverging) << order;
    EXPECT_NE(bratu(3.52, order).verdict, convergence::converging) << order;
    EXPECT_NE(bratu(3.52, order).verdict, convergence::converged) << order;
    EXPECT_EQ(bratu(3, order).verdict, convergence::converging) << order;
  }
}

TEST(TwoPoint, TakesDerivativesAndFunctionsOfX) {
  // u'' = -u'² / 4 - 1 / (1 + x)² + 1 / (4 (1 + x)²), which log(1 + x) solves.
  two_point const problem({.at = 0, .value = 1}, {.at = 1, .value = 1, .equals = std::numbers::ln2});
  chebyshev const source = -0.75 / ((1 + problem.x()) * (1 + problem.x()));
  auto const found =
      adomian::decompose<25>(problem.line(), [&](auto u) { return problem.inverse(source - dx(u) * dx(u) / 4); });
  EXPECT_EQ(found.verdict, convergence::converged);
  expect_equal(found.sum, [](double t) { return std::log1p(t); }, 0, 1, 1e-14);
}

}  // namespace
