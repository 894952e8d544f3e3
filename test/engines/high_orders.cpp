#include <gtest/gtest.h>

#include <adomian/polynomials.hpp>
#include <array>
#include <boost/math/differentiation/autodiff.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cstddef>
#include <stdexcept>
#include <vector>
#include "seeded.hpp"

namespace {

using adomian::polynomials;
using testing_support::same_series;
using testing_support::seeded;
namespace method = adomian::method;

constexpr auto exp_sin = [](auto u) { return exp(sin(u)); };

// The polynomials by Boost.Math's automatic differentiation in 50 digits.
template <std::size_t Order, class F, class... Components>
std::array<double, Order + 1> reference(F const& f, Components const&... components) {
  using wide = boost::multiprecision::cpp_bin_float_50;
  auto const lambda = boost::math::differentiation::make_fvar<wide, Order>(0);
  auto const series = [&](auto const& u) {
    auto sum = lambda * 0;
    for (std::size_t k = Order + 1; k-- > 0;) sum = sum * lambda + wide(u[k]);
    return sum;
  };
  auto const y = f(series(components)...);
  std::array<double, Order + 1> result{};
  for (std::size_t k = 0; k <= Order; ++k) result[k] = static_cast<double>(y[k]);
  return result;
}

TEST(HighOrders, TheRecurrenceIsUnrolledTo64) {
  constexpr auto u = seeded<64>(2);
  constexpr auto in_a_constant = polynomials(method::recurrence, exp_sin, u);
  auto const expected = reference<64>(exp_sin, u);
  EXPECT_TRUE(same_series(in_a_constant, expected, 1e-11));
  EXPECT_TRUE(same_series(polynomials(method::recurrence, exp_sin, u), expected, 1e-11));
  EXPECT_TRUE(same_series(polynomials(exp_sin, std::vector(u.begin(), u.end())), expected, 1e-11));
}

TEST(HighOrders, BothMethodsAgreeTo20) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    auto const u = seeded<20>(seed);
    auto const expected = reference<20>(exp_sin, u);
    EXPECT_TRUE(same_series(polynomials(method::partition, exp_sin, u), expected, 1e-12));
    EXPECT_TRUE(same_series(polynomials(method::recurrence, exp_sin, u), expected, 1e-12));
  }
  EXPECT_THROW(static_cast<void>(polynomials(method::partition, exp_sin, std::vector<double>(22))), std::length_error);
}

TEST(HighOrders, SeveralVariablesOnEveryPath) {
  constexpr auto f = [](auto u, auto v, auto w) { return u * v + exp(w) / v + sin(u * w) * log(v); };
  auto const captured = [f, one = 1](auto u, auto v, auto w) { return f(one * u, v, w); };
  constexpr auto u = seeded<8>(3), v = seeded<8>(4), w = seeded<8>(5);
  constexpr auto in_a_constant = polynomials(f, u, v, w);
  auto const expected = reference<8>(f, u, v, w);
  EXPECT_TRUE(same_series(in_a_constant, expected));
  EXPECT_TRUE(same_series(polynomials(f, u, v, w), expected));
  EXPECT_TRUE(same_series(polynomials(captured, u, v, w), expected));
  EXPECT_TRUE(same_series(polynomials(method::partition, f, u, v, w), expected));
  EXPECT_TRUE(same_series(polynomials(method::partition, captured, u, v, w), expected));
}

// For exp(u) with u_0 = 0 and u_k = 1 / k!, n! A_n is the Bell number.
TEST(HighOrders, CountBellNumbers) {
  std::array<double, 21> u{};
  std::array<double, 21> factorial{1};
  std::array<double, 21> derivatives{};
  derivatives.fill(1);
  for (std::size_t k = 1; k <= 20; ++k) u[k] = 1 / (factorial[k] = factorial[k - 1] * static_cast<double>(k));
  for (auto const& a :
       {polynomials([](auto x) { return exp(x); }, u), polynomials(method::partition, derivatives, u)}) {
    EXPECT_NEAR(a[10] * factorial[10], 115975, 1e-9);
    EXPECT_NEAR(a[20] * factorial[20], 51724158235372, 0.25);
  }
}

TEST(HighOrders, AFixedOrderPastTheUnrolledOnesLoops) {
  std::array<double, 201> const lambda{0, 1};
  std::array<double, 201> ones{};
  ones.fill(1);
  EXPECT_EQ(polynomials([](auto u) { return 1 / (1 - u); }, lambda), ones);
  EXPECT_EQ(polynomials([one = 1](auto u) { return one / (1 - u); }, lambda), ones);
}

}  // namespace
