// Models that touch, start from rest, saturate, slide or are stiff. The expected values are closed forms.
#include <gtest/gtest.h>

#include <adomian/integrate.hpp>
#include <adomian/tables.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <tuple>
#include <vector>

#include "draws.hpp"
#include "ode.hpp"

namespace {

using adomian::integrate;
using adomian::status;
using testing_support::any_function;
using testing_support::draws;
using testing_support::handle;
using testing_support::looped;
using testing_support::ode_state;
using options = adomian::ode_options<double>;
using result = adomian::ode_result<ode_state>;
using any_action = std::function<bool(double, ode_state&)>;

constexpr double pi = std::numbers::pi;

result solve(std::function<handle(handle, handle)> const& f, double y, double from, double to, options const& o = {}) {
  return integrate(looped([=](auto t, auto const& v) { return f(t, v[0]); }), ode_state{y}, from, to, o);
}

testing::AssertionResult gives(result const& r, double expected, double tolerance, std::size_t most_steps = 1000) {
  if (r.status == status::ok && std::abs(r.y[0] - expected) <= tolerance && r.steps <= most_steps) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << to_string(r.status) << " at " << r.t << " after " << r.steps
                                     << " steps, off by " << r.y[0] - expected;
}

testing::AssertionResult stops(result const& r, status why, double at, double tolerance,
                               std::size_t most_steps = 1000) {
  if (r.status == why && std::abs(r.t - at) <= tolerance && r.steps <= most_steps) return testing::AssertionSuccess();
  return testing::AssertionFailure() << to_string(r.status) << " after " << r.steps << " steps, off by " << r.t - at;
}

TEST(NoSeries, AtAContact) {
  draws random(1);
  for (int i = 0; i < 12; ++i) {
    double const stiffness = i == 0 ? 1 : random.power_of_ten(0, 9);
    double const power = i % 3 == 2 ? random.between(1, 3) : 1.5;
    double const tolerance = i % 2 == 0 ? 2e-16 : random.power_of_ten(-13, -5);
    auto const ball =
        looped([=](auto, auto const& y) { return std::array{stiffness * pow(max(-y[1], 0), power), y[0]}; });
    EXPECT_TRUE(gives(integrate(ball, ode_state{-1, 1}, 0, 10, {.tolerance = tolerance}), 1, 1e-13 + 10 * tolerance))
        << i;
  }
  EXPECT_TRUE(gives(solve([](auto t, auto) { return pow(abs(t - 1), 1.5); }, 0, 0, 2), 0.8, 1e-14));
  EXPECT_TRUE(gives(solve([](auto t, auto) { return sqrt(abs(sin(t))); }, 0, 0, 3 * pi),
                    3 * std::sqrt(pi) * std::tgamma(0.75) / std::tgamma(1.25), 1e-13, 2000));
}

TEST(NoSeries, FromRest) {
  for (double const from : {0.0, 1.0, 1e3}) {
    SCOPED_TRACE(from);
    EXPECT_TRUE(gives(solve([](auto, auto y) { return 1 - 0.0 * sqrt(y); }, 0, from, from + 1), 1, 1e-14));
    // √y = s is reached at t = -2 (s + log(1 - s)).
    double const half = 2 * std::numbers::ln2 - 1;
    EXPECT_TRUE(
        gives(solve([](auto, auto y) { return 1 - sqrt(y); }, 0, from, from + half), 0.25, 1e-14 + 1e-16 * from));
    auto const drop = looped([](auto, auto const& v) {
      auto const speed = sqrt(v[0] * v[0] + v[1] * v[1]);
      return std::array{1 - speed * v[0], -speed * v[1]};
    });
    EXPECT_TRUE(gives(integrate(drop, ode_state{0, 0}, from, from + 2), std::tanh(2.0), 1e-14));
  }
  auto const tower = looped([](auto t, auto const& y) { return std::array{sqrt(y[1]), y[2], y[3], sqrt(t)}; });
  EXPECT_TRUE(gives(integrate(tower, ode_state(4), 0, 1), std::sqrt(8.0 / 105) / 2.75, 1e-14));
  EXPECT_TRUE(gives(solve([](auto t, auto) { return log(t); }, 0, 0, 1), -1, 1e-14));
  EXPECT_TRUE(gives(solve([](auto t, auto) { return sqrt(1 - t); }, 0, 0, 1), 2.0 / 3, 1e-14));
}

TEST(NoSeries, AtARemovableQuotient) {
  auto const gate = looped([](auto, auto const& y) { return std::tuple{y[1] / (1 - exp(-y[1])), 1}; });
  any_function const voltage = [](auto, auto const& y) { return y[1]; };
  any_action const nothing = [](double, ode_state&) { return true; };
  // f(v) - f(-v) = v, and the even part integrates to a dilogarithm.
  auto const integral = [](double v) {
    double sum = pi * pi / 6 + v * std::log1p(-std::exp(-std::abs(v))) * (v < 0 ? -1 : 1);
    for (double k = 1; k < 200; ++k) sum -= std::exp(-k * std::abs(v)) / (k * k);
    return v < 0 ? -sum : sum + v * v / 2;
  };
  draws random(2);
  for (int i = 0; i < 20; ++i) {
    double const v = i == 0 ? -1.3 : random.between(-3, -0.5);
    double const expected = integral(v + 4) - integral(v);
    EXPECT_TRUE(gives(integrate(gate, ode_state{0, v}, 0, 4), expected, 1e-12)) << v;
    EXPECT_TRUE(
        gives(integrate(gate, ode_state{0, v}, 0, 4, adomian::terminal_event(voltage, nothing)), expected, 1e-12))
        << v;
  }
  EXPECT_TRUE(gives(solve([](auto t, auto) { return sin(t) / t; }, 0, 0, 1), 0.946083070367183015, 1e-14));
  EXPECT_TRUE(gives(solve([](auto t, auto) { return sin(t) / t; }, 0, -1, 0), 0.946083070367183015, 1e-14));
}

TEST(NoSeries, WhereTheSolutionEnds) {
  any_function const level = [](auto, auto const& y) { return y[0]; };
  any_action const halt = [](double, ode_state&) { return false; };
  draws random(3);
  for (int i = 0; i < 30; ++i) {
    double const root = i < 5 ? 1 : random.between(0.3, 3);
    double const to = i < 5 ? 3 + i : random.between(7, 100);
    auto const tank = looped([](auto, auto const& y) { return -sqrt(y[0]); });
    ode_state const full{root * root};
    EXPECT_TRUE(stops(integrate(tank, full, 0, to), status::not_finite, 2 * root, 1e-6)) << i;
    EXPECT_TRUE(
        stops(integrate(tank, full, 0, to, adomian::terminal_event(level, halt)), status::event, 2 * root, 1e-6))
        << i;
    EXPECT_TRUE(gives(solve([](auto, auto y) { return -sqrt(max(y, 0)); }, root * root, 0, to), 0, 1e-12)) << i;
  }
  EXPECT_TRUE(stops(solve([](auto t, auto) { return sqrt(1 - t); }, 0, 0, 2), status::not_finite, 1, 1e-12));
  EXPECT_TRUE(stops(solve([](auto t, auto) { return 1 / t; }, 0, 0, 2), status::not_finite, 0, 0));
  EXPECT_TRUE(stops(solve([](auto, auto y) { return sqrt(1 - y * y); }, 0, 0, 2), status::not_finite, pi / 2, 1e-6));
}

// The root of a series that stays zero has no series, for as long as that lasts.
TEST(NoSeries, UpToASwitchAndPastIt) {
  EXPECT_TRUE(
      gives(solve([](auto t, auto) { return sqrt(max(1 - (t - 2) * (t - 2), 0)); }, 0, 0, 5, {.max_steps = 999}),
            pi / 2, 1e-13));
  // As in FromRest, but the tank is empty until a valve opens.
  EXPECT_TRUE(gives(solve([](auto t, auto y) { return where(t > 100, 1, 0) - sqrt(y); }, 0, 0,
                          99 + 2 * std::numbers::ln2, {.max_steps = 999}),
                    0.25, 1e-12));
  EXPECT_TRUE(stops(solve([](auto t, auto) { return where(t > 1, 1 / (t - 1), sqrt(max(t - 1, 0))); }, 0, 0, 2),
                    status::step_underflow, 1, 1e-12));
}

TEST(NoSeries, WhereTheSolutionSlides) {
  auto const block = looped([](auto, auto const& y) { return std::tuple{where(y[0] > 0, -1, 2) + sqrt(y[1]), 0}; });
  EXPECT_TRUE(stops(integrate(block, ode_state{1, 0}, 0, 5, {.max_steps = 999}), status::sliding, 1, 1e-10));
  auto const damped = looped([](auto, auto const& y) { return std::tuple{y[1], sqrt(y[2]) - y[0] - y[1], 0}; });
  EXPECT_TRUE(gives(integrate(damped, ode_state{1, 0, 0}, 0, 200, {.tolerance = 1e-6}), 0, 1e-5));
}

TEST(Saturation, HidesNoPulse) {
  auto const step = [](auto t, auto y) { return 1 / (1 + exp(-1000 * (t - 1))) - y; };
  EXPECT_TRUE(gives(solve(step, 0, 0, 2), 1 - std::exp(-1.0) * (pi / 1000) / std::sin(pi / 1000), 1e-14));
  auto const pulse = [](auto t, auto y) { return 10 * (tanh(1000 * (t - 1)) - tanh(1000 * (t - 1.05))) - y; };
  EXPECT_TRUE(gives(solve(pulse, 1, 0, 2), 0.512567084028131, 1e-14));
  draws random(4);
  for (int i = 0; i < 40; ++i) {
    double const at = random.between(1, 9);
    double const k = random.power_of_ten(2, 5);
    double const tolerance = i % 3 == 0 ? 2e-16 : random.power_of_ten(-12, -5);
    auto const bump = [=](handle const& x) -> handle {  // of area 1
      switch (i % 5) {
        case 0:
          return exp(-x * x) / std::sqrt(pi);
        case 1:
          return (tanh(x + 1) - tanh(x - 1)) / 4;
        case 2:
          return (erf(x + 2) - erf(x)) / 4;
        case 3:
          return 1 / (1 + exp(-x)) - 1 / (1 + exp(1 - x));
        default:
          return pow(1 / cosh(x), 2) / 2;
      }
    };
    auto const r = solve([=](auto t, auto) { return k * bump(k * (t - at)); }, 0, 0, 10, {.tolerance = tolerance});
    EXPECT_TRUE(gives(r, 1, 1e-15 * k + 10 * tolerance)) << i;
  }
  EXPECT_TRUE(gives(solve([](auto t, auto) { return 100 * pow(2, -1e4 * pow(t - 5, 2)); }, 0, 0, 30),
                    std::sqrt(pi / std::numbers::ln2), 1e-12));
  // Once in each period, for a hundredth of it.
  auto const beat = solve([](auto t, auto) { return exp(1e4 * (sin(t) - 1)); }, 0, 0, 6 * pi);
  EXPECT_TRUE(gives(beat, 3 * std::sqrt(2 * pi / 1e4) * (1 + 1 / 8e4 + 9 / 128e8), 1e-12, 2000));
}

TEST(Switching, TakesAFewStepsForEachSwitch) {
  constexpr std::size_t knots = 500;
  std::vector<double> times(knots + 1);
  std::vector<double> heights(knots + 1);
  draws random(5);
  double area = 0;
  for (std::size_t i = 1; i <= knots; ++i) {
    times[i] = times[i - 1] + random.between(0.01, 1), heights[i] = random.between(-1, 1);
    area += (times[i] - times[i - 1]) * (heights[i] + heights[i - 1]) / 2;
  }
  adomian::linear_table const table(times, heights);
  EXPECT_TRUE(gives(solve([&](auto t, auto) { return table(t); }, 0, 0, times.back()), area, 1e-11, 2 * knots));
  auto const pulse = [](auto t, auto y) { return where(t > 1 && t < 1.05, 20.0, 0.0) - y; };
  EXPECT_TRUE(gives(solve(pulse, 1, 0, 2), 0.512566928897790, 1e-14, 10));
  EXPECT_TRUE(gives(solve([](auto t, auto) { return sign(sin(t)); }, 0, 0, 100.5 * pi), pi / 2, 1e-11, 1000));
}

TEST(Switching, StopsWhereTheSolutionSlides) {
  draws random(6);
  for (int i = 0; i < 20; ++i) {
    double const belt = i % 2 == 0 ? 0 : random.between(-3, 3);
    double const gap = i % 5 == 0 ? 0 : random.between(0.1, 2);
    auto const block = [=](auto, auto v) { return 0.5 - sign(v - belt); };
    EXPECT_TRUE(stops(solve(block, belt + gap, 0, 10), status::sliding, 2 * gap, 1e-10, 300)) << i;
  }
  // 1 - s meets sin(s) / 2 at s = 0.684036656677829.
  auto const late = [](auto t, auto y) { return -sign(y - sin(t - 1e6) / 2); };
  EXPECT_TRUE(stops(solve(late, 1, 1e6, 1e6 + 5), status::sliding, 1e6 + 0.684036656677829, 1e-5, 300));
  // Coulomb friction takes 2 μ from each swing, until the spring no longer moves the block.
  auto const spring = looped([](auto, auto const& y) { return std::array{y[1], -y[0] - 0.3 * sign(y[1])}; });
  auto const rest = integrate(spring, ode_state{2, 0}, 0, 100);
  EXPECT_TRUE(stops(rest, status::sliding, 3 * pi, 1e-10, 300));
  EXPECT_NEAR(rest.y[0], -0.2, 1e-13);
  auto const puck = looped([](auto, auto const& v) {
    auto const speed = sqrt(v[0] * v[0] + v[1] * v[1]);
    return std::array{-v[0] / speed, -v[1] / speed};
  });
  EXPECT_TRUE(stops(integrate(puck, ode_state{3, 4}, 0, 100), status::sliding, 5, 1e-10));
  // A relay switches ever faster, and would need e^(t/3) steps.
  auto const relay = looped([](auto, auto const& y) { return std::array{y[1], -sign(y[0]) - y[1]}; });
  EXPECT_TRUE(stops(integrate(relay, ode_state{1, 0}, 0, 100), status::sliding, 30, 10, 20000));
}

TEST(Switching, LosesNoRootOfAnEventThatJumps) {
  auto const clock = looped([](auto, auto const&) { return 1; });
  any_function const saw = [](auto t, auto const&) { return fmod(t, 1) - 0.5; };
  any_function const square = [](auto t, auto const&) { return sign(cos(2 * pi * t)); };
  for (any_function const& g : {saw, square}) {
    int count = 0;
    any_action const tick = [&](double, ode_state&) { return ++count != 0; };
    EXPECT_TRUE(gives(integrate(clock, ode_state{0}, 0.1, 3.6, adomian::terminal_event(g, tick)), 3.5, 1e-14));
    EXPECT_EQ(count, 7);
    auto const note = [&](double, ode_state const&) { ++count; };
    EXPECT_TRUE(gives(integrate(clock, ode_state{0}, 3.6, 0.1, adomian::event(g, note)), -3.5, 1e-14));
    EXPECT_EQ(count, 14);
  }
  // The flights take 1, 1, 1/2, 1/4, ...
  auto const fall = looped([](auto, auto const& y) { return std::tuple{y[1], -2}; });
  any_function const above = [](auto, auto const& y) { return sign(y[0]); };
  any_action const bounce = [](double, ode_state& y) { return (y[1] /= -2) > 0; };
  EXPECT_TRUE(stops(integrate(fall, ode_state{1, 0}, 0, 9, adomian::terminal_event(above, bounce)),
                    status::step_underflow, 3, 1e-6));
}

TEST(Stiffness, IsReportedOnlyWhereTheStepsWouldRunOut) {
  auto const tracking = [](double rate) { return [=](auto t, auto y) { return rate * (cos(t) - y) - sin(t); }; };
  auto const stiff = solve(tracking(1e9), 0, 0, 1);
  EXPECT_TRUE(stops(stiff, status::stiff, 0, 1e-3, 30000));
  EXPECT_NEAR(stiff.y[0], std::cos(stiff.t), 1e-14);
  EXPECT_TRUE(gives(solve(tracking(2.5e5), 0, 0, 1), std::cos(1.0), 1e-14, 40000));
}

}  // namespace
