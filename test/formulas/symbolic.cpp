#include <gtest/gtest.h>

#include <adomian/symbolic.hpp>
#include <array>
#include <cmath>
#include <complex>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace {

using namespace adomian::symbols;
using adomian::formula;
using adomian::rational;
using adomian::symbolic;
using adomian::to_latex;
using adomian::to_string;

struct lambert_rule {
  static constexpr char const* name = "lambert_w";
  static double value(double x) {
    double y = std::log1p(x);
    for (int i = 0; i < 20; ++i) y -= (y - x * std::exp(-y)) / (y + 1);
    return y;
  }
  static constexpr auto derivative(auto x, auto y) { return y / (x * (1 + y)); }
};

template <int Slope>
struct unnamed_rule {
  static constexpr auto value(auto x) { return Slope * x; }
  static constexpr auto derivative(auto x) { return decltype(x)(Slope); }
};

constexpr adomian::function<lambert_rule> lambert;
constexpr adomian::linear_operator stencil("D", [](auto const& field) { return field.second_difference(); });
constexpr auto exp_sin = [](auto x) { return exp(sin(x)); };

// Equality ignores order and grouping.
static_assert((u<0> + u<1>)*(u<0> - u<1>) == pow(u<0>, 2) - u<1> * u<1>);
static_assert(sin(u<0> + 2 * u<1>) == sin(u<1> + u<0> + u<1>));
static_assert(0.5 * u<0> + 0.1F * u<0> == rational(3, 5) * u<0>);
static_assert(u<1> - u<1> == 0 && 0 == formula{} && 1 != u<0>);
static_assert(1 / (1 - u<0>)+1 / (1 + u<0>) == 2 / (1 - u<0> * u<0>));
static_assert(pow(1 + u<0>, 1.5) == (1 + u<0>)*sqrt(1 + u<0>));
static_assert(conj(conj(u<0>) * u<1> / (1 + u<2>)) == u<0> * conj(u<1>) / (1 + conj(u<2>)));
static_assert(pow(u<0>, v<0> - 1) * u<0> == pow(u<0>, v<0>));
static_assert(dx(2 * u<0> - v<1> + 7) == 2 * dx(u<0>) - dx(v<1>));

// What differs stays different.
static_assert(u<1> != u<2> && u<1> != v<1> && N<1> != N<2> && N<1> != N<1, 0>);
static_assert(sin(2 * u<0>) != sin(3 * u<0>) && dx(u<0>) != dy(u<0>) && atan2(u<0>, v<0>) != atan2(v<0>, u<0>));
static_assert(sqrt(u<0> * u<0>) != u<0> && sqrt(u<0> * v<0>) != sqrt(u<0>) * sqrt(v<0>) && stencil(formula(1)) != 0);
static_assert(0.3333333333333333 * u<0> != u<0> / 3 && 1e-300 * u<0> != 0 && 1e-300 * u<0> != 2e-300 * u<0>);
static_assert(adomian::function<unnamed_rule<2>>{}(u<0>) != adomian::function<unnamed_rule<3>>{}(u<0>));

static_assert(stencil(u<0>) != adomian::linear_operator("D", [](auto const& field) { return -field; })(u<0>));

// Identities that equality does not see.
static_assert(pow(sin(u<0>), 2) + pow(cos(u<0>), 2) != 1 && exp(u<0>) * exp(u<1>) != exp(u<0> + u<1>));
static_assert(conj(exp(u<0>)) != exp(conj(u<0>)) && dx(u<0> * u<0>) != 2 * u<0> * dx(u<0>));

// Formulas are values.
constexpr auto a2 = symbolic<2>(exp_sin);
constexpr formula written = (u<2> * cos(u<0>) + u<1> * u<1> * (pow(cos(u<0>), 2) - sin(u<0>)) / 2) * exp(sin(u<0>));
static_assert(a2 == written && written == a2 && -a2 != written && (a2 + 1) * a2 / a2 - written == 1);
static_assert(symbolic<1>(lambert) == u<1> * lambert(u<0>) / (u<0> + u<0> * lambert(u<0>)));
static_assert(symbolic<2, 2>() == u<2> * N<1, 0> + v<2> * N<0, 1> + u<1> * v<1> * N<1, 1> +
                                      (u<1> * u<1> * N<2, 0> + v<1> * v<1> * N<0, 2>) / 2);

