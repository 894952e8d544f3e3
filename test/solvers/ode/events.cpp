#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <numbers>
#include <random>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "ode.hpp"

namespace {

using adomian::crossing;
using adomian::integrate;
using adomian::status;
using testing_support::any_function;
using testing_support::any_rhs;
using testing_support::looped;
using testing_support::ode_state;

constexpr double pi = std::numbers::pi;
any_rhs const still = looped([](auto, auto const&) { return 0; });
any_rhs const oscillator = looped([](auto, auto const& y) { return std::array{y[1], -y[0]}; });
any_rhs const falling = looped([](auto, auto const& y) { return std::tuple{y[1], -2}; });
any_function const height = [](auto, auto const& y) { return y[0]; };

struct log_times {
  std::vector<double>* times;
  void operator()(double t, ode_state const& /*y*/) const { times->push_back(t); }
};

using any_action = std::function<bool(double, ode_state&)>;

std::vector<double> roots(any_rhs const& f, ode_state const& y, double from, double to, any_function const& g,
                          crossing filter = crossing::any, adomian::ode_options<double> const& options = {}) {
  std::vector<double> times;
  EXPECT_EQ(integrate(f, y, from, to, options, adomian::event(g, log_times{&times}, filter)).status, status::ok);
  return times;
}

void expect_times(std::vector<double> const& actual, std::vector<double> const& expected, double tolerance = 1e-14) {
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t i = 0; i < actual.size(); ++i) EXPECT_NEAR(actual[i], expected[i], tolerance);
}

TEST(Events, SeveralRootsInOneStep) {
  std::vector<double> times;
  auto const zero = adomian::event([](auto, auto y) { return y; },
                                   [&](double t, double y) {
                                     times.push_back(t);
                                     EXPECT_NEAR(y, 0, 1e-12);
                                   });
  EXPECT_EQ(integrate([](auto t, auto) { return 3 * t * t + 12 * t - 4; }, -120.0, -8, 4, {}, zero).steps, 1U);
  expect_times(times, {-6, -2, 2});
}

TEST(Events, BackwardsWithFilters) {
  any_function const g = [](auto t, auto const&) { return cos(t) + 0.9; };
  expect_times(roots(still, {0}, 0, -4, g), {-2.690565841793531, -3.592619465386056});
  expect_times(roots(still, {0}, 0, -4, g, crossing::rising), {-2.690565841793531});
  expect_times(roots(still, {0}, 0, -4, g, crossing::falling), {-3.592619465386056});
  expect_times(roots(still, {0}, -4, 0, g, crossing::falling), {-3.592619465386056});
}

TEST(Events, ARootAtTheEndOfAStepIsFoundOnce) {
  std::vector<double> expected;
  for (int i = 1; i <= 40; ++i) expected.push_back(i * pi);
  for (double const step : {pi / 4, pi / 8, pi / 5}) {
    expect_times(roots(oscillator, {0, 1}, 0, 40.5 * pi, height, crossing::any, {.max_step = step}), expected, 1e-13);
  }
  any_function const whole = [](auto t, auto const&) { return (t - 1) * (t - 2); };
  expect_times(roots(still, {0}, 0, 2, whole, crossing::any, {.max_step = 0.25}), {1, 2});
}

TEST(Events, SeededPolynomialsGiveEachRootOnce) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<double> expected(1 + random() % 5);
    double at = 0;
    for (double& each : expected) each = at += std::pow(10.0, -1.5 * static_cast<double>(random() % 1000) / 1000);
    any_function const g = [&](auto t, auto const&) {
      decltype(t) product = 1;
      for (double const each : expected) product *= t - each;
      return product;
    };
    expect_times(roots(still, {0}, 0, 6, g), expected, 1e-8);
  }
}

TEST(Events, DegenerateFunctions) {
  expect_times(roots(still, {0}, 0, 1, height), {});
  expect_times(roots(still, {0}, 0, 2, [](auto t, auto const&) { return pow(t, 25) - 1; }), {1});
  expect_times(roots(still, {0}, -1, 2, [](auto t, auto const&) { return pow(t, 3); }), {0}, 1e-5);
  expect_times(roots(still, {0}, 0, 2, [](auto t, auto const&) { return pow(t - 1, 2) - 1e-10; }), {1 - 1e-5, 1 + 1e-5},
               1e-10);
  expect_times(roots(still, {0}, 0, 3, [](auto t, auto const&) { return abs(t - 1) - 0.5; }), {0.5, 1.5});
  expect_times(roots(still, {0}, 0, 10, [](auto t, auto const&) { return 1e-30 * sin(t); }), {pi, 2 * pi, 3 * pi},
               1e-13);
}

