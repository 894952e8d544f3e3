#include <adomian/decompose.hpp>
#include <adomian/series.hpp>

#include <gtest/gtest.h>

#include "draws.hpp"
#include "pde.hpp"

#include <cmath>
#include <cstddef>
#include <numbers>
#include <string_view>

namespace {

using adomian::convergence;
using chebyshev = adomian::chebyshev<double>;
using namespace testing_support;

template <std::size_t InT>
auto solve(auto equation, double from, double to, double span, std::size_t order) {
  using field = adomian::series<chebyshev, InT>;
  field const x = chebyshev::variable(from, to);
  return adomian::decompose(equation.start(x, span * field::variable()), in_units_of(span, equation), order);
}

template <class Equation>
void expect_right_or_refused() {
  draws random(1);
  for (int trial = 0; trial < 10; ++trial) {
    Equation const equation{random.between(0.5, 1.5)};
    double const from = random.between(-3, 0);
    double const to = from + random.between(2, 4);
    bool const easy = trial < 3;
    double const span = easy ? 1e-7 : random.power_of_ten(-5, -1);
    auto const found = solve<4>(equation, from, to, span, 3);
    EXPECT_TRUE(!easy || found.verdict == convergence::converged) << trial;
    for (double const x : {from, (from + to) / 2, to}) {
      double const error = std::abs(found.sum(1)(x) - equation.exact(x, span));
      EXPECT_FALSE(found.verdict == convergence::converged && error > 5e-8) << trial;
    }
  }
}

TEST(PdeOnAnInterval, IsRightIfConverged) {
  expect_right_or_refused<kdv>();
  expect_right_or_refused<burgers>();
  expect_right_or_refused<fisher>();
  expect_right_or_refused<sine_gordon>();
  expect_right_or_refused<heat>();
}

void expect_worn(auto const& found) {
  EXPECT_EQ(found.verdict, convergence::undecided);
  EXPECT_NE(std::string_view(found.advice).find("rounding"), std::string_view::npos);
}

TEST(PdeOnAnInterval, BlamesRoundingThatDerivativesAmplify) {
  auto const cooling = solve<12>(heat{}, 0, 1, 0.1, 12);
  expect_worn(cooling);
  EXPECT_GT(cooling.error, std::abs(cooling.sum(1)(0)));
  expect_worn(solve<4>(kdv{}, -10, 10, 1, 4));

  auto const x = chebyshev::variable(0, std::numbers::pi);
  auto const steady = adomian::decompose(sin(x), [](auto u) { return dx(dx(u)) / 2; }, 30);
  expect_worn(steady);
  EXPECT_GT(steady.error, std::abs(steady.sum(0.5) - std::sin(0.5) / 1.5));
}

TEST(PdeOnAnInterval, LosesNothingOfAPolynomial) {
  auto const x = chebyshev::variable(0, 1);
  auto const found = adomian::decompose(x * x * x * x, [](auto u) { return dx(dx(u)) / 2; }, 30);
  EXPECT_EQ(found.verdict, convergence::converged);
  EXPECT_NEAR(found.sum(0.5), 0.0625 + 1.5 + 6, 1e-14);
}

TEST(PdeOnAnInterval, DoesNotCallAKinkDivergence) {
  auto const x = chebyshev::variable(0, 1);
  auto const g = [](auto u) { return integrate(abs(u)); };
  EXPECT_EQ(adomian::decompose(x - 0.5, g, 12).verdict, convergence::undecided);
  auto const smooth = adomian::decompose(-x, g, 12);
  EXPECT_EQ(smooth.verdict, convergence::converged);
  EXPECT_NEAR(smooth.sum(1), std::exp(-1) - 1, 1e-10);
}

}  // namespace
