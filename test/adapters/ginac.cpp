#include <gtest/gtest.h>

#include <adomian/adapters/ginac.hpp>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using namespace adomian::ginac;
using adomian::to_latex;
using adomian::to_string;
using GiNaC::ex;
using GiNaC::I;
using GiNaC::numeric;

GiNaC::realsymbol const a("a");
GiNaC::realsymbol const b("b");
GiNaC::realsymbol const m("m");
GiNaC::possymbol const alpha("alpha");

std::complex<double> value(ex const& e) {
  ex const number = e.subs(GiNaC::lst{x == 0.375, y == 0.625, t == 0.75, a == 1.25, b == 0.5}).evalf();
  if (!GiNaC::is_a<numeric>(number)) throw std::logic_error("not a number: " + to_string(number));
  return {GiNaC::ex_to<numeric>(number).real().to_double(), GiNaC::ex_to<numeric>(number).imag().to_double()};
}

std::string refusal(auto action) {
  try {
    static_cast<void>(action());
  } catch (std::logic_error const& error) {
    return error.what();
  }
  return "nothing was refused";
}

#define EXPECT_REFUSED(expression, words) \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, words, refusal([&] { return expression; }))

TEST(ginac, components_print_as_in_papers) {
  auto const kdv =
      adomian::decompose<2>(-2 / pow(cosh(x), 2), [](auto u) { return integrate(6 * u * dx(u) - dx(dx(dx(u)))); });
  EXPECT_EQ(to_string(kdv[1]), "-16*t*sech(x)^2*tanh(x)");
  EXPECT_TRUE(kdv[1].is_equal(-16 * t * sinh(x) / pow(cosh(x), 3)));
  EXPECT_EQ(to_string(kdv.partial_sums[1]), "-2*sech(x)^2 - 16*t*sech(x)^2*tanh(x)");
  EXPECT_EQ(to_latex(fractional_integral(alpha)(exp(x))), R"(\frac{t^{\alpha} e^{x}}{\Gamma\left(1 + \alpha\right)})");
  EXPECT_EQ(to_string(dx(dx(1 / (1 + exp(x))))), "-exp(x)*(1 - exp(x))/(1 + exp(x))^3");
  EXPECT_EQ(to_string(I * pow(a - b, 3) * t), "I*t*(a - b)^3");
  EXPECT_EQ(to_string(pow(sin(x), 2) + pow(cos(-x), 2) - pow(cosh(y), 2) + pow(sinh(y), 2)), "0");
  EXPECT_EQ(to_string(dx(pow(x, m) * dx(pow(x, m)))), "-m*x^(-2 + 2*m)*(1 - 2*m)");
  EXPECT_EQ(to_string((1 + t) / (1 + 2 * t + t * t) * (1 + t)), "1");
}

TEST(ginac, polynomials_and_streams_take_symbols) {
  std::array<ex, 3> const u{GiNaC::symbol("u0"), GiNaC::symbol("u1"), GiNaC::symbol("u2")};
  EXPECT_EQ(to_string(adomian::polynomial<2>([](auto v) { return a * v / (b + v); }, u)),
            "a*b*(b*u2 + u0*u2 - u1^2)/(b + u0)^3");
  auto stream = adomian::stream<ex, 2>([](auto v) { return pow(v, m); });
  EXPECT_EQ(to_string(stream.push(u[0])), "u0^m");
  stream.push(u[1]);
  EXPECT_EQ(
      to_string(stream.push(u[2]) - m * pow(u[0], m - 1) * u[2] - m * (m - 1) * pow(u[0], m - 2) * u[1] * u[1] / 2),
      "0");
}

