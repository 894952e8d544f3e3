#include <adomian/combinatorics/rational.hpp>
#include <adomian/decompose.hpp>
#include <adomian/series.hpp>

#include <gtest/gtest.h>

#include "draws.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <vector>

// Families with known answers: whatever is converged is right, and the easy ones are converged.
namespace {

using adomian::convergence;
using adomian::decompose;
using adomian::series;
using testing_support::draws;

constexpr double tolerance = 1.5e-8;

// u' = a u + b u², u(0) = 1. Its series is entire for b = 0, and else has a pole.
TEST(Verdict, OnAnInterval) {
  draws random(1);
  auto const one = 1 + 0 * adomian::chebyshev<double>::variable(0, 1);
  for (int trial = 0; trial < 16; ++trial) {
    bool const entire = trial % 2 == 0;
    double const a = entire ? random.between(-30, 10) : random.between(-0.3, 0.3);
    double const b = entire ? 0 : random.between(-1.5, 1.5);
    auto const found = entire ? decompose(
                                    one, [&](auto u) { return a * integrate(u); }, 200)
                              : decompose(one, [&](auto u) { return integrate(a * u + b * u * u); }, 30);
    double const exact = std::exp(a) / (1 - b * std::expm1(a) / a);
    EXPECT_FALSE(std::abs(found.sum(1) - exact) > 1.01L * found.error) << trial;
    EXPECT_FALSE(found.verdict == convergence::converged && std::abs(found.sum(1) - exact) > tolerance * (2 + exact))
        << trial;
    EXPECT_TRUE(found.verdict == convergence::converged || a < -8 || std::abs(a) + std::abs(b) > (entire ? 8 : 0.4))
        << trial;
    EXPECT_FALSE(entire && found.verdict == convergence::diverging) << trial;
    EXPECT_FALSE(std::abs(b) > 1.3 && found.verdict != convergence::diverging) << trial;
  }
}

// u = f + u², whose series diverges past 4 |f| = 1.
TEST(Verdict, ToTwoHundredTerms) {
  draws random(2);
  for (int trial = 0; trial < 100; ++trial) {
    double const f = random.between(-0.4, 0.4);
    auto const found = decompose(f, [](auto u) { return u * u; }, 200);
    if (found.verdict == convergence::converged) {
      EXPECT_NEAR(found.sum, (1 - std::sqrt(1 - 4 * f)) / 2, tolerance * std::abs(found.sum)) << trial;
    }
    EXPECT_TRUE(found.verdict == convergence::converged || std::abs(f) > 0.22) << trial;
    EXPECT_TRUE(found.verdict == convergence::diverging || std::abs(f) < 0.26) << trial;
  }
}

TEST(Verdict, HoldsForEachUnknownOfAScaledSystem) {
  draws random(3);
  for (int trial = 0; trial < 200; ++trial) {
    double const scale = random.power_of_ten(-30, 30);
    double const a = random.between(-0.95, 0.95);
    double const b = random.between(-0.95, 0.95);
    auto const found = decompose(std::array{1.0, scale}, [&](auto u, auto v) { return std::tuple{a * u, b * v}; }, 40);
    if (found.verdict == convergence::converged) {
      EXPECT_NEAR(found.sum[0] * (1 - a), 1, 4 * tolerance) << trial;
      EXPECT_NEAR(found.sum[1] * (1 - b) / scale, 1, 4 * tolerance) << trial;
    }
    EXPECT_TRUE(found.verdict == convergence::converged || std::abs(a) > 0.55 || std::abs(b) > 0.55) << trial;
  }
}

TEST(Verdict, AsksNoDigitsOfAnUnknownThatHasNone) {
  auto const cancelling = [](auto u, auto v, auto /*w*/) { return std::tuple{u / 10, 0.1 * v, u - v}; };
  EXPECT_EQ(decompose(std::array{0.3, 0.3, 0.0}, cancelling, 20).verdict, convergence::converged);

  std::vector<double> spike(100);
  spike[0] = 1;
  auto const chain = [](auto const& u) {
    auto result = u;
    for (std::size_t j = 0; j < u.size(); ++j) result[j] = (u[j] + u[(j + u.size() - 1) % u.size()]) / 20;
    return result;
  };
  EXPECT_EQ(decompose(spike, chain, 20).verdict, convergence::converged);
}

// e^u - 1 has few digits for a tiny u, and the wrong sum satisfies the equation as computed.
TEST(Verdict, SeesCancellationInsideG) {
  draws random(5);
  for (int trial = 0; trial < 60; ++trial) {
    double const f = trial == 0 ? 0 : random.power_of_ten(-20, -2);
    auto const found = decompose(f, [](auto u) { return (exp(u) - 1) / 2; }, 60);
    long double exact = 0;
    for (int i = 0; i < 80; ++i) exact = f + std::expm1(exact) / 2;
    EXPECT_LE(std::abs(found.sum - exact), found.error) << f;
    EXPECT_TRUE(found.verdict == convergence::converged || (f > 0 && f < 1e-7)) << f;

    auto const growth = decompose(series<double, 20>(f), [](auto u) { return integrate(exp(u) - 1); }, 21);
    EXPECT_LE(std::abs(growth.sum(0.5) + std::log1p(std::expm1(-f) * std::exp(0.5L))), growth.error) << f;
    EXPECT_TRUE(growth.verdict == convergence::converged || (f > 0 && f < 1e-6)) << f;
  }
}

// u = sin x + u'' / 2.
template <std::size_t Order>
auto steady(std::size_t order) {
  return decompose(sin(series<double, Order>::variable()), [](auto u) { return dx(dx(u)) / 2; }, order);
}

TEST(Verdict, CountsWhatDerivativesLeaveOfASeries) {
  for (std::size_t order = 20; order <= 80; order += 3) {
    auto const found = steady<140>(order);
    EXPECT_FALSE(std::abs(found.sum(0.5) - std::sin(0.5) / 1.5) > found.error) << order;
    EXPECT_TRUE(found.verdict == convergence::converged || order < 28 || order > 50) << order;
    EXPECT_FALSE(found.verdict == convergence::converged && order > 66) << order;
  }
}

TEST(Verdict, CountsThemInExactSeriesToo) {
  using exact = series<adomian::rational, 6>;
  auto const x = exact::variable();
  auto const g = [](auto u) { return dx(u); };
  EXPECT_EQ(decompose(1 / (1 - x / 2), g, 8).verdict, convergence::undecided);
  auto const polynomial = decompose(pow(x, 6), g, 8);
  EXPECT_EQ(polynomial.verdict, convergence::converged);
  EXPECT_EQ(polynomial.sum[0], 720);
}

TEST(Verdict, LooksAtTheFirstCoefficientsOfAGrowingSeries) {
  using S = series<double, 20>;
  adomian::linear_operator const slow("K", [](S const& u) { return S(0.9 * u[0]); });
  auto const f = 1 / (1 - 100 * S::variable());
  EXPECT_EQ(decompose(f, slow, 20).verdict, convergence::converging);
  auto const late = decompose(f, slow, 200);
  EXPECT_EQ(late.verdict, convergence::converged);
  EXPECT_NEAR(late.sum[0], 10, 1e-7);
}

// u' = a (u - cos t) - sin t is solved by cos t, and any error grows like e^(a t).
TEST(Verdict, SeesRoundingGrowInASeries) {
  using S = series<double, 20>;
  draws random(4);
  for (int trial = 0; trial < 30; ++trial) {
    double const a = random.power_of_ten(0, 2);
    S const wave = cos(S::variable(random.between(0, 1)));
    auto const found = decompose(wave - a * integrate(wave), [&](auto u) { return a * integrate(u); }, 21);
    EXPECT_LE(std::abs(found.sum(1) - wave(1)), found.error) << trial;
    EXPECT_TRUE(found.verdict == convergence::converged || a > 8) << trial;
  }
}

TEST(Verdict, IsNotShakenOffAKink) {
  using S = series<double, 12>;
  auto const t = S::variable();
  auto const found = decompose(1 + abs(1 - exp(t)), [](auto u) { return integrate(max(u, 1)); }, 13);
  EXPECT_EQ(found.verdict, convergence::converged);
  EXPECT_NEAR(found.sum(0.1), 1.1 * std::exp(0.1), 1e-14);

  // u' = u² from 1, with ties inside G.
  auto const tied = decompose(S(1) + t, [](auto u) { return integrate(abs(u * u - 1) + where(2 * u < 2, 5, 0)); }, 13);
  EXPECT_EQ(tied.verdict, convergence::converged);
  EXPECT_NEAR(tied.sum(0.01), 1 / 0.99, 1e-14);
}

}  // namespace
