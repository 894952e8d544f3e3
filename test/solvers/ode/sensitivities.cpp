#include <gtest/gtest.h>

#include <adomian/sensitivities.hpp>
#include <adomian/tables.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <vector>

namespace {

using adomian::status;

// Models of any size with one parameter behind one type, so that the integrator is compiled once for them.
using number = adomian::detail::dual<double, adomian::detail::dual_width<double>(adomian::detail::dynamic, 1)>;
using value = adomian::detail::traced<number>;
using values = std::vector<value>;
using model = std::function<values(value const&, values const&, std::array<value, 1> const&)>;
using function = std::function<value(value const&, values const&)>;
using action = std::function<bool(number const&, std::vector<number>&)>;
using stop = decltype(adomian::terminal_event(function(), action()));

auto solve(model const& f, double parameter, std::vector<double> const& y, double from, double to,
           std::vector<stop> const& events = {}) {
  return adomian::integrate_sensitivities(adomian::with_parameters(f, {parameter}), y, from, to, events);
}

TEST(Sensitivities, KeplerIsSymplecticAndShearsAsTheThirdLawSays) {
  auto const kepler = [](auto /*t*/, auto const& y, auto const& p) {
    auto const w = p[0] * pow(y[0] * y[0] + y[1] * y[1], -1.5);
    return std::array{y[2], y[3], -w * y[0], -w * y[1]};
  };
  double const speed = std::sqrt(3.0);
  double const period = 2 * std::numbers::pi;
  auto const r = adomian::integrate_sensitivities(adomian::with_parameters(kepler, {1.0}),
                                                  std::array{0.5, 0.0, 0.0, speed}, 0.0, period);
  ASSERT_EQ(r.status, status::ok);
  // After one period the map is 1 - f ∇P, where P = 2π μ (-2E)^(-3/2) and E = -1/2.
  std::array const f{0.0, speed, -4.0, 0.0};
  std::array const energy_gradient{4.0, 0.0, 0.0, speed};
  auto const& m = r.by_state;
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_NEAR(r.by_parameter[i][0], -f[i] * period * (1 - 3 * 2), 1e-11);
    for (std::size_t j = 0; j < 4; ++j) {
      EXPECT_NEAR(m[i][j], (i == j ? 1 : 0) - f[i] * 3 * period * energy_gradient[j], 1e-11);
      double const form = m[0][i] * m[2][j] + m[1][i] * m[3][j] - m[2][i] * m[0][j] - m[3][i] * m[1][j];
      EXPECT_NEAR(form, j == i + 2 ? 1 : i == j + 2 ? -1 : 0, 1e-10);
    }
  }
}

TEST(Sensitivities, FunctionsAndExponents) {
  auto const r =
      solve([](auto t, auto const& y, auto const& p) { return values{exp(-y[0]), pow(t, p[0]), atan2(y[3], 2.0), 0}; },
            2.5, {0.3, 0, 0, 1}, 1, 2);
  ASSERT_EQ(r.status, status::ok);
  EXPECT_NEAR(r.by_state[0][0], std::exp(0.3) / (std::exp(0.3) + 1), 1e-14);
  double const top = std::pow(2, 3.5);
  EXPECT_NEAR(r.by_parameter[1][0], top * std::log(2) / 3.5 - (top - 1) / 3.5 / 3.5, 1e-14);
  EXPECT_NEAR(r.by_state[2][3], 0.4, 1e-14);
}

TEST(Sensitivities, ManyDirectionsTakeSeveralPasses) {
  model const chain = [](auto /*t*/, auto const& y, auto const& p) {
    values slopes(y.size());
    for (std::size_t i = 1; i < y.size(); ++i) slopes[i] = p[0] * y[i - 1];
    return slopes;
  };
  std::vector<double> start(17);
  start[0] = 1;
  auto const r = solve(chain, 2, start, 0, 1);
  ASSERT_EQ(r.status, status::ok);
  auto const term = [](std::size_t k) { return std::pow(2, k) / std::tgamma(static_cast<double>(k + 1)); };
  for (std::size_t i = 0; i < start.size(); ++i) {
    EXPECT_NEAR(r.by_parameter[i][0], i == 0 ? 0 : term(i - 1), 1e-14);
    for (std::size_t j = 0; j < start.size(); ++j) EXPECT_NEAR(r.by_state[i][j], j <= i ? term(i - j) : 0, 1e-14);
  }
}

