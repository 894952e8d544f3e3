#include <gtest/gtest.h>

#include <adomian/integrate.hpp>
#include <adomian/series.hpp>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <numbers>
#include <vector>

namespace {

using adomian::status;
using complex = std::complex<double>;
constexpr complex i{0, 1};

TEST(States, ComplexWithAPulseAndAnEvent) {
  auto const rhs = [](auto t, auto z) { return i * where(t > 1, 2.0, 1.0) * abs(z) * z; };
  std::vector<double> roots;
  auto const on_axis = adomian::event([](auto /*t*/, auto z) { return z; },
                                      [&](double t, complex z) {
                                        EXPECT_NEAR(std::abs(z.imag()), 1, 1e-15);
                                        roots.push_back(t);
                                      });
  auto const r = adomian::integrate_grid(rhs, complex(1), {0.0, 0.5, 3.0}, on_axis);
  ASSERT_EQ(r.status, status::ok);
  EXPECT_LT(std::abs(r.states[1] - std::polar(1.0, 0.5)), 1e-15);
  EXPECT_LT(std::abs(r.y - std::polar(1.0, 5.0)), 1e-14);
  ASSERT_EQ(roots.size(), 2U);
  EXPECT_NEAR(roots[1], (1.5 * std::numbers::pi + 1) / 2, 1e-14);
  auto const all = adomian::integrate_ensemble(rhs, std::array{complex(2), complex(0, NAN)}, 0.0, 0.5, on_axis);
  EXPECT_LT(std::abs(all[0].y - std::polar(2.0, 1.0)), 1e-14);
  EXPECT_EQ(all[1].status, status::not_finite);
}

// Models behind one type, so that the integrator is compiled once for them.
constexpr std::size_t order = 6;
using series = adomian::series<double, order>;
using value = adomian::detail::traced<adomian::detail::parts_of<series>::number>;
using values = std::vector<value>;
using model = std::function<values(value const&, values const&)>;
using function = std::function<value(value const&, values const&)>;
using action = std::function<bool(series const&, std::vector<series>&)>;
using stop = decltype(adomian::terminal_event(function(), action()));

auto solve(model const& f, std::vector<series> const& y, double to, std::vector<stop> const& events = {}) {
  return adomian::integrate(f, y, 0.0, to, events);
}

void expect_near(series const& found, series const& wanted, double tolerance) {
  for (std::size_t k = 0; k <= order; ++k) EXPECT_NEAR(found[k], wanted[k], tolerance * (1 + std::abs(wanted[k]))) << k;
}

TEST(States, SeriesInTheStartAndInAConstant) {
  series const x = series::variable(0.5);
  auto const r =
      solve([&](auto /*t*/, auto const& y) { return values{y[0] * y[0], x * y[1], exp(-y[2])}; }, {x, 1, x}, 1);
  ASSERT_EQ(r.status, status::ok);
  expect_near(r.y[0], x / (1 - x), 1e-14);
  expect_near(r.y[1], exp(x), 1e-14);
  expect_near(r.y[2], log(exp(x) + 1), 1e-14);
  EXPECT_EQ(differentiate(r.y[0]).known(), order);
}

TEST(States, SeriesAcrossAJumpAndAKink) {
  model const f = [](auto t, auto const& y) { return values{where(y[0] > 2, t, y[0]), max(y[1], 1.0)}; };
  for (int n = 1; n < 16; ++n) {
    series const x = series::variable(n / 16.0);
    auto const r = solve(f, {1 + x, x * 0.9}, 2);
    ASSERT_EQ(r.status, status::ok) << n;
    series const when = log(2 / (1 + x));
    expect_near(r.y[0], 4 - when * when / 2, 1e-13);
    expect_near(r.y[1], exp(1 + x * 0.9), 1e-13);
  }
}

// Each step starts on one jump and ends on the next. fmod(y, p) is p - (t - 1/2) mod p, where y = 8 p - t + 1/2.
TEST(States, SeriesFromJumpToJump) {
  series const p = series::variable(1.0);
  auto const r = solve([&](auto /*t*/, auto const& y) { return values{-1, fmod(y[0], p)}; }, {8 * p + 0.5, 0}, 4);
  ASSERT_EQ(r.status, status::ok);
  series const rest = 3.5 - 3 * p;
  expect_near(r.y[1], 0.125 + 1.5 * p * p + rest * (p - rest / 2), 1e-13);
}

TEST(States, SeriesAcrossABounce) {
  series const height = series::variable(1.0);
  action const bounce = [](auto const& t, auto& y) { return y[1] = t - y[1] / 2, true; };
  auto const r = solve([](auto /*t*/, auto const& y) { return values{y[1], -2}; }, {height, 0}, 1.5,
                       {adomian::terminal_event(function([](auto /*t*/, auto const& y) { return y[0]; }), bounce)});
  ASSERT_EQ(r.status, status::ok);
  series const when = sqrt(height);
  expect_near(r.y[0], (2 * when - (1.5 - when)) * (1.5 - when), 1e-14);
  expect_near(r.y[1], 4 * when - 3, 1e-14);
}

TEST(States, SeriesRefusedOnASwitch) {
  auto const rests = solve([](auto /*t*/, auto const& y) { return values{abs(y[0])}; }, {series::variable(0.0)}, 1);
  EXPECT_EQ(rests.status, status::not_differentiable);
}

TEST(States, OdeintForm) {
  auto const rhs = adomian::odeint_form([](auto const& y, auto& dydt, auto t) { dydt[0] = y[1] * t; });
  auto const r = adomian::integrate(rhs, std::array{0.0, 3.0}, 0.0, 2.0);
  EXPECT_NEAR(r.y[0], 6, 1e-15);
  EXPECT_EQ(r.y[1], 3);
}

}  // namespace
