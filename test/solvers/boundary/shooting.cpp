#include <gtest/gtest.h>

#include <adomian/sensitivities.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "draws.hpp"

namespace {

using adomian::status;
using std::numbers::pi;

// Models of any size with one parameter behind one type, so that the integrator is compiled once for them.
using number = adomian::detail::dual<double, adomian::detail::dual_width<double>(adomian::detail::dynamic, 1)>;
using value = adomian::detail::traced<number>;
using values = std::vector<value>;
using model = std::function<values(value const&, values const&, std::array<value, 1> const&)>;

auto shoot(model const& f, double parameter, std::vector<double> const& guess, double to,
           adomian::detail::shooting::unknown_values const& unknown, auto conditions,
           adomian::ode_options<double> const& options = {}) {
  return adomian::shoot(adomian::with_parameters(f, {parameter}), guess, 0, to, unknown, conditions, options);
}

// For y[1] at the start, from y[i] at the end.
auto aim(model const& f, double parameter, std::vector<double> const& guess, double to, std::size_t i, double target,
         adomian::ode_options<double> const& options = {}) {
  return shoot(f, parameter, guess, to, {.state = {1}}, [=](auto const& y) { return y[i] - target; }, options);
}

model const troesch = [](auto, auto const& y, auto const& p) { return values{y[1], p[0] * sinh(p[0] * y[0])}; };
model const bratu = [](auto, auto const& y, auto const& p) { return values{y[1], -p[0] * exp(y[0])}; };
model const spring = [](auto, auto const& y, auto const& p) { return values{y[1], -p[0] * y[0]}; };

TEST(Shooting, TroeschFromGuessesThatBlowUp) {
  for (double const guess : {0.0, 0.0539, 1.0}) {
    auto const r = aim(troesch, 5, {0, guess}, 1, 0, 1);
    ASSERT_EQ(r.status, status::ok) << guess;
    EXPECT_NEAR(r.start[1], 0.0457504614063, 1e-13);
    EXPECT_NEAR(r.y[0], 1, 1e-13);
    EXPECT_LT(r.error, 1e-14);
  }
}

TEST(Shooting, FalknerSkan) {
  model const wedge = [](auto, auto const& f, auto const& p) {
    return values{f[1], f[2], -f[0] * f[2] - p[0] * (1 - f[1] * f[1])};
  };
  for (auto const& [beta, shear] : {std::pair{0.0, 0.469599988361}, {0.5, 0.927680039837}, {1.0, 1.232587656820}}) {
    auto const r = shoot(wedge, beta, {0, 0, 0.5 + beta}, 10, {.state = {2}}, [](auto const& f) { return f[1] - 1; });
    ASSERT_EQ(r.status, status::ok) << beta;
    EXPECT_NEAR(r.start[2], shear, 1e-12);
  }
}

TEST(Shooting, ThomasFermi) {
  model const in_root = [](auto t, auto const& y, auto const&) { return values{2 * t * y[1], 2 * pow(y[0], 1.5)}; };
  auto const r = aim(in_root, 0, {1, -1.5}, 14, 1, 0);
  ASSERT_EQ(r.status, status::ok);
  EXPECT_NEAR(r.start[1], -1.588071022611, 1e-12);
}

// The derivative by u'(0) does not exist, and is not needed.
TEST(Shooting, FromASingularPoint) {
  model const star = [](auto x, auto const& y, auto const&) { return values{y[1], -2 * y[1] / x - pow(y[0], 5)}; };
  auto const r = shoot(star, 0, {0.9, 0}, 1, {.state = {0}}, [](auto const& y) { return y[0] - std::sqrt(0.75); });
  ASSERT_EQ(r.status, status::ok);
  EXPECT_NEAR(r.start[0], 1, r.error);
  EXPECT_LT(r.error, 1e-12);
}

TEST(Shooting, EigenvaluesAndConditionsAtBothEnds) {
  auto const mode = shoot(spring, 35, {0, 1}, 1, {.parameters = {0}}, [](auto const& y) { return y[0]; });
  ASSERT_EQ(mode.status, status::ok);
  EXPECT_NEAR(mode.parameters[0], 4 * pi * pi, 1e-13);

  auto const scaled =
      shoot(spring, 8, {0, 1}, 1, {.state = {1}, .parameters = {0}},
            [](auto const& a, auto const& b, auto const& p) { return std::tuple{b[0], a[1] - sqrt(p[0])}; });
  EXPECT_NEAR(scaled.start[1], pi, 1e-14);

  model const forced = [](auto t, auto const& y, auto const&) { return values{y[1], cos(t) - y[1] - 2 * y[0]}; };
  auto const cycle = shoot(forced, 0, {0, 0}, -2 * pi, {.state = {1, 0}},
                           [](auto const& a, auto const& b) { return std::array{a[0] - b[0], a[1] - b[1]}; });
  ASSERT_EQ(cycle.status, status::ok);
  EXPECT_NEAR(cycle.start[0], 0.5, 1e-14);
  EXPECT_NEAR(cycle.start[1], 0.5, 1e-14);
}

TEST(Shooting, TwentyUnknowns) {
  constexpr std::size_t n = 20;
  model const ring = [](auto, auto const& y, auto const&) {
    values slopes(n);
    for (std::size_t i = 0; i < n; ++i) slopes[i] = -y[i] * y[(i + 1) % n];
    return slopes;
  };
  std::vector<std::size_t> all;
  std::vector<double> guess;
  for (std::size_t i = 0; i < n; ++i) all.push_back(i), guess.push_back(0.5 + static_cast<double>(i % 3) / 10);
  auto const r = shoot(ring, 0, guess, 1, {all}, [](auto y) {
    for (auto& each : y) each -= 0.5;
    return y;
  });
  ASSERT_EQ(r.status, status::ok);
  for (double const each : r.start) EXPECT_NEAR(each, 1, r.error);
  EXPECT_LT(r.error, 1e-12);
}

constexpr int trials = 40;

// Bratu's solutions have u'(0) = 4 θ tanh θ, where λ = 8 θ² / cosh² θ. The fold is at θ tanh θ = 1.
TEST(Shooting, OkIsAPromiseOnBothSidesOfAFold) {
  constexpr long double fold = 1.19967864025773383391637L;
  auto const strength = [](long double theta) { return 8 * std::pow(theta / std::cosh(theta), 2); };
  testing_support::draws draw(3);
  int solved = 0;
  for (int trial = 0; trial < trials; ++trial) {
    auto const lambda =
        static_cast<double>(strength(fold) * (1 + (trial % 4 == 0 ? 1 : -1) * draw.power_of_ten(-12, -0.1)));
    double const tolerance = trial % 3 == 0 ? draw.power_of_ten(-14, -4) : 1e-16;
    auto const r = aim(bratu, lambda, {0, draw.between(-2, 12)}, 1, 0, 0, {.tolerance = tolerance});
    if (r.status != status::ok) continue;
    ++solved;
    ASSERT_LT(lambda, strength(fold)) << trial;
    long double near = fold;
    long double far = r.start[1] < 4 ? 0 : 20;
    for (int i = 0; i < 80; ++i) (strength((near + far) / 2) > lambda ? near : far) = (near + far) / 2;
    EXPECT_LE(std::abs(r.start[1] - 4 * near * std::tanh(near)), r.error) << trial;
  }
  EXPECT_GE(solved, trials / 2);
}

TEST(Shooting, OkIsAPromiseNearResonanceAndUnderGrowth) {
  testing_support::draws draw(4);
  int solved = 0;
  for (int trial = 0; trial < trials; ++trial) {
    double const length = draw.power_of_ten(-2, 2);
    double const phase = trial % 2 == 0 ? draw.between(0.1, 30) : pi * (1 + trial % 7) + draw.power_of_ten(-16, 0);
    double const k = (trial % 2 == 0 ? -1 : 1) * std::pow(phase / length, 2);
    double const first = draw.between(-1, 1) * draw.power_of_ten(-6, 6);
    double const last = draw.between(-1, 1) * draw.power_of_ten(-6, 6);
    double const tolerance = trial % 3 == 0 ? draw.power_of_ten(-14, -4) : 1e-16;
    auto const r = aim(spring, k, {first, draw.between(-5, 5)}, length, 0, last, {.tolerance = tolerance});
    if (r.status != status::ok) continue;
    ++solved;
    long double const w = std::sqrt(std::abs(1.0L * k));
    long double const slope = k < 0 ? w * (last - first * std::cosh(w * length)) / std::sinh(w * length)
                                    : w * (last - first * std::cos(w * length)) / std::sin(w * length);
    EXPECT_LE(std::abs(r.start[1] - slope), r.error) << trial;
  }
  EXPECT_GE(solved, trials / 2);
}

// y'' = -y from y(0) = 0 has y(1) = y'(0) sin 1.
TEST(Shooting, TheErrorCoversCancellationInACondition) {
  testing_support::draws draw(5);
  int solved = 0;
  for (int trial = 0; trial < trials; ++trial) {
    double const offset = draw.power_of_ten(1, 12);
    double const weight = trial % 2 == 0 ? 0 : draw.power_of_ten(0, 3);  // of a part that does not cancel
    double const sum = offset + draw.between(0.5, 2);
    double const target = sum - offset;
    auto const r = shoot(spring, 1, {0, 1}, 1, {.state = {1}},
                         [=](auto const& y) { return y[0] + offset - sum + weight * (y[0] - target); });
    if (r.status != status::ok) continue;
    ++solved;
    EXPECT_LE(std::abs(r.start[1] - target / std::sin(1.0L)), r.error) << trial;
    EXPECT_LT(r.error, 1e-14 * offset) << trial;
  }
  EXPECT_GE(solved, trials / 2);

  auto const tiny = shoot(spring, 1, {0, 1}, 1, {.state = {1}}, [](auto const& y) { return exp(y[0]) - 1 - 1e-12; });
  ASSERT_EQ(tiny.status, status::ok);
  EXPECT_NEAR(tiny.start[1], std::log1p(1e-12) / std::sin(1.0), tiny.error);
}

TEST(Shooting, NeitherARippleNorAJumpNearbyCountsAsRounding) {
  auto const r = shoot(spring, 1, {0, 1 / std::sin(1.0)}, 1, {.state = {1}},
                       [](auto const& y) { return y[0] - 1 + 1e-9 * sin(1e6 * (y[0] - 1)) + floor(y[0] - 0.999999); });
  ASSERT_EQ(r.status, status::ok);
  EXPECT_LT(r.error, 1e-13);
}

TEST(Shooting, FailsAndSaysWhy) {
  auto const past_the_fold = aim(bratu, 3.52, {0, 1}, 1, 0, 0);
  EXPECT_EQ(past_the_fold.status, status::no_convergence);
  EXPECT_EQ(past_the_fold.error, INFINITY);
  for (double const tolerance : {1e-4, 1e-6, 1e-8}) {  // the integration's own error may move the fold past λ
    EXPECT_NE(aim(bratu, 3.51383071913, {0, 1}, 1, 0, 0, {.tolerance = tolerance}).status, status::ok);
  }
  for (double const n : {1, 2, 3}) {  // no solution, and a whole line of them
    EXPECT_EQ(aim(spring, n * n * pi * pi, {0, 1}, 1, 0, 1).status, status::singular);
    EXPECT_EQ(aim(spring, n * n * pi * pi, {0, 1}, 1, 0, 0).status, status::singular);
  }
  model const apart = [](auto, auto const& y, auto const&) { return values{y[0] * y[0], y[1]}; };
  EXPECT_EQ(aim(apart, 0, {0.5, 1}, 1, 0, 2).status, status::singular);
  auto const lost = aim(apart, 0, {2, 1}, 1, 1, 2);
  EXPECT_EQ(lost.status, status::blow_up);
  EXPECT_NEAR(lost.t, 0.5, 1e-9);
  EXPECT_NE(aim(troesch, 5, {0, 0}, 1, 0, 1e9).status, status::ok);  // next to a blow-up, every step is short
  EXPECT_EQ(shoot(spring, 1, {0, -1}, 1, {{1}}, [](auto const& y) { return log(y[0]); }).status, status::not_finite);
  EXPECT_NE(shoot(spring, 1, {0, 1}, 1, {{1}}, [](auto const& y) { return exp(-y[0]); }).status, status::ok);
  EXPECT_EQ(aim(spring, 1, {0, NAN}, 1, 0, 1).status, status::not_finite);
  EXPECT_EQ(aim(spring, 1, {0, 1}, INFINITY, 0, 1).status, status::bad_time);
  EXPECT_EQ(aim(spring, 1, {0, 1}, 1, 0, 1, {.tolerance = -1}).status, status::bad_tolerance);
}

TEST(Shooting, RefusesBadUnknowns) {
  using unknowns = adomian::detail::shooting::unknown_values;
  for (unknowns const& bad : std::vector<unknowns>{{}, {{2}}, {{1, 1}}, {{}, {1}}, {{0, 1}}}) {
    EXPECT_THROW(std::ignore = shoot(spring, 1, {0, 1}, 1, bad, [](auto const& y) { return y[0]; }),
                 std::invalid_argument);
  }
}

}  // namespace