// Against GiNaC's own derivatives of the same function of u_0 + u_1 λ + ...
TEST(ginac, elementary_functions) {
  auto const all = [](auto u) {
    using namespace adomian;
    return std::array<decltype(u), 20>{exp(u),  log(u),   sin(u),   cos(u),  tan(u),   sinh(u),  cosh(u),
                                       tanh(u), asin(u),  acos(u),  atan(u), asinh(u), atanh(u), acosh(2 + u),
                                       sqrt(u), expm1(u), log1p(u), log2(u), exp2(u),  pow(u, u)};
  };
  std::vector<ex> const u{x, a, b * x, 1};
  GiNaC::realsymbol const lambda("lambda");
  std::array<ex, 20> const expected = all(ex(u[0] + lambda * (u[1] + lambda * (u[2] + lambda))));
  auto const found = adomian::polynomials(all, u);
  for (std::size_t i = 0; i < found.size(); ++i) {
    EXPECT_NEAR(abs(value(found[i][3]) / value(expected[i].diff(lambda, 3).subs(lambda == 0) / 6) - 1.0), 0, 1e-12)
        << i;
  }
}

TEST(ginac, functions_that_it_lacks_come_from_their_identities) {
  auto const N = [](auto u) { return std::array{exp2(u), expm1(u), log10(u), log1p(u), hypot(u, 1)}; };
  auto const found = adomian::polynomial<0>(N, std::vector<ex>{t});
  EXPECT_EQ(to_string(found[0]), "2^t");
  EXPECT_EQ(to_string(found[1]), "-1 + exp(t)");
  EXPECT_EQ(to_string(found[2]), "log(t)/log(10)");
  EXPECT_EQ(to_string(found[3]), "log(1 + t)");
  EXPECT_EQ(to_string(found[4]), "sqrt(1 + t^2)");
}

TEST(ginac, literals_are_exact) {
  auto const N = [](auto u) { return 0.5 * u + pow(u, 4.0 / 3) / 0.1 + 1.0 / 3 * x * u; };
  EXPECT_EQ(to_string(adomian::polynomial<0>(N, std::vector<ex>{y})), "y*(3 + 60*y^(1/3) + 2*x)/6");
  EXPECT_EQ(to_string(0.1 * 3 * x + 1e-9 * t), "3*x/10 + t/1000000000");
  EXPECT_EQ(to_string(ex(0.33205734)), "16602867/50000000");
  EXPECT_EQ(to_string(ex(std::sqrt(2.0))), "14142135623730951/10000000000000000");
  EXPECT_EQ(to_string(adomian::number_traits<ex>::constant(std::complex(0.1F, -1.0F / 3))), "(3 - 10*I)/30");
  EXPECT_REFUSED(adomian::number_traits<ex>::constant(std::numeric_limits<double>::infinity()), "infinite");
}

TEST(ginac, conjugates_and_signs) {
  auto const parts = [](auto u) { return std::array{conj(u), real(u), imag(u), norm(u)}; };
  auto const found = adomian::polynomial<1>(parts, std::vector<ex>{x + I * y, a + I * b});
  EXPECT_EQ(to_string(found[0]), "a - I*b");
  EXPECT_EQ(to_string(found[1]), "a");
  EXPECT_EQ(to_string(found[2]), "b");
  EXPECT_EQ(to_string(found[3]), "2*a*x + 2*b*y");

  auto const kinked = [](auto u) { return abs(u) + cbrt(u) + where(u > 0, 5 * u, 0); };
  EXPECT_EQ(to_string(adomian::polynomial<1>(kinked, std::vector<ex>{-8, a})), "-11*a/12");
  EXPECT_REFUSED(adomian::polynomial<1>(kinked, std::vector<ex>{x, a}), "need the sign of");
  EXPECT_REFUSED(adomian::polynomial<1>(kinked, std::vector<ex>{1, I}), "may be complex");
  auto const modulus = [](auto u) { return abs(u); };
  EXPECT_EQ(to_string(adomian::polynomial<2>(modulus, std::vector<ex>{1 + t, I * a, 0})), "a^2/(2*(1 + t))");
}

TEST(ginac, symbols_get_no_verdict) {
  auto const found =
      adomian::decompose(std::array{sin(x), sin(x)}, [](auto u, auto v) { return std::array{0 * v, u}; }, 9);
  EXPECT_EQ(to_string(found.sum[1]), "2*sin(x)");
  EXPECT_EQ(found.verdict, adomian::convergence::undecided);
  EXPECT_TRUE(std::isinf(found.error) && std::isinf(found.residual));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "values of the symbols", found.advice);
}