TEST(Events, ComeInOrderOfTimeAndStopAtATerminalOne) {
  std::vector<double> times;
  any_function const first = [](auto t, auto const&) { return (t - 1) * (t - 3) * (t - 5); };
  any_function const second = [](auto t, auto const&) { return t - 2; };
  any_function const last = [](auto t, auto const&) { return t - 4; };
  auto const r = integrate(still, ode_state{0}, 0, 9, {}, adomian::event(first, log_times{&times}),
                           adomian::terminal_event(last), adomian::event(second, log_times{&times}));
  expect_times(times, {1, 2, 3});
  EXPECT_EQ(r.status, status::event);
  EXPECT_NEAR(r.t, 4, 1e-15);
}

TEST(Events, ComeInRangesOfAnyLength) {
  std::vector<double> times;
  auto const passing = [&](double level) {
    return adomian::event([level](auto, auto y) { return y - level; }, [&](double t, double) { times.push_back(t); });
  };
  auto const growth = [](auto, auto y) { return y; };
  auto const end = adomian::terminal_event([](auto, auto y) { return y - 50.5; });
  std::vector<decltype(passing(0))> levels;
  std::vector<double> expected;
  EXPECT_EQ(integrate(growth, 1.0, 0, 9, levels, end).status, status::event);
  for (int level = 100; level > 1; --level) levels.push_back(passing(level));
  for (int level = 2; level <= 50; ++level) expected.push_back(std::log(level));
  EXPECT_NEAR(integrate(growth, 1.0, 0, 9, levels, end).t, std::log(50.5), 1e-15);
  expect_times(times, expected);
}

TEST(Events, ABallBouncesUntilItComesToRest) {
  std::vector<double> times;
  any_action const bounce = [&](double t, ode_state& y) { return times.push_back(t), y[1] *= -0.5, true; };
  for (crossing const filter : {crossing::any, crossing::falling}) {
    times.clear();
    auto const r = integrate(falling, ode_state{1, 0}, 0, 10, {}, adomian::terminal_event(height, bounce, filter));
    // The flights last 1, 1, 1/2, 1/4, ..., and never get past t = 3.
    EXPECT_EQ(r.status, status::step_underflow);
    EXPECT_NEAR(r.t, 3, 1e-13);
    ASSERT_GT(times.size(), 40U);
    expect_times({times.begin(), times.begin() + 4}, {1, 2, 2.5, 2.75});
  }
}

TEST(Events, AStepperGoesOnAfterATerminalEvent) {
  any_action const halt = [](double, ode_state&) { return false; };
  auto s = adomian::stepper(oscillator, ode_state{0, 1}, 0, {}, adomian::terminal_event(height, halt));
  for (int i = 1; i <= 20; ++i) {
    ASSERT_EQ(s.advance(100), status::event);
    EXPECT_NEAR(s.t(), i * pi, 1e-13);
  }
}

TEST(Events, AnActionMayMoveTheStateAway) {
  int resets = 0;
  any_action const lift = [&](double, ode_state& y) { return ++resets, y = {1, 0}, true; };
  auto const r = integrate(falling, ode_state{1, 0}, 0, 5.5, {}, adomian::terminal_event(height, lift));
  EXPECT_EQ(resets, 5);
  EXPECT_NEAR(r.y[0], 0.75, 1e-14);

  any_action const spoil = [](double, ode_state& y) { return y[1] = std::numeric_limits<double>::quiet_NaN(), true; };
  auto const spoilt = integrate(falling, ode_state{1, 0}, 0, 5, {}, adomian::terminal_event(height, spoil));
  EXPECT_EQ(spoilt.status, status::not_finite);
  EXPECT_NEAR(spoilt.y[1], -2, 1e-14);
}

TEST(Events, SimultaneousTerminalEventsEachAct) {
  std::array<int, 2> calls{};
  any_function const scaled = [](auto, auto const& y) { return y[0] * 3 + y[0] / 7; };
  any_action const first = [&](double, ode_state&) { return ++calls[0], true; };
  any_action const second = [&](double, ode_state&) { return ++calls[1], true; };
  auto const r = integrate(oscillator, ode_state{0, 1}, 0, 20.5 * pi, {}, adomian::terminal_event(height, first),
                           adomian::terminal_event(scaled, second));
  EXPECT_EQ(r.status, status::ok);
  EXPECT_EQ(calls, (std::array{20, 20}));
}

