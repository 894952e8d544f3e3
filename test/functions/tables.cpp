#include <gtest/gtest.h>
#include <adomian/grid.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/tables.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <vector>

namespace {

using terms = std::array<double, 3>;
using line = std::vector<double>;

TEST(Tables, LinearOnPlainNumbers) {
  adomian::linear_table const table({0, 1, 3}, {2, 4, 0});
  EXPECT_EQ((line{table(-5), table(0), table(0.5), table(1), table(2.5F), table(3), table(1e300)}),
            (line{2, 2, 3, 4, 1, 0, 0}));
  EXPECT_TRUE(std::isnan(table(std::numeric_limits<double>::quiet_NaN())));
  static_assert(std::is_same_v<decltype(adomian::linear_table(std::array{0, 1}, std::vector{0, 1})),
                               adomian::linear_table<double>>);
  static_assert(std::is_same_v<decltype(adomian::cubic_table(std::array{0, 1}, std::vector{0.F, 1.F})),
                               adomian::cubic_table<float>>);
}

TEST(Tables, TheFirstComponentThatMovesPicksThePiece) {
  auto const f = [table = adomian::linear_table({0, 1, 3}, {2, 4, 0})](auto u) { return table(u); };
  for (auto const& [u, a] : std::vector<std::array<terms, 2>>{{{{1, 1, 1}, {4, -2, -2}}},
                                                              {{{1, 0, -1}, {4, 0, -2}}},
                                                              {{{0, -1, 1}, {2, 0, 0}}},
                                                              {{{3, -1, 0}, {0, 2, 0}}},
                                                              {{{3, 1, 0}, {0, 0, 0}}}}) {
    EXPECT_EQ(adomian::polynomials(f, u), a);
    EXPECT_EQ(adomian::polynomials(adomian::method::partition, f, u), a);
    EXPECT_EQ(adomian::polynomials(f, line(u.begin(), u.end())), line(a.begin(), a.end()));
  }
}

TEST(Tables, EachPointOfAGridHasItsOwnPiece) {
  line a(6);
  adomian::grid_polynomials<1>(adomian::linear_table({0, 1, 3}, {2, 4, 0}), a, line{1, 1, 0.5, /**/ -1, 1, 1});
  EXPECT_EQ(a, (line{4, 4, 3, /**/ -2, -2, 2}));
}

TEST(Tables, ACubicTableReproducesPolynomials) {
  line knots{-1};
  for (double const next : {-0.5, 0.75, 1.0, 3.0, 3.25}) {
    knots.push_back(next);
    auto const p = [&](double x) {
      return 1 + x * (2 + x * ((knots.size() > 2 ? -3 : 0) + (knots.size() > 3 ? x : 0)));
    };
    line values;
    values.reserve(knots.size());
    for (double const x : knots) values.push_back(p(x));
    adomian::cubic_table const table(knots, values);
    for (double const x : {-1.0, -0.9, next - 0.1, next}) EXPECT_NEAR(table(x), p(x), 1e-13) << knots.size();
    EXPECT_EQ(table(9), values.back());
  }
}

// Solved in exact fractions, in the basis 1, x, x², x³, (x - 5/2)₊³, (x - 3)₊³.
TEST(Tables, ACubicTableIsTheNotAKnotSpline) {
  adomian::cubic_table const table({0, 1, 2.5, 3, 5, 8}, {1, -2, 0, 4, 3, 7});
  line const a = adomian::polynomials(table, line{2.5, -1, 0, 0});
  line const expected{0, -319873.0 / 44580, 19286.0 / 3715, -1927.0 / 2229};
  for (std::size_t k = 0; k < 4; ++k) EXPECT_NEAR(a[k], expected[k], 1e-13);
}

TEST(Tables, ManyKnotsOutliveTheirSource) {
  auto stream = [] {
    line x(100000);
    line y(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = 1e-3 * static_cast<double>(i), y[i] = std::sin(x[i]);
    adomian::cubic_table const table(x, y);
    return adomian::stream<double, 2>([&](auto u) { return table(u); });
  }();
  EXPECT_NEAR(stream.push(77.7777), std::sin(77.7777), 1e-14);  // 5 h⁴ / 384
  EXPECT_NEAR(stream.push(1), std::cos(77.7777), 1e-10);        // h³ / 24
}

TEST(Tables, RefuseBadData) {
  double const nan = std::numeric_limits<double>::quiet_NaN();
  for (line const& x : {line{0, 2, 1}, line{0, 1, 1}, line{0, nan, 2}, line{0, 1}, line{0, 1e-320, 1}}) {
    EXPECT_THROW(adomian::linear_table(x, line{1, 2, 3}), std::invalid_argument);
    EXPECT_THROW(adomian::cubic_table(x, line{1, 2, 3}), std::invalid_argument);
  }
  EXPECT_THROW(adomian::linear_table({0, 1}, {0, nan}), std::invalid_argument);
  EXPECT_THROW(adomian::linear_table(line{0}, line{0}), std::invalid_argument);
}

}  // namespace
