#include <adomian/combinatorics/rational.hpp>

#include <gtest/gtest.h>

#include <boost/rational.hpp>
#include <cstdint>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <type_traits>

namespace {

using adomian::rational;
using limits = std::numeric_limits<rational>;

template <rational Value>
struct constant {};

static_assert(std::is_same_v<constant<rational{2, -4}>, constant<rational{-1, 2}>>);
static_assert(std::is_convertible_v<int, rational> && !std::is_constructible_v<rational, double>);
static_assert(!std::is_constructible_v<rational, double, int> && !std::is_convertible_v<rational, double>);
static_assert(limits::is_specialized && limits::is_exact && !limits::is_integer && limits::epsilon() == 0);

static_assert(rational{1, 6} + rational{1, 3} == rational{1, 2} && 1 - rational{1, 3} == rational{2, 3});
static_assert(rational{0, -5} == 0 && abs(rational{-2, 3}) == rational{2, 3});
static_assert(static_cast<double>(rational{1, 3}) == 1.0 / 3 && static_cast<float>(rational{-3, 4}) == -0.75F);

// Only the result has to fit.
static_assert(limits::max() * limits::min() == 1 && limits::lowest() / limits::lowest() == 1);
static_assert(rational{INT64_MAX, 2} + rational{INT64_MAX, 2} == INT64_MAX);
static_assert(rational{INT64_MAX - 2, INT64_MAX - 1} < rational{INT64_MAX - 1, INT64_MAX});

TEST(rational, agrees_with_boost_on_all_small_fractions) {
  using reference = boost::rational<std::int64_t>;
  auto const same = [](rational a, reference b) {
    return a.numerator == b.numerator() && a.denominator == b.denominator();
  };
  for (int i = 0; i < 13 * 13 * 13 * 13; ++i) {
    int const p = i % 13 - 6, q = i / 13 % 13 - 6, r = i / 169 % 13 - 6, s = i / 2197 - 6;
    if (q == 0 || s == 0) continue;
    rational const a{p, q}, b{r, s};
    reference const x{p, q}, y{r, s};
    ASSERT_TRUE(same(a + b, x + y) && same(a - b, x - y) && same(a * b, x * y)) << a << ", " << b;
    ASSERT_TRUE(r == 0 || same(a / b, x / y)) << a << ", " << b;
    ASSERT_EQ(a < b, x < y) << a << ", " << b;
  }
}

TEST(rational, reports_overflow_and_keeps_its_value) {
  rational a = limits::max();
  EXPECT_THROW(a += 1, std::overflow_error);
  EXPECT_THROW(a *= 2, std::overflow_error);
  EXPECT_THROW(a /= 0, std::domain_error);
  EXPECT_EQ(a, limits::max());
  EXPECT_THROW(-limits::lowest(), std::overflow_error);
  EXPECT_THROW(limits::min() / 2, std::overflow_error);
  EXPECT_THROW(rational{UINT64_MAX}, std::overflow_error);
  EXPECT_THROW(rational(1, 0), std::domain_error);
}

TEST(rational, prints_as_a_fraction) {
  std::ostringstream out;
  out << rational{6, -4} << ' ' << rational{4, 2};
  EXPECT_EQ(out.str(), "-3/2 2");
}

}  // namespace
