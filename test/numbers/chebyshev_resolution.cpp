#include <adomian/decompose.hpp>

#include <gtest/gtest.h>

#include "draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <tuple>

namespace {

using chebyshev = adomian::chebyshev<double>;
using std::abs;
using std::cos;
using std::cosh;
using std::exp;
using std::log;
using std::pow;
using std::sin;
using testing_support::draws;

// The largest error at points that are no round numbers, or NaN.
double distance(chebyshev const& p, auto expected, double from, double to) {
  double result = 0;
  for (int i = 0; i < 97; ++i) {
    double const x = from + (to - from) * (i + 0.37) / 97;
    auto const here = static_cast<double>(abs(p(x) - expected(static_cast<long double>(x))));
    if (std::isnan(here)) return here;
    result = std::max(result, here);
  }
  return result;
}

double error_of(auto f, double from, double to) { return distance(f(chebyshev::variable(from, to)), f, from, to); }

TEST(Chebyshev, ResolvesAWideRange) {
  for (double const w : {10.0, 20.0, 200.0}) {
    EXPECT_LT(error_of([](auto x) { return exp(x) * exp(-x); }, -w, w), 1e-14) << w;
    EXPECT_LT(error_of([](auto x) { return log(exp(x)); }, -w, w), 1e-14 * w) << w;
  }
  EXPECT_LT(error_of([](auto x) { return 1 / (cosh(x) * cosh(x)); }, -10, 10), 1e-14);
  EXPECT_LT(error_of([](auto x) { return pow(1 + exp(x), -2); }, -30, 30), 1e-14);
  EXPECT_NEAR(exp(chebyshev::variable(-40, 40))(0), 1, 1e-15);
}

TEST(Chebyshev, ResolvesRemovableZeros) {
  EXPECT_LT(error_of([](auto x) { return x * x / x; }, 0, 1), 1e-15);
  EXPECT_LT(error_of([](auto x) { return pow(x, 20) / pow(x, 18); }, 0, 1), 1e-15);
  EXPECT_LT(error_of([](auto x) { return sin(x) / x; }, -1, 1), 1e-15);
  EXPECT_LT(error_of([](auto x) { return (x * x - 1) / (x - 1); }, 0, 2), 1e-14);
  EXPECT_LT(error_of([](auto x) { return (1 - cos(x)) / (x * x); }, 0, 1), 1e-10);
  auto const x = chebyshev::variable(0, 1);
  EXPECT_LT(distance(dx(cos(x)) / x, [](auto t) { return -sin(t) / t; }, 0, 1), 1e-10);
  EXPECT_TRUE(std::isnan(((x - 0.3 + 1e-9) / (x - 0.3))(0.9)));
}

TEST(Chebyshev, ResamplesAndComposes) {
  auto const x = chebyshev::variable(0, 1);
  auto const halved = [](auto t) { return pow(t / 2, 23); };
  for (chebyshev const& p : {pow(x, 23), integrate(23 * pow(x, 22))}) {
    EXPECT_LT(distance(chebyshev::interpolate([&](double t) { return p(t / 2); }, 0, 1), halved, 0, 1), 1e-15);
    EXPECT_LT(distance(p(x / 2), halved, 0, 1), 1e-15);
  }
  EXPECT_THROW(std::ignore = x(1.01 * sin(3 * x)), std::out_of_range);

  // u' = 1 - 2 u(x / 2)², which sin x solves.
  adomian::linear_operator const delay(
      "D", [](chebyshev const& g) { return chebyshev::interpolate([&](double t) { return g(t / 2); }, 0, 1); });
  for (std::size_t const order : {12U, 30U}) {
    auto const found = adomian::decompose(x, [&](auto u) { return -2 * integrate(pow(delay(u), 2)); }, order);
    EXPECT_EQ(found.verdict, adomian::convergence::converged);
    EXPECT_LT(distance(found.sum, [](auto t) { return sin(t); }, 0, 1), 1e-14);
  }
}

TEST(Chebyshev, SeesNarrowFeatures) {
  draws random(1);
  for (int trial = 0; trial < 12; ++trial) {
    double const at = trial == 0 ? 0.3 : random.between(-1, 1);
    double const height = trial == 0 ? 1 : random.power_of_ten(-8, 0);
    auto const bump = [&](auto x) { return 1 + height * exp(-1e4 * (x - at) * (x - at)); };
    EXPECT_NEAR(chebyshev::interpolate(bump, -1, 1)(at), 1 + height, 1e-13) << trial;
    EXPECT_NEAR(bump(chebyshev::variable(-1, 1))(at), 1 + height, 1e-13) << trial;
    auto const box = [&](double x) { return abs(x - at) < 0.01 ? 2 : 1; };
    EXPECT_TRUE(std::isnan(chebyshev::interpolate(box, -1, 1)(at))) << trial;
  }
  EXPECT_LT(error_of([](auto x) { return 1 + 1e-9 * sin(300 * x); }, 0, 1), 1e-14);
  EXPECT_TRUE(std::isnan(chebyshev::interpolate([](double x) { return sin(1e6 * x); }, 0, 1)(0.5)));
  EXPECT_TRUE(std::isnan(chebyshev::interpolate([](double x) { return x < 0.5 ? 1 : 1 + 1e-6; }, 0, 1)(0.2)));
}

TEST(Chebyshev, FindsKinksFromRoots) {
  auto const x = chebyshev::variable(-1, 1);
  EXPECT_TRUE(std::isnan(abs((x - 0.22) * (x - 0.36))(0.29)));
  EXPECT_TRUE(std::isnan(dx(abs(x))(0.5)));
  draws random(2);
  for (int trial = 0; trial < 8; ++trial) {
    double const at = random.between(-0.9, 0.9);
    double const depth = random.power_of_ten(-11, -3);
    chebyshev const touching = (x - at) * (x - at) * exp(x);
    EXPECT_TRUE(std::isnan(abs(touching - depth)(at))) << trial;
    EXPECT_TRUE(std::isnan(max(sin(x) + touching, sin(x) + depth)(at))) << trial;
    EXPECT_NEAR(abs(-touching)(1), (1 - at) * (1 - at) * std::numbers::e, 1e-14) << trial;
  }
}

TEST(Chebyshev, TakesTheOperationsOfASeries) {
  auto const x = chebyshev::variable(1, 2);
  EXPECT_NEAR(pow(x - 3, 2)(1.5), 2.25, 1e-14);
  EXPECT_NEAR(pow(x, 0.5)(1.44), 1.2, 1e-14);
  EXPECT_NEAR(pow(4, x)(1.5), 8, 1e-14);
  EXPECT_NEAR((max(x, 0.0) + min(0, +x) + hypot(x, 2))(1.5), 4, 1e-14);
  EXPECT_NEAR(atan2(1.5, x)(1.5), std::numbers::pi / 4, 1e-14);
  EXPECT_NEAR((conj(x) + real(x) + imag(x) + norm(x))(1.5), 5.25, 1e-14);
  EXPECT_TRUE(x + x == 2 * x && x != x * x && x - x == 0 && x != chebyshev::variable(0, 3) / 3 + 1);

  auto const kinked = [](auto u) { return u * abs(u) + max(u, 0); };
  EXPECT_NEAR(adomian::polynomials(kinked, std::array{1 - x, x})[1](1.5), 1.5, 1e-14);
  EXPECT_TRUE(std::isnan(adomian::polynomials(kinked, std::array{x - 1.5, x})[1](1.9)));
}

// Whatever is not NaN has a third of its digits, `error()` covers it, and the first derivatives are never withheld.
TEST(Chebyshev, KnowsWhatDerivativesLeave) {
  draws random(3);
  for (int trial = 0; trial < 40; ++trial) {
    double const from = random.between(-3, 3);
    double const to = from + random.power_of_ten(-1, 1);
    double const rate = random.between(1, 4);
    chebyshev p = sin(rate * chebyshev::variable(from, to));
    for (int k = 1; k <= 24; ++k) {
      p = dx(p);
      double const error = distance(
          p, [&](auto x) { return pow(rate, k) * sin(rate * x + k * std::numbers::pi_v<long double> / 2); }, from, to);
      EXPECT_FALSE(error > p.error() || error > 2e-5 * pow(rate, k)) << trial << ' ' << k;
      EXPECT_TRUE(k > 2 || error < 1e-8) << trial << ' ' << k;
    }
  }
}

TEST(Chebyshev, GuardsTheDerivativesOfASolution) {
  auto const x = chebyshev::variable(0, 1);
  chebyshev p = adomian::decompose(x, [](auto u) { return -integrate(integrate(u)); }, 12).sum;
  for (int k = 2; k <= 20; k += 2) {
    p = -dx(dx(p));
    EXPECT_FALSE(distance(p, [](auto t) { return sin(t); }, 0, 1) > 2e-5) << k;
    EXPECT_TRUE(k > 4 || !std::isnan(p(1))) << k;
  }
}

TEST(Chebyshev, WithholdsWhatARangeSpoilsButNotAResidual) {
  auto const product = [](double w) {
    auto const growth = [&](int sign) {
      return chebyshev::interpolate([&](double x) { return exp(sign * x); }, -w, w);
    };
    return growth(1) * growth(-1);
  };
  EXPECT_NEAR(product(5)(1), 1, 1e-10);
  EXPECT_TRUE(std::isnan(product(20)(1)));
  auto const x = chebyshev::variable(0, 3);
  EXPECT_NEAR((x * (dx(dx(sin(x))) + sin(x)))(1), 0, 1e-12);
  EXPECT_NEAR(dx(dx(dx(dx(pow(x, 3)))))(1), 0, 1e-12);
}

}  // namespace
