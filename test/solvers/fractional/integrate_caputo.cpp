#include <adomian/integrate.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <vector>

#include "draws.hpp"

namespace {

using adomian::integrate_caputo;
using adomian::status;

constexpr auto relaxation = [](auto /*t*/, auto y) { return -y; };

// E_q(z), for |z|^(1/q) up to about 6.
template <class Z>
Z mittag_leffler(long double q, Z z) {
  Z sum = 0;
  Z power = 1;
  for (int k = 0; k < 2000 && q * k < 70; ++k, power *= z) sum += power / std::tgamma(q * k + 1);
  return sum;
}

double relaxed(double q, double t) {
  return t <= 0 ? 1 : static_cast<double>(mittag_leffler<long double>(q, -std::pow(static_cast<long double>(t), q)));
}

TEST(IntegrateCaputo, KnownValues) {
  EXPECT_NEAR(integrate_caputo(0.5, relaxation, 1.0, 0, 100).y, 0.0561409927438226, 1e-14);
  EXPECT_NEAR(integrate_caputo(1, relaxation, 1.0, 0, 3).y, std::exp(-3), 1e-14);
  EXPECT_NEAR(integrate_caputo(0.02, relaxation, 1.0, 7, 8).y, relaxed(0.02, 1), 1e-13);
  EXPECT_NEAR(integrate_caputo(0.5, relaxation, 1.0, 0, 1e12).y, 1e-6 * std::numbers::inv_sqrtpi, 1e-14);
  auto const driven = [](auto t, auto y) { return t - y; };
  EXPECT_NEAR(integrate_caputo(0.75, driven, 0.0, 0, 1, {.tolerance = 1e-10}).y, 0.409804109690505, 1e-10);
}

TEST(IntegrateCaputo, OrderAboveOneAsASystem) {
  auto const f = [](auto /*t*/, auto const& y) { return std::array{y[1], -y[0]}; };
  auto const r = integrate_caputo({1, 0.5}, f, std::array{1.0, 0.0}, {0, 1, 20});
  ASSERT_EQ(r.status, status::ok);
  ASSERT_EQ(r.states.size(), 3U);
  EXPECT_NEAR(r.states[1][0], 0.396629365318088, 1e-14);
  EXPECT_NEAR(r.states[2][0], -0.003146312122884202, 1e-14);
  EXPECT_EQ(r.states[2], r.y);
}

TEST(IntegrateCaputo, Epidemic) {
  auto const sir = [](auto /*t*/, auto const& y) {
    return std::array{-y[0] * y[1] / 2, y[0] * y[1] / 2 - y[1] / 4, y[1] / 4};
  };
  auto const one = integrate_caputo(0.9, sir, std::array{0.99, 0.01, 0.0}, 0, 50).y;
  auto const each = integrate_caputo(std::array{0.9, 0.8, 0.7}, sir, std::array{0.99, 0.01, 0.0}, 0, 50).y;
  for (std::size_t i = 0; i < 3; ++i) {
    EXPECT_NEAR(one[i], (std::array{0.2970145, 0.0259711, 0.6770145}[i]), 1e-7);
    EXPECT_NEAR(each[i], (std::array{0.3250472, 0.0378240, 0.2855804}[i]), 1e-7);
  }
}

// y_i = 1 + (t / span)^p_i solves it. The sources may be infinite at 0, and the damping makes it stiff.
struct manufactured {
  std::vector<double> q, p, damping;
  double span;

  auto exact(std::size_t i, auto t) const { return 1 + pow(t / span, p[i]); }

