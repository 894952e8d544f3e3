#include <adomian/combinatorics/rational.hpp>
#include <adomian/decompose.hpp>
#include <adomian/series.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <random>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace {

using adomian::convergence;
using adomian::decompose;
using adomian::rational;
using std::pow;
using std::sin;
using reals = std::vector<double>;

constexpr auto squared = [](auto u) { return u * u; };

constexpr auto catalan = decompose<10>(1, squared);
static_assert(catalan.components == std::array{1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796});
static_assert(catalan[10] == 16796 && catalan.partial_sums[3] == 9 && catalan.sum == 23714);
static_assert(catalan.verdict == convergence::diverging);

// The square of this sum has no room in 64 bits.
constexpr auto eighth = decompose<12>(rational(1, 8), squared);
static_assert(eighth[3] == rational(5, 4096) && eighth.verdict == convergence::converging);

// Kepler's equation.
constexpr auto kepler = decompose<12>(1.0, [](auto u) { return sin(u) / 10; });
static_assert(kepler.verdict == convergence::converged && kepler.residual < 1e-11L);

// y' = 1 + y², y(0) = 0.
using exact_series = adomian::series<rational, 5>;
constexpr auto tangent = decompose<4>(exact_series::variable(), [](auto y) { return integrate(y * y); });
static_assert(tangent[2] == exact_series(0, 0, 0, 0, 0, rational(2, 15)) && tangent.verdict == convergence::converged);

// One instantiation for many equations: u = f + a u + b u² + c sin(u) + d (u - f)^40.
struct family {
  double f = 0;
  double a = 0;
  double b = 0;
  double c = 0;
  double d = 0;
  auto operator()(auto const& u) const { return a * u + b * u * u + c * sin(u) + d * pow(u - f, 40); }
  [[nodiscard]] auto solve(std::size_t order, long double tolerance = 0) const {
    return decompose(f, *this, order, {.tolerance = tolerance});
  }
};

TEST(Decompose, SumsAQuadraticAndKnowsItsError) {
  double const root = (1 - std::sqrt(0.2)) / 2;
  auto const early = family{.f = 0.2, .b = 1}.solve(10);
  EXPECT_EQ(early.verdict, convergence::converging);
  EXPECT_NEAR(static_cast<double>(early.error), root - early.sum, 1e-12);
  EXPECT_NEAR(static_cast<double>(early.residual), 0.2 + early.sum * early.sum - early.sum, 1e-15);
  auto const late = family{.f = 0.2, .b = 1}.solve(150);
  EXPECT_EQ(late.verdict, convergence::converged);
  EXPECT_NEAR(late.sum, root, 1e-15);
}

TEST(Decompose, SeesDivergenceWhileTheTermsStillFall) {
  auto const found = family{.f = 0.28, .b = 1}.solve(10);
  EXPECT_LT(found[10], found[9]);
  EXPECT_EQ(found.verdict, convergence::diverging);
  EXPECT_EQ((family{.f = 1, .a = -1}.solve(10).verdict), convergence::diverging);
  EXPECT_EQ((family{.f = 1, .c = 2}.solve(30).verdict), convergence::diverging);
  EXPECT_EQ((family{.f = 1e100, .b = 1}.solve(10).verdict), convergence::diverging);
  EXPECT_NE((family{.f = 0.25, .b = 1}.solve(200).verdict), convergence::converged);
}

TEST(Decompose, DistrustsSmallComponents) {
  // Up to order 40 the components are those of u = 1 + u / 2.
  EXPECT_EQ((family{.f = 1, .a = 0.5}.solve(35).verdict), convergence::converged);
  EXPECT_NE((family{.f = 1, .a = 0.5, .d = 1e-3}.solve(35).verdict), convergence::converged);
  EXPECT_EQ((family{.f = 3}.solve(2).verdict), convergence::converged);
  EXPECT_EQ((family{.b = 1}.solve(0).verdict), convergence::converged);
  EXPECT_NE((family{.f = NAN}.solve(8).verdict), convergence::converged);

  // The solution is (2, 1), but the second unknown moves by 1e-12 at each order.
  auto const slow =
      decompose(reals{1, 1e-12}, [](auto const& y) { return std::vector{y[0] / 2, y[1] * (1 - 1e-12)}; }, 32);
  EXPECT_LT(slow.residual, 1e-9);
  EXPECT_NE(slow.verdict, convergence::converged);
}

