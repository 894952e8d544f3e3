#include <gtest/gtest.h>

#include <adomian/polynomials.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>
#include "seeded.hpp"

namespace {

using adomian::is_unrolled_v;
using adomian::polynomial;
using adomian::polynomials;
using testing_support::same_series;
using testing_support::seeded;
namespace method = adomian::method;

constexpr auto exp_sin = [](auto u) { return exp(sin(u)); };
constexpr auto cube = [](auto u) { return u * u * u; };
constexpr std::array primes{2.0, 3.0, 5.0, 7.0};

// u_0³, 3 u_0² u_1, 3 u_0² u_2 + 3 u_0 u_1², 3 u_0² u_3 + 6 u_0 u_1 u_2 + u_1³.
constexpr std::array cubed_primes{8.0, 36.0, 114.0, 291.0};
static_assert(polynomials(cube, primes) == cubed_primes);
static_assert(polynomials(method::recurrence, cube, primes) == cubed_primes);
static_assert(polynomials(method::partition, cube, primes) == cubed_primes);
static_assert(polynomials([n = 3](auto u) { return pow(u, n); }, primes) == cubed_primes);
static_assert(polynomials(method::partition, [n = 3](auto u) { return pow(u, n); }, primes) == cubed_primes);
static_assert(polynomials(method::partition, std::array{8.0, 12.0, 12.0, 6.0}, primes) == cubed_primes);
static_assert(polynomial<0>(cube, primes) == 8 && polynomial<2>(cube, primes) == 114);
static_assert(polynomial<3>(method::partition, cube, primes) == 291);
static_assert(std::is_same_v<decltype(polynomials(cube, std::array{1.0F, 2.0F})), std::array<float, 2>>);

// Several variables in; arrays, tuples and pairs out, with constants among them.
constexpr std::array small{1.0, 2.0};
constexpr std::array large{10.0, 30.0};
using two_outputs = std::array<std::array<double, 2>, 2>;
static_assert(polynomials([](auto u, auto v) { return std::array{u * v, v - u}; }, small, large) ==
              two_outputs{{{10, 50}, {9, 28}}});
static_assert(polynomials([](auto u, auto v) { return std::tuple{u * v, 7}; }, small, large) ==
              two_outputs{{{10, 50}, {7, 0}}});
static_assert(polynomials([c = 7](auto u, auto v) { return std::pair{c, u * v}; }, small, large) ==
              two_outputs{{{7, 0}, {10, 50}}});
static_assert(polynomial<1>([](auto u, auto v) { return std::array{u, v}; }, small, large) == std::array{2.0, 30.0});
static_assert(polynomials([](auto) { return 4; }, small) == std::array{4.0, 0.0});

// ∂^α of u² v at (1, 10): A_1 = 2 u_0 v_0 u_1 + u_0² v_1.
constexpr auto partials = adomian::partial_derivatives([](std::array<std::size_t, 2> alpha) {
  return std::array{1.0, 2.0, 2.0}[alpha[0]] * std::array{10.0, 1.0, 0.0}[alpha[1]];
});
static_assert(polynomials(method::partition, partials, small, large) == std::array{10.0, 70.0});

// Loops, locals, helpers and compound assignments, on the unrolled path and off it.
template <class X>
constexpr X horner(X const& x) {
  std::decay_t<decltype(x)> sum{};
  for (int coefficient : {1, 3, 3}) sum = (sum + coefficient) * x;
  sum += 2, sum -= x / x, sum *= 4, sum /= 2;
  return +sum;
}
static_assert(polynomials([](auto u) { return horner(u - 1) / 2; }, primes) == cubed_primes);
static_assert(polynomials([c = 1](auto u) { return horner(u - c) / 2; }, primes) == cubed_primes);

constexpr auto scaled =
    adomian::with_parameters([](auto u, auto const& p) { return p[0] * u * u + p[1]; }, std::array{3.0, 1.0});
static_assert(polynomials(scaled, small) == std::array{4.0, 12.0});
static_assert(polynomials(method::partition, scaled, small) == std::array{4.0, 12.0});

double run_time_factor = 2;
constexpr auto reads_a_variable = [](auto u) { return run_time_factor * u; };
constexpr auto captures = [c = 2.0](auto u) { return c * u; };
static_assert(is_unrolled_v<decltype(exp_sin), double, 64> && is_unrolled_v<decltype(scaled), float, 10>);
static_assert(!is_unrolled_v<decltype(exp_sin), double, 65>);
static_assert(is_unrolled_v<decltype(captures), double, 10> && !is_unrolled_v<decltype(reads_a_variable), double, 10>);

// The default is Rach's formula only where that takes fewer operations.
constexpr auto octic = [](auto u) { return (((((((u + 1) * u + 2) * u + 3) * u + 4) * u + 5) * u + 6) * u + 7) * u; };
static_assert(adomian::detail::partition_is_cheaper<std::remove_const_t<decltype(octic)>, double, 1, 7>());
static_assert(!adomian::detail::partition_is_cheaper<std::remove_const_t<decltype(octic)>, double, 1, 12>());
static_assert(!adomian::detail::partition_is_cheaper<std::remove_const_t<decltype(exp_sin)>, double, 1, 4>());
static_assert(polynomials(octic, std::array<double, 8>{0, 1}) == std::array<double, 8>{0, 7, 6, 5, 4, 3, 2, 1});

TEST(Polynomials, MatchExampleFourOfThePaper) {
  constexpr auto u = seeded<2>(1);
  double const s = std::sin(u[0]);
  double const c = std::cos(u[0]);
  double const e = std::exp(s);
  std::array const paper{e, u[1] * c * e, (u[2] * c - u[1] * u[1] * s / 2 + u[1] * u[1] * c * c / 2) * e};
  constexpr auto in_a_constant = polynomials(exp_sin, u);
  EXPECT_TRUE(same_series(in_a_constant, paper, 1e-15));
  EXPECT_TRUE(same_series(polynomials(exp_sin, u), paper, 1e-15));
  EXPECT_TRUE(same_series(polynomials(method::partition, exp_sin, u), paper, 1e-15));
}

TEST(Polynomials, SeeTheCurrentValueOfAVariable) {
  EXPECT_EQ(polynomials(reads_a_variable, small), (std::array{2.0, 4.0}));
  run_time_factor = 5;
  EXPECT_EQ(polynomials(reads_a_variable, small), (std::array{5.0, 10.0}));
  run_time_factor = 2;
}

TEST(Polynomials, TakeABranchOnACapture) {
  for (bool const on : {false, true}) {
    auto const switched = [on](auto u) { return on ? u * u : 0.5; };
    EXPECT_EQ(polynomials(switched, small), (on ? std::array{1.0, 4.0} : std::array{0.5, 0.0}));
  }
}

TEST(Polynomials, TakeRunTimeSizes) {
  std::vector const u(primes.begin(), primes.end());
  std::vector const expected(cubed_primes.begin(), cubed_primes.end());
  EXPECT_EQ(polynomials(cube, u), expected);
  EXPECT_EQ(polynomials(cube, std::span(primes)), expected);
  EXPECT_EQ(polynomial<2>(cube, u), 114);
  auto const product = [](auto const& variables) {
    auto result = variables[0];
    for (std::size_t i = 1; i < variables.size(); ++i) result *= variables[i];
    return result;
  };
  EXPECT_EQ(polynomials(product, std::vector{u, u, u}), expected);
  EXPECT_EQ(polynomials([](auto variables) { return variables; }, std::vector{u, expected}),
            (std::vector{u, expected}));
}

TEST(Polynomials, RefuseBadRunTimeSizes) {
  std::vector<double> const two(2, 1.0);
  auto const times = [](auto u, auto v) { return u * v; };
  EXPECT_THROW(static_cast<void>(polynomials(cube, std::vector<double>{})), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(polynomials(times, two, primes)), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(polynomial<2>(cube, two)), std::out_of_range);
  EXPECT_THROW(static_cast<void>(polynomials(cube, std::vector<double>(100002))), std::length_error);
}

}  // namespace