constexpr auto outputs = symbolic<1, 2>([](auto x, auto y) { return std::tuple{x * y, 3, y}; });
static_assert(outputs[0] == u<0> * v<1> + u<1> * v<0> && outputs[1] == 0 && outputs[2] == v<1>);
static_assert(outputs[0](std::array{2, 3}, std::array{5, 7}) == 29);

constexpr auto pendulum = [](auto x, auto const& p) { return p[0] / p[1] * sin(x); };
static_assert(symbolic<1>(adomian::with_parameters(pendulum, std::array{9.8, 2.0})) == 4.9 * u<1> * cos(u<0>));

static_assert(symbolic<2>()(std::array{0.0, 3.0, 4.0}, std::array{9.0, 5.0, 7.0}) == 7 * 3 + 25 * 4 / 2.0);
static_assert((u<1> * v<0> / 4)(std::array{0.0, 3.0}, std::array{2.0, 0.0}) == 1.5);

TEST(Formulas, PrintAsAMathematicianWrites) {
  EXPECT_EQ(to_string(symbolic<3>()), "u3*N1(u0) + u1*u2*N2(u0) + u1^3*N3(u0)/6");
  EXPECT_EQ(to_string(symbolic<2>([](auto x) { return exp(x); })), "(u2 + u1^2/2)*exp(u0)");
  EXPECT_EQ(to_string(symbolic<2>([](auto x) { return log(x); })), "u2/u0 - u1^2/(2*u0^2)");
  EXPECT_EQ(to_string(symbolic<1>([](auto x) { return -erf(x); })), "-2*u1*exp(-u0^2)/sqrt(pi)");
  EXPECT_EQ(to_string(symbolic<1>([](auto x) { return asinh(x); })), "u1/sqrt(1 + u0^2)");
  EXPECT_EQ(to_string(symbolic<1>([](auto x) { return x * stencil(x); })), "u0*D(u1) + u1*D(u0)");
  EXPECT_EQ(to_string(symbolic<1>([](auto x) { return 1 * x + 0 * x * x + 5; })), "u1");
  EXPECT_EQ(to_string(u<0> / pow(1 + u<0>, 2)), "u0/(1 + u0)^2");
  EXPECT_EQ(to_string(-u<0> + 1), "1 - u0");
  EXPECT_EQ(to_string(u<0> - u<0>), "0");
  EXPECT_EQ(to_string(formula(-1)), "-1");
  EXPECT_EQ(to_string(w<1> * formula::component(3, 2)), "w1*u4_2");
  EXPECT_EQ(to_string(conj(std::complex(1.0, 2.0) * u<0>)), "conjugate(u0) - 2*I*conjugate(u0)");
  EXPECT_EQ((std::ostringstream() << symbolic<1>() << ", " << u<12>).str(), "u1*N1(u0), u12");
}

TEST(Formulas, PrintConstantsAsTyped) {
  EXPECT_EQ(to_string(0.5 * u<0> + u<1> / 2), "0.5*u0 + u1/2");
  EXPECT_EQ(to_string(0.1F * u<0> + 0.1L * u<1>), "0.1*u0 + 0.1*u1");
  EXPECT_EQ(to_string(symbolic<1>([c = 0.1](auto x) { return c * x * x * x; })), "0.3*u0^2*u1");
  EXPECT_EQ(to_string(0.5 * u<0> * 2.0), "u0");
  EXPECT_EQ(to_string(9.8 * u<0> / 6), "4.9*u0/3");
  EXPECT_EQ(to_string(pow(u<0>, 1.5)), "u0^1.5");
  EXPECT_EQ(to_string(-6.674e-11 * u<0> + 3.14159265F * u<1>), "3.1415927*u1 - 6.674e-11*u0");
  EXPECT_EQ(to_string(pow(0.123 * u<0>, 9)), "0.123^9*u0^9");
}

