#include "soft_reference.hpp"
#include "soft_samples.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace soft_test {
namespace {

using namespace reference;
using number = real const&;
using formula = real (*)(number, number);

template <class T>
void expect_within(double ulps, std::span<sample const> samples, formula expected) {
  using limits = std::numeric_limits<T>;
  for (auto const& [x, y, value] : samples) {
    real const exact = expected(real(x), real(y));
    int exponent = 0;
    frexp(exact, &exponent);
    int const unit = (exact == 0 ? limits::min_exponent : std::max(exponent, limits::min_exponent)) - limits::digits;
    bool const close = std::isinf(value) ? (value > 0 ? exact : -exact) > real(limits::max())
                                         : !std::isnan(value) && ldexp(abs(real(value) - exact), -unit) <= real(ulps);
    EXPECT_TRUE(close) << limits::digits << " bits: " << std::hexfloat << x << ", " << y << " gave " << value;
  }
}

// Rounding twice costs double 2^-11 ulp. The tables are constants, so the compiler does the evaluation.
constexpr double double_ulps = soft::digits > 53 ? 0.501 : 1;

template <auto Function, domain Where>
void check(formula expected) {
  static constexpr table floats = tabulate<float>(Function, Where);
  static constexpr table doubles = tabulate<double>(Function, Where);
  static constexpr table long_doubles = tabulate<long double>(Function, Where);
  expect_within<float>(0.501, floats, expected);
  expect_within<double>(double_ulps, doubles, expected);
  expect_within<long double>(1, long_doubles, expected);
}

real sine(number x, number /*y*/) { return sin(modulo_turn(x)); }
real cosine(number x, number /*y*/) { return cos(modulo_turn(x)); }
real tangent(number x, number y) { return sine(x, y) / cosine(x, y); }
real logarithm_from_one(number x, number /*y*/) { return log_one_plus(x); }
real angle(number y, number x) { return x == 0 ? sign(y) * pi / 2 : atan(y / x) + (x > 0 ? 0 : y < 0 ? -1 : 1) * pi; }

TEST(soft_accuracy, roots) {
  check<soft::sqrt, domain::root>([](number x, number) { return sqrt(x); });
  check<soft::cbrt, domain::root>([](number x, number) { return exp(log(x) / 3); });
  check<soft::hypot, domain::plane>([](number x, number y) { return sqrt(x * x + y * y); });
}

TEST(soft_accuracy, exponentials) {
  check<soft::exp, domain::exponential>([](number x, number) { return exponential(x); });
  check<soft::exp2, domain::exponential>([](number x, number) { return power(2, x); });
  check<soft::expm1, domain::exponential>([](number x, number) { return exp_minus_one(x); });
  check<soft::pow, domain::power>(power);
}

TEST(soft_accuracy, logarithms) {
  check<soft::log, domain::logarithm>([](number x, number) { return log(x); });
  check<soft::log2, domain::logarithm>([](number x, number) { return log(x) / log(real(2)); });
  check<soft::log10, domain::logarithm>([](number x, number) { return log(x) / log(real(10)); });
  check<soft::log1p, domain::unit>(logarithm_from_one);
  check<soft::log1p, domain::root>(logarithm_from_one);
}

TEST(soft_accuracy, circular) {
  check<soft::sin, domain::angle>(sine);
  check<soft::cos, domain::angle>(cosine);
  check<soft::tan, domain::angle>(tangent);
}

// Very close to multiples of π/2: a large double, a float, and 29π/2. Then the last digits of 2/π.
template <auto Function>
void check_hardest_angles(formula expected) {
  static constexpr std::array samples{evaluate<double>(Function, {6381956970095103 * 0x1p797}),
                                      evaluate<double>(Function, {16367173 * 0x1p72}),
                                      evaluate<double>(Function, {6411027962775774 * 0x1p-47}),
                                      evaluate<double>(Function, {std::numeric_limits<double>::max()})};
  expect_within<double>(double_ulps, samples, expected);
}

TEST(soft_accuracy, hardest_angles) {
  check_hardest_angles<soft::sin>(sine);
  check_hardest_angles<soft::cos>(cosine);
  check_hardest_angles<soft::tan>(tangent);
}

TEST(soft_accuracy, inverse_circular) {
  check<soft::asin, domain::unit>([](number x, number) { return angle(x, sqrt(1 - x * x)); });
  check<soft::acos, domain::unit>([](number x, number) { return angle(sqrt(1 - x * x), x); });
  check<soft::atan, domain::exponential>([](number x, number) { return atan(x); });
  check<soft::atan2, domain::plane>(angle);
}

TEST(soft_accuracy, hyperbolic) {
  check<soft::sinh, domain::exponential>([](number x, number) { return (exp_minus_one(x) - exp_minus_one(-x)) / 2; });
  check<soft::cosh, domain::exponential>([](number x, number) { return (exponential(x) + exponential(-x)) / 2; });
  check<soft::tanh, domain::exponential>(
      [](number x, number) { return exp_minus_one(2 * x) / (exponential(2 * x) + 1); });
}

TEST(soft_accuracy, inverse_hyperbolic) {
  check<soft::asinh, domain::exponential>(
      [](number x, number) { return negligible(x) ? x : sign(x) * log(abs(x) + sqrt(x * x + 1)); });
  check<soft::acosh, domain::from_one>([](number x, number) { return log(x + sqrt(x * x - 1)); });
  check<soft::atanh, domain::unit>([](number x, number) { return (log_one_plus(x) - log_one_plus(-x)) / 2; });
}

TEST(soft_accuracy, error_functions) {
  check<soft::erf, domain::error>([](number x, number) { return error(x); });
  check<soft::erfc, domain::error>([](number x, number) { return error_complement(x); });
}

}  // namespace
}  // namespace soft_test
