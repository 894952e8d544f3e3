#include <gtest/gtest.h>

#include <adomian/integrate.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "ode.hpp"

namespace {

using adomian::integrate;
using adomian::status;
using testing_support::looped;
using testing_support::ode_state;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double nan = std::numeric_limits<double>::quiet_NaN();
constexpr double pi = std::numbers::pi;
constexpr auto oscillator = [](auto /*t*/, auto const& y) { return std::array{y[1], -y[0]}; };

template <class F>
auto solve(F const& f, double y, double from, double to, adomian::ode_options<double> const& options = {}) {
  auto const r = integrate(looped([f](auto t, auto const& v) { return f(t, v[0]); }), ode_state{y}, from, to, options);
  return adomian::ode_result<double>{r.y[0], r.t, r.steps, r.status};
}

void expect_solution(adomian::ode_result<double> const& r, double expected, double tolerance = 1e-14) {
  EXPECT_EQ(r.status, status::ok) << to_string(r.status) << " at " << r.t;
  EXPECT_NEAR(r.y, expected, tolerance * std::abs(expected));
}

TEST(Integrate, RunsForwardsAndBackwards) {
  for (double const end : {100.0, -100.0, 0.0}) {
    auto const r = integrate(oscillator, std::array{0.0, 1.0}, 0, end);
    EXPECT_EQ(r.status, status::ok);
    EXPECT_EQ(r.t, end);
    EXPECT_NEAR(r.y[0], std::sin(end), 3e-15);
    EXPECT_NEAR(r.y[1], std::cos(end), 3e-15);
  }
}

TEST(Integrate, MeetsEachToleranceAndWorksLessForALooserOne) {
  std::size_t work = 0;
  for (double const tolerance : {1e-3, 1e-6, 1e-7, 1e-9, 1e-10, 1e-12, 1e-15}) {
    auto s = adomian::stepper(oscillator, std::array{0.0, 1.0}, 0, {.tolerance = tolerance});
    EXPECT_EQ(s.advance(50), status::ok);
    EXPECT_NEAR(s.y()[0], std::sin(50.0), 2 * tolerance);
    EXPECT_GE(s.steps() * s.order(), work);
    work = s.steps() * s.order();
  }
}

TEST(Integrate, TakesParametersTuplesAndExplicitTime) {
  auto const thrown = adomian::with_parameters(
      [](auto t, auto const& y, auto const& p) { return std::tuple{y[1] + p[0] * t, -1}; }, std::array{4.0});
  auto const r = integrate(thrown, std::array{0.0, 3.0}, 0, 1000);
  EXPECT_EQ(r.y, (std::array{3000 + 1.5e6, -997.0}));
  EXPECT_EQ(r.steps, 1U);
}

TEST(Integrate, DistrustsCoefficientsThatVanish) {
  expect_solution(solve([](auto t, auto y) { return 3 * t * t * y; }, 1, 0, 2), 2980.9579870417283);
  expect_solution(solve([](auto t, auto) { return 26 * pow(t, 25); }, 0, 0, 1), 1, 1e-13);
  expect_solution(solve([](auto t, auto y) { return 7 * pow(t, 6) * y; }, 1, 0, -1), std::exp(-1.0));
  // f vanishes at the end too, and at the middle.
  auto const hidden = [](auto t, auto) { return 1e9 * pow(t, 25) * (1 - t) * (2 * t - 1); };
  expect_solution(solve(hidden, 0, 0, 1), 1e9 * 24 / (26.0 * 27 * 28), 1e-13);
  // A pulse whose tail is too small to see, or underflows.
  for (double const centre : {8.0, 11.0, 15.0, 25.0, 50.0}) {
    expect_solution(solve([=](auto t, auto) { return exp(-pow(t - centre, 2)); }, 0, 0, 2 * centre), std::sqrt(pi),
                    1e-13);
  }
}

TEST(Integrate, SeesAPulseComing) {
  for (double const to : {50.0, 1e4, 1e9}) {
    expect_solution(solve([](auto t, auto) { return exp(-pow(t - 20, 2)); }, 0, 0, to), std::sqrt(pi));
  }
}

TEST(Integrate, StartsFromAZeroBase) {
  auto const duffing = looped([](auto, auto const& y) { return std::array{y[1], y[0] - pow(y[0], 3.0) / 100}; });
  EXPECT_NEAR(integrate(duffing, ode_state{0, 1}, 0, 1).y[0], 1.1745522167998763, 1e-15);
}

TEST(Integrate, StopsAtEachKink) {
  expect_solution(solve([](auto t, auto) { return abs(t - 1); }, 0, 0, 3), 2.5);
  expect_solution(solve([](auto t, auto) { return abs(t - 1); }, 2.5, 3, -1), -1.5);
  expect_solution(solve([](auto t, auto) { return abs(t - 1); }, 0, 1, 0), -0.5);
  expect_solution(solve([](auto t, auto) { return max(0, sin(t)); }, 0, 0, 20 * pi), 20);
  expect_solution(solve([](auto t, auto) { return max(0, 1 - 1e4 * pow(t - 5.3, 2)); }, 0, 0, 100), 0.04 / 3, 1e-12);
  expect_solution(solve([](auto, auto y) { return min(y, 2); }, 1, 0, 3), 2 + 2 * (3 - std::log(2.0)));
  expect_solution(solve([](auto t, auto) { return abs(abs(t - 2) - 1); }, 0, 0, 4), 2);
  expect_solution(integrate([](auto t, auto) { return abs(t - 1); }, 0.0, 0, 3), 2.5);
}

TEST(Integrate, FindsAKinkHoweverFarTheTarget) {
  auto const ramp = [](auto t, auto) { return max(0, 1 - t); };
  for (double const to : {2.0, 1e9, 1e15, 1e100}) expect_solution(solve(ramp, 0, 0, to), 0.5);
  expect_solution(solve([](auto, auto y) { return -1 - max(0, y - 1e6); }, 1e6 + 1e-3, 0, 1),
                  1e6 - 1 + std::log1p(1e6 + 1e-3 - 1e6));
  expect_solution(solve([](auto, auto y) { return min(y, infinity); }, 1, 0, 1), std::numbers::e);
}

TEST(Integrate, StopsWhereALengthPassesThroughZero) {
  // Each period adds the dip below zero twice more to the integral of cos t + 0.9.
  double const half = std::acos(0.9);
  double const expected = 0.9 * 6 * pi + 12 * (std::sin(half) - 0.9 * half);
  expect_solution(solve([](auto t, auto) { return hypot(cos(t) + 0.9, 0); }, 0, 0, 6 * pi), expected);
  for (double a = 0.1; a < 5; a += 0.3) {
    auto const slanted = [a](auto t, auto) { return hypot(cos(t) + 0.9, a * (cos(t) + 0.9)); };
    expect_solution(solve(slanted, 0, 0, 6 * pi), std::hypot(1, a) * expected);
  }
}

TEST(Integrate, DoesNotTakeAPoleForAKink) {
  for (int i = 1; i < 20; ++i) {
    double const a = 0.37 * i;
    EXPECT_NE(solve([a](auto t, auto) { return 1 / abs(t - a); }, 0, 0, 10).status, status::ok);
    EXPECT_NE(solve([a](auto t, auto) { return pow(hypot(t - a, 2 * (t - a)), -0.9); }, 0, 0, 10).status, status::ok);
  }
}

TEST(Integrate, CrossesAJumpButDoesNotSlideAlongOne) {
  for (int i = 1; i < 20; ++i) {
    double const a = 0.047 * i;
    expect_solution(solve([a](auto t, auto) { return (t - a) / abs(t - a); }, 1, 0, 2), 3 - 2 * a, 1e-13);
    auto const stuck = solve([a](auto t, auto y) { return a * cos(t) - y / abs(y); }, 1, 0, 30, {.max_steps = 300});
    EXPECT_NE(stuck.status, status::ok);
    EXPECT_NEAR(stuck.y, 0, 1e-12);
  }
}

TEST(Integrate, AToleranceBelowEpsilonLoosensNothing) {
  auto const wave = [](auto t, auto) { return cos(t); };
  expect_solution(solve(wave, 0, 0, 10, {.tolerance = 1e-30, .absolute_tolerance = 1e-12}), std::sin(10.0), 1e-11);
}

TEST(Integrate, KeepsItsDigitsAtALargeTime) {
  auto const wave = [](auto t, auto) { return cos(t); };
  expect_solution(solve(wave, std::sin(1e12), 1e12, 1e12 + 100), std::sin(1e12 + 100), 1e-13);
  EXPECT_NEAR(integrate(oscillator, std::array{1.0, 0.0}, 1e15, 1e15 + 96).y[0], std::cos(96.0), 1e-14);
}

TEST(Integrate, ClosesTheArenstorfOrbit) {
  auto const arenstorf = looped([](auto, auto const& y) {
    constexpr double mu = 0.012277471;
    auto const earth = (1 - mu) * pow(pow(y[0] + mu, 2) + y[1] * y[1], -1.5);
    auto const moon = mu * pow(pow(y[0] - (1 - mu), 2) + y[1] * y[1], -1.5);
    return std::array{y[2], y[3], y[0] + 2 * y[3] - earth * (y[0] + mu) - moon * (y[0] - (1 - mu)),
                      y[1] - 2 * y[2] - (earth + moon) * y[1]};
  });
  ode_state const start{0.994, 0, 0, -2.00158510637908252240537862224};
  auto const r = integrate(arenstorf, start, 0, 17.0652165601579625588917206249);
  EXPECT_EQ(r.status, status::ok);
  EXPECT_LT(r.steps, 400U);
  // The orbit multiplies the rounding of its start by about 10^6.
  for (std::size_t i = 0; i < 4; ++i) EXPECT_NEAR(r.y[i], start[i], 1e-9);
}

TEST(Integrate, GoesPastTheRadiusOfConvergence) {
  auto const blasius = looped([](auto, auto const& f) { return std::array{f[1], f[2], -f[0] * f[2] / 2}; });
  EXPECT_NEAR(integrate(blasius, ode_state{0, 0, 0.332057336215196298937}, 0, 16).y[1], 1, 1e-15);
}

TEST(Integrate, HoldsSmallStatesToRelativeAccuracy) {
  auto const mixed = looped([](auto, auto const& y) { return std::array{-y[0] / 100, -30 * y[1], 30 * y[1]}; });
  for (double const absolute : {0.0, 1e-300}) {
    auto const r = integrate(mixed, ode_state{1, 1e-20, 0}, 0, 2, {.absolute_tolerance = absolute});
    EXPECT_EQ(r.status, status::ok);
    EXPECT_NEAR(r.y[1] / (1e-20 * std::exp(-60.0)), 1, 1e-14);
    EXPECT_NEAR(r.y[2] / 1e-20, 1, 1e-14);
  }
}

TEST(Integrate, ALargeComponentDoesNotHideTheOthers) {
  auto const beside = looped([](auto, auto const& y) { return std::array{y[1], -y[0], y[2] * 0}; });
  EXPECT_NEAR(integrate(beside, ode_state{0, 1, 1e15}, 0, 30).y[0], std::sin(30.0), 3e-15);
}

TEST(Integrate, WorksOnAnyScaleOfTime) {
  for (double const scale : {1e-200, 1e-30, 1e-5, 1e30, 1e200}) {
    auto const r = solve([=](auto, auto y) { return -y * y / scale; }, 1, 0, 9 * scale);
    expect_solution(r, 0.1);
    EXPECT_LT(r.steps, 30U);
  }
}

TEST(Integrate, IsNotSlowedByTheRoundingOfALargeTimeOrAngle) {
  auto const late = solve([](auto t, auto) { return cos(t); }, 0, 1e8, 1e8 + 100);
  EXPECT_NEAR(late.y, std::sin(1e8 + 100) - std::sin(1e8), 1e-6);
  EXPECT_LT(late.steps, 150U);
  auto const pendulum = looped([](auto, auto const& y) { return std::array{y[1], -sin(y[0])}; });
  auto const steps = [&](double angle) { return integrate(pendulum, ode_state{angle, 3}, 0, 50).steps; };
  EXPECT_LT(steps(2e7 * pi), steps(0) * 5 / 4);
}

TEST(Integrate, TimeDoesNotDrift) {
  auto s = adomian::stepper(oscillator, std::array{0.0, 1.0}, 0, {.max_step = 0.1});
  for (int i = 0; i < 20000; ++i) ASSERT_EQ(s.step(1e9), status::ok);
  EXPECT_EQ(s.t(), 20000 * 0.1);
}

TEST(Integrate, ReportsABlowUpWithTheLastGoodState) {
  for (double const tolerance : {2e-16, 1e-6}) {
    auto const r = solve([](auto, auto y) { return y * y; }, 1, 0, 2, {.tolerance = tolerance});
    EXPECT_EQ(r.status, status::blow_up);
    EXPECT_NEAR(r.t, 1, 1e-14 + tolerance);
    EXPECT_TRUE(std::isfinite(r.y) && r.y > 1e10);
  }
  EXPECT_EQ(solve([](auto, auto y) { return exp(y); }, 0, 0, 2).status, status::blow_up);
  EXPECT_EQ(solve([](auto, auto y) { return 1 + y * y; }, 0, 0, -2).status, status::blow_up);
  auto const overflow = solve([](auto, auto y) { return y; }, 1, 0, 1000);
  EXPECT_EQ(overflow.status, status::blow_up);
  EXPECT_NEAR(std::log(overflow.y), overflow.t, 1e-12);
}

TEST(Integrate, ReportsEachOtherFailure) {
  auto const decay = [](auto, auto y) { return -y; };
  auto const expect_untouched = [](auto const& r, status expected) {
    EXPECT_EQ(r.status, expected) << to_string(r.status);
    EXPECT_EQ(r.y, 1);
    EXPECT_EQ(r.steps, 0U);
  };
  for (double const bad : {0.0, -1e-9, 1.0, nan, infinity}) {
    expect_untouched(solve(decay, 1, 0, 1, {.tolerance = bad}), status::bad_tolerance);
  }
  expect_untouched(solve(decay, 1, 0, 1, {.absolute_tolerance = -1}), status::bad_tolerance);
  expect_untouched(solve(decay, 1, 0, 1, {.max_step = 0}), status::bad_tolerance);
  for (double const bad : {nan, infinity}) {
    expect_untouched(solve(decay, 1, 0, bad), status::bad_time);
    expect_untouched(solve(decay, 1, bad, 1), status::bad_time);
    EXPECT_EQ(solve(decay, bad, 0, 1).status, status::not_finite);
  }
  expect_untouched(solve([](auto, auto y) { return log(-y); }, 1, 0, 1), status::not_finite);
  expect_untouched(solve([](auto t, auto) { return sqrt(t); }, 1, 0, -1), status::not_finite);
  expect_untouched(solve(decay, 1, 1e20, 2e20), status::step_underflow);

  auto const edge = solve([](auto, auto y) { return -1 / (2 * y); }, 1, 0, 2);
  EXPECT_EQ(edge.status, status::step_underflow);
  EXPECT_NEAR(edge.t, 1, 1e-13);

  auto const stiff = solve([](auto t, auto y) { return 1e9 * (cos(t) - y); }, 1, 0, 1, {.max_steps = 100});
  EXPECT_EQ(stiff.status, status::step_limit);
  EXPECT_EQ(stiff.steps, 100U);
  EXPECT_NEAR(stiff.y, std::cos(stiff.t), 1e-14);
}

TEST(Integrate, RefusesAStateOfTheWrongSize) {
  auto const two = looped(oscillator);
  EXPECT_THROW(static_cast<void>(integrate(two, ode_state{0, 1, 2}, 0, 1)), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(integrate(two, ode_state{}, 0, 1)), std::invalid_argument);
  EXPECT_THROW(adomian::stepper(two, ode_state{0, 1}, 0).reset(0, {1}), std::invalid_argument);
}

TEST(Integrate, AnObserverSeesEachStepAndCanStop) {
  std::size_t seen = 0;
  auto const r =
      integrate(oscillator, std::array{0.0, 1.0}, 0, 1e9, {}, [&](auto const& s) { return ++seen, s.t() < 10; });
  EXPECT_EQ(r.status, status::stopped);
  EXPECT_EQ(r.steps, seen);
  EXPECT_NEAR(r.t, 11, 1);
  EXPECT_NEAR(r.y[0], std::sin(r.t), 3e-15);
}

TEST(Stepper, GivesDenseOutputAndTurnsRound) {
  auto s = adomian::stepper(oscillator, std::array{0.0, 1.0}, 0);
  EXPECT_THROW(static_cast<void>(s(0.5)), std::out_of_range);
  for (double const target : {5.0, -3.0}) {
    while (s.t() != target) {
      ASSERT_EQ(s.step(target), status::ok);
      for (double const t : {s.previous_t(), (s.previous_t() + 2 * s.t()) / 3})
        EXPECT_NEAR(s(t)[0], std::sin(t), 1e-15);
    }
  }
  EXPECT_THROW(static_cast<void>(s(-3.1)), std::out_of_range);
  s.reset(pi / 2, {2, 0});
  EXPECT_EQ(s.advance(3), status::ok);
  EXPECT_NEAR(s.y()[0], 2 * std::sin(3.0), 1e-15);
}

TEST(Stepper, GoesBackToItsOwnPreviousTime) {
  auto s = adomian::stepper(oscillator, std::array{1.0, 0.0}, 0.0, {.max_steps = 100});
  ASSERT_EQ(s.advance(5), status::ok);

  double const target = s.previous_t();
  EXPECT_EQ(s.advance(s.previous_t()), status::ok);
  EXPECT_EQ(s.t(), target);
  EXPECT_NEAR(s.y()[0], std::cos(target), 1e-15);
}

TEST(IntegrateGrid, TakesAListAndHandlersWithoutOptions) {
  std::size_t steps = 0;
  auto const r =
      adomian::integrate_grid(oscillator, std::array{1.0, 0.0}, {0, 0.5, 1}, [&](auto const& /*path*/) { ++steps; });
  ASSERT_EQ(r.states.size(), 3U);
  EXPECT_NEAR(r.states[1][0], std::cos(0.5), 1e-15);
  EXPECT_EQ(steps, r.steps);
}

TEST(IntegrateGrid, GivesTheStateAtEachTime) {
  for (auto const& times : {std::vector{0.0, 0.0, 0.1, 0.2, 7.0, 7.0, 30.0}, std::vector{0.0, -1.0, -20.0}, {0.0}}) {
    auto const r = adomian::integrate_grid(oscillator, std::array{0.0, 1.0}, times);
    EXPECT_EQ(r.status, status::ok);
    ASSERT_EQ(r.states.size(), times.size());
    for (std::size_t i = 0; i < times.size(); ++i) EXPECT_NEAR(r.states[i][0], std::sin(times[i]), 2e-15);
  }
  for (auto const& times : {std::vector{0.0, 2.0, 1.0}, std::vector{0.0, nan, 1.0}, std::vector<double>{}}) {
    EXPECT_EQ(adomian::integrate_grid(oscillator, std::array{0.0, 1.0}, times).status, status::bad_time);
  }
}

}  // namespace