TEST(Formulas, PrintLatex) {
  EXPECT_EQ(to_latex(symbolic<2>()), R"(u_{2} N'(u_{0}) + \frac{1}{2} u_{1}^{2} N''(u_{0}))");
  EXPECT_EQ(to_latex(conj(u<0>) * dx(v<1>) / u<2>), R"(\frac{\overline{u_{0}} \, \partial_{x} v_{1}}{u_{2}})");
  EXPECT_EQ(to_latex(2 * formula(1.5e-30) * lambert(u<0>)),
            R"(2 \cdot 1.5 \cdot 10^{-30} \mathop{\mathrm{lambert\_w}}\nolimits(u_{0}))");
  EXPECT_EQ(to_latex(symbolic<1>([](auto x) { return atan(x); })), R"(\frac{u_{1}}{1 + u_{0}^{2}})");
  EXPECT_EQ(to_latex(pow(integrate(u<0>), 2)), R"((\int(u_{0}))^{2})");
  EXPECT_EQ(to_latex(pow(dx(u<0> * v<0>), 2)), R"((\partial_{x}(u_{0} v_{0}))^{2})");
  EXPECT_EQ(to_latex(u<0> * dx(dx(u<1>))), R"(u_{0} \, \partial_{x} \partial_{x} u_{1})");
  EXPECT_EQ(to_latex(pow(sin(u<0> / 2), 2)), R"(\sin^{2}\left(\frac{1}{2} u_{0}\right))");
}

TEST(Formulas, EvaluateRightAtTiesAndZeroBases) {
  std::array const tie{0.0, -1.0, 2.0};
  auto const kink = symbolic<2>([](auto x) { return abs(x); });
  EXPECT_EQ(kink(tie), -2);
  EXPECT_EQ(formula(kink)(tie), -2);
  EXPECT_EQ(adomian::operator_t(max(u<0>, 0))(tie), 0);
  EXPECT_EQ(adomian::operator_t(min(u<0>, 0))(tie), -1);
  auto const square = symbolic<2>([](auto x) { return pow(x, 2.0); });
  EXPECT_EQ(square(std::vector{0.0, 1.0, 0.0}), 1);
  EXPECT_EQ(formula(square)(std::vector{0.0, 1.0, 0.0}), 1);
  EXPECT_FALSE(std::isfinite(adomian::operator_t(sqrt(u<0>))(tie)));
  EXPECT_EQ(pow(u<0> - 1, 20)(std::array{1 + 0x1p-10}), 0x1p-200);
}

TEST(Formulas, EvaluateFunctionsOfTheUser) {
  // At e, W = 1 and W' = 1 / (2 e).
  double const e = std::exp(1.0);
  EXPECT_NEAR(adomian::operator_t(lambert(u<0>))(std::array{e, 3.0}), 1.5 / e, 1e-15);
  EXPECT_NEAR(symbolic<1>(lambert)(std::array{e, 3.0}), 1.5 / e, 1e-15);
}

TEST(Formulas, ReuseOfAValueDoesNotDoubleThem) {
  formula chain = u<0>;
  for (int i = 0; i < 40; ++i) chain = (chain + chain) / 2;
  EXPECT_EQ(chain, u<0>);
}

TEST(Formulas, RefuseWhatTheyCannotDo) {
  std::array const two{1.0, 2.0};
  EXPECT_THROW(std::ignore = to_string(symbolic<21>([](auto x) { return exp(x); })), std::overflow_error);
  EXPECT_THROW(std::ignore = to_string(pow(1 + u<0>, 1'000'000'000)), std::overflow_error);
  EXPECT_THROW(std::ignore = pow(0.123 * u<0>, 9) == 0, std::overflow_error);
  EXPECT_THROW(std::ignore = to_string(1 / (u<0> - u<0>)), std::domain_error);
  EXPECT_THROW(std::ignore = u<0> * std::numeric_limits<double>::infinity(), std::domain_error);
  EXPECT_THROW(std::ignore = u<2>(two), std::out_of_range);
  EXPECT_THROW(std::ignore = v<0>(two), std::out_of_range);
  EXPECT_THROW(std::ignore = N<0>(two), std::invalid_argument);
  EXPECT_THROW(std::ignore = dx(u<0>)(two), std::invalid_argument);
  formula deep = u<0>;
  for (int i = 0; i < 600; ++i) deep = sin(deep);
  EXPECT_THROW(std::ignore = to_string(deep), std::length_error);
  EXPECT_THROW(std::ignore = deep(two), std::length_error);
  formula doubling = u<0>;
  for (int i = 0; i < 40; ++i) doubling = sin(doubling) + cos(doubling);
  EXPECT_THROW(std::ignore = to_latex(doubling), std::length_error);
}

}  // namespace
