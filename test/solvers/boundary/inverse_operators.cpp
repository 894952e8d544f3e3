#include <gtest/gtest.h>

#include <adomian/decompose.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "draws.hpp"

namespace {

using adomian::boundary_problem;
using adomian::convergence;
using adomian::lane_emden;
using function = adomian::chebyshev<>;
using conditions = std::vector<adomian::boundary_condition<>>;
using exact = std::function<long double(long double)>;
using value = adomian::detail::traced<function>;

// One type for every G, so that the decomposition is compiled once.
auto solve(function const& f, std::function<value(value const&)> const& g, std::size_t order) {
  return adomian::decompose(f, g, order);
}

double distance(function const& p, exact const& right, double from = 0, double to = 1) {
  double worst = 0;
  for (int i = 0; i <= 32; ++i) {
    double const x = from + (to - from) * i / 32;
    auto const miss = static_cast<double>(std::abs(p(x) - right(x)));
    if (!(miss <= worst)) worst = std::isnan(miss) ? INFINITY : miss;
  }
  return worst;
}

void expect_solution(auto const& found, exact const& right, double tolerance, double from = 0, double to = 1) {
  EXPECT_EQ(found.verdict, convergence::converged) << found.advice;
  EXPECT_LT(distance(found.sum, right, from, to), tolerance);
  EXPECT_LE(distance(found.sum, right, from, to), found.error);
  EXPECT_LT(found.error, 1000 * tolerance);
}

TEST(BoundaryProblem, JefferyHamel) {
  double const alpha = 5 * std::numbers::pi / 180;
  boundary_problem const flow(function::variable(0, 1),
                              {{.at = 0, .value = 1, .equals = 1}, {.at = 0, .slope = 1}, {.at = 1, .value = 1}});
  auto const f = solve(flow.known(), [&](auto u) { return flow.inverse(-(100 * u + 4 * alpha) * alpha * dx(u)); }, 40);
  EXPECT_EQ(f.verdict, convergence::converged);
  EXPECT_NEAR(f.sum(0.5), 0.6269481720738, 1e-13);
}

TEST(BoundaryProblem, Cantilever) {
  boundary_problem const beam(function::variable(0, 2), {{.at = 0, .value = 1},
                                                         {.at = 0, .slope = 1},
                                                         {.at = 2, .value = 1, .derivative = 2},
                                                         {.at = 2, .value = 1, .derivative = 3}});
  EXPECT_LT(distance(beam.inverse(24), [](auto x) { return x * x * (x * x - 8 * x + 24); }, 0, 2), 5e-14);
}

TEST(BoundaryProblem, OrdersUpToTwenty) {
  auto const x = function::variable(0, 1);
  for (int const order : {1, 2, 5, 12, 20}) {
    conditions of_exp;
    for (int i = 0; i < order; ++i) {
      of_exp.push_back({.at = i % 2 * 1.0, .value = 1, .equals = std::exp(i % 2), .derivative = i / 2});
    }
    boundary_problem const problem(x, of_exp);
    auto const u = solve(problem.known(), [&](auto v) { return problem.inverse(v); }, 20);
    expect_solution(u, [](auto t) { return std::exp(t); }, 1e-13);
  }
}

// Some draws are nearly singular, and some diverge.
TEST(BoundaryProblem, TheErrorHoldsUnderAnyConditions) {
  testing_support::draws draw(1);
  int converged = 0;
  for (int trial = 0; trial < 24; ++trial) {
    int const order = 1 + trial % 4;
    double const from = draw.between(-3, 3);
    double const to = from + draw.between(0.2, 2);
    double const rate = std::round(draw.between(-24, 24)) / 16;
    conditions all;
    for (int i = 0; i < order; ++i) {
      int const k = static_cast<int>(draw.between(0, i + 1));
      bool const crowded = trial % 8 > 4 && i > 0;
      double const at = crowded ? all[0].at + (to - all[0].at) * draw.power_of_ten(-5, -1) : draw.between(from, to);
      double const slope = k + 1 < order ? draw.between(-1, 1) : 0;
      auto const side = (1 + slope * 1.0L * rate) * std::pow(rate, k) * std::exp(rate * 1.0L * at);
      all.push_back({at, 1, slope, static_cast<double>(side), k});
    }
    boundary_problem const problem(function::variable(from, to), all);
    auto const u = solve(problem.known(), [&](auto v) { return problem.inverse(std::pow(rate, order) * v); }, 25);
    converged += u.verdict == convergence::converged ? 1 : 0;
    EXPECT_LE(distance(u.sum, [&](auto t) { return std::exp(rate * t); }, from, to), u.error) << trial;
  }
  EXPECT_GE(converged, 18);
}

TEST(BoundaryProblem, RefusesConditionsThatLeaveItOpen) {
  auto const x = function::variable(0.1, 0.7);
  for (conditions const& bad : std::vector<conditions>{
           {},
           {{.at = 0.1}},
           {{.at = 0.8, .value = 1}},
           {{.at = 0.1, .value = 1, .equals = NAN}},
           {{.at = 0.1, .value = 1, .slope = 1}},
           {{.at = 0.1, .value = 1, .derivative = -1}},
           {{.at = 0.1, .value = 1}, {.at = 0.7, .value = 1, .derivative = 2}},
           {{.at = 0.3, .value = 1}, {.at = 0.3, .value = 3}},
           {{.at = 0.1, .value = 1}, {.at = 0.7, .value = 1, .slope = -0.6}},
           {{.at = 0.1, .value = 1}, {.at = 0.7, .value = 1}, {.at = 0.4, .slope = 1}},
           {{.at = 0.1, .value = 1}, {.at = 0.1, .slope = 1}, {.at = 0.1, .value = 0.3, .slope = 0.7}}}) {
    EXPECT_THROW(boundary_problem(x, bad), std::invalid_argument) << bad.size();
  }
  EXPECT_THROW(boundary_problem(function(1), {{.value = 1}}), std::invalid_argument);
  EXPECT_THROW(std::ignore = boundary_problem(x, {{.at = 0.1, .value = 1}}).inverse(function::variable(0, 1)),
               std::invalid_argument);
  EXPECT_THROW(lane_emden(x, 2, {.at = 0.7, .value = 1}), std::invalid_argument);
  EXPECT_THROW(lane_emden(function::variable(0, 1), -1, {.value = 1}), std::invalid_argument);
  EXPECT_THROW(lane_emden(function::variable(0, 1), 2, {.at = 1, .slope = 1}), std::invalid_argument);
}

TEST(LaneEmden, InitialAndBoundaryValues) {
  auto const x = function::variable(0, 1);
  auto const polytrope = [](auto t) { return 1 / std::sqrt(1 + t * t / 3); };
  lane_emden const centre(x, 2, {.at = 0, .value = 1, .equals = 1});
  expect_solution(solve(centre.known(), [&](auto u) { return centre.inverse(-pow(u, 5)); }, 35), polytrope, 2e-15);
  lane_emden const surface(x, 2, {.at = 1, .value = 1, .equals = std::sqrt(3) / 2});
  expect_solution(solve(surface.known(), [&](auto u) { return surface.inverse(-pow(u, 5)); }, 90), polytrope, 1e-14);
}

TEST(LaneEmden, AnyShapeFactor) {
  for (double const shape : {-0.5, 0.0, 0.5, 1.0, 7.25, 100.0}) {
    for (int const root : {1, 2}) {
      auto const x = function::variable(0, 2, root);
      lane_emden const pellet(x, shape, {.at = 2, .value = 3, .slope = 1, .equals = -std::exp(-4)});
      function const u = pellet.known() + pellet.inverse((4 * x * x - 2 - 2 * shape) * exp(-x * x));
      double const missed = distance(u, [](auto t) { return std::exp(-t * t); }, 0, 2);
      EXPECT_LT(missed, 1e-14) << shape;
      EXPECT_LE(missed, u.error()) << shape;
    }
  }
}

TEST(Roots, CalculusIsInX) {
  auto const x = function::variable(0, 4, 2);
  EXPECT_LT(distance(exp(sqrt(x)), [](auto t) { return std::exp(std::sqrt(t)); }, 0, 4), 1e-14);
  EXPECT_NEAR(exp(sqrt(x)).integral(), 2 * std::exp(2) + 2, 1e-14);
  EXPECT_LT(distance(dx(x * sqrt(x)), [](auto t) { return 1.5 * std::sqrt(t); }, 0, 4), 1e-12);
  EXPECT_NEAR(sqrt(x)(x / 4)(1), 0.5, 1e-14);
  EXPECT_TRUE(std::isnan(dx(sqrt(x))(1)));
  EXPECT_NEAR(function::interpolate([](double t) { return std::cbrt(t); }, 0, 1, 3)(0.125), 0.5, 1e-15);
  EXPECT_NEAR(sqrt(function::variable(1, 2, 2) - 1)(1.25), 0.5, 1e-13);
  EXPECT_THROW(x + function::variable(0, 4), std::invalid_argument);
  EXPECT_THROW(function::variable(0, 1, 0), std::invalid_argument);
}

TEST(Abel, TheSquareRootCostsNoDigits) {
  auto const x = function::variable(0, 1, 2);
  auto const kernel = adomian::abel(x);
  auto const u = solve(2 * sqrt(x), [&](auto v) { return -kernel(v); }, 60);
  EXPECT_NEAR(u.sum(1), 0.717940823824317, 1e-14);
  auto const pi = std::numbers::pi_v<long double>;
  expect_solution(u, [&](auto t) { return 1 - std::exp(pi * t) * std::erfc(std::sqrt(pi * t)); }, 2e-14);
}

TEST(Abel, OtherExponentsAndKernels) {
  for (auto const& [alpha, root] : {std::pair{1.0 / 3, 3}, {0.9, 10}, {-0.5, 2}}) {
    auto const x = function::variable(0, 2, root);
    function const image = adomian::abel(x, alpha, [](double s, double t) { return s * t; })(x * x);
    auto const right = [a = 1.0L * alpha](auto t) {
      return 6 * std::pow(t, 5 - a) / (1 - a) / (2 - a) / (3 - a) / (4 - a);
    };
    EXPECT_LE(distance(image, right, 0, 2), image.error()) << alpha;
    EXPECT_LT(image.error(), 1e-13 * image(2)) << alpha;
  }
}

TEST(Kernels, KinksAndJumpsOnTheDiagonal) {
  auto const x = function::variable(0, 1);
  auto const green = adomian::fredholm(x, [](double s, double t) { return std::min(s, t) - s * t; });
  auto const bratu = solve(0 * x, [&](auto u) { return green(exp(u)); }, 30);
  EXPECT_EQ(bratu.verdict, convergence::converged);
  EXPECT_NEAR(bratu.sum(0.5), 0.1405392144004718, 1e-15);
  EXPECT_EQ(solve(0 * x, [&](auto u) { return green(4 * exp(u)); }, 20).verdict, convergence::diverging);

  // Two operators of one type must not be merged. u = 1 + (∫_0^x u - ∫_x^1 u) / 4, with a term that cancels.
  auto const jump = adomian::fredholm(x, [](double s, double t) { return t < s ? 0.25 : -0.25; });
  expect_solution(
      solve(
          1 + 0 * x, [&](auto u) { return jump(u) + green(u) - green(1 * u); }, 25),
      [](auto t) { return 2 * std::exp(t / 2) / (1 + std::exp(0.5L)); }, 2e-15);
}

TEST(Kernels, TheErrorHoldsForResolvents) {
  testing_support::draws draw(2);
  for (int trial = 0; trial < 4; ++trial) {
    double const from = trial == 0 ? 1000 : draw.between(-2, 2);
    double const to = from + draw.between(0.5, 2);
    double const decay = draw.power_of_ten(-0.5, 1.7);
    auto const x = function::variable(from, to);
    auto const memory =
        adomian::volterra(x, [&](double s, double t) { return t > s ? NAN : std::exp(decay * (t - s)); });
    auto const wave =
        adomian::fredholm(x, [&](double s, double t) { return std::cos(decay * (s - from)) * (t - from); });
    for (int i = 0; i < 3; ++i) {
      double const gain = draw.between(-6, 4);
      long double const rate = 1.0L * gain - decay;
      auto const u = solve(1 + 0 * x, [&](auto v) { return gain * memory(v); }, 50);
      EXPECT_LE(distance(
                    u.sum, [&](auto t) { return 1 + gain * std::expm1(rate * (t - from)) / rate; }, from, to),
                u.error)
          << trial;

      long double const span = 1.0L * to - from;
      long double const phase = decay * span;
      long double const eigenvalue = gain * (phase * std::sin(phase) + std::cos(phase) - 1) / decay / decay;
      long double const height = gain * span * span / 2 / (1 - eigenvalue);
      auto const w = solve(1 + 0 * x, [&](auto v) { return gain * wave(v); }, 50);
      EXPECT_LE(distance(
                    w.sum, [&](auto t) { return 1 + height * std::cos(decay * (t - from)); }, from, to),
                w.error)
          << trial;
      if (std::abs(eigenvalue) < 0.5 || std::abs(eigenvalue) > 1) {
        EXPECT_EQ(w.verdict, std::abs(eigenvalue) > 1 ? convergence::diverging : convergence::converged) << trial;
      }
    }
  }
}

TEST(Kernels, RefusedWhereNotResolved) {
  auto const x = function::variable(0, 1);
  using kernel = double (*)(double, double);
  for (kernel const k : std::vector<kernel>{[](double s, double t) { return std::abs(s + t - 1); },
                                            [](double, double t) { return t < 0.3 ? 1.0 : 0.0; },
                                            [](double s, double t) { return std::sqrt(std::abs(s - t)); },
                                            [](double s, double t) { return std::log(std::abs(s - t)); },
                                            [](double s, double t) { return std::cos(5000 * s * t); },
                                            [](double s, double t) { return std::sqrt(t - s); }}) {
    EXPECT_THROW(std::ignore = adomian::volterra(x, k), std::invalid_argument);
    EXPECT_THROW(std::ignore = adomian::fredholm(x, k), std::invalid_argument);
  }
  EXPECT_THROW(std::ignore = adomian::abel(x), std::invalid_argument);
  EXPECT_THROW(std::ignore = adomian::abel(function::variable(0, 1, 2), 1), std::invalid_argument);
  double shift = 0;
  auto const sum = adomian::volterra(x, [&](auto s, auto t) { return s + t + shift; });
  EXPECT_TRUE(std::isnan(sum(abs(x - 0.5))(0.2)));
  EXPECT_THROW(std::ignore = sum(function::variable(0, 2)), std::invalid_argument);
  EXPECT_NEAR(sum(x)(1), 5.0 / 6, 1e-15);
  shift = 1e-6;
  EXPECT_THROW(std::ignore = sum(x), std::logic_error);
}

TEST(Pantograph, ACompositionIsALinearOperator) {
  // u' = cos x + (exp u(x / 2) - exp sin(x / 2)) / 4.
  auto const x = function::variable(0, 1);
  adomian::linear_operator const half("H", [&](function const& g) { return g(x / 2); });
  auto const u =
      solve(integrate(cos(x) - exp(sin(x / 2)) / 4), [&](auto v) { return integrate(exp(half(v))) / 4; }, 16);
  expect_solution(u, [](auto t) { return std::sin(t); }, 1e-14);
}

}  // namespace
