#include <adomian/numbers/dual.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/series.hpp>
#include <adomian/symbolic.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "seeded.hpp"

namespace {

using namespace adomian;
using testing_support::same_series;
using testing_support::seeded;

// 1 / x.
struct inverse_rule {
  static constexpr char const* name = "inverse";

  template <std::floating_point T>
  static constexpr T value(T x) {
    return 1 / x;
  }

  template <class T>
  static constexpr void taylor(T x, std::span<T> c) {
    T term = -1;
    for (T& each : c) each = term /= -x;
  }
};

// x^p e^x = x_0^p (1 + t)^p e^(x_0 + x_0 t), on double alone.
struct damped_rule {
  static double value(double p, double x) { return std::pow(x, p) * std::exp(x); }

  static std::pair<double, double> taylor(double p, double x, std::span<double> c) {
    c[0] = value(p, x);
    for (std::size_t m = 1; m < c.size(); ++m) c[m] = c[m - 1] * x / static_cast<double>(m);
    return {x, p};
  }
};

// E - e sin E = M.
struct kepler_rule {
  static constexpr char const* name = "E";

  static double value(double mean, double e) {
    double angle = mean;
    for (int i = 0; i < 20; ++i) angle -= (angle - e * std::sin(angle) - mean) / (1 - e * std::cos(angle));
    return angle;
  }

  static constexpr auto gradient(auto /*mean*/, auto e, auto angle) {
    auto const rate = 1 / (1 - e * cos(angle));
    return std::pair{rate, rate * sin(angle)};
  }
};

constexpr function<inverse_rule> inverse;
constexpr function<damped_rule> damped;
constexpr function<kepler_rule> kepler;

static_assert(polynomials([](auto u) { return inverse(u); }, std::array{2.0, 1.0, 1.0})[2] == -0.125);
static_assert(polynomials([](auto u) { return where(u > 0, inverse(u), u); }, std::array{2.0, 1.0, 1.0})[2] == -0.125);

// Each is u.
constexpr auto by_taylor = [](auto u, auto p) { return log(damped(p, u) * pow(inverse(u), p)); };
constexpr auto by_gradient = [](auto u, auto e) {
  auto const mean = [](auto angle, auto eccentricity) { return angle - eccentricity * sin(angle); };
  return mean(kepler(u, e * u), e * u) + mean(kepler(u, e), e) - u * mean(kepler(1, e * u), e * u);
};
constexpr auto both = [](auto u, auto p) { return by_taylor(by_gradient(u, p), p); };

TEST(user_rules, unrolled_and_from_data) {
  constexpr auto plain = [](auto u) { return both(u, 0.25); };
  static_assert(is_unrolled_v<decltype(plain), double, 3>);
  EXPECT_TRUE(same_series(polynomials(plain, seeded<3>(1)), seeded<3>(1)));
  EXPECT_NEAR(plain(1.5), 1.5, 1e-15);

  double const p = 0.25;
  auto first = stream<double, 80>([&](auto u) { return both(u, p); });
  auto const u = seeded<80>(2);
  for (std::size_t k = 0; k < 40; ++k) EXPECT_NEAR(first.push(u[k]), u[k], 1e-14);
  auto copy = first;
  for (std::size_t k = 40; k <= 80; ++k) EXPECT_NEAR(copy.push(u[k]), u[k], 1e-14);
}

TEST(user_rules, duals_take_the_derivatives_as_functions) {
  using dual = detail::dual<double, 2>;
  auto const u = seeded<2>(3);
  std::array<dual, 3> x;
  for (std::size_t k = 0; k < 3; ++k) x[k] = dual::load(std::array{u[k], 1.0}.data());
  auto const a = polynomials(method::recurrence, [](auto y) { return by_taylor(y, 0.25); }, x);
  for (std::size_t k = 0; k < 3; ++k) {
    std::array<double, 2> parts{};
    a[k].store(parts.data());
    EXPECT_TRUE(same_series(parts, std::array{u[k], 1.0}));
  }
}

TEST(user_rules, a_parameter_that_varies_gives_nan) {
  using line = series<double, 2>;
  EXPECT_NEAR(damped(2, line(1, 1))[2], 3.5 * std::exp(1.0), 1e-14);
  line const moved = damped(line(2, 0, 1e-300), line(1, 1));
  EXPECT_NEAR(moved[1], 3 * std::exp(1.0), 1e-14);
  EXPECT_TRUE(std::isnan(moved[2]));
}

TEST(user_rules, formulas) {
  EXPECT_EQ(to_string(symbolic<2>([](auto u) { return inverse(u); })),
            "u2*inverse_derivative(1, u0) + u1^2*inverse_derivative(2, u0)/2");
  using symbols::u, symbols::v;
  auto const angle = kepler(u<0>, v<0>);
  auto const a1 = symbolic<1, 2>([](auto mean, auto e) { return kepler(mean, e); });
  EXPECT_TRUE(a1 == (u<1> + v<1> * sin(angle)) / (1 - v<0> * cos(angle)));
}

}  // namespace