TEST(Sensitivities, PassesAgreeAtAZeroWithoutAnAbsoluteTolerance) {
  model const springs = [](auto /*t*/, auto const& y, auto const& /*p*/) {
    values slopes;
    for (std::size_t i = 0; i < y.size(); ++i) {
      slopes.push_back(i % 2 == 0 ? static_cast<double>(i + 1) * y[i + 1] : -static_cast<double>(i) * y[i - 1]);
    }
    return slopes;
  };
  std::vector<double> start(12);
  start[0] = 1;
  auto const r = adomian::integrate_sensitivities(adomian::with_parameters(springs, {0.0}), start, 0,
                                                  std::numbers::pi / 2, {.absolute_tolerance = 0}, std::vector<stop>{});
  ASSERT_EQ(r.status, status::ok);
  EXPECT_NEAR(r.by_state[10][11], -1, 1e-14);
}

// Only the second pass follows y[8], by which the derivative of √y[8] is infinite.
TEST(Sensitivities, ALaterPassThatFailsSaysWhere) {
  model const f = [](auto /*t*/, auto const& y, auto const& /*p*/) {
    values slopes(y.size());
    slopes[0] = 1 + sqrt(y[8]);
    return slopes;
  };
  auto const r = solve(f, 0, std::vector<double>(9), 0, 1);
  EXPECT_NE(r.status, status::ok);
  EXPECT_LT(r.t, 1e-6);
  EXPECT_NEAR(r.y[0], r.t, 1e-15);
}

// Each pass of a jump is at some rounding of its own: before it, on it or past it.
TEST(Sensitivities, JumpsKinksAndKnotsAtAnyRounding) {
  adomian::linear_table const tent({0.0, 1.0, 100.0}, {1.0, 2.0, 2.0});
  model const f = [&](auto t, auto const& y, auto const& p) {
    return values{where(y[0] > 1, 3.0, 1.0), where(t > p[0], 2.0, 0.0), 1 + floor(y[2]), max(y[3], 1.0), tent(y[4])};
  };
  for (int i = 1; i < 60; ++i) {
    double const a = i % 2 == 0 ? i / 64.0 : std::fmod(i * std::numbers::phi, 1);
    double const from = i % 3 == 0 ? 0 : 1000;
    auto const r = solve(f, from + 1.4, {a, 0, a * 0.7, a * 0.4, a * 0.9}, from, from + 1.45);
    ASSERT_EQ(r.status, status::ok) << i;
    EXPECT_NEAR(r.by_state[0][0], 3, 1e-11) << i;
    EXPECT_NEAR(r.by_parameter[1][0], -2, 1e-11) << i;
    EXPECT_NEAR(r.by_state[2][2], 1 + std::floor(r.y[2]), 1e-11) << i;
    EXPECT_NEAR(r.by_state[3][3], std::exp(0.45 + a * 0.4), 1e-11) << i;
    EXPECT_NEAR(r.by_state[4][4], 2 / (1 + a * 0.9), 1e-11) << i;
    auto const back = solve(f, from + 1.4, r.y, from + 1.45, from);
    ASSERT_EQ(back.status, status::ok) << i;
    for (std::size_t j = 0; j < 5; ++j) EXPECT_NEAR(back.by_state[j][j] * r.by_state[j][j], 1, 1e-10) << i << ' ' << j;
  }
}

