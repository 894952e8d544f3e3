// The piecewise functions on other numbers than double.
#include <gtest/gtest.h>
#include <adomian/adapters/boost_interval.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/series.hpp>
#include <adomian/tables.hpp>

#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/rational.hpp>
#include <cstddef>
#include <vector>

namespace {

constexpr auto mixture = [](auto u) { return where(u < 4, floor(u) * u, sign(u)) + fmod(u, 2) + ceil(u); };

// At 4 - λ it is 3 u + (u - 2) + 4, at 4 + λ it is 1 + (u - 4) + 5, and at -3 + λ it is -3 u + (u + 2) - 2.
template <class T>
void expect_mixture() {
  using pair = std::array<T, 2>;
  auto const at = [](int u0, int u1) { return adomian::polynomials(mixture, pair{T(u0), T(u1)}); };
  EXPECT_EQ(at(4, -1), (pair{T(18), T(-4)}));
  EXPECT_EQ(at(4, 1), (pair{T(6), T(1)}));
  EXPECT_EQ(at(-3, 1), (pair{T(6), T(-2)}));
}

TEST(PiecewiseNumbers, Scalars) {
  expect_mixture<float>();
  expect_mixture<long double>();
  expect_mixture<int>();
  expect_mixture<boost::multiprecision::cpp_bin_float_50>();
}

TEST(PiecewiseNumbers, Fractions) {
  using Q = boost::rational<int>;
  EXPECT_EQ(adomian::polynomials(mixture, std::array{Q(-7, 3), Q(1)}), (std::array{Q(14, 3), Q(-2)}));
  auto const reciprocal = [](auto u) { return where(u != 0, 1 / u, 7) + where(u - 1 < -1, u, 0); };
  EXPECT_EQ(adomian::polynomials(reciprocal, std::array{Q(0), Q(0)}), (std::array{Q(7), Q(0)}));
  EXPECT_EQ(adomian::polynomials(reciprocal, std::array{Q(-2), Q(1)}), (std::array{Q(-5, 2), Q(3, 4)}));
}

TEST(PiecewiseNumbers, SeriesBreakTiesByTheirOwnVariableFirst) {
  using S = adomian::series<double, 1>;
  EXPECT_EQ(adomian::polynomials(mixture, std::array{S(4, -1), S(1)}), (std::array{S(18, -4), S(4)}));
  EXPECT_EQ(adomian::polynomials(mixture, std::array{S(4), S(0, -1)}), (std::array{S(18), S(0, -4)}));
  EXPECT_EQ(mixture(S(4, -1)), S(18, -4));
  EXPECT_EQ(adomian::linear_table({0, 1, 2}, {0, 3, 1})(S(1, -1)), S(3, -3));
}

TEST(PiecewiseNumbers, IntervalsEncloseEveryBranch) {
  using I = boost::numeric::interval<double>;
  adomian::linear_table const table({0, 1, 2}, {0, 3, 1});
  auto const f = [&](auto u) { return std::array{mixture(u), table(u), where(u > 1, 20, 21)}; };
  for (I const& u0 : {I(0.25, 0.5), I(0.5, 1.5), I(4), I(-3.5, 4.5), I(-2.5, -2)}) {
    auto const bounds = adomian::polynomials(f, std::vector{u0, I(-1)});
    for (double const point : {u0.lower(), median(u0), u0.upper()}) {
      auto const a = adomian::polynomials(f, std::vector{point, -1.0});
      for (std::size_t i = 0; i < 6; ++i) EXPECT_TRUE(in(a[i / 2][i % 2], bounds[i / 2][i % 2])) << point << ' ' << i;
    }
    EXPECT_TRUE(subset(bounds[2][0], I(20, 21)));
  }
  EXPECT_LT(width(adomian::polynomials(f, std::vector{I(3), I(-1)})[0][0]), 1e-12);

  auto const root = [](auto u) { return where(u > 0, sqrt(u), 3 * sin(u + 2)); };
  auto const a = adomian::polynomials(root, std::vector{I(-2), I(1), I(0), I(0)});
  EXPECT_TRUE(in(3.0, a[1]) && in(-0.5, a[3]) && width(a[3]) < 1e-12);
}

}  // namespace