TEST(Decompose, NeverCallsAWrongSumConverged) {
  std::mt19937 random(7);
  auto const uniform = [&] { return static_cast<double>(random()) / 0x1p31 - 1; };
  int converged = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    family const g{uniform(), uniform() / 2, uniform() / 2, uniform() / 2, trial % 2 * uniform()};
    auto const found = g.solve(random() % 40, 1e-5L);
    long double u = found.sum;  // Newton's method from the sum
    for (int i = 0; i < 30; ++i) {
      u -= (g.f + g(u) - u) / (g.a + 2 * g.b * u + g.c * std::cos(u) + 40 * g.d * std::pow(u - g.f, 39) - 1);
    }
    if (found.verdict == convergence::converged) {
      ++converged;
      EXPECT_LE(std::abs(found.sum - u), 1e-5 * std::abs(found.sum)) << trial;
    }
    EXPECT_FALSE(std::abs(found.sum - u) > 1.01L * found.error) << trial;
  }
  EXPECT_GT(converged, 300);
}

TEST(Decompose, SolvesSystems) {
  // u = 1 + v / 2, v = u v / 10 + 1 / 2.
  auto const found = decompose(std::array{1.0, 0.5}, [](auto u, auto v) { return std::tuple{v / 2, u * v / 10}; }, 60);
  EXPECT_EQ(found.verdict, convergence::converged);
  EXPECT_NEAR(found.sum[1], 9 - std::sqrt(71), 1e-15);
  EXPECT_EQ(found.components[0][1], 0.25);
  EXPECT_EQ(found.partial_sums[1][1], 0.55);
}

TEST(Decompose, SolvesAPartialDifferentialEquation) {
  // u_t = -u u_x, u(x, 0) = x, which x / (1 + t) solves.
  using in_x = adomian::series<double, 2>;
  using in_x_and_t = adomian::series<in_x, 6>;
  auto const found = decompose(in_x_and_t(in_x::variable()), [](auto u) { return -integrate(u * dx(u)); }, 8);
  EXPECT_EQ(found.verdict, convergence::converged);
  for (std::size_t k = 0; k <= 6; ++k) EXPECT_DOUBLE_EQ(found[k][k][1], k % 2 == 0 ? 1 : -1);
}

TEST(Decompose, TakesComplexComponents) {
  std::complex<double> const f(0.05, 0.1);
  auto const found = decompose(f, squared, 60);
  EXPECT_EQ(found.verdict, convergence::converged);
  EXPECT_LT(std::abs(found.sum - (1.0 - std::sqrt(1.0 - 4.0 * f)) / 2.0), 1e-15);
}

TEST(Decompose, RefusesBadInput) {
  auto const first = [](auto const& y) { return std::vector{y[0]}; };
  EXPECT_THROW(std::ignore = decompose(reals{1, 2}, first, 3), std::invalid_argument);
  EXPECT_THROW(std::ignore = decompose(reals{}, first, 3), std::length_error);
  EXPECT_THROW(std::ignore = family{}.solve(static_cast<std::size_t>(-1)), std::length_error);
  EXPECT_THROW(std::ignore = family{}.solve(3, -1), std::invalid_argument);
}

TEST(Caputo, HoldsUpToItsHorizon) {
  for (std::size_t const order : {5U, 20U, 60U, 400U}) {
    auto const y = adomian::caputo(0.5, family{.a = -1}, 1.0, {.order = order, .tolerance = 1e-9L});
    auto const error = [&](double t) { return std::abs(y(t) - std::exp(t) * std::erfc(std::sqrt(t))); };
    for (double const part : {0.0, 0.3, 1.0}) EXPECT_LT(error(part * y.horizon), 1e-9) << order;
    EXPECT_GT(error(y.horizon), 1e-12) << order;
    EXPECT_THROW(std::ignore = y(1.01 * y.horizon), std::out_of_range);
  }
}

TEST(Caputo, StopsBeforeBlowUpAndKinks) {
  auto const pole = adomian::caputo(1.0, family{.b = 1}, 1.0);
  EXPECT_GT(pole.horizon, 0.6);
  EXPECT_NEAR(pole(pole.horizon) * (1 - pole.horizon), 1, 1.5e-8);

  // The series is y = 2 - t, and the solution leaves it at t = 1.
  auto const kink = adomian::caputo(1.0, [](auto y) { return -min(y, 1); }, 2.0);
  EXPECT_NEAR(kink.horizon, 1, 1e-3);
  EXPECT_EQ(adomian::caputo(0.5, family{.a = NAN}, 1.0).horizon, 0);
  EXPECT_THROW(std::ignore = adomian::caputo(1.5, family{}, 1.0), std::invalid_argument);
  EXPECT_THROW(std::ignore = adomian::caputo(0.0, family{}, 1.0), std::invalid_argument);
}

TEST(Caputo, SolvesANonlinearSystem) {
  // τ = t^q, and y = τ² by construction.
  double const q = 0.3;
  auto const f = [q](auto tau, auto y) {
    return std::tuple{std::tgamma(1 + q), std::tgamma(1 + 2 * q) / std::tgamma(1 + q) * tau + pow(tau, 4) - y * y};
  };
  auto const found = adomian::caputo(q, f, std::array{0.0, 0.0}, {.order = 12});
  EXPECT_NEAR(found(2)[1], std::pow(2, 2 * q), 1e-13);
}

}  // namespace
