#include <gtest/gtest.h>

#include <adomian/symbolic.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <random>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

namespace {

using namespace adomian::symbols;
using adomian::formula;
using adomian::operator_t;
using adomian::rational;
using adomian::symbolic;
using adomian::to_latex;
using adomian::to_string;

constexpr auto a = formula::parameter("a");
constexpr auto b = formula::parameter("b");
constexpr auto m = formula::parameter("m");

constexpr auto power = symbolic<2>([](auto x) { return pow(x, m); });
constexpr auto saturation = symbolic<2>([](auto x) { return a * x / (b + x); });

static_assert(power == m * pow(u<0>, m - 1) * u<2> + m * (m - 1) * pow(u<0>, m - 2) * u<1> * u<1> / 2);
static_assert(saturation == a * b * ((b + u<0>)*u<2> - u<1> * u<1>) / pow(b + u<0>, 3));
static_assert(power.with({{"m", 3}}) == 3 * u<0> * u<0> * u<2> + 3 * u<0> * u<1> * u<1>);
static_assert(saturation.with({{"a", 4}, {"b", 1}})(std::array{1.0, 2.0, 3.0}) == 1);

// The message of the std::invalid_argument that f throws.
std::string refusal(auto const& f) {
  try {
    std::ignore = f();
  } catch (std::invalid_argument const& error) {
    return error.what();
  }
  return "";
}

TEST(NamedParameters, StandWhereverAConstantDoes) {
  auto const k = formula::parameter(std::string("k") + "1");
  EXPECT_EQ(symbolic<1>([=](auto x) { return exp(-k * x); }), -k * u<1> * exp(-k * u<0>));
  EXPECT_EQ(symbolic<1>([](auto x) { return pow(a, x) + sin(a) * x; }), (log(a) * pow(a, u<0>) + sin(a)) * u<1>);
  EXPECT_EQ(symbolic<1>([](auto x) { return dx(a * x * x + b); }), 2 * a * dx(u<0> * u<1>));
  EXPECT_EQ(operator_t(a * N<0>) / a, symbolic<1>());
  EXPECT_EQ(operator_t(power) / 3, symbolic<3>([](auto x) { return pow(x, m); }));

  auto const system = symbolic<1, 2>([](auto x, auto y) { return std::tuple{a * x * y, b, pow(y, m + 1)}; });
  EXPECT_EQ(system[0], a * (u<0> * v<1> + u<1> * v<0>));
  EXPECT_EQ(system[1], 0);
  EXPECT_EQ(system[2], (m + 1) * pow(v<0>, m) * v<1>);
  EXPECT_EQ(system[0].with({{"a", 2}, {"b", 0}, {"m", 0}})(std::array{1.0, 2.0}, std::array{3.0, 4.0}), 20);
}

TEST(NamedParameters, TakeBranches) {
  formula const slope = symbolic<1>([](auto x) {
    return where(x > a && b > 0, x * x, a) + where(a < b, 10 * x, b) + 100 * fmin(a, x) + 1000 * max(x, b);
  });
  EXPECT_EQ(slope.with({{"a", 1}, {"b", 2}})(std::array{3.0, 1.0}), 1016);
  EXPECT_EQ(slope.with({{"a", 4}, {"b", 5}})(std::array{3.0, 1.0}), 110);
  EXPECT_EQ(slope.with({{"a", 1}, {"b", -2}})(std::array{3.0, 1.0}), 1000);
  EXPECT_EQ(slope.with({{"a", 3}, {"b", 1}})(std::array{3.0, -1.0}), -1100);  // at the tie, falling
}

TEST(NamedParameters, ADecimalTiesWithTheSameDecimal) {
  formula const slope = symbolic<1>([](auto x) { return where(x > a, 2 * x, x); });
  formula const root = symbolic<0>([](auto x) { return sqrt(x - a); });
  for (double const edge : {0.1, 0.3, 0.7, -2.35}) {  // some are rounded up, and some down
    EXPECT_EQ(slope.with({{"a", edge}})(std::array{edge, 1.0}), 2) << edge;
    EXPECT_EQ(slope.with({{"a", edge}})(std::array{edge, -1.0}), -1) << edge;
    EXPECT_EQ(root.with({{"a", edge}})(std::array{edge}), 0) << edge;
  }
}

TEST(NamedParameters, AgreeWithTheNumericMethods) {
  auto const f = [](auto x, auto const& p) { return p[0] * pow(x, p[1]) / (p[0] + x); };
  auto const named = symbolic<3>(adomian::with_parameters(f, {a, m}));
  std::array const components{0.7, -0.3, 0.4, 0.1};
  for (double const exponent : {3.0, -0.123457, 4.0 / 3, std::sqrt(2.0)}) {
    auto const numeric = adomian::with_parameters(f, {0.3, exponent});
    double const found = named.with({{"a", 0.3}, {"m", exponent}})(components);
    EXPECT_NEAR(found, adomian::polynomial<3>(adomian::method::recurrence, numeric, components), 1e-14);
    EXPECT_NEAR(found, adomian::polynomial<3>(adomian::method::partition, numeric, components), 1e-14);
  }
  EXPECT_EQ(power.with({{"m", 2.0}})(std::array{0.0, 3.0, 1.0}), 9);
}

TEST(NamedParameters, AreReplacedAllAtOnce) {
  EXPECT_EQ((a - b * u<0>).with({{"a", b}, {"b", a}}), b - a * u<0>);
  EXPECT_EQ(a.with({{"a", m + 1}}).with({{"m", rational(1, 2)}}), 1.5);
  EXPECT_EQ(to_string(saturation.with({{"b", a}})), "a^2*u2/(a + u0)^2 - a^2*u1^2/(a + u0)^3");
}

TEST(NamedParameters, CompareByTheLawsOfPowers) {
  formula const x = u<0>;
  EXPECT_EQ(pow(x, a) * pow(x, b) / sqrt(x), pow(x, a + b - 0.5));
  EXPECT_EQ(1 / pow(pow(1 + x, m), 2), pow(1 + x, -2 * m));
  EXPECT_EQ(pow(x, 4.0 / 3), x * pow(x, rational(1, 3)));
  EXPECT_NE(a, formula::parameter("A"));
  EXPECT_NE(formula::parameter("a_rather_long_name_1"), formula::parameter("a_rather_long_name_2"));
  EXPECT_NE(pow(x * x, m), pow(x, 2 * m));
  EXPECT_NE(sqrt(pow(x, 2 * m)), pow(x, m));
  EXPECT_NE(pow(a * x, m), pow(a, m) * pow(x, m));
  EXPECT_NE(pow(x, std::nextafter(4.0 / 3, 2.0)), pow(x, 4.0 / 3));
  EXPECT_NE(conj(a * x), a * conj(x));
  EXPECT_NE(real(a * x), a * real(x));
  EXPECT_NE(dx(integrate(a) * x), integrate(a) * dx(x));
}

// Negative bases and even exponents are where the false laws of powers fail.
TEST(NamedParameters, ThatCompareEqualHaveEqualValues) {
  std::mt19937 random(1);
  std::vector<formula> const bases{u<0>, u<0> * u<0>, -u<0>, a, a * u<0>, a + u<0>, pow(u<0>, m)};
  std::vector<formula> const exponents{m, 2 * m, -m, m / 2, m + 1, m - 1, b, m + b, 2, -1, 0.5};
  auto const any = [&](auto const& all) { return all[random() % all.size()]; };
  std::vector<formula> all;
  for (formula const& base : bases) {
    for (formula const& exponent : exponents) {
      all.push_back(pow(base, exponent));
      formula const other = any(exponents);
      all.push_back(pow(all.back(), other));
      all.push_back(pow(base, exponent) * pow(base, other));
    }
  }
  std::vector<double> values;
  values.reserve(all.size());
  for (formula const& each : all) {
    values.push_back((each + 0 * a * b * m).with({{"a", -1.25}, {"b", 3}, {"m", 2}})(std::array{-1.5}));
  }
  int equal = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (std::isnan(values[i] - values[j]) || all[i] != all[j]) continue;
      ++equal;
      EXPECT_NEAR(values[i], values[j], 1e-13 * std::abs(values[i])) << i << ' ' << j;
    }
  }
  EXPECT_GT(equal, 30);
}

