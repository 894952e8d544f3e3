#include <gtest/gtest.h>

#include <adomian/integrate.hpp>
#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <vector>

namespace {

using adomian::integrate_ensemble;
using adomian::status;

// y' = y² has the solution 1 / (1 / y_0 - t), so each member takes its own steps, and some blow up.
constexpr auto quadratic = [](auto /*t*/, auto y) { return y * y; };

TEST(Ensemble, EachMemberHasItsOwnStepsAndStatus) {
  std::vector<double> starts;
  starts.reserve(101);
  for (int i = 0; i < 101; ++i) starts.push_back(std::sin(i) * 3);
  starts[50] = std::numeric_limits<double>::quiet_NaN();
  for (double const end : {1.0, -1.0, 0.0}) {
    auto const results = integrate_ensemble(quadratic, starts, 0, end);
    ASSERT_EQ(results.size(), starts.size());
    for (std::size_t i = 0; i < starts.size(); ++i) {
      auto const& r = results[i];
      if (i == 50) {
        EXPECT_EQ(r.status, status::not_finite);
      } else if (starts[i] * end > 1) {
        EXPECT_EQ(r.status, status::blow_up);
        EXPECT_NEAR(r.t, 1 / starts[i], 1e-14);
      } else {
        EXPECT_EQ(r.status, status::ok);
        EXPECT_EQ(r.t, end);
        EXPECT_NEAR(r.y, starts[i] / (1 - starts[i] * end), 1e-15 * (1 + r.y * r.y));
        EXPECT_NEAR(static_cast<double>(r.steps),
                    static_cast<double>(adomian::integrate(quadratic, starts[i], 0, end).steps), 1);
      }
    }
  }
}

TEST(Ensemble, KeepsToTheOptions) {
  std::array const starts{-1.0, -2.0, -3.0, -1e-9};
  auto const limited = integrate_ensemble(quadratic, starts, 0, 1000, {.max_steps = 5});
  for (std::size_t i = 0; i < 3; ++i) {
    EXPECT_EQ(limited[i].status, status::step_limit);
    EXPECT_EQ(limited[i].steps, 5U);
    EXPECT_NEAR(limited[i].y, 1 / (1 / starts[i] - limited[i].t), 1e-15);
  }
  EXPECT_EQ(limited[3].status, status::ok);
  EXPECT_EQ(integrate_ensemble(quadratic, starts, 0, 1, {.max_step = 0x1p-6})[0].steps, 64U);
  EXPECT_EQ(integrate_ensemble(quadratic, starts, 0, 1, {.tolerance = -1})[2].status, status::bad_tolerance);
  EXPECT_TRUE(integrate_ensemble(quadratic, std::vector<double>{}, 0, 1).empty());
}

// A fall from rest at r to the centre takes π √(r³ / 8).
TEST(Ensemble, FindsAnEventWhereTheSolutionEnds) {
  auto const fall = [](auto /*t*/, auto const& y) { return std::array{y[1], -1 / (y[0] * y[0])}; };
  auto const centre = adomian::terminal_event([](auto /*t*/, auto const& y) { return y[0]; });
  for (auto const& r : integrate_ensemble(fall, std::vector(3, std::array{1.125, 0.0}), 0, 2, centre)) {
    EXPECT_EQ(r.status, status::event);
    EXPECT_NEAR(r.t, 1.32535940073319, 1e-13);
  }
}

// y = (1 - 2t / 3)^(3/2) is empty at 3/2, and is then filled again. An error d in y at the end moves that time by
// 3/2 d^(2/3), which is 1e-4 for the error of fifty steps.
TEST(Ensemble, GoesOnFromAnEventAtTheEdgeOfTheDomain) {
  auto const drain = [](auto /*t*/, auto y) { return -cbrt(y); };
  auto const refill = adomian::terminal_event([](auto /*t*/, auto y) { return y; }, [](double, double& y) { y = 1; });
  for (auto const& r : integrate_ensemble(drain, std::vector(3, 1.0), 0, 2, {.tolerance = 1e-8}, refill)) {
    EXPECT_EQ(r.status, status::ok);
    EXPECT_NEAR(r.y, std::pow(2.0 / 3, 1.5), 1e-4);
  }
}

TEST(Ensemble, GivesEqualMembersEqualResults) {
  auto const rectified = [](auto t, auto y) { return abs(sin(3 * t)) - y; };
  auto const results = integrate_ensemble(rectified, std::vector(12, 1.0), 0, 3, {.max_step = 0.3});
  for (auto const& r : results) {
    EXPECT_EQ(r.status, status::ok);
    EXPECT_EQ(r.y, results[0].y);
    EXPECT_EQ(r.steps, results[0].steps);
  }
}

TEST(Ensemble, TakesRunTimeSizesCapturesAndKinks) {
  std::vector<std::vector<double>> const starts{{1, 0}, {2, 0}, {3, 0}};
  for (bool const kinked : {false, true}) {
    auto const f = [kinked](auto t, auto const& y) { return std::vector{3 * t * t * y[0], kinked ? abs(t - 1) : t}; };
    auto const results = integrate_ensemble(f, starts, 0, 2);
    for (std::size_t i = 0; i < starts.size(); ++i) {
      EXPECT_NEAR(results[i].y[0] / starts[i][0], 2980.9579870417283, 1e-11);
      EXPECT_NEAR(results[i].y[1], kinked ? 1 : 2, 1e-15);
    }
    EXPECT_THROW(static_cast<void>(integrate_ensemble(f, std::vector<std::vector<double>>{{1, 0}, {1}}, 0, 2)),
                 std::invalid_argument);
  }
}

TEST(Ensemble, EachMemberMeetsItsOwnEvents) {
  using pair = std::array<double, 2>;
  auto const swing = [](auto /*t*/, auto const& y) { return std::array{y[1], -y[0]}; };
  auto const reaching = [](double level) {
    return adomian::terminal_event([level](auto /*t*/, auto const& y) { return y[0] - level; });
  };
  std::vector<pair> starts;
  for (int i = 1; i <= 70; ++i) starts.push_back({0, 0.1 * i * (i % 2 == 0 ? 1 : -1)});
  auto const stopped = integrate_ensemble(swing, starts, 0, 20, std::vector{reaching(2.55), reaching(-4.05)});
  auto const wall = adomian::terminal_event([](auto /*t*/, auto const& y) { return y[0]; },
                                            [](double /*t*/, pair& y) { y[1] /= -2; });
  auto const bounced = integrate_ensemble(swing, starts, 0, 20, {.max_step = 0.3}, wall);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    double const v = starts[i][1];
    double const first = v > 2.55    ? std::asin(2.55 / v)
                         : v < -4.05 ? std::asin(-4.05 / v)
                         : v < -2.55 ? std::acos(-1) + std::asin(-2.55 / v)
                                     : 20;
    EXPECT_EQ(stopped[i].status, first < 20 ? status::event : status::ok);
    EXPECT_NEAR(stopped[i].t, first, 1e-14);
    EXPECT_NEAR(bounced[i].y[0], v * std::sin(20.0) / 64, 1e-14);
  }
  auto const failing =
      adomian::terminal_event(wall.function, [](double /*t*/, pair& /*y*/) { throw std::range_error("wall"); });
  EXPECT_THROW(static_cast<void>(integrate_ensemble(swing, starts, 0, 20, failing)), std::range_error);
}

