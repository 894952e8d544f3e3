// method::fourier_recursive.
#include <gtest/gtest.h>

#include <adomian/symbolic.hpp>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace {

// Values at three points of a circle.
struct field {
  std::array<double, 3> at{};
  field() = default;
  explicit field(double c) : at{c, c, c} {}
  field(double a, double b, double c) : at{a, b, c} {}
  friend field operator+(field a, field b) { return {a.at[0] + b.at[0], a.at[1] + b.at[1], a.at[2] + b.at[2]}; }
  friend field operator*(field a, field b) { return {a.at[0] * b.at[0], a.at[1] * b.at[1], a.at[2] * b.at[2]}; }
  [[maybe_unused]] friend field operator-(field a, field b) { return a + field(-1) * b; }
  [[maybe_unused]] friend field operator-(field a) { return field() - a; }
};

}  // namespace

template <>
struct adomian::number_traits<field> {
  using scalar = double;
  static std::size_t size(field const& /*x*/) { return 3; }
  static double get(field const& x, std::size_t i) { return x.at[i]; }
  static void set(field& x, std::size_t i, double c) { x.at[i] = c; }
  template <std::size_t Axis>
  static field differentiate(field const& x) {
    return {x.at[1] - x.at[2], x.at[2] - x.at[0], x.at[0] - x.at[1]};
  }
};

