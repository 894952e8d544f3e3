#include <adomian/decompose.hpp>
#include <adomian/series.hpp>
#include <adomian/tables.hpp>

#include <gtest/gtest.h>

#include "draws.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string_view>
#include <tuple>
#include <vector>

// The horizon: whatever is inside it is right, and it is not needlessly near.
namespace {

using adomian::caputo;
using testing_support::draws;

constexpr double tolerance = 1.5e-8;

double relaxed(double t) { return std::exp(t) * std::erfc(std::sqrt(t)); }  // D^½ y = -y

// y' = -y + pulse(t), y(0) = 1.
auto driven(auto pulse) {
  return caputo(1.0, [&](auto t, auto y) { return std::tuple{1, pulse(t) - y}; }, std::array{0.0, 1.0});
}

TEST(Horizon, EndsAtANarrowPulse) {
  EXPECT_NEAR(driven([](auto t) { return 10 * max(0, 1 - 100 * abs(t - 2)); }).horizon, 1.99, 1e-4);
  draws random(1);
  for (int trial = 0; trial < 6; ++trial) {
    double const at = random.between(1, 8);
    double const width = random.power_of_ten(-5, -2);
    auto const expect_end = [&](auto shape) {
      double const horizon = driven([&](auto t) { return shape((t - at) / width); }).horizon;
      EXPECT_LT(horizon, at) << trial;
      EXPECT_GT(horizon, at - 20 * width - 1e-3) << trial;
    };
    expect_end([](auto s) { return max(0, 1 - s * s); });
    expect_end([](auto s) { return s * exp(-s * s); });
    expect_end([](auto s) { return tanh(s + 1) - tanh(s - 1); });
  }
}

TEST(Horizon, EndsAtTheFirstOfManyPulses) {
  double const horizon = driven([](auto t) { return max(0, t / 5 * sin(100 * t) - 1); }).horizon;
  EXPECT_NEAR(horizon, (160 + 0.5) * std::numbers::pi / 100, 2e-3);
}

TEST(Horizon, EndsAtTheFirstOfSeveralNearRoots) {
  draws random(4);
  for (int trial = 0; trial < 6; ++trial) {
    double const at = random.between(1, 4);
    double const gap = random.power_of_ten(-3, -1.5);
    auto const twice = [&](auto t) {
      auto const s = (t - at) / gap;
      return max(0, -s * (s - 0.1) * (s - 3) * (s - 3.1));
    };
    EXPECT_NEAR(driven(twice).horizon, at, 1e-3) << trial;
  }
}

TEST(Horizon, EndsAtANarrowPiece) {
  EXPECT_NEAR(driven([](auto t) { return where(t > 2 && t < 2.0001, 20.0, 0.0); }).horizon, 2, 1e-3);
  EXPECT_NEAR(driven([](auto t) { return floor(t / 3 + 0.5001) - floor(t / 3 + 0.5); }).horizon, 1.4997, 1e-3);
  EXPECT_NEAR(driven([](auto t) { return fmod(t + 1.0001, 3) - fmod(t + 1, 3); }).horizon, 1.9999, 1e-3);
  std::vector<double> knots(400);
  std::vector<double> values(400);
  for (std::size_t i = 0; i < knots.size(); ++i) knots[i] = 2 + 1e-4 * static_cast<double>(i);
  values[301] = 1;
  adomian::linear_table const spike(knots, values);
  EXPECT_NEAR(driven([&](auto t) { return spike(t); }).horizon, 2.03, 1e-3);
}

// y' = a (y - 1) + faint max(0, t - 1), y(0) = 1.
TEST(Horizon, SeesAFaintKinkGrow) {
  draws random(5);
  for (int trial = 0; trial < 12; ++trial) {
    double const a = random.power_of_ten(0, 2);
    double const faint = random.power_of_ten(-12, -8);
    auto const y = caputo(
        1.0, [&](auto t, auto v) { return std::tuple{1, a * (v - 1) + faint * max(0, t - 1)}; }, std::array{0.0, 1.0});
    double const past = y.horizon - 1;
    EXPECT_GT(past, 0) << trial;
    EXPECT_NEAR(y(y.horizon)[1], 1 + faint * (std::expm1(a * past) - a * past) / (a * a), tolerance * y.horizon)
        << trial;
  }
}

// y' = 1 - e^y, which has few digits for a tiny y.
TEST(Horizon, SeesCancellationInsideF) {
  for (double start = 1e-2; start > 1e-20; start /= 30) {
    auto const y = caputo(1.0, [](auto v) { return 1 - exp(v); }, start);
    EXPECT_NEAR(y(y.horizon), -std::log1p(std::expm1(-start) * std::exp(-y.horizon)), tolerance * start);
    EXPECT_TRUE(y.horizon > 1 || start < 1e-6) << start;
  }
}

TEST(Horizon, PassesAKinkThatChangesNothing) {
  auto const y = driven([](auto t) { return max(0, -1 - abs(t - 2)); });
  EXPECT_GT(y.horizon, 10);
  EXPECT_NEAR(y(10)[1], std::exp(-10), tolerance);
}

// D^½ x = s v, D^½ v = -rate x / s, so x = exp(-rate t) in any units.
TEST(Horizon, DoesNotDependOnUnits) {
  draws random(2);
  for (int trial = 0; trial < 12; ++trial) {
    double const rate = trial == 0 ? 1e-12 : random.power_of_ten(-6, 6);
    double const s = trial == 0 ? 1 : random.power_of_ten(-12, 12);
    auto const y = caputo(0.5, [&](auto x, auto v) { return std::tuple{s * v, -rate / s * x}; }, std::array{1.0, 0.0});
    EXPECT_NEAR(y(y.horizon)[0], std::exp(-rate * y.horizon), tolerance) << trial;
    EXPECT_GT(rate * y.horizon, 3) << trial;
  }
}

TEST(Horizon, HoldsForASmallFastUnknown) {
  auto const y = caputo(0.5, [](auto x, auto v) { return std::tuple{-x / 100, -v}; }, std::array{1e9, 1e-9});
  EXPECT_NEAR(y(y.horizon)[1] * 1e9, relaxed(y.horizon), tolerance);
  EXPECT_GT(y.horizon, 5);
}

TEST(Horizon, WaitsForAnUnknownThatStartsUnderItsRounding) {
  auto const f = [](auto t, auto /*y*/) { return std::tuple{1, sin(t) + cos(t) - 1}; };
  EXPECT_NEAR(caputo(1.0, f, std::array{0.0, 0.0}, {.tolerance = 1e-12L})(3)[1], std::sin(3) - std::cos(3) - 2, 1e-12);
}

TEST(Horizon, FollowsASmallKinkToALargeUnknown) {
  auto const f = [](auto t, auto v, auto /*x*/) { return std::tuple{1, 1e-20 * max(0, t - 1), 1e20 * v}; };
  EXPECT_NEAR(caputo(1.0, f, std::array{0.0, 0.0, 1.0}).horizon, 1, 5e-3);

  // The last unknown is 1e10 (t - 1)^9 / 9!, which passes the tolerance at t = 1.04.
  auto const chain = [](auto const& y) {
    auto slopes = y;
    slopes[0] = 1;
    slopes[1] = 1e-20 * max(0, y[0] - 1);
    for (std::size_t j = 2; j < y.size(); ++j) slopes[j] = (j + 1 < y.size() ? 1 : 1e30) * y[j - 1];
    return slopes;
  };
  EXPECT_NEAR(caputo(1.0, chain, std::vector<double>(9)).horizon, 1, 0.04);
}

TEST(Horizon, AsksNoDigitsOfAnUnknownThatHasNone) {
  auto const f = [](auto u, auto v, auto /*w*/) { return std::tuple{-u / 10, -0.1 * v, u - v}; };
  EXPECT_GT(caputo(1.0, f, std::array{0.3, 0.3, 0.0}).horizon, 100);
  EXPECT_GT(caputo(0.5, [](auto y) { return y * (y - 1); }, 1.0).horizon, 1e9);
}

// y = 1 / (c + t), from which any error departs like e^(a t).
TEST(Horizon, SeesRoundingGrow) {
  draws random(3);
  for (int trial = 0; trial < 12; ++trial) {
    double const a = random.power_of_ten(1, 4);
    double const c = random.between(1, 3);
    auto const f = [&](auto t, auto y) { return std::tuple{1, a * (y - 1 / (c + t)) - y * y}; };
    auto const y = caputo(1.0, f, std::array{0.0, 1 / c});
    EXPECT_NEAR(y(y.horizon)[1], 1 / (c + y.horizon), tolerance / c) << trial;
    EXPECT_GT(a * y.horizon, 5) << trial;
  }
}

// D^½ u = u_xx from sin x.
TEST(Horizon, CountsWhatDerivativesLeave) {
  auto const diffusion = [](auto u) { return dx(dx(u)); };
  auto const worn = caputo(0.5, diffusion, sin(adomian::chebyshev<double>::variable(0, std::numbers::pi)));
  EXPECT_GT(worn.horizon, 1e-3);
  EXPECT_NE(std::string_view(worn.advice).find("rounding"), std::string_view::npos);
  for (double const x : {0.01, 0.5}) {
    EXPECT_NEAR(worn(worn.horizon)(x), std::sin(x) * relaxed(worn.horizon), tolerance);
  }

  auto const start = sin(adomian::series<double, 80>::variable());
  auto const used_up = caputo(0.5, diffusion, start);
  EXPECT_EQ(used_up.horizon, 0);
  EXPECT_NE(std::string_view(used_up.advice).find("in x"), std::string_view::npos);
  EXPECT_NEAR(caputo(0.5, diffusion, start, {.order = 30})(1)(0.5), 0.204994486297, 1e-11);
}

}  // namespace
