#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string_view>
#include <vector>

#include "functions/paths.hpp"

namespace {

using paths::components;

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr double none = std::numeric_limits<double>::quiet_NaN();  // any value that is not finite

// The logarithm again, as a user would add it.
struct logarithm {
  static constexpr auto value(auto x) { return adomian::log(x); }
  static constexpr auto derivative(auto x) { return 1 / x; }
};

// clang-format off
#define EXPRESSIONS(F)                                                                                              \
  F(pow(u, 2)) F(pow(u, 2.0)) F(pow(u, two)) F(pow(u, 3)) F(pow(u, two + 3)) F(pow(u, -2.0)) F(pow(u, -two))        \
  F(pow(u, 1.875)) F(pow(u, 1.5)) F(pow(u, two - 2)) F(pow(u, v)) F(pow(0, u)) F(pow(-two, u)) F(sqrt(u))           \
  F(sqrt(u * u)) F(cbrt(u)) F(tanh(u)) F(asinh(u)) F(atan(u)) F(expm1(u)) F(atanh(2 * u)) F(erfc(u)) F(log(u))      \
  F(adomian::function<logarithm>()(u)) F(hypot(u, v)) F(atan2(u, v)) F(tan(u) * cos(u) - sin(u)) F(squared(u))      \
  F(u / u) F(sin(two * u) - sin(3.0 * u)) F(two * u) F(u / two + 1) F(abs(u)) F(min(u, v)) F(max(u, v))
// clang-format on

constexpr auto squared(auto u) { return u *= u; }

struct expressions {
#define VALUE(expression) expression,
#define TEXT(expression) std::string_view(#expression),
  constexpr auto operator()(auto u, auto v, auto two) const { return std::array{EXPRESSIONS(VALUE)}; }
  static constexpr std::array texts{EXPRESSIONS(TEXT)};
#undef VALUE
#undef TEXT
};

void expect_close(double found, double wanted, double absolute) {
  if (std::isnan(wanted)) {
    EXPECT_FALSE(std::isfinite(found)) << found;
  } else if (std::isinf(wanted)) {
    EXPECT_EQ(found, wanted);
  } else {
    EXPECT_NEAR(found, wanted, 1e-15 * std::abs(wanted) + absolute);
  }
}

struct allowing {
  double absolute = 0;
  bool partition = true;  // false where N^(k)(u_0) / k! is out of range, which is that method's documented limit
};

void check(std::string_view text, components const& u, components const& v, components const& wanted,
           allowing allowed = {}) {
  std::size_t output = 0;
  while (expressions::texts.at(output) != text) ++output;
  for (auto const& [path, outputs] : paths::every_path<3, expressions>(u, v)) {
    if (!allowed.partition && std::string_view(path) == "partition") continue;
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      SCOPED_TRACE(testing::Message() << "A_" << k << " of " << text << " at u_0 = " << u[0] << ", " << path);
      expect_close(outputs[output].at(k), wanted[k], allowed.absolute);
    }
  }
}

void check(std::string_view text, components const& u, components const& wanted) { check(text, u, {}, wanted); }

TEST(hard_inputs, whole_power_of_zero) {
  for (auto const* text : {"pow(u, 2)", "pow(u, 2.0)", "pow(u, two)"}) {
    check(text, {0, 1}, {0, 0, 1, 0});
    check(text, {0, -3, 2}, {0, 0, 9, -12});
    check(text, {0}, {0, 0, 0, 0});
  }
  check("pow(u, two + 3)", {0, 1, 1, 1}, {0, 0, 0, 0});
  check("pow(u, two - 2)", {0, 1, 1, 1}, {1, 0, 0, 0});
}

TEST(hard_inputs, tiny_base) {
  check("pow(u, 3)", {1e-200, 1}, {0, 0, 3e-200, 1});
  check("pow(u, two)", {1e-200, 1}, {0, 2e-200, 1, 0});
  check("pow(u, two)", {0x1p-1070, 1}, {0, 0x1p-1069, 1, 0});
  check("pow(u, two + 3)", {1e-100, 1}, {0, 0, 1e-299, 1e-199});
  check("pow(u, 1.5)", {0x1p-800, 1}, {0, 0x1.8p-400, 0x1.8p398, none});
  check("pow(u, 1.5)", {0x1p-1060, 1}, {0, 0x1.8p-530, 0x1.8p528, none});
  check("pow(u, 1.5)", {0x1p-800, 0, 1}, {0, 0, 0x1.8p-400, 0});
  check("sqrt(u)", {0x1p-1060, 0x1p-500}, {}, {0x1p-530, 0x1p29, -0x1p587}, {.partition = false});
}

TEST(hard_inputs, negative_base) {
  for (auto const* text : {"pow(u, 2.0)", "pow(u, two)"}) check(text, {-2, 1}, {4, -4, 1, 0});
  check("pow(u, two + 3)", {-2, 1}, {-32, 80, -80, 40});
  check("pow(u, -two)", {-2, 1}, {0.25, 0.25, 0.1875, 0.125});
  check("cbrt(u)", {-8, 12}, {-2, 1, 0.5, 5.0 / 12});
  check("pow(u, 1.875)", {-2, 1}, {none, none, none, none});
}

TEST(hard_inputs, negative_exponent) {
  for (auto const* text : {"pow(u, -2.0)", "pow(u, -two)"}) {
    check(text, {1.375, 0.25}, {0.5289256198347107, -0.1923365890308039});
    check(text, {0, 1}, {none, none, none, none});
  }
}