namespace {

using adomian::rational;
using numbers = std::vector<double>;

template <class F, class... U>
constexpr auto recursive(F const& f, U const&... u) {
  return adomian::polynomials(adomian::method::fourier_recursive, f, u...);
}

static_assert(recursive([](auto u) { return u * u * u; }, std::array{2, 1, 0, 0}) == std::array{8, 12, 6, 1});
static_assert(recursive([](auto u) { return 1 / (rational(1, 2) - u); }, std::array<rational, 3>{0, 1, 0})[2] == 8);

numbers random_components(std::size_t count, double first, std::uint32_t seed) {
  std::mt19937 source(seed);
  numbers u(count);
  for (double& each : u) each = static_cast<double>(source()) * 0x1p-32 - 0.5;
  u[0] = first;
  return u;
}

template <class T>
void expect_close(std::vector<T> const& found, std::vector<T> const& expected) {
  ASSERT_EQ(found.size(), expected.size());
  double size = 0;
  for (std::size_t n = 0; n < found.size(); ++n) {
    size = std::fmax(size, std::abs(expected[n]));
    EXPECT_LE(std::abs(found[n] - expected[n]), 1e-13 * size) << "A_" << n;
  }
}

struct softplus_rule {
  static double value(double x) { return std::log1p(std::exp(x)); }
  static auto derivative(auto x) { return 1 / (1 + exp(-x)); }
};

TEST(FourierRecursive, AgreesWithTheRecurrencesOnEveryFunction) {
  auto const all = [c = 0.3](auto u, auto v) {
    return std::array{exp(sin(u)),
                      exp2(u),
                      expm1(u),
                      log(u),
                      log2(u),
                      log10(u),
                      log1p(u),
                      cos(u * v),
                      tan(u),
                      asin(u),
                      acos(u),
                      atan(v),
                      sinh(u),
                      cosh(u),
                      tanh(u),
                      asinh(u),
                      acosh(v),
                      atanh(u),
                      erf(u),
                      erfc(u),
                      sqrt(u),
                      cbrt(-u),
                      pow(u, c),
                      pow(u, v),
                      pow(c, v),
                      pow(u + v, -3),
                      hypot(u, v),
                      atan2(u, v),
                      abs(u - v),
                      min(u, v),
                      max(u, c),
                      u / v,
                      c * u * v * v + 7,
                      adomian::function<softplus_rule>{}(u)};
  };
  numbers const u = random_components(9, 0.6, 1);
  numbers const v = random_components(9, 1.7, 2);
  auto const found = recursive(all, u, v);
  auto const expected = adomian::polynomials(all, u, v);
  for (std::size_t i = 0; i < found.size(); ++i) {
    SCOPED_TRACE(i);
    expect_close(found[i], expected[i]);
  }
}

TEST(FourierRecursive, GivesTheBellNumbers) {
  numbers u(21);
  double factorial = 1;
  for (std::size_t k = 1; k <= 20; ++k) u[k] = 1 / (factorial *= static_cast<double>(k));
  EXPECT_NEAR(recursive([](auto x) { return exp(x); }, u)[20] * factorial, 51724158235372.0, 0.1);
}

TEST(FourierRecursive, HardInputs) {
  double const infinity = std::numeric_limits<double>::infinity();
  auto const power = [](double p) { return [p](auto u) { return pow(u, p); }; };
  EXPECT_EQ(recursive(power(2), numbers{0, 1, 0, 0}), (numbers{0, 0, 1, 0}));
  EXPECT_EQ(recursive(power(2), numbers{-2, 1, 0, 0}), (numbers{4, -4, 1, 0}));
  EXPECT_DOUBLE_EQ(recursive(power(3), numbers{1e-200, 1, 0, 0})[2], 3e-200);
  EXPECT_EQ(recursive(power(1.875), numbers{0, 1, 0})[1], 0);
  EXPECT_FALSE(std::isfinite(recursive(power(1.875), numbers{0, 1, 0})[2]));

  auto const each = [](auto u) {
    return std::array{tanh(u), asinh(u), expm1(u), log(u), 2 * u, abs(u), min(u, 0), max(u * u, -u), pow(u - 1, 20)};
  };
  EXPECT_EQ(recursive(each, numbers{800, 1, 0})[0], (numbers{1, 0, 0}));
  EXPECT_DOUBLE_EQ(recursive(each, numbers{20, 1})[0][1], 1.6993417021166356e-17);
  EXPECT_DOUBLE_EQ(recursive(each, numbers{1e200, 1})[1][1], 1e-200);
  EXPECT_DOUBLE_EQ(recursive(each, numbers{-40, 1})[2][1], 4.248354255291589e-18);
  EXPECT_TRUE(std::isnan(recursive(each, numbers{-40, 1})[3][1]));
  EXPECT_EQ(recursive(each, numbers{infinity, 1, 0})[4], (numbers{infinity, 2, 0}));
  auto const tied = recursive(each, numbers{0, 0, -1, 2});
  EXPECT_EQ(tied[5], (numbers{0, 0, 1, -2}));
  EXPECT_EQ(tied[6], (numbers{0, 0, -1, 2}));
  EXPECT_EQ(tied[7], (numbers{0, 0, 1, -2}));
  EXPECT_EQ(recursive(each, numbers{1 + 0x1p-10, 1})[8][1], 20 * 0x1p-190);
  if (std::numeric_limits<long double>::max_exponent > 1024) {
    EXPECT_DOUBLE_EQ(recursive(each, numbers{1e200, 1e100, 0})[3][2], -0.5e-200);
  }
}

TEST(FourierRecursive, Conjugates) {
  using complex = std::complex<double>;
  auto const all = [](auto u) {
    return std::array{conj(u) * u, exp(complex(0, 2) * norm(u)), real(u * u) * imag(sin(conj(u))), abs(u) * u};
  };
  EXPECT_EQ(recursive(all, std::vector<complex>{0, {0, 1}, 0})[0], (std::vector<complex>{0, 0, 1}));
  std::vector<complex> const u{{0.5, -0.3}, {0.2, 0.7}, {-0.4, 0.1}, {0.3, 0.3}, {-0.6, -0.2}};
  for (std::size_t i = 0; i < 4; ++i) expect_close(recursive(all, u)[i], adomian::polynomials(all, u)[i]);
}

TEST(FourierRecursive, LinearOperatorsAndConstantsOnFields) {
  field const weight(2, -1, 3);
  adomian::linear_operator const turn("S",
                                      [by = 2.0](field x) { return field(by) * field(x.at[1], x.at[2], x.at[0]); });
  std::vector<field> const u{{1, 2, 4}, {-3, 5, 0}, {2, 7, -1}, {6, -2, 1}};
  auto const found = recursive([&](auto x) { return weight * x * dx(x) + turn(x * x + x); }, u);
  for (std::size_t n = 0; n < u.size(); ++n) {
    field expected = turn(u[n]);
    for (std::size_t k = 0; k <= n; ++k) {
      expected = expected + weight * u[k] * adomian::dx(u[n - k]) + turn(u[k] * u[n - k]);
    }
    EXPECT_EQ(found[n].at, expected.at);
  }
}

TEST(FourierRecursive, ParametersAndRunTimeArity) {
  auto const scaled = adomian::with_parameters([](auto u, auto const& p) { return p[0] * u * u; }, std::array{0.5});
  EXPECT_EQ(adomian::polynomial<2>(adomian::method::fourier_recursive, scaled, std::array{1.0, 2.0, 3.0}), 5);
  auto const neighbours = [](auto const& y) { return std::vector{y[0] * y[1], y[1] * y[2]}; };
  EXPECT_EQ(recursive(neighbours, std::vector<numbers>{{1, 2}, {3, 4}, {5, 6}}),
            (std::vector<numbers>{{3, 10}, {15, 38}}));
}

TEST(FourierRecursive, LongChainsStaySmall) {
  auto const logistic = [](auto x) {
    for (int i = 0; i < 30; ++i) x = 2.9 * x * (1 - x) + 0.01 * x * x;
    return x;
  };
  numbers const u = random_components(4, 0.4, 3);
  expect_close(recursive(logistic, u), adomian::polynomials(logistic, u));
}

TEST(FourierRecursive, RefusesWhatItCannotDo) {
  EXPECT_THROW(std::ignore = recursive([](auto u) { return u; }, numbers(22)), std::length_error);
  EXPECT_THROW(std::ignore = recursive([](auto u) { return pow(u, -1); }, std::array{2, 1}), std::domain_error);
  EXPECT_THROW(std::ignore = recursive([](auto u) { return u * u; }, std::array{1 << 20, 1}), std::overflow_error);
}

}  // namespace
