#include <adomian/grid.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <span>
#include <stdexcept>
#include <vector>

namespace {

using adomian::grid_polynomials;
using numbers = std::vector<double>;

constexpr auto exp_sin = [](auto u) { return exp(sin(u)); };

numbers varied(std::size_t size) {
  numbers u(size);
  for (std::size_t i = 0; i < size; ++i) u[i] = 2 * std::sin(static_cast<double>(i));
  return u;
}

// Every count around a block, and one that threads share, at odd addresses and between fences.
template <class Call>
void expect_exp_sin(Call call) {
  for (std::size_t const n : {1U, 2U, 3U, 7U, 8U, 9U, 17U, 8197U}) {
    numbers const all = varied(3 * n + 1);
    auto const u = std::span(all).subspan(1);
    numbers fenced(3 * n + 2, -7);
    auto const a = std::span(fenced).subspan(1, 3 * n);
    call(a, u);
    EXPECT_TRUE(fenced.front() == -7 && fenced.back() == -7);
    for (std::size_t i = 0; i < n; ++i) {
      double const s = std::sin(u[i]);
      double const c = std::cos(u[i]);
      ASSERT_NEAR(a[i], std::exp(s), 2e-15);
      ASSERT_NEAR(a[n + i], std::exp(s) * c * u[n + i], 4e-15);
      ASSERT_NEAR(a[2 * n + i], std::exp(s) * (c * u[2 * n + i] + (c * c - s) * u[n + i] * u[n + i] / 2), 1e-14);
    }
  }
}

TEST(grid, any_count_and_alignment_on_each_path) {
  auto const capturing = [one = 1.0](auto u) { return exp(one * sin(u)); };
  auto const scaled = adomian::with_parameters([](auto u, auto const& p) { return exp(p[0] * sin(u)); }, std::array{1});
  expect_exp_sin([](auto a, auto u) { grid_polynomials<2>(exp_sin, a, u); });
  expect_exp_sin([](auto a, auto u) { grid_polynomials(exp_sin, 2, a, u); });
  expect_exp_sin([&](auto a, auto u) { grid_polynomials<2>(capturing, a, u); });
  expect_exp_sin([&](auto a, auto u) { grid_polynomials(capturing, 2, a, u); });
  expect_exp_sin([&](auto a, auto u) { grid_polynomials<2>(scaled, a, u); });
}

TEST(grid, several_variables_and_outputs_in_separate_rows) {
  using floats = std::vector<float>;
  std::vector<floats> const u{{0, 0, 2}, {-1, 1, 1}};
  floats const v{1, 2, 3, 4, 5, 6};
  std::vector<floats> a(6, floats(3));
  grid_polynomials<1>([](auto x, auto y) { return std::array{x * y, abs(x), pow(abs(x), 1.5)}; }, a, u, v);
  EXPECT_EQ(a[0], (floats{0, 0, 6}));
  EXPECT_EQ(a[1], (floats{-1, 2, 15}));
  EXPECT_EQ(a[3], (floats{1, 1, 1}));
  EXPECT_EQ(a[5][0], 0);
  EXPECT_EQ(a[5][1], 0);
  EXPECT_FLOAT_EQ(a[5][2], 1.5F * std::sqrt(2.0F));
}

struct sinc {
  static auto value(auto x) { return std::sin(x) / x; }
  static constexpr auto derivative(auto x) { return -x / 3; }  // near zero
};

TEST(grid, a_users_function_sees_scalars) {
  numbers a(2);
  grid_polynomials<1>([](auto u) { return adomian::function<sinc>{}(u); }, a, numbers{1e-9, 1});
  EXPECT_EQ(a, (numbers{1, -1e-9 / 3}));
}

TEST(grid, exact_numbers_and_their_errors) {
  auto const square = [](auto u) { return u * u; };
  std::vector<std::int64_t> u(20000, 3);
  std::vector<std::int64_t> a(u.size());
  grid_polynomials<1>(square, a, u);
  EXPECT_TRUE(a.front() == 9 && a.back() == 18);
  u[9000] = std::int64_t{1} << 40U;
  EXPECT_THROW(grid_polynomials<1>(square, a, u), std::overflow_error);
}

TEST(grid, refuses_before_it_writes) {
  numbers cells(24, 5);
  auto const part = [&](std::size_t from, std::size_t size) { return std::span(cells).subspan(from, size); };
  auto const product = [](auto u, auto v) { return u * v; };
  using error = std::invalid_argument;
  EXPECT_THROW(grid_polynomials<2>(exp_sin, part(0, 0), part(9, 0)), error);
  EXPECT_THROW(grid_polynomials<2>(exp_sin, part(0, 7), part(9, 7)), error);
  EXPECT_THROW(grid_polynomials<2>(exp_sin, part(0, 6), part(9, 9)), error);
  EXPECT_THROW(grid_polynomials<2>(exp_sin, part(0, 6), part(0, 6)), error);
  EXPECT_THROW(grid_polynomials<2>(exp_sin, part(5, 6), part(0, 6)), error);
  EXPECT_THROW(grid_polynomials<0>(product, part(0, 2), part(2, 2), part(4, 3)), error);
  EXPECT_THROW(grid_polynomials(exp_sin, ~std::size_t{0}, part(0, 6), part(6, 6)), std::length_error);
  for (auto const& last : {part(3, 2), part(17, 2), part(4, 1)}) {
    EXPECT_THROW(grid_polynomials<2>(exp_sin, std::array{part(0, 2), part(2, 2), last}, part(12, 6)), error);
  }
  EXPECT_EQ(cells, numbers(24, 5));
}

// The vector functions against long double, over all exponents and next to the multiples of π / 2.
template <class T>
void expect_two_ulp() {
  using limits = std::numeric_limits<T>;
  std::vector<T> u{0, -T(0), 1, limits::infinity(), -limits::infinity(), limits::quiet_NaN(), limits::denorm_min()};
  std::mt19937 random(1);
  std::uniform_real_distribution<T> unit(-1, 1);
  for (int i = 1; i < 20000; ++i) {
    u.push_back(static_cast<T>(i * std::acos(0.0L)));
    for (int const range : {1, 10, 24, limits::max_exponent}) {
      u.push_back(std::copysign(std::exp2(T(range) * unit(random)), unit(random)));
    }
  }
  std::vector<T> a(4 * u.size());
  grid_polynomials<0>([](auto x) { return std::array{exp(x), log(x), sin(x), cos(x)}; }, a, u);
  for (std::size_t i = 0; i < u.size(); ++i) {
    long double const x = u[i];
    std::array const wanted{std::exp(x), std::log(x), std::sin(x), std::cos(x)};
    for (std::size_t f = 0; f < wanted.size(); ++f) {
      T const found = a[f * u.size() + i];
      T const size = std::abs(found);
      T const ulp = std::nextafter(size, limits::infinity()) - size;
      bool const close = std::isinf(found) ? found * wanted[f] > 0 && std::abs(wanted[f]) > limits::max()
                                           : std::abs(found - wanted[f]) <= 2 * ulp;
      ASSERT_TRUE(std::isnan(wanted[f]) ? std::isnan(found) : close) << f << " at " << x << ": " << found;
    }
  }
  EXPECT_TRUE(std::signbit(a[2 * u.size() + 1]));
}

TEST(grid, vector_functions) {
  expect_two_ulp<double>();
  expect_two_ulp<float>();
}

}  // namespace
