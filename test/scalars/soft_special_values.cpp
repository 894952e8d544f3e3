#include "soft_samples.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

namespace soft_test {
namespace {

using soft::infinity;
using soft::is_nan;
using soft::limits;
using soft::narrow;

static_assert(soft::sqrt(4) == 2 && soft::cbrt(27) == 3 && soft::cbrt(-0.125L) == -0.5L && soft::hypot(3, 4) == 5);
static_assert(soft::pow(2, 10) == 1024 && soft::pow(-2, 3) == -8 && soft::pow(9, 0.5L) == 3);
static_assert(soft::exp(0) == 1 && soft::exp2(3) == 8 && soft::log2(8) == 3 && soft::log10(1000) == 3);
static_assert(soft::exp2(limits::min_exponent - limits::digits) == limits::denorm_min());
static_assert(soft::log2(limits::denorm_min()) == limits::min_exponent - limits::digits);
static_assert(soft::pow(limits::max(), 1) == limits::max() && soft::exp2(limits::max_exponent) == infinity);
static_assert(is_nan(soft::sqrt(-1)) && is_nan(soft::pow(-2, 0.5L)) && soft::log(0) == -infinity);

constexpr bool powers_are_exact(int base) {
  long double power = base;
  for (int n = 1; power < soft::huge; ++n, power *= base) {
    if (soft::pow(base, n) != power || (base == 10 && soft::log10(power) != n)) return false;
    if ((n == 2 && soft::sqrt(power) != base) || (n == 3 && soft::cbrt(power) != base)) return false;
  }
  return true;
}
static_assert(powers_are_exact(3) && powers_are_exact(10) && powers_are_exact(23) && powers_are_exact(1449));

// The midpoint between the largest float and 2^128 is the first number to round up.
static_assert(narrow<float>(0x1.fffffefffp127L) == std::numeric_limits<float>::max());
static_assert(narrow<float>(0x1.ffffffp127L) == infinity && narrow<float>(-limits::max()) == -infinity);
static_assert(narrow<double>(-infinity) == -infinity && is_nan(narrow<double>(soft::not_a_number)));
static_assert(narrow<float>(0x1.1p-150L) == 0x1p-149F && soft::has_minus_sign(narrow<float>(-0x1p-150L)));
static_assert(narrow<long double>(limits::max()) == limits::max());

// A user's expression makes dozens of calls, within the compiler's default limit on steps.
constexpr bool many_costly_calls() {
  long double sum = 0;
  for (int i = 1; i <= 50; ++i) sum += soft::erfc(2 - 0.001L * i) + soft::pow(1.4L, i) + soft::tan(1e300L * i);
  return !is_nan(sum);
}
static_assert(many_costly_calls());

constexpr std::array magnitudes{
    0.0L,     limits::denorm_min(), limits::min(), 0.5L, 1.0L, 2.0L, 3.0L, 2 * soft::huge - 1, limits::max(),
    infinity, soft::not_a_number};
constexpr std::size_t count = 2 * magnitudes.size();

constexpr long double special(std::size_t i) { return soft::with_sign(magnitudes[i / 2], i % 2 == 0 ? 1 : -1); }

// Zeros, infinities and NaN must match, sign of zero included. The margin on the rest is for the C library.
void expect_same(sample const& s, long double expected) {
  bool const exact = expected == 0 || std::isinf(expected);
  bool const same = std::isnan(expected) ? std::isnan(s.value)
                    : exact              ? s.value == expected && std::signbit(s.value) == std::signbit(expected)
                                         : std::abs(s.value / expected - 1) <= 4 * limits::epsilon();
  EXPECT_TRUE(same) << std::hexfloat << s.x << ", " << s.y << " gave " << s.value << ", not " << expected;
}

template <auto Function, std::size_t Count>
constexpr auto special_samples = [] {
  std::array<sample, Count> samples{};
  for (std::size_t i = 0; i < Count; ++i) {
    samples[i] = evaluate<long double>(Function, {special(i % count), special(i / count)});
  }
  return samples;
}();

template <long double (*Function)(long double)>
void check(long double (*expected)(long double)) {
  for (sample const& s : special_samples<Function, count>) expect_same(s, expected(s.x));
}

template <long double (*Function)(long double, long double)>
void check(long double (*expected)(long double, long double)) {
  for (sample const& s : special_samples<Function, count * count>) expect_same(s, expected(s.x, s.y));
}

template <long double (*Function)(long double)>
void check_circular(long double (*expected)(long double)) {
  for (sample const& s : special_samples<Function, count>) {
    expect_same(s, std::abs(s.x) > std::numeric_limits<double>::max() ? soft::not_a_number : expected(s.x));
  }
}

TEST(soft_special_values, one_argument_as_in_the_c_library) {
  check<soft::sqrt>(sqrtl);
  check<soft::cbrt>(cbrtl);
  check<soft::exp>(expl);
  check<soft::exp2>(exp2l);
  check<soft::expm1>(expm1l);
  check<soft::log>(logl);
  check<soft::log2>(log2l);
  check<soft::log10>(log10l);
  check<soft::log1p>(log1pl);
  check<soft::asin>(asinl);
  check<soft::acos>(acosl);
  check<soft::atan>(atanl);
  check<soft::sinh>(sinhl);
  check<soft::cosh>(coshl);
  check<soft::tanh>(tanhl);
  check<soft::asinh>(asinhl);
  check<soft::acosh>(acoshl);
  check<soft::atanh>(atanhl);
  check<soft::erf>(erfl);
  check<soft::erfc>(erfcl);
}

TEST(soft_special_values, two_arguments_as_in_the_c_library) {
  check<soft::pow>(powl);
  check<soft::hypot>(hypotl);
  check<soft::atan2>(atan2l);
}

TEST(soft_special_values, angles_past_the_range_of_double_give_nan) {
  check_circular<soft::sin>(sinl);
  check_circular<soft::cos>(cosl);
  check_circular<soft::tan>(tanl);
}

}  // namespace
}  // namespace soft_test