// With these periods, t / period rounds to a whole number on the wrong side of some jump.
TEST(Sensitivities, APeriodIsAParameter) {
  model const pulses = [](auto t, auto const& /*y*/, auto const& p) {
    return values{where(fmod(t, p[0]) < 0.3, 1.0, 0.0)};
  };
  for (double const period : {0.36158795427969526, 0.35718235819119559}) {
    auto const r = solve(pulses, period, {0}, 0, 8);
    EXPECT_NEAR(r.y[0], 22 * 0.3 + 8 - 22 * period, 1e-12);
    EXPECT_NEAR(r.by_parameter[0][0], -22, 1e-12);
  }
}

TEST(Sensitivities, ContactWithoutASeries) {
  model const hertz = [](auto /*t*/, auto const& y, auto const& /*p*/) {
    return values{y[1], pow(max(-y[0], 0.0), 1.5)};
  };
  auto const r = solve(hertz, 0, {1, -1}, 0, 6);
  ASSERT_EQ(r.status, status::ok);
  EXPECT_NEAR(r.by_state[1][1], -1, 1e-11);  // it leaves as fast as it came
  EXPECT_NEAR(r.by_state[0][0], -1, 1e-11);
}

model const fall = [](auto /*t*/, auto const& y, auto const& p) { return values{y[1], -p[0]}; };
function const height = [](auto /*t*/, auto const& y) { return y[0]; };

TEST(Sensitivities, BouncesAndSections) {
  // From height h, it lands at s = √(2h / g) with speed g s, and then v = (1 + e) g s - g t + s / 4.
  action const paddle = [](auto t, auto& y) { return y[1] = -0.5 * y[1] + t / 4, true; };
  auto const r = solve(fall, 2, {1, 0}, 0, 1.5, {adomian::terminal_event(height, paddle, adomian::crossing::falling)});
  ASSERT_EQ(r.status, status::ok);
  EXPECT_NEAR(r.by_state[1][0], 3.25 * 0.5, 1e-14);
  EXPECT_NEAR(r.by_parameter[1][0], 3.25 * -0.25, 1e-14);
  EXPECT_NEAR(r.by_state[0][0], (1.25 * 0.5 - 1.25 + 1) * 0.5, 1e-14);

  auto const landed =
      solve(fall, 2, {1, 0}, 0, 5, {adomian::terminal_event(height, action([](auto, auto&) { return false; }))});
  ASSERT_EQ(landed.status, status::event);
  EXPECT_NEAR(landed.by_state[0][0], 0, 1e-15);
  EXPECT_NEAR(landed.by_state[1][0], -1, 1e-15);  // v = -√(2 g h)
}

TEST(Sensitivities, RefusedWhereThereAreNone) {
  model const rests = [](auto /*t*/, auto const& y, auto const& /*p*/) { return values{abs(y[0])}; };
  EXPECT_EQ(solve(rests, 0, {0}, 0, 1).status, status::not_differentiable);
  model const corner = [](auto /*t*/, auto const& y, auto const& /*p*/) {
    return values{1, 1, where(y[0] > 1 && y[1] > 1, 1.0, 0.0)};
  };
  EXPECT_EQ(solve(corner, 0, {0, 0, 0}, 0, 2).status, status::not_differentiable);
  EXPECT_EQ(solve(corner, 0, {0, 0.5, 0}, 0, 2).by_state[2][0], 1);
  model const unswitched = [](auto /*t*/, auto const& y, auto const& /*p*/) {
    return values{2 + y[0] / sqrt(y[0] * y[0])};
  };
  for (double const start : {-1.0, -0.7, -0.3}) EXPECT_NE(solve(unswitched, 0, {start}, 0, 2).status, status::ok);
  action const nothing = [](auto, auto&) { return true; };
  function const jumps = [](auto /*t*/, auto const& y) { return sign(y[0]); };
  EXPECT_EQ(solve(fall, 2, {1, 0}, 0, 5, {adomian::terminal_event(jumps, nothing)}).status, status::not_differentiable);
  EXPECT_EQ(solve(fall, 2, {1, 0}, 0, NAN).status, status::bad_time);
}

}  // namespace
