#include <gtest/gtest.h>

#include <adomian/polynomials.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <vector>

namespace {

using adomian::stream;

constexpr auto square = [](auto u) { return u * u; };

// The components of u = 1 + u² are the Catalan numbers.
template <class Stream>
constexpr auto tenth_catalan(Stream s) {
  typename Stream::result_type u = 1;
  for (int k = 0; k < 10; ++k) u = s.push(u);
  return u;
}

static_assert(tenth_catalan(stream<double, 10>(square)) == 16796);
static_assert(tenth_catalan(stream<int, 9>(square)) == 16796);
static_assert(tenth_catalan(stream<double, 9>(adomian::method::partition, square)) == 16796);
static_assert(tenth_catalan(stream<double, 9>([c = 1](auto u) { return c * u * u; })) == 16796);

TEST(Stream, FeedsItsOwnResultsBack) {
  EXPECT_EQ(tenth_catalan(stream<double, 10>(square)), 16796);
  EXPECT_EQ(tenth_catalan(stream<double, 100>(square)), 16796);
  EXPECT_EQ(tenth_catalan(stream<double>(square, 9)), 16796);
  EXPECT_EQ(tenth_catalan(stream<double, 9>([c = 1](auto u) { return c * u * u; })), 16796);
  auto const scaled = adomian::with_parameters([](auto u, auto const& p) { return p[0] * u * u; }, std::array{2});
  EXPECT_EQ(tenth_catalan(stream<double, 9>(scaled)), 16796 * 1024);
}

// S' = -S I / 100, I' = S I / 100 - I / 50 from (20, 15).
template <class Push>
void expect_epidemic(Push push) {
  std::array y{20.0, 15.0};
  int k = 0;
  for (double const expected : {-3.0, -0.045, 0.02805, 0.000795375}) {
    auto const a = push(y);
    ++k;
    y = {a[0] / k, a[1] / k};
    EXPECT_NEAR(y[0], expected, 1e-15);
  }
}

TEST(Stream, TakesSeveralVariables) {
  constexpr auto sir = [](auto s, auto i) { return std::array{-0.01 * s * i, 0.01 * s * i - 0.02 * i}; };
  auto fixed = stream<double, 3, 2>(sir);
  expect_epidemic([&](auto const& y) { return fixed.push(y[0], y[1]); });
  fixed.reset();
  expect_epidemic([&](auto const& y) { return fixed.push(y); });
  auto sized = stream<double>(
      [&](auto const& y) {
        auto const slopes = sir(y[0], y[1]);
        return std::vector(slopes.begin(), slopes.end());
      },
      3, 2);
  EXPECT_THROW(sized.push(std::array{1.0}), std::invalid_argument);
  expect_epidemic([&](auto const& y) { return sized.push(y); });
  EXPECT_THROW(stream<double>([](auto const& y) { return y; }, 3, 0), std::length_error);
}

template <class Stream>
void expect_refusal_past_order_one(Stream s) {
  EXPECT_EQ(s.push(3.0), 9);
  Stream copy = s;
  EXPECT_FALSE(s.full());
  EXPECT_EQ(s.push(1.0), 6);
  EXPECT_TRUE(s.full());
  EXPECT_THROW(s.push(1.0), std::out_of_range);
  EXPECT_EQ(s.size(), 2U);
  s.reset();
  EXPECT_EQ(s.push(5.0), 25);
  EXPECT_EQ(s.push(2.0), 20);
  EXPECT_EQ(copy.push(4.0), 24);
}

TEST(Stream, StaysUsableAfterAPushTooMany) {
  expect_refusal_past_order_one(stream<double, 1>(square));
  expect_refusal_past_order_one(stream<double>(square, 1));
  expect_refusal_past_order_one(stream<double, 1>([c = 1](auto u) { return c * u * u; }));
}

TEST(Stream, StaysUsableAfterAnOverflow) {
  auto s = stream<int, 2>(square);
  EXPECT_EQ(s.push(3), 9);
  EXPECT_THROW(s.push(std::numeric_limits<int>::max()), std::overflow_error);
  EXPECT_EQ(s.push(2), 12);
}

TEST(Stream, KeepsTheCapturesThatItWasMadeWith) {
  double factor = 2;
  auto s = stream<double, 1>([&](auto u) { return factor * u; });
  factor = 100;
  EXPECT_EQ(s.push(1.0), 2);
  EXPECT_EQ(s.push(3.0), 6);
}

struct counted {
  static inline int products = 0;
  std::int64_t value = 0;
  counted() = default;
  explicit counted(std::int64_t x) : value(x) {}
  friend counted operator+(counted a, counted b) { return counted(a.value + b.value); }
  friend counted operator-(counted a, counted b) { return counted(a.value - b.value); }
  friend counted operator-(counted a) { return counted(-a.value); }
  friend counted operator*(counted a, counted b) { return ++products, counted(a.value * b.value); }
};

TEST(Stream, RedoesNoEarlierWork) {
  auto s = stream<counted, 12, 2>([](auto u, auto v) { return u * v; });
  for (int k = 0; k <= 12; ++k) {
    counted::products = 0;
    EXPECT_EQ(s.push(counted(1), counted(1)).value, k + 1);
    EXPECT_EQ(counted::products, k + 1);
  }
}

}  // namespace
