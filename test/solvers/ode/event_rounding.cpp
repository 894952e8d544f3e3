// No root is lost or found twice, however the numbers round.
#include <gtest/gtest.h>

#include <adomian/integrate.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <tuple>

#include "draws.hpp"

namespace {

using adomian::crossing;
using adomian::integrate;
using adomian::status;
using testing_support::draws;

constexpr double pi = std::numbers::pi;
constexpr int starts = 1000;

// The level is part of the state, so that all of this is unrolled.
using triple = std::array<double, 3>;
constexpr auto falling = [](auto /*t*/, auto const& y) { return std::tuple{y[1], -9.8, 0}; };
constexpr auto swinging = [](auto /*t*/, auto const& y) { return std::tuple{y[1], -y[0], 0}; };
constexpr auto height = [](auto /*t*/, auto const& y) { return y[0] - y[2]; };

TEST(EventRounding, NoBallFallsThroughTheFloor) {
  draws random(1);
  for (int i = 0; i < starts; ++i) {
    double const drop = i < 100 ? 0.1 * (i + 1) : random.between(0.01, 10);
    double const floor = i < 100 || i % 2 == 0 ? 0 : random.between(-3, 3);
    double const keep = i < 100 ? 0.5 : random.between(0.01, 0.8);
    auto const bounce = [keep](double /*t*/, triple& y) { y[1] *= -keep; };
    auto const filter = i % 3 == 0 && i >= 100 ? crossing::any : crossing::falling;
    auto const r =
        integrate(falling, triple{floor + drop, 0, floor}, 0, 20, adomian::terminal_event(height, bounce, filter));
    ASSERT_EQ(r.status, status::step_underflow) << i;
    ASSERT_NEAR(r.y[0], floor, 1e-14) << i;
    // Above a floor that is not at zero, the lowest flights are lost in the rounding of the height.
    ASSERT_NEAR(r.t, std::sqrt(2 * drop / 9.8) * (1 + keep) / (1 - keep), floor == 0 ? 1e-12 : 1e-6) << i;
  }
}

TEST(EventRounding, CallsThatStopAtEachRootFindItOnce) {
  draws random(2);
  for (int i = 0; i < starts; ++i) {
    double const from = i % 2 == 0 ? 0 : random.between(-20, 20);
    double const level = i == 0 ? 0.3 : i % 4 == 1 ? 0 : random.between(0.01, 0.7);
    double const phase = i == 0 ? 0 : random.between(-0.5, -0.01);
    adomian::ode_result<triple> r{{1.01 * std::sin(phase), 1.01 * std::cos(phase), level}, from};
    int count = 0;
    while ((r = integrate(swinging, r.y, r.t, from + 20.5, adomian::terminal_event(height))).status == status::event) {
      double const first = std::asin(level / 1.01);
      ASSERT_NEAR(r.t - from + phase, count * pi + (count % 2 == 0 ? first : -first), 1e-13) << i;
      ++count;
    }
    ASSERT_EQ(count, 7) << i;
  }
}

TEST(EventRounding, ABallMayBeBouncedBetweenCalls) {
  draws random(3);
  for (int i = 0; i < starts; ++i) {
    double const drop = random.between(0.1, 10);
    double const floor = i % 2 == 0 ? 0 : random.between(-3, 3);
    double const first = std::sqrt(2 * drop / 9.8);
    adomian::ode_result<triple> r{{floor + drop, 0, floor}, i % 4 == 0 ? -first : 0};
    for (double flight = first, expected = r.t + first; flight > first / 50; expected += 2 * (flight /= 2)) {
      r = integrate(falling, r.y, r.t, 100, adomian::terminal_event(height));
      ASSERT_EQ(r.status, status::event) << i;
      ASSERT_NEAR(r.t, expected, 1e-12) << i;
      r.y[1] /= -2;
    }
  }
}

TEST(EventRounding, CallsThatMeetNearARootFindItOnce) {
  draws random(4);
  for (int i = 0; i < starts; ++i) {
    double const level = i % 2 == 0 ? 0 : random.between(-0.9, 0.9);
    double meeting = std::acos(level) * (1 + 2.2e-16 * std::round(random.between(-12, 12)));
    int count = 0;
    auto const counted = adomian::event(height, [&](double, triple const&) { ++count; });
    adomian::ode_result<triple> r{{1, 0, level}, 0};
    for (int piece = 0; piece < 4; ++piece, meeting = std::nextafter(meeting, 4)) {
      r = integrate(swinging, r.y, r.t, meeting, counted);
    }
    ASSERT_EQ(integrate(swinging, r.y, r.t, pi, counted).status, status::ok);
    ASSERT_EQ(count, 1) << i;
  }
}

TEST(EventRounding, AStartJustBeforeARootFindsIt) {
  for (double const gap : {1e-9, 1e-12, 1e-15, 1e-18}) {
    EXPECT_EQ(integrate(falling, triple{gap, -1, 0}, 1000, 1001, adomian::terminal_event(height)).status,
              status::event);
  }
}

}  // namespace