TEST(Ensemble, EachMemberMeetsItsOwnPulseAndStiffness) {
  auto const f = [](auto t, auto const& y) {
    return std::vector{100 * exp(-pow(100 * (t - y[1]), 2)) + where(t > y[1] + 1 && t < y[1] + 1.001, 1e3, 0), 0 * t,
                       -y[3] * y[2], 0 * t};
  };
  std::vector<std::vector<double>> starts;
  for (int i = 1; i <= 11; ++i) starts.push_back({0, 0.7 * i, 1, i == 4 ? 1e9 : 1});
  auto const results = integrate_ensemble(f, starts, 0, 10);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    EXPECT_EQ(results[i].status, i == 3 ? status::stiff : status::ok);
    EXPECT_NEAR(results[i].y[0], i == 3 ? 0 : 1 + std::sqrt(std::acos(-1)), 1e-11);
  }
}

// y' = 1 + y² from 0 is tan t, which passes 1 at π / 4.
template <class T>
void expect_full_precision() {
  using std::abs, std::atan, std::tan;
  T root = 0;
  auto const one = adomian::event([](auto, auto y) { return y - 1; }, [&](T const& t, T const&) { root = t; });
  auto const r = adomian::integrate([](auto, auto y) { return 1 + y * y; }, T(0), 0, 1, {}, one);
  EXPECT_EQ(r.status, status::ok);

  EXPECT_LE(T(abs(r.y - tan(T(1)))), T(4 * std::numeric_limits<T>::epsilon()));
  EXPECT_LE(T(abs(root - atan(T(1)))), T(4 * std::numeric_limits<T>::epsilon()));
}

TEST(RealTypes, EachGetsItsFullPrecision) {
  using namespace boost::multiprecision;
  expect_full_precision<float>();
  expect_full_precision<long double>();
  expect_full_precision<number<cpp_bin_float<50>, et_on>>();
}

}  // namespace
