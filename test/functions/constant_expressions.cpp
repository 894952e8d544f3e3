#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string_view>

#include "operations.hpp"

namespace {

using adomian::polynomials;

constexpr double inf = std::numeric_limits<double>::infinity();

template <std::size_t Count>
constexpr bool gives(auto f, std::array<double, Count> const& u, std::array<double, Count> const& wanted,
                     double absolute = 0) {
  auto const found = polynomials(f, u);
  for (std::size_t k = 0; k < Count; ++k) {
    if (found[k] != wanted[k] && adomian::abs(found[k] - wanted[k]) > 1e-15 * adomian::abs(wanted[k]) + absolute) {
      return false;
    }
  }
  return true;
}

constexpr auto with_exponent(double p) {
  return adomian::with_parameters([](auto u, auto const& q) { return pow(u, q[0]); }, std::array{p});
}

static_assert(gives<4>([](auto u) { return pow(u, 2.0); }, {0, 1}, {0, 0, 1}));
static_assert(gives<4>([p = 2.0](auto u) { return pow(u, p); }, {0, 1}, {0, 0, 1}));
static_assert(gives<4>(with_exponent(2), {0, 1}, {0, 0, 1}));
static_assert(gives<4>(with_exponent(2), {-2, 1}, {4, -4, 1}));
static_assert(gives<4>(with_exponent(3), {1e-200, 1}, {0, 0, 3e-200, 1}));
static_assert(gives<4>(with_exponent(1.5), {0, 0, 4}, {0, 0, 0, 8}));
static_assert(gives<4>(with_exponent(1.5), {0x1p-800, 0, 1}, {0, 0, 0x1.8p-400}));
static_assert(gives<2>(with_exponent(1.875), {0, 1}, {}));
static_assert(gives<4>([](auto u) { return pow(u, 3); }, {1e-200, 1}, {0, 0, 3e-200, 1}));
static_assert(gives<2>([](auto u) { return pow(u, -2.0); }, {1.375, 0.25}, {0.5289256198347107, -0.1923365890308039}));
static_assert(gives<3>([](auto u) { return pow(u, 2 + u); }, {0, 1}, {0, 0, 1}));
static_assert(gives<3>([](auto u) { return pow(u - 2, 3 + 0 * u); }, {0, 1}, {-8, 12, -6}));
static_assert(gives<3>([](auto u) { return pow(0, u); }, {2, 1}, {}));
static_assert(gives<1>([](auto u) { return sqrt(u) + cbrt(u) + acos(1 + u); }, {0}, {0}));
static_assert(gives<3>([](auto u) { return tanh(u); }, {800, 1}, {1}));
static_assert(gives<2>([](auto u) { return tanh(u); }, {20, 1}, {1, 1.6993417021166356e-17}));
static_assert(gives<2>([](auto u) { return asinh(u); }, {1e200, 1}, {461.2101657793691, 1e-200}));
static_assert(gives<2>([](auto u) { return expm1(u); }, {-40, 1}, {-1, 4.248354255291589e-18}));
static_assert(gives<2>([](auto u) { return atanh(2 * u); }, {0.1, 1}, {0.2027325540540822, 2.0833333333333333}));
static_assert(gives<4>([](auto u) { return tan(u) * cos(u) - sin(u); }, {0.3, -0.7, 0.9, 0.4}, {}, 1e-15));
static_assert(gives<3>([](auto u) { return u *= u; }, {3, 1}, {9, 6, 1}));
static_assert(gives<3>([](auto u) { return u / u; }, {1, 1}, {1}));
static_assert(gives<2>([](auto u) { return sin(2.0 * u) - sin(3.0 * u); }, {0, 1}, {0, -1}));
static_assert(gives<3>([](auto u) { return 2 * u; }, {inf, 1}, {inf, 2}));
static_assert(gives<3>([](auto u) { return abs(u); }, {0, -1, 2}, {0, 1, -2}));
static_assert(gives<3>([](auto u) { return hypot(3 * u, 4 * u); }, {0, -1, 2}, {0, 5, -10}));
static_assert(gives<3>([](auto u) { return hypot(3 * u, 4 * u, 12 * u); }, {1, 1}, {13, 13}, 1e-15));

struct point {
  std::string_view text;
  double first;
};

// The ends of each function's range, as far as A_0..A_2 are finite.
// clang-format off
constexpr point extremes[] = {
    {"3 / u", 1e-100}, {"3 / u", -1e308}, {"pow(u, -2.0)", 1e300}, {"pow(u, 7)", -1e44}, {"pow(u, 2.5)", 1e-300},
    {"pow(u, 2.5)", 1e123}, {"pow(u, -0.3)", 1e308}, {"pow(u, v)", 1e-100}, {"pow(u, v)", 1e200}, {"pow(3, u)", -700},
    {"sqrt(u)", 1e-200}, {"sqrt(u)", 1e308}, {"cbrt(u)", -1e-150}, {"cbrt(u)", 1e308}, {"hypot(u, v)", 1e308},
    {"hypot(u, 1)", 1e-320}, {"atan2(u, v)", -1e308}, {"atan2(1, u)", -1e-320}, {"exp(u)", 709}, {"exp(u)", -1e308},
    {"exp2(u)", 1023}, {"exp2(u)", -1e308}, {"expm1(u)", 709}, {"expm1(u)", -1e308}, {"log(u)", 1e-150},
    {"log(u)", 1e308}, {"log2(u)", 1e308}, {"log10(u)", 1e-150}, {"log1p(u)", -1 + 0x1p-53}, {"log1p(u)", 1e308},
    {"sin(u)", 1e308}, {"cos(u)", -1e22}, {"tan(u)", 1.5707963267948966}, {"asin(u)", 1 - 0x1p-53},
    {"acos(u)", -1 + 0x1p-53}, {"atan(u)", 1e308}, {"atan(u)", 1e-320}, {"sinh(u)", -709}, {"cosh(u)", 709},
    {"tanh(u)", -1e308}, {"asinh(u)", -1e308}, {"acosh(u)", 1 + 0x1p-52}, {"acosh(u)", 1e308},
    {"atanh(u)", 1 - 0x1p-53}, {"erf(u)", 1e308}, {"erfc(u)", 26}, {"erfc(u)", -1e308}};
// clang-format on

constexpr auto evaluate(std::size_t which, double first) {
  auto const f = [which](auto u, auto v) { return operations::operate(which, u, v); };
  return polynomials(f, std::array{first, 1.0, 0.0}, std::array{1.25, 0.5, 0.25});
}

// The run-time results are held to the 100-digit reference in functions.cpp.
void expect_same(std::array<double, 3> const& found, std::size_t which, double first) {
  auto const wanted = evaluate(which, first);
  for (std::size_t k = 0; k < found.size(); ++k) {
    EXPECT_NEAR(found[k], wanted[k], 4e-15 * std::abs(wanted[k]))
        << "A_" << k << " of " << operations::all[which].text << " at " << first;
  }
}

TEST(constant_expressions, every_operation) {
  adomian::detail::repeat<operations::all.size()>([]<class I>(I which) {
    constexpr double first = 0.3 * operations::all[I::value].low + 0.7 * operations::all[I::value].high;
    constexpr auto found = evaluate(I::value, first);
    expect_same(found, which, first);
  });
}

TEST(constant_expressions, the_ends_of_the_range) {
  adomian::detail::repeat<std::size(extremes)>([]<class I>(I /*which*/) {
    constexpr point at = extremes[I::value];
    constexpr auto found = evaluate(operations::find(at.text), at.first);
    expect_same(found, operations::find(at.text), at.first);
  });
}

}  // namespace