TEST(Events, AFunctionMayJumpOrSaturate) {
  auto const angle_at = [](double a) { return [a](auto, auto const& y) { return atan2(-y[1], y[0]) - a; }; };
  expect_times(roots(oscillator, {1, 0}, 0, 8, angle_at(1)), {1, pi, 1 + 2 * pi}, 1e-13);
  expect_times(roots(oscillator, {1, 0}, 0, 8, angle_at(-3)), {pi, 2 * pi - 3}, 1e-13);
  any_function const step = [](auto t, auto const&) { return tanh(100 * (t - 5)); };
  expect_times(roots(oscillator, {1, 0}, 0, 20, step), {5});
  expect_times(roots(still, {0}, 0, 20, step), {5});
  auto const lifted = roots(oscillator, {1, 0}, 0, 4, [](auto, auto const& y) { return max(y[0], 0); });
  expect_times({lifted.at(0)}, {pi / 2});
  expect_times({lifted.back()}, {pi / 2});
}

TEST(Events, RootsFarFromTheStartOfAPolynomialStep) {
  any_function const cubic = [](auto t, auto const&) { return (t - 1) * (t - 2) * (t - 3); };
  for (double const from : {-1e3, -1e6, -1e12}) expect_times(roots(still, {0}, from, 10, cubic), {1, 2, 3}, 1e-12);
}

TEST(Events, APlainEventSeesEachBounceOnce) {
  std::vector<double> times;
  any_action const bounce = [](double, ode_state& y) { return y[1] *= -0.9, true; };
  auto const r = integrate(falling, ode_state{1, 0}, 0, 12, adomian::terminal_event(height, bounce),
                           adomian::event(height, log_times{&times}));
  EXPECT_EQ(r.status, status::ok);
  std::vector<double> expected(9);
  for (std::size_t k = 0; k < expected.size(); ++k) expected[k] = 19 - 18 * std::pow(0.9, k);
  expect_times(times, expected, 1e-13);
}

TEST(Events, AnActionMayMoveTheStateByARoundingError) {
  any_rhs const coasting = looped([](auto, auto const& y) { return std::tuple{y[2], y[3], 0, 0}; });
  any_function const wall = [](auto, auto const& y) { return y[0] * y[0] + y[1] * y[1] - 1; };
  for (int i = 0; i < 40; ++i) {
    int hits = 0;
    any_action const reflect = [&](double, ode_state& y) {
      double const radius = std::hypot(y[0], y[1]);
      y[0] /= radius, y[1] /= radius;
      double const outwards = 2 * (y[0] * y[2] + y[1] * y[3]);
      y[2] -= outwards * y[0], y[3] -= outwards * y[1];
      return ++hits, true;
    };
    double const offset = 0.02 * i + 0.1;
    double const chord = 2 * std::sqrt(1 - offset * offset);
    auto const r =
        integrate(coasting, ode_state{offset, 0, 0, 1}, 0, 20 * chord, adomian::terminal_event(wall, reflect));
    EXPECT_EQ(r.status, status::ok);
    EXPECT_EQ(hits, 20);
  }
}

TEST(Events, CapturesAreReadAgainAfterAnAction) {
  int kinks = 0;
  any_rhs const modal = looped([&](auto t, auto const&) {
    decltype(t) slope = 1;
    for (int i = 0; i < kinks; ++i) slope += abs(t + i);
    return slope;
  });
  any_function const clock = [](auto t, auto const&) { return (t - 1) * (t - 2); };
  any_action const change = [&](double, ode_state&) { return kinks = 20 - kinks, true; };
  auto const r = adomian::integrate_grid(modal, ode_state{0}, {0, 0.5, 1.5, 3}, adomian::terminal_event(clock, change));
  ASSERT_EQ(r.states.size(), 4U);
  expect_times({r.states[1][0], r.states[2][0], r.states[3][0]}, {0.5, 1.5 + 12.5 + 95, 3 + 30 + 190}, 1e-12);
}

TEST(Events, FindTheFirstZeroOfLaneEmden) {
  auto const f = looped([](auto t, auto const& y) { return std::array{y[1], -2 * y[1] / t - pow(y[0], 3)}; });
  expect_times(roots(f, {1, 0}, 0, 7, height), {6.896848619376960375455}, 2e-14);
}

TEST(Events, GoOnAfterAnActionHasResizedTheState) {
  auto const rising = [](auto /*t*/, auto const& y) { return std::vector{y[0] * 0 + 1}; };
  auto const past = [](double level) { return [level](auto /*t*/, auto const& y) { return y[0] - level; }; };
  std::vector<double> reported;
  auto path = adomian::stepper(rising, std::vector{0.0}, 0.0,
                               adomian::terminal_event(past(1), [](double, auto& y) { y.resize(100'000); }),
                               adomian::event(past(3), [&](double, auto const& y) { reported = y; }));
  EXPECT_THROW(path.advance(2), std::invalid_argument);
  path.reset(2, {2.0});
  EXPECT_EQ(path.advance(4), status::ok);
  ASSERT_EQ(reported.size(), 1U);
  EXPECT_NEAR(reported[0], 3, 1e-15);
}

}  // namespace
