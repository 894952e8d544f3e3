// The piecewise functions in the paper's two methods.
#include <gtest/gtest.h>
#include <adomian/fourier.hpp>
#include <adomian/symbolic.hpp>
#include <adomian/tables.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <vector>

namespace {

using adomian::formula;
using adomian::symbolic;
using adomian::to_latex;
using adomian::to_string;
using adomian::symbols::u;
using line = std::vector<double>;

constexpr auto rectified = [](auto x) { return where(x > 0, sqrt(x), 2 * x); };
constexpr auto stepped = [](auto x) { return floor(x) * x + fmod(x, 2) + sign(x); };

TEST(PiecewiseFormulas, Print) {
  auto const f = [](auto x) { return where(x > 1, x * x, 0) + floor(x) * x; };
  EXPECT_EQ(to_string(symbolic<1>(f)), "u1*floor(u0) + 2*u0*u1*Heaviside(u0 - 1, 0)");
  EXPECT_EQ(to_latex(symbolic<1>(f)),
            R"(u_{1} \left\lfloor u_{0}\right\rfloor + 2 u_{0} u_{1} \left[u_{0} - 1 > 0\right])");
  EXPECT_EQ(to_string(symbolic<0>([](auto x) { return fmod(x, 2) + ceil(x); })),
            "u0 - floor(-u0) - 2*floor(abs(u0/2))*sign(u0/2)");
  EXPECT_TRUE(symbolic<1>([](auto x) { return abs(x); }) == symbolic<1>([](auto x) { return sign(x) * x; }));
  EXPECT_TRUE(where(u<0> > 0, u<1>, u<1>) == u<1>);
  EXPECT_TRUE(u<0> != u<1>);
}

TEST(PiecewiseFormulas, EvaluateOnlyTheBranchThatIsTaken) {
  formula const second = symbolic<2>(rectified);
  EXPECT_EQ(second(line{-4, 1, 3}), 6);
  EXPECT_EQ(second(line{0, -1, 3}), 6);
  EXPECT_EQ(second(line{4, 1, 0}), -1.0 / 64);
  static_assert(formula(symbolic<1>(rectified))(std::array{-4.0, 1.0}) == 2);
}

TEST(PiecewiseFormulas, BreakTies) {
  EXPECT_EQ(adomian::polynomials(adomian::method::fourier_recursive, stepped, line{4, -1, 1}), (line{15, -4, 4}));
  EXPECT_EQ(formula(symbolic<1>(stepped))(line{4, -1}), -4);
  EXPECT_EQ(formula(symbolic<1>(stepped))(line{4, 1}), 5);
}

TEST(PiecewiseFormulas, ATableIsEvaluatedButNotPrinted) {
  adomian::linear_table const table({0, 1, 3}, {2, 4, 0});
  EXPECT_EQ(adomian::polynomials(adomian::method::fourier_recursive, table, line{1, -1, 1}), (line{4, -2, 2}));
  EXPECT_THROW(static_cast<void>(to_string(symbolic<1>(table))), std::invalid_argument);
}

TEST(PiecewiseFourier, TakesThePieceAtTheCentreAndRefusesATie) {
  adomian::linear_table const table({-9, -1, 3}, {2, 10, 0});
  auto const f = [&](auto x) { return std::array{rectified(x), stepped(x), table(x)}; };
  auto const a = adomian::polynomials(adomian::method::fourier, f, line{-2.5, 1, 3});
  std::array const expected{line{-5, 2, 6}, line{6, -2, -6}, line{8.5, 1, 3}};
  for (std::size_t i = 0; i < 9; ++i) EXPECT_NEAR(a[i / 3][i % 3], expected[i / 3][i % 3], 1e-13) << i;
  auto const at_tie = adomian::polynomials(adomian::method::fourier, f, line{0, 1, 3});
  EXPECT_TRUE(std::isnan(at_tie[0][1]) && std::isnan(at_tie[1][1]));
}

}  // namespace