TEST(NamedParameters, PrintAsPapersDo) {
  EXPECT_EQ(to_string(power), "m*u0^(m - 1)*u2 + m*(m - 1)*u0^(m - 2)*u1^2/2");
  EXPECT_EQ(to_latex(power), R"(m u_{0}^{m - 1} u_{2} + \frac{1}{2} m (m - 1) u_{0}^{m - 2} u_{1}^{2})");
  EXPECT_EQ(to_string(saturation), "a*b*u2/(b + u0)^2 - a*b*u1^2/(b + u0)^3");
  EXPECT_EQ(to_string(operator_t(pow(1 + a * u<0>, m + 1))), "a*(m + 1)*u1*(1 + a*u0)^m");
  EXPECT_EQ(to_string(operator_t(pow(u<0>, m) / (pow(a, m) + pow(u<0>, m)))), "m*a^m*u0^(m - 1)*u1/(a^m + u0^m)^2");
  EXPECT_EQ(to_string(u<0> - a * u<0> - (a + b) * u<1>), "(1 - a)*u0 - (a + b)*u1");
  EXPECT_EQ(to_string(operator_t(pow(u<0>, 4.0 / 3))), "4*u0^(1/3)*u1/3");
  EXPECT_EQ(to_latex(pow(u<0>, -2.0F / 3)), R"(\frac{1}{u_{0}^{2/3}})");

  std::string falling = "m";
  for (int k = 1; k < 20; ++k) falling.append("*(m - ").append(std::to_string(k)).append(")");
  EXPECT_TRUE(to_string(symbolic<20>([](auto x) {
                return pow(x, m);
              })).ends_with(falling + "*u0^(m - 20)*u1^20/2432902008176640000"));
}

