#include <adomian/combinatorics/rational.hpp>
#include <adomian/series.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <iomanip>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

namespace {

using adomian::polynomials;
using adomian::rational;
using adomian::series;

using exact = series<rational, 5>;
constexpr exact q = exact::variable();

static_assert(adomian::number<exact>);
static_assert(1 / (1 - q) == exact(1, 1, 1, 1, 1, 1));
static_assert(pow(1 + q, 4) == exact(1, 4, 6, 4, 1));
static_assert(q / (1 - q - q * q) == exact(0, 1, 1, 2, 3, 5));
static_assert(adomian::integrate(3 * q * q) == exact(0, 0, 0, 1));
static_assert(differentiate(q * q * q) == exact(0, 0, 3));
static_assert((1 + q * q)(rational(1, 2)) == rational(5, 4));
static_assert((q * q)(1 + q) == exact(1, 2, 1));
static_assert(abs(q * q - q) == q - q * q && max(-q, 0) == exact());
static_assert(exp(series<double, 2>::variable()) == series<double, 2>(1, 1, 0.5));

// A derivative takes a coefficient from a truncated series and none from a polynomial, and t or ∫ gives it back.
constexpr exact geometric = 1 / (1 - q);
static_assert(geometric.known() == 6 && dx(geometric).known() == 5 && (dx(dx(geometric)) + q).known() == 4);
static_assert(dx(dx(pow(1 + q, 5))).known() == 6 && dx(pow(1 + q, 6)).known() == 5 && dx(abs(q - 1) / 2).known() == 6);
static_assert((q * dx(geometric)).known() == 6 && adomian::integrate(dx(geometric)).known() == 6);
static_assert((1 / dx(geometric)).known() == 5 && (exact() * dx(geometric)).known() == 6);
static_assert(dx(q * q * q * (q * q * q)).known() == 5 && dx(geometric(q)).known() == 5);

// Coefficients that were written in are a polynomial only if they visibly end.
static_assert(dx(exact(std::array<rational, 6>{1, 0, 1, 0, 1, 0})).known() == 5);
static_assert(dx(exact(std::array<rational, 6>{1, 0, 1, 0, 0, 0})).known() == 6);

template <std::size_t Order>
void expect_near(series<double, Order> const& found, series<double, Order> const& wanted) {
  for (std::size_t k = 0; k <= Order; ++k) EXPECT_NEAR(found[k], wanted[k], 2e-15) << k;
}

TEST(series, functions) {
  using S = series<double, 4>;
  S const t = S::variable();
  expect_near(sin(t), S(0, 1, 0, -1.0 / 6));
  expect_near(log(S::variable(1)), S(0, 1, -0.5, 1.0 / 3, -0.25));
  expect_near(pow(1 + t, 1.5), S(1, 1.5, 0.375, -0.0625, 0.0234375));
  expect_near(pow(t, 2.0), S(0, 0, 1));
  expect_near(pow(std::exp(1.0), t), S(1, 1, 0.5, 1.0 / 6, 1.0 / 24));
  expect_near(atan2(t, 1), S(0, 1, 0, -1.0 / 3));
  expect_near(hypot(t, S(1)), S(1, 0, 0.5, 0, -0.125));
  EXPECT_EQ((1 + t * t)(std::complex(0.0, 2.0)), -3.0);
}

// sinh and cosh as a user would add them, each the derivative of the other.
template <int Sign>
struct hyperbolic final {
  static double value(double x) { return (std::exp(x) + Sign * std::exp(-x)) / 2; }
  static constexpr auto derivative(auto x) { return adomian::function<hyperbolic<-Sign>>{}(x); }
};

TEST(series, functions_that_need_each_other) {
  using S = series<double, 4>;
  expect_near(adomian::function<hyperbolic<1>>{}(S::variable()), S(1, 0, 0.5, 0, 1.0 / 24));
}

TEST(series, assignments_may_alias) {
  exact s = 3 + q;
  s *= s;
  EXPECT_EQ(s, exact(9, 6, 1));
  s -= s[0];
  s /= s[1];
  EXPECT_EQ(s, exact(0, 1, rational(1, 6)));
}

// u = t + ∫ u², whose solution is tan t.
TEST(series, as_components_of_textbook_decomposition) {
  auto g = adomian::stream<exact, 2>([](auto u) { return integrate(u * u); });
  exact const u1 = g.push(q);
  EXPECT_EQ(u1, q * q * q / 3);
  EXPECT_EQ(g.push(u1), 2 * pow(q, 5) / 15);
}

TEST(series, as_components_of_functions) {
  using S = series<double, 4>;
  S const t = S::variable();
  auto const f = [t](auto u) { return std::array{t * exp(u), abs(-u), pow(1 + u, -2), pow(1 + u, 1.5), log1p(u)}; };
  auto const a = polynomials(f, std::vector{t, S(1), S()});
  expect_near(a[0][2], S(0, 0.5, 0.5, 0.25, 1.0 / 12));
  expect_near(a[1][1], S(1));
  expect_near(a[2][1], S(-2, 6, -12, 20, -30));
  expect_near(a[3][1], 1.5 * S(1, 0.5, -0.125, 0.0625, -0.0390625));
  expect_near(a[4][1], S(1, -1, 1, -1, 1));
}

TEST(series, nested_axes_count_from_the_inside) {
  using field = series<exact, 3>;
  field const x = q;
  field const t = field::variable();
  field const f = x * x * t;
  EXPECT_EQ(dx(f), 2 * x * t);
  EXPECT_EQ(dy(f), x * x);
  EXPECT_EQ(differentiate(f), x * x);
  EXPECT_EQ(integrate(f), f * t / 2);
  EXPECT_EQ(adomian::integrate<0>(f), f * q / 3);
  EXPECT_EQ(f(2)(3), 18);

  // Burgers' equation from u = x has the solution x / (1 + t).
  auto g = adomian::stream<field, 2>([](auto u) { return -integrate(u * dx(u)); });
  field sum = x;
  for (field u = x; !g.full();) sum += u = g.push(u);
  EXPECT_EQ(sum, x / (1 + t));
}

TEST(series, functions_of_nested_series) {
  using inner = series<double, 4>;
  using field = series<inner, 2>;
  field const f = exp(field::variable() * inner::variable(1));
  expect_near(f[2], inner(0.5, 1, 0.5));
  expect_near(sqrt(field::variable(inner::variable(1)))[1], inner(0.5, -0.25, 0.1875, -0.15625, 0.13671875));
}

std::string text(auto const&... each) {
  std::ostringstream out;
  (out << ... << each);
  return out.str();
}

TEST(series, print_their_terms) {
  exact const s(-1, 1, 0, rational(-1, 3), 7, rational(2, 15));
  EXPECT_EQ(text(s), "-1 + x - x^3/3 + 7*x^4 + 2*x^5/15 + O(x^6)");
  EXPECT_EQ(to_latex(s), R"(-1 + x - \frac{1}{3} x^{3} + 7 x^{4} + \frac{2}{15} x^{5} + O(x^{6}))");
  EXPECT_EQ(text(exact()), "O(x^6)");
  EXPECT_EQ(text(-q), "-x + O(x^6)");
  EXPECT_EQ(text(series<int, 1>(std::numeric_limits<int>::min(), -1)), "-2147483648 - x + O(x^2)");

  series<std::complex<double>, 4> const z(std::complex(1.0, -2.0), std::complex(0.0, -1.0), std::complex(-0.5, 1.0), 0,
                                          -3);
  EXPECT_EQ(text(z), "1 - 2*I - I*x + (-0.5 + I)*x^2 - 3*x^4 + O(x^5)");
  EXPECT_EQ(to_latex(z), R"(1 - 2 i - i x + \left(-0.5 + i\right) x^{2} - 3 x^{4} + O(x^{5}))");
}

TEST(series, print_only_what_they_know) {
  EXPECT_EQ(text(dx(dx(geometric))), "2 + 6*x + 12*x^2 + 20*x^3 + O(x^4)");
  auto const short_one = 1 / (1 - series<rational, 1>::variable());
  EXPECT_EQ(text(dx(short_one), ", ", dx(dx(short_one))), "1 + O(x), O(1)");
}

TEST(series, print_with_the_precision_asked_for) {
  series<double, 3> const s(1.0 / 3, -0.0, -2.5e-10, 1e20);
  EXPECT_EQ(text(s), "0.333333 - 2.5e-10*x^2 + 1e+20*x^3 + O(x^4)");
  EXPECT_EQ(text(std::setprecision(1), std::scientific, s), "3.3e-01 - 2.5e-10*x^2 + 1.0e+20*x^3 + O(x^4)");
  EXPECT_EQ(text(std::setprecision(2), std::fixed, std::showpos, std::setw(24), series<float, 1>(1, -2)),
            "  1.00 - 2.00*x + O(x^2)");
  EXPECT_EQ(to_latex(s, "t", 3), R"(0.333 - 2.5 \cdot 10^{-10} t^{2} + 10^{20} t^{3} + O(t^{4}))");

  using limits = std::numeric_limits<double>;
  series<double, 1> const broken(-limits::infinity(), -limits::quiet_NaN());
  EXPECT_EQ(text(broken), "-oo + nan*x + O(x^2)");
  EXPECT_EQ(to_latex(broken), R"(-\infty + \mathrm{NaN} x + O(x^{2}))");
}

TEST(series, print_nested_with_named_variables) {
  using inner = series<rational, 2>;
  inner const x = inner::variable();
  series<inner, 3> const s(1 + x, -x * x / 2, 0, 1 / (1 + x));
  EXPECT_EQ(text(s), "1 + x - x^2*y/2 + (1 - x + x^2 + O(x^3))*y^3 + O(y^4)");
  EXPECT_EQ(
      to_latex(s, {"xi", "t1"}),
      R"(1 + \xi - \frac{1}{2} \xi^{2} t_{1} + \left(1 - \xi + \xi^{2} + O(\xi^{3})\right) t_{1}^{3} + O(t_{1}^{4}))");
  EXPECT_EQ(to_latex(x * x, "(x - 1)"), "(x - 1)^{2} + O((x - 1)^{3})");
  EXPECT_THROW(std::ignore = to_latex(s, "t"), std::invalid_argument);
  EXPECT_THROW(std::ignore = to_latex(x, ""), std::invalid_argument);
  EXPECT_THROW(std::ignore = to_latex(x, "t", 0), std::invalid_argument);
}

}  // namespace