// Tidying keeps the value, and an integral has its operand for a derivative, and starts at 0.
TEST(ginac, random_products) {
  std::vector<ex> const factors{t,
                                t * t + a,
                                exp(-t),
                                exp(x + t),
                                exp(a * t),
                                exp(I * t),
                                sin(t),
                                cos(t),
                                sin(x - t),
                                cos(2 * t + 1),
                                sinh(t),
                                cosh(b * t),
                                pow(2, t),
                                1 / sinh(x),
                                tanh(x),
                                tan(y),
                                1 / sin(y),
                                1 / (1 - exp(x / 2)),
                                sqrt(2 - 2 * x),
                                1 / (x - 1),
                                pow(x + y, a),
                                I - x,
                                sqrt(exp(x)),
                                1 / (1 + I * x)};
  std::mt19937 random(1);
  auto const product = [&] {
    ex result = 1;
    for (int i = 0; i < 3; ++i) result *= factors[random() % factors.size()];
    return result;
  };
  for (int i = 0; i < 300; ++i) {
    ex f = product();
    f += product();
    ex const F = integrate(f);
    double const tolerance = 1e-11 * (1 + abs(value(f)));
    EXPECT_NEAR(abs(value(adomian::number_traits<ex>::simplify(f)) - value(f)), 0, tolerance) << f;
    EXPECT_NEAR(abs(value(F.diff(t)) - value(f)), 0, tolerance) << f;
    EXPECT_NEAR(abs(value(F.subs(t == 0))), 0, tolerance) << f;
  }
}

TEST(ginac, integrals) {
  EXPECT_EQ(to_string(integrate(t * exp(-t))), "1 - exp(-t) - t*exp(-t)");
  EXPECT_EQ(to_string(integrate(exp(I * t) * cos(t))), "I/4 - I*exp(2*I*t)/4 + t/2");
  EXPECT_EQ(to_string(integrate(1 / sqrt(t))), "2*sqrt(t)");
  EXPECT_EQ(to_string(integrate<0>(cos(x) + t)), "sin(x) + t*x");
  EXPECT_EQ(to_string(fractional_integral(0.5)(fractional_integral(0.5)(t))), "t^2/2");
}

struct dilogarithm_rule {
  static ex value(ex const& u) { return GiNaC::Li2(u); }
  static constexpr auto derivative(auto u) { return -log(1 - u) / u; }
};

TEST(ginac, user_function) {
  auto const f = [](auto u) { return adomian::function<dilogarithm_rule>{}(u); };
  ex const second = adomian::polynomials(f, std::vector<ex>{x, 1, 0})[2];
  EXPECT_LT(std::abs(value(second) - value(GiNaC::Li2(x).diff(x, 2) / 2)), 1e-14);
}

TEST(ginac, refusals) {
  EXPECT_REFUSED(integrate(x * exp(t * t)), "no rule for exp(t^2) in t");
  EXPECT_REFUSED(integrate(1 / (1 + t)), "no rule for 1/(1 + t)");
  EXPECT_REFUSED(integrate(sqrt(t) * exp(t)), "no rule for");
  EXPECT_REFUSED(integrate(tan(t)), "no rule for tan(t)");
  EXPECT_REFUSED(integrate(pow(t, t)), "no rule for");
  EXPECT_REFUSED(integrate(pow(4, t) / pow(2, 2 * t)), "cannot tell whether");
  EXPECT_REFUSED(integrate(1 / t), "diverges at t = 0");
  EXPECT_REFUSED(integrate(pow(t, -1 - alpha)), "diverges at t = 0");
  EXPECT_REFUSED(fractional_integral(alpha)(sin(t)), "takes powers of t");
  EXPECT_REFUSED(fractional_integral(0), "must be positive");
  EXPECT_REFUSED(fractional_integral(-alpha), "must be positive");
  EXPECT_REFUSED(fractional_integral(t), "not depend on t");
  EXPECT_REFUSED(dx(sin(GiNaC::symbol("x"))), "use adomian::ginac::x");
  EXPECT_REFUSED(integrate(GiNaC::symbol("t")), "use adomian::ginac::t");
  EXPECT_REFUSED(adomian::polynomials([](auto u) { return sqrt(u); }, std::vector<ex>{0, a}), "no derivative at u_0");
}

}  // namespace