TEST(NamedParameters, HaveNamesInLatex) {
  auto const latex = [](char const* name) { return to_latex(formula::parameter(name)); };
  EXPECT_EQ(latex("lambda"), R"(\lambda)");
  EXPECT_EQ(latex("k12"), "k_{12}");
  EXPECT_EQ(latex("K_m"), "K_{m}");
  EXPECT_EQ(latex("Omega_1_beta"), R"(\Omega_{1,\beta})");
  EXPECT_EQ(latex("v_max"), R"(v_{\mathrm{max}})");
  EXPECT_EQ(latex("Re"), R"(\mathit{Re})");
  EXPECT_EQ(to_latex(exp(formula::parameter("e") * u<0>)), R"(\exp(e u_{0}))");
}

TEST(NamedParameters, RefuseBadNames) {
  for (char const* name : {"", "2a", "a b", "a-b", "_a", "a_", "a__b", "α", "\\alpha", "u", "u0", "v_1", "u4_1", "N2",
                           "sin", "dx", "pi", "I", "a_name_of_thirty_one_characters"}) {
    EXPECT_TRUE(refusal([&] { return formula::parameter(name); }).ends_with(std::string(name) + '"')) << name;
  }
  constexpr adomian::linear_operator same_name("a", [](auto const& x) { return x; });
  EXPECT_NE(refusal([&] { return to_string(a * same_name(u<0>)); }), "");
}

TEST(NamedParameters, RefuseBadValues) {
  std::array const components{1.0, 2.0, 3.0};
  EXPECT_TRUE(refusal([&] { return saturation.with({{"a", 1}})(components); }).ends_with("\"b\""));
  EXPECT_TRUE(refusal([] { return saturation.with({{"a", 1}, {"c", 1}}); }).ends_with("not have: \"c\""));
  EXPECT_TRUE(refusal([] { return a.with({{"a", 1}, {"a", 2}}); }).ends_with("twice: \"a\""));
  EXPECT_NE(refusal([] { return power.with({{"m", u<0>}}); }), "");
  EXPECT_NE(refusal([] { return to_string(symbolic<1>([](auto x) { return x * u<1>; })); }), "");
  EXPECT_THROW(std::ignore = power.with({{"m", std::nan("")}}), std::domain_error);
}

}  // namespace
