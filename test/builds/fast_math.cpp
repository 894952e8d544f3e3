// Run by flags.py with each set of flags that loosens the arithmetic. Expected values are literals, and NaN is told by
// its bits, so that the flags cannot touch either.
#include <adomian/grid.hpp>
#include <adomian/integrate.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/series.hpp>

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <span>
#include <vector>

namespace {

int failures = 0;

bool is_finite(double x) {
  std::uint64_t bits = 0;
  double const volatile held = x;
  x = held;
  std::memcpy(&bits, &x, sizeof bits);
  std::uint64_t const volatile exponent = bits >> 52U & 0x7ffU;
  return exponent != 0x7ff;
}

void expect(char const* what, bool holds) {
  if (!holds) std::printf("wrong: %s\n", what), ++failures;
}

void expect(char const* what, double found, double right, double tolerance = 4e-15) {
  expect(what, is_finite(found) && std::abs(found - right) <= tolerance * std::abs(right));
}

double volatile zero = 0;

void vector_functions() {
  constexpr std::size_t points = 16;
  std::vector<double> const u(points, 2 + zero);
  std::vector<double> a(3 * points);
  adomian::grid_polynomials<0>([](auto x) { return std::array{exp(x), sin(x), log(x)}; }, a, u);
  expect("exp on a grid", a[0], 7.38905609893065);
  expect("sin on a grid", a[points], 0.9092974268256817);
  expect("log on a grid", a[2 * points], 0.6931471805599453);
}

void hard_inputs() {
  using adomian::polynomial;
  std::array const from_zero{zero + 0, 2.0, 3.0};
  std::array const negative{zero - 1, 1.0, 0.0};
  expect("a power at zero", polynomial<2>([](auto u) { return pow(u, 2.0) + pow(u, 2.5) + u; }, from_zero), 7);
  expect("a tie", polynomial<2>([](auto u) { return abs(-u); }, from_zero), 3);
  expect("a branch not taken", polynomial<1>([](auto u) { return where(u > 0, sqrt(u), 3 * u); }, negative), 3);
  expect("no derivative", !is_finite(polynomial<1>([](auto u) { return sqrt(u); }, from_zero)));
  expect("no value", !is_finite(polynomial<1>([](auto u) { return log(u); }, negative)));
  std::array const far_out{zero - 3, 1.0};
  expect("no inner value", !is_finite(polynomial<0>([](auto u) { return exp(log(u)); }, far_out)));
  expect("no slope without a value", !is_finite(polynomial<1>([](auto u) { return acosh(u); }, far_out)));
  expect("no branch", !is_finite(polynomial<0>([](auto u) { return where(log(u) > 0, 1, 2); }, negative)));
  double const slope = 3 + zero;
  auto const from_data = [&](auto u) { return where(u > 0, sqrt(u), slope * u * u * u); };
  expect("a branch not taken, interpreted",
         polynomial<8>(from_data, std::array{zero - 1, 0., 0., 0., 1., 0., 0., 0., 0.}), -9);
  std::vector<double> const u(16, zero - 1);
  std::vector<double> a(16);
  adomian::grid_polynomials<0>([](auto x) { return where(sqrt(x) < 1, 1, 2); }, a, u);
  expect("no branch on a grid", !is_finite(a[0]));
  expect("no larger one", !is_finite(polynomial<0>([](auto u) { return max(log(u), 1); }, negative)));
}

// q x, where q must be a constant.
struct multiple_rule {
  static constexpr double value(double q, double x) { return q * x; }
  static constexpr void taylor(double q, double x, std::span<double> c) {
    for (std::size_t m = 0; m < c.size(); ++m) c[m] = m == 0 ? q * x : m == 1 ? q : 0;
  }
};

void constants_that_could_merge() {
  using adomian::polynomial;
  std::array const from_zero{zero + 0, 2.0, 3.0};
  expect("a length at zero", polynomial<1>([](auto u) { return hypot(u, u); }, from_zero), 2.8284271247461903);
  expect("a power of a multiple", polynomial<1>([](auto u) { return pow(3 * u, 2.5) + u; }, from_zero), 2);
  auto const multiple = [](auto q, auto x) { return adomian::function<multiple_rule>{}(q, x); };
  auto const a = adomian::polynomials(multiple, std::array{zero + 5, zero + 0, zero + 1}, from_zero);
  expect("an argument that is constant so far", a[1], 10);
  expect("an argument that must not vary", !is_finite(a[2]));
}

#if !defined(POLYNOMIALS_ONLY)
void integrators() {
  using adomian::status;
  double const rate = 1 + zero;
  auto const pendulum = [&](auto /*t*/, auto const& y) { return std::array{y[1], -rate * sin(y[0])}; };
  auto const swing = adomian::integrate(pendulum, std::array{1.0, 0.0}, 0.0, 100 * 6.6999756643704527);  // 4 K(sin ½)
  expect("default options", swing.status == status::ok);
  expect("a hundred periods", swing.y[0], 1, 1e-13);
  auto const wave = [&](auto t, auto /*y*/) { return rate * cos(t); };
  expect("late times", adomian::integrate(wave, 0.0, 1e9, 1e9 + 100).y, -0.4994296214434587, 1e-12);
  expect("a pole", adomian::integrate([&](auto, auto y) { return rate * y * y; }, 1.0, 0, 2).status == status::blow_up);
}
#endif

}  // namespace

// g++ is apt to warn of the long sums that so short a series never takes.
using line = adomian::series<double, 1>;
line quotient(line const& a, line const& b) { return a / b; }

int main() {
  vector_functions();
  hard_inputs();
  constants_that_could_merge();
  expect("a quotient of series", quotient(line(1), line::variable(2 + zero))[1], -0.25);
#if !defined(POLYNOMIALS_ONLY)
  integrators();
#endif
  return failures;
}
