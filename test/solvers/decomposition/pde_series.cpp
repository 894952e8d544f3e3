#include <adomian/decompose.hpp>
#include <adomian/series.hpp>

#include <gtest/gtest.h>

#include "draws.hpp"
#include "pde.hpp"

#include <cmath>
#include <cstddef>
#include <string_view>
#include <type_traits>

namespace {

using adomian::convergence;
using adomian::series;
using namespace testing_support;

template <class Real, std::size_t InX, std::size_t InT>
auto solve(auto equation, double at, double span, std::size_t order, long double tolerance = 0) {
  using field = series<series<Real, InX>, InT>;
  field const x = series<Real, InX>::variable(at);
  return adomian::decompose(equation.start(x, span * field::variable()), in_units_of(span, equation), order,
                            {.tolerance = tolerance});
}

template <class Equation>
class Pde : public testing::Test {};
using equations = testing::Types<kdv, burgers, fisher, sine_gordon, heat>;
TYPED_TEST_SUITE(Pde, equations, );

// If the components stop short of the order in t, the verdict covers the truncation in t as well.
TYPED_TEST(Pde, IsRightAtTheEndOfItsSpanIfConverged) {
  draws random(1);
  int easy = 0;
  int good = 0;
  for (int trial = 0; trial < 24; ++trial) {
    TypeParam const equation{random.between(0.5, 1.5)};
    double const at = random.between(-2, 2);
    double const span = random.power_of_ten(-4, 0);
    auto const found = solve<double, 21, 6>(equation, at, span, std::is_same_v<TypeParam, sine_gordon> ? 1 : 4);
    bool const converged = found.verdict == convergence::converged;
    long double const exact = equation.exact(static_cast<long double>(at), static_cast<long double>(span));
    EXPECT_FALSE(span < 0.03 && std::abs(found.sum(1)(0) - exact) > 1.1L * found.error) << trial;
    EXPECT_FALSE(converged && std::abs(found.sum(1)(0) - exact) > 1e-7L) << trial;
    EXPECT_NE(found.verdict, convergence::diverging) << trial;
    EXPECT_EQ(converged, *found.advice == '\0') << trial;
    easy += span < 5e-4 ? 1 : 0;
    good += span < 5e-4 && converged ? 1 : 0;
  }
  EXPECT_GT(easy, 2);
  EXPECT_GE(good, easy - 1);
}

TEST(NestedSeries, NamesTheOrderThatDerivativesUsedUp) {
  for (std::size_t const order : {9U, 10U, 11U}) {
    auto const soliton = solve<double, 21, 6>(kdv{}, 0.5, 1e-3, order);
    EXPECT_EQ(soliton.verdict, convergence::converged) << order;
    auto const expect_refusal = [&](auto const& found) {
      EXPECT_EQ(found.verdict, convergence::undecided) << order;
      EXPECT_TRUE(std::isinf(found.error));
      EXPECT_NE(std::string_view(found.advice).find("in x"), std::string_view::npos);
    };
    expect_refusal(solve<double, 12, 10>(kdv{}, 0.5, 1, order));
    expect_refusal(solve<double, 12, 10>(fisher{}, 0.5, 1, order));
  }
}

TEST(NestedSeries, DropsTheCoefficientsThatAreLost) {
  auto const found = solve<double, 21, 6>(kdv{}, 0.5, 1e-3, 6);
  EXPECT_EQ(found.sum[6].known(), 4U);
  EXPECT_EQ(found.sum[6][4], 0);
  EXPECT_NEAR(found.sum(1)(0.2), kdv{}.exact(0.7, 1e-3), 1e-12);
}

// The terms of u_xxx and 6 u u_x are far larger than their sum.
TEST(NestedSeries, SeesCancellation) {
  auto const found = solve<double, 21, 6>(kdv{}, 0.5, 1, 6);
  EXPECT_EQ(found.verdict, convergence::undecided);
  EXPECT_NE(std::string_view(found.advice).find("rounding"), std::string_view::npos);
}

}  // namespace