  auto operator()(auto t, auto const& y) const {
    auto f = y;
    for (std::size_t i = 0; i < y.size(); ++i) {
      std::size_t const next = (i + 1) % y.size();
      double const factor = std::tgamma(p[i] + 1) / std::tgamma(p[i] + 1 - q[i]) / std::pow(span, q[i]);
      f[i] = factor * pow(t / span, p[i] - q[i]) - damping[i] * (y[i] * y[i] - exact(i, t) * exact(i, t)) +
             damping[i] * (sin(y[next]) - sin(exact(next, t)));
    }
    return f;
  }
};

TEST(IntegrateCaputo, OkMeansWithinTheTolerance) {
  testing_support::draws draw(12);
  for (int trial = 0; trial < 30; ++trial) {
    manufactured f{{}, {}, {}, draw.power_of_ten(-3, 4)};
    for (int i = 0; i <= trial % 3; ++i) {
      f.q.push_back(trial % 5 == i ? 1 : draw.between(0.1, 1));
      f.p.push_back(trial % 2 == 0 ? f.q.back() * draw.between(0.7, 2) + 0.1 : draw.between(1, 9));
      f.damping.push_back(draw.power_of_ten(-1, 3) / std::pow(f.span, f.q.back()));
    }
    double const tolerance = draw.power_of_ten(-12.5, -3);
    std::vector const times{0.0, f.span * draw.power_of_ten(-12, -1), f.span * draw.between(0.1, 1), f.span};
    auto const r = integrate_caputo(f.q, f, std::vector(f.q.size(), 1.0), times, {.tolerance = tolerance});
    ASSERT_EQ(r.status, status::ok) << trial;
    for (std::size_t k = 0; k < times.size(); ++k) {
      for (std::size_t i = 0; i < f.q.size(); ++i) {
        double const exact = f.exact(i, times[k]);
        EXPECT_NEAR(r.states[k][i], exact, tolerance * exact) << trial << ", time " << k;
      }
    }
  }
}

TEST(IntegrateCaputo, NoPulseIsMissed) {
  testing_support::draws draw(5);
  for (int trial = 0; trial < 6; ++trial) {
    double const q = draw.between(0.1, 1);
    double const on = draw.between(0.1, 2);
    double const off = on + draw.power_of_ten(-4, -0.5);
    auto const f = [=](auto t, auto y) { return where(t >= on && t <= off, 20, 0) - y; };
    std::vector const times{0.0, on, (on + off) / 2, off, 3.0};
    auto const r = integrate_caputo(q, f, 1.0, times, {.tolerance = 1e-10});
    ASSERT_EQ(r.status, status::ok) << trial;
    for (std::size_t k = 0; k < times.size(); ++k) {
      double const t = times[k];
      EXPECT_NEAR(r.states[k], relaxed(q, t) + 20 * (relaxed(q, t - off) - relaxed(q, t - on)), 1e-10) << trial;
    }
  }
}

TEST(IntegrateCaputo, OtherSwitchesAndNarrowBells) {
  auto const doses = [](auto t, auto y) { return where(fmod(t, 1) < 0.01, 5, 0) - y; };
  double expected = 0;
  for (int k = 0; k < 4; ++k) expected += 5 * (relaxed(0.6, 3.5 - k - 0.01) - relaxed(0.6, 3.5 - k));
  EXPECT_NEAR(integrate_caputo(0.6, doses, 0.0, 0, 3.5).y, expected, 1e-13);

  auto const bell = [](auto t, auto /*y*/) { return exp(-1e8 * (t - 5) * (t - 5)); };
  EXPECT_NEAR(integrate_caputo(0.5, bell, 0.0, 0, 9).y, 1e-4 / 2, 1e-13);  // its area times the kernel at 4

  // y_0 = 2 √(t / π) reaches 1 at π / 4, and y_1 is the half integral of 1 from there.
  auto const relay = [](auto /*t*/, auto const& y) { return std::tuple{1, where(y[0] > 1, 1, 0)}; };
  EXPECT_NEAR(integrate_caputo(0.5, relay, std::array{0.0, 0.0}, 0, 2).y[1], std::sqrt(8 / std::numbers::pi - 1),
              1e-13);

  // The switch is within rounding of zero for a million of the shortest steps, and for most of the range.
  auto const creep = [](auto /*t*/, auto const& y) { return std::tuple{1e-6, max(y[0], 1 + 1e-6)}; };
  EXPECT_NEAR(integrate_caputo(1, creep, std::array{1.0, 0.0}, 0, 2, {.max_steps = 5000}).y[1], 2 + 2.5e-6, 1e-13);
  auto const drag = [](auto /*t*/, auto y) { return -y - y * abs(y); };
  EXPECT_EQ(integrate_caputo(1, drag, 1.0, 0, 200, {.max_steps = 5000}).status, status::ok);
}

TEST(IntegrateCaputo, AFastInstabilityIsNotDampedAway) {
  auto const logistic = [](auto /*t*/, auto y) { return 50 * y * (1 - y); };
  auto const r = integrate_caputo(0.1, logistic, 1e-5, 0, 1, {.tolerance = 1e-8});
  EXPECT_EQ(r.status, status::ok);
  EXPECT_NEAR(r.y, 1 - 1 / (50 * std::tgamma(0.9)), 1e-3);  // the first term for large t
}

TEST(IntegrateCaputo, AnInstabilityWithinOneStepIsNotPassedOver) {
  struct problem {
    double q, rate, onset, tolerance;
  };
  for (problem const p : {problem{0.01, 100, -1, 1e-12}, problem{0.001, 2, -1, 1e-12}, problem{0.05, 100, -1, 1e-2},
                          problem{0.1, 100, 1, 1e-12}}) {
    for (double const sign : {1, -1}) {
      auto const f = [&](auto t, auto const& y) {
        auto const rate = where(t > p.onset, sign * p.rate, 0);
        return std::array{rate * y[0], rate * y[1]};
      };
      auto const r = integrate_caputo(p.q, f, std::array{1.0, 1.0}, 0, 2, {.tolerance = p.tolerance});
      EXPECT_EQ(r.status == status::ok, sign < 0) << p.q;  // E_q(rate) overflows
    }
  }
}

TEST(IntegrateCaputo, TheStartOfALongRangeIsSeen) {
  auto const burst = [](auto t, auto /*y*/) { return pow(1 + t, -20); };
  EXPECT_NEAR(integrate_caputo(1, burst, 0.0, 0, 1e8).y, 1.0 / 19, 1e-13);
  EXPECT_NEAR(integrate_caputo(0.5, burst, 0.0, 0, 1e12).y, 1e-6 * std::numbers::inv_sqrtpi / 19, 1e-13);
}

TEST(IntegrateCaputo, AnOutputWithinTheShortestStep) {
  auto const steady = integrate_caputo(0.05, [](auto /*t*/, auto /*y*/) { return 1; }, 0.0, {0, 1e-70, 1});
  ASSERT_EQ(steady.status, status::ok);
  EXPECT_NEAR(steady.states[1], std::pow(1e-70, 0.05) / std::tgamma(1.05), 1e-15);
  EXPECT_EQ(integrate_caputo(0.05, relaxation, 1.0, {0, 1e-60, 1}).status, status::step_underflow);
  EXPECT_EQ(integrate_caputo(0.9, relaxation, 1.0, {0, 1e-300, 1}).status, status::ok);
}

TEST(IntegrateCaputo, RelativeAccuracyFromRest) {
  static constexpr double scale = 1e-30;  // the Bagley–Torvik equation, with the solution scale t²
  auto const plate = [](auto t, auto const& y) {
    return std::array{y[1], y[2], scale * (2 + 4 * sqrt(t / std::numbers::pi) + t * t) - y[2] - y[0]};
  };
  auto const r = integrate_caputo({1, 0.5, 0.5}, plate, std::array{0.0, 0.0, 0.0}, {0, 1e-3, 3},
                                  {.tolerance = 1e-10, .absolute_tolerance = 0});
  ASSERT_EQ(r.status, status::ok);
  EXPECT_NEAR(r.states[1][0] / scale, 1e-6, 1e-16);
  EXPECT_NEAR(r.y[0] / scale, 9, 1e-10);
}

TEST(IntegrateCaputo, StiffDiffusion) {
  constexpr std::size_t points = 12;
  auto const heat = [](auto /*t*/, auto const& u) {
    auto f = u;
    for (std::size_t i = 1; i < points; ++i) f[i] = double{points * points} * (u[i - 1] - 2 * u[i] + u[i + 1]);
    f.front() = f.back() = 0;
    return f;
  };
  std::vector<double> u(points + 1);
  for (std::size_t i = 1; i < points; ++i) u[i] = std::sin(std::numbers::pi * static_cast<double>(i) / points);
  double const rate = std::pow(2 * points * std::sin(std::numbers::pi / 2 / points), 2);
  auto const r = integrate_caputo(0.5, heat, u, 0, 1, {.max_steps = 1000});
  EXPECT_NEAR(r.y[points / 2], std::exp(rate * rate) * std::erfc(rate), 1e-13);
}

TEST(IntegrateCaputo, ComplexAndOtherPrecisions) {
  auto const turning = [](auto /*t*/, auto z) { return std::complex(0.0, 1.0) * z; };
  auto const z = integrate_caputo(0.75, turning, std::complex(1.0), 0, 1).y;
  EXPECT_LT(std::abs(std::complex<long double>(z) - mittag_leffler(0.75, std::complex(0.0L, 1.0L))), 1e-14);
  EXPECT_NEAR(integrate_caputo(0.5, relaxation, 1.0F, 0, 1).y, relaxed(0.5, 1), 1e-6);
}

TEST(IntegrateCaputo, SaysWhyItStops) {
  auto const square = [](auto /*t*/, auto y) { return y * y; };
  auto const pole = integrate_caputo(1, square, 1.0, {0, 0.5, 2});
  EXPECT_EQ(pole.status, status::blow_up);
  EXPECT_NEAR(pole.t, 1, 1e-12);
  EXPECT_EQ(pole.states.size(), 2U);
  for (double const q : {0.1, 0.5, 0.9}) EXPECT_EQ(integrate_caputo(q, square, 1.0, 0, 2).status, status::blow_up) << q;

  auto const edge = integrate_caputo(0.5, [](auto t, auto /*y*/) { return sqrt(1 - t); }, 0.0, 0, 3);
  EXPECT_EQ(edge.status, status::not_finite);
  EXPECT_NEAR(edge.t, 1, 1e-12);

  auto const friction = integrate_caputo(0.5, [](auto /*t*/, auto y) { return -sign(y); }, 1.0, 0, 3);
  EXPECT_EQ(friction.status, status::sliding);
  EXPECT_NEAR(friction.t, std::numbers::pi / 4, 1e-6);

  // It dips to e^-50 and comes back to 1, which no sum over the past can follow.
  auto const dip =
      integrate_caputo(1, [](auto t, auto y) { return (t - 10) * y; }, 1.0, 0, 20, {.absolute_tolerance = 0});
  EXPECT_EQ(dip.status, status::bad_tolerance);
  EXPECT_NEAR(dip.y, std::exp(dip.t * (dip.t / 2 - 10)), 1e-14);

  auto const few = integrate_caputo(0.5, relaxation, 1.0, 0, 1, {.max_step = 0.01, .max_steps = 80});
  EXPECT_EQ(few.status, status::step_limit);
  EXPECT_LT(few.t, 0.8);
  EXPECT_NEAR(few.y, relaxed(0.5, few.t), 1e-13);
}

TEST(IntegrateCaputo, BadInput) {
  double const nan = std::numeric_limits<double>::quiet_NaN();
  for (double const q : {0.0, -0.5, 1.5, nan}) {
    EXPECT_THROW(static_cast<void>(integrate_caputo(q, relaxation, 1.0, 0, 1)), std::invalid_argument);
  }
  EXPECT_THROW(static_cast<void>(integrate_caputo({0.5, 0.5}, relaxation, 1.0, 0, 1)), std::invalid_argument);
  EXPECT_EQ(integrate_caputo(0.5, relaxation, 1.0, 1, 0).status, status::bad_time);
  EXPECT_EQ(integrate_caputo(0.5, relaxation, 1.0, 0, nan).status, status::bad_time);
  EXPECT_EQ(integrate_caputo(0.5, relaxation, 1.0, 0, 1, {.tolerance = 0}).status, status::bad_tolerance);
  EXPECT_EQ(integrate_caputo(0.5, relaxation, nan, 0, 1).status, status::not_finite);
  auto const none = integrate_caputo(0.5, relaxation, 1.0, 2, 2);
  EXPECT_EQ(none.status, status::ok);
  EXPECT_EQ(none.y, 1);
}

}  // namespace
