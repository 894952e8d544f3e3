// The switches of a callable, as a solver sees them, and pulses that the integrator must not step over.
#include "ode.hpp"

#include <gtest/gtest.h>
#include <adomian/integrate.hpp>
#include <adomian/tables.hpp>
#include <adomian/workspace.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

namespace {

using testing_support::handle;
using line = std::vector<double>;
using lines = std::vector<line>;

constexpr double least = std::numeric_limits<double>::min();

// Sorted, since compilers evaluate arguments in different orders.
lines switches(std::function<handle(handle)> const& f, line const& u) {
  lines all = adomian::polynomials(adomian::with_switches(f), u);
  all.erase(all.begin());
  std::sort(all.begin(), all.end());
  return all;
}

TEST(Switches, AreTheDifferencesThatDecide) {
  EXPECT_EQ(switches([](auto u) { return exp(u); }, {1, 1}), lines{});
  EXPECT_EQ(switches([](auto u) { return max(u, 3); }, {1, 2}), (lines{{-2, 2}}));
  EXPECT_EQ(switches([](auto u) { return where(u < 3, u, 0); }, {1, 2}), (lines{{2, -2}}));
  EXPECT_EQ(switches([](auto u) { return hypot(u, 4); }, {0, 5}), (lines{{4, 0}}));
}

TEST(Switches, BoundThePieceOnBothSides) {
  auto const stairs = [](auto u) { return floor(u); };
  EXPECT_EQ(switches(stairs, {2.25, 1}), (lines{{-0.75, 1}, {-0.25, -1}}));
  EXPECT_EQ(switches(stairs, {2, 1}), (lines{{-1, 1}, {-least, -1}}));
  EXPECT_EQ(switches(stairs, {2, -1}), (lines{{least, 1}, {1, -1}}));

  auto const saw = [](auto u) { return fmod(u, 4); };
  EXPECT_EQ(switches(saw, {9, 1}), (lines{{-3, 1}, {-1, -1}}));
  EXPECT_EQ(switches(saw, {8, -1}), (lines{{least, 1}, {4, -1}}));

  adomian::linear_table const table({0, 1, 3, 7}, {0, 1, 0, 1});
  EXPECT_EQ(switches(table, {1.5, 1}), (lines{{-1.5, 1}, {-0.5, -1}}));
  EXPECT_EQ(switches(table, {3, 1}), (lines{{-4, 1}, {-least, -1}}));
  EXPECT_EQ(switches(table, {3, -1}), (lines{{least, 1}, {2, -1}}));
  EXPECT_EQ(switches(table, {-2, 1}), (lines{{-2, 1}, {2, -1}}));
  EXPECT_EQ(switches(table, {9, 1}), (lines{{-2, -1}, {2, 1}}));
}

TEST(Switches, AreQuietInABranchThatIsNotTaken) {
  auto const f = [](auto u) {
    auto const kink = max(log(u), 2);
    return where(u > 0, sin(kink), 0) + where(u > 0 && u < 5, kink, 0);
  };
  EXPECT_EQ(switches(f, {-1, 1}), (lines{{-1, 1}, {1, 0}, {1, 0}}));
  EXPECT_EQ(switches(f, {1, 1}), (lines{{-2, 1}, {1, 1}, {4, -1}}));
}

TEST(Switches, ThroughAStreamAndAWorkspace) {
  auto const f = adomian::with_switches([limit = 1.0](auto u) { return where(u > limit, 5, u); });
  auto stream = adomian::stream<double, 1>(f);
  auto const push = [&](double u) {
    auto const a = stream.push(u);
    return line(a.begin(), a.end());
  };
  EXPECT_EQ(push(1), (line{1, -least}));
  EXPECT_EQ(push(2), (line{0, 2}));  // the switch has a root at once: A_0 was that of the other branch

  auto space = adomian::workspace<double>(f, 1);
  line a(2 * space.outputs());
  space(a, line{1, 2});
  EXPECT_EQ(a, (line{5, 0, least, 2}));
}

TEST(Switches, AlsoByPartitions) {
  adomian::linear_table const table({0, 1, 3}, {0, 1, 0});
  auto stream = adomian::stream<double, 1>(adomian::method::partition, adomian::with_switches(table));
  auto const a = stream.push(1.5);
  EXPECT_EQ(line(a.begin(), a.end()), (line{0.75, -0.5, -1.5}));
}

// y' = input(t) - rate y.
double solve(std::function<handle(handle)> const& input, double rate, double y0, double from, double to) {
  auto const rhs = testing_support::looped([=](auto t, auto const& y) { return input(t) - rate * y[0]; });
  auto const result = adomian::integrate(rhs, line{y0}, from, to);
  EXPECT_EQ(result.status, adomian::status::ok);
  return result.y[0];
}

TEST(Pulses, Where) {
  auto const pulse = [](auto t) { return where(t > 1 && t < 1.05, 20.0, 0.0); };
  double const expected = std::exp(-2.0) + 20 * (std::exp(-0.95) - std::exp(-1.0));
  EXPECT_NEAR(solve(pulse, 1, 1, 0, 2), expected, 1e-12);
  EXPECT_NEAR(solve(pulse, 1, expected, 2, 0), 1, 1e-11);
  EXPECT_NEAR(solve(pulse, 0, 0, 1, 2), 1, 1e-12);
  EXPECT_NEAR(solve(pulse, 0, 0, 1.05, 0), -1, 1e-12);
  EXPECT_NEAR(adomian::integrate([=](auto t, auto y) { return pulse(t) - y; }, 1.0, 0.0, 2.0).y, expected, 1e-12);
}

TEST(Pulses, FmodAndFloor) {
  auto const train = [](auto t) { return where(fmod(t, 0.3) < 0.001, 1000.0, 0.0); };
  EXPECT_NEAR(solve(train, 0, 0, 0, 2.9), 10, 1e-9);
  EXPECT_NEAR(solve(train, 0, 0, 2.9, 0), -10, 1e-9);
  auto const stairs = [](auto t) { return floor(t); };
  EXPECT_NEAR(solve(stairs, 0, 0, 0, 10), 45, 1e-11);
  EXPECT_NEAR(solve(stairs, 0, 0, 10, -2), -42, 1e-11);
}

TEST(Pulses, Tables) {
  adomian::linear_table const spike({0, 5, 5.001, 5.002, 9}, {0, 0, 1000, 0, 0});
  EXPECT_NEAR(solve(spike, 0, 0, -1, 10), 1, 1e-9);
  EXPECT_NEAR(solve(spike, 0, 0, 5.001, 0), -0.5, 1e-9);
  adomian::cubic_table const cube({0, 1, 2, 4, 5}, {0, 1, 8, 64, 125});
  EXPECT_NEAR(solve(cube, 0, 0, 0, 6), 625.0 / 4 + 125, 1e-10);
}

// y' = 1 + y up to y = 1, which it reaches at t = log 2, and 2 from there.
TEST(Pulses, TableOfTheState) {
  adomian::linear_table const rate({0, 1}, {1, 2});
  auto const rhs = testing_support::looped([=](auto /*t*/, auto const& y) { return rate(y[0]); });
  EXPECT_NEAR(adomian::integrate(rhs, line{0}, 0.0, 2.0).y[0], 1 + 2 * (2 - std::log(2.0)), 1e-13);
}

}  // namespace