TEST(hard_inputs, coefficients_that_do_not_exist) {
  check("pow(u, 1.875)", {0, 1}, {0, 0, none, none});
  check("pow(u, 1.875)", {0, 0, 1}, {0, 0, 0, 0});
  check("pow(u, 1.875)", {0, -1}, {0, none, none, none});
  check("pow(u, 1.5)", {0, 0, 4}, {0, 0, 0, 8});
  check("sqrt(u)", {0, 1}, {0, none, none, none});
  check("cbrt(u)", {0, 1}, {0, none, none, none});
  check("atan2(u, v)", {0, 1}, {0, 1}, {0, none, none, none});
}

// A_1 would be the root of order 2 of u².
TEST(hard_inputs, coefficients_that_need_later_components) { check("sqrt(u * u)", {0, 1}, {0, none, none, none}); }

TEST(hard_inputs, series_exponent) {
  check("pow(u, v)", {0, 1}, {2}, {0, 0, 1, 0});
  check("pow(u, v)", {-2, 1}, {3}, {-8, 12, -6, 1});
  check("pow(u, v)", {1e-200, 1}, {3}, {0, 0, 3e-200, 1});
  check("pow(u, v)", {0, 1}, {2, 1}, {0, 0, 1, none});  // λ² + λ³ log λ + ...
  check("pow(u, v)", {0, 1}, {0, 1}, {1, none, none, none});
  check("pow(u, v)", {-2, 1}, {2, 0, 1}, {4, -4, none, none});
  check("pow(u, v)", {1, 1}, {1, 0, 1}, {1, 1, 0, 1});
  check("pow(0, u)", {0.25, 1, 2, 3}, {0, 0, 0, 0});
  check("pow(0, u)", {0, 1}, {1, none, none, none});
  check("pow(0, u)", {-1, 1}, {none, none, none, none});
  check("pow(-two, u)", {3, 0, 1}, {-8, 0, none, none});
}

TEST(hard_inputs, overflow_on_the_way) {
  check("tanh(u)", {800, 1}, {1, 0, 0, 0});
  check("tanh(u)", {-800, 1}, {-1, 0, 0, 0});
  check("asinh(u)", {1e200, 1}, {461.2101657793691, 1e-200, 0, 0});
  check("atan(u)", {1e200, 1e200}, {}, {1.5707963267948966, 1e-200, -1e-200}, {.partition = false});
  check("erfc(u)", {-1e308, 5}, {2, 0, 0, 0});
  for (double const s : {0x1p-1060, 0x1p-600, 1.0, 0x1p600, 0x1.8p1020}) {
    check("hypot(u, v)", {3 * s, 5 * s}, {4 * s}, {5 * s, 3 * s, 1.6 * s, -0.96 * s}, {.absolute = 0x1p-1074});
    check("atan2(u, v)", {s, s}, {s}, {0.7853981633974483, 0.5, -0.25, 1.0 / 12});
  }
  check("atan2(u, v)", {1.5e308, 1.5e308}, {1.5e308}, {0.7853981633974483, 0.5, -0.25, 1.0 / 12});
  check("hypot(u, v)", {1e200}, {0, 1}, {1e200, 0, 0.5e-200, 0});
}

TEST(hard_inputs, cancellation) {
  check("tanh(u)", {20, 1}, {1, 1.6993417021166356e-17, -1.6993417021166356e-17});
  check("expm1(u)", {-40, 1}, {-1, 4.248354255291589e-18, 4.248354255291589e-18 / 2});
  check("hypot(u, v)", {1e8, 1}, {1}, {1e8, 1, 0.5e-24, -0.5e-32});
  check("hypot(u, v)", {-1e-5, 0.3, 0.7, 0.9}, {}, {1e-5, -0.3, -0.7, -0.9});
}

TEST(hard_inputs, domain_error_spreads) {
  for (auto const* text : {"log(u)", "adomian::function<logarithm>()(u)", "atanh(2 * u)", "sqrt(u)"}) {
    check(text, {-2, 1, 1, 1}, {none, none, none, none});
    check(text, {-2}, {none, none, none, none});
  }
  check("log(u)", {0, 1}, {-inf, none, none, none});
  check("max(u, v)", {none, 1}, {1, 2}, {none, none, none, none});
  check("min(u, v)", {1, 2}, {none, 1}, {none, none, none, none});
}

TEST(hard_inputs, inner_factor) { check("atanh(2 * u)", {0.1, 1}, {0.2027325540540822, 2.0833333333333333}); }

TEST(hard_inputs, no_term_is_skipped) {
  check("tan(u) * cos(u) - sin(u)", {0.3, -0.7, 0.9, 0.4}, {}, {0, 0, 0, 0}, {.absolute = 1e-15});
}

TEST(hard_inputs, aliasing) {
  check("squared(u)", {3, 1}, {9, 6, 1, 0});
  check("u / u", {1, 1}, {1, 0, 0, 0});
}

TEST(hard_inputs, constants) {
  check("sin(two * u) - sin(3.0 * u)", {0, 1}, {0, -1, 0, 19.0 / 6});
  check("two * u", {inf, 1}, {inf, 2, 0, 0});
  check("u / two + 1", {inf, 1, inf}, {inf, 0.5, inf, 0});
}

TEST(hard_inputs, ties) {
  check("abs(u)", {0, -1, 2}, {0, 1, -2, 0});
  check("abs(u)", {-0.0, 0, 2, -3}, {0, 0, 2, -3});
  check("min(u, v)", {1, 2, 3, 4}, {1, 2, 5, -6}, {1, 2, 3, 4});
  check("max(u, v)", {1, 2, 3, 4}, {1, 2, 5, -6}, {1, 2, 5, -6});
  check("hypot(u, v)", {0, -3, 5}, {0, 4}, {0, 5, -3, 1.6});
  check("hypot(u, v)", {0, 0, -1, 2}, {}, {0, 0, 1, -2});
}

}  // namespace
