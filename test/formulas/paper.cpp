// Proposition 1 and Examples 1 to 7 of the paper, with each formula as it is displayed there.
#include <gtest/gtest.h>

#include <adomian/fourier.hpp>
#include <adomian/symbolic.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

namespace {

using namespace adomian::symbols;
using adomian::formula;
using adomian::operator_t;
using adomian::symbolic;

// Proposition 1.
constexpr formula rest = u<2> * u<2> * u<5>;
static_assert(operator_t(u<0>) == u<1> && operator_t(u<4>) == 5 * u<5>);
static_assert(operator_t(N<0>) == u<1> * N<1> && operator_t(N<3>) == u<1> * N<4>);
static_assert(operator_t(u<1> * rest) == u<1> * operator_t(rest) + rest * operator_t(u<1>));
static_assert(operator_t(rest) == 6 * u<2> * u<3> * u<5> + 6 * u<2> * u<2> * u<6>);
static_assert(operator_t(rest * N<2>) == rest * operator_t(N<2>) + operator_t(rest) * N<2>);
static_assert(operator_t(3 * rest * N<2> - 0.25 * u<1> * u<3> * N<4>) ==
              3 * operator_t(rest * N<2>) - 0.25 * operator_t(u<1> * u<3> * N<4>));

// (2.6).
static_assert(symbolic<0>() == N<0> && symbolic<1>() == N<1> * u<1>);
static_assert(symbolic<2>() == N<1> * u<2> + N<2> * pow(u<1>, 2) / 2);
static_assert(symbolic<3>() == N<1> * u<3> + N<2> * u<1> * u<2> + N<3> * pow(u<1>, 3) / 6);

// Example 1, where |u|² is norm(u).
template <int M>
constexpr auto example_1 = [](auto x) { return conj(x) * pow(x, M); };

template <int M>
constexpr bool example_1_holds =
    symbolic<0>(example_1<M>) == norm(u<0>) * pow(u<0>, M - 1) &&
    symbolic<1>(example_1<M>) == pow(u<0>, M) * conj(u<1>) + M * pow(u<0>, M - 2) * norm(u<0>) * u<1> &&
    symbolic<2>(example_1<M>) == pow(u<0>, M) * conj(u<2>) + M * pow(u<0>, M - 1) * norm(u<1>) +
                                     M * pow(u<0>, M - 2) * norm(u<0>) * u<2> +
                                     M * (M - 1) * pow(u<0>, M - 3) * norm(u<0>) * pow(u<1>, 2) / 2;
static_assert(example_1_holds<1> && example_1_holds<2> && example_1_holds<5>);

constexpr auto example_2 = [](auto x) { return sin(x); };
static_assert(symbolic<0>(example_2) == sin(u<0>));
static_assert(symbolic<1>(example_2) == u<1> * cos(u<0>));
static_assert(symbolic<2>(example_2) == u<2> * cos(u<0>) - pow(u<1>, 2) * sin(u<0>) / 2);
static_assert(symbolic<3>(example_2) == u<3> * cos(u<0>) - pow(u<1>, 3) * cos(u<0>) / 6 - u<1> * u<2> * sin(u<0>));

constexpr auto example_3 = [](auto x) { return exp(x); };
static_assert(symbolic<0>(example_3) == exp(u<0>));
static_assert(symbolic<1>(example_3) == u<1> * exp(u<0>));
static_assert(symbolic<2>(example_3) == (u<2> + pow(u<1>, 2) / 2) * exp(u<0>));

constexpr auto example_4 = [](auto x) { return exp(sin(x)); };
static_assert(symbolic<0>(example_4) == exp(sin(u<0>)));
static_assert(symbolic<1>(example_4) == u<1> * cos(u<0>) * exp(sin(u<0>)));
static_assert(symbolic<2>(example_4) ==
              (u<2> * cos(u<0>) - pow(u<1>, 2) * sin(u<0>) / 2 + pow(u<1>, 2) * pow(cos(u<0>), 2) / 2) *
                  exp(sin(u<0>)));

constexpr auto example_5 = [](auto x) { return log(x); };
static_assert(symbolic<0>(example_5) == log(u<0>));
static_assert(symbolic<1>(example_5) == u<1> / u<0>);
static_assert(symbolic<2>(example_5) == u<2> / u<0> - pow(u<1>, 2) / (2 * pow(u<0>, 2)));

// The paper's u_1, u_2 and u_3 are u, v and w.
constexpr auto example_6 = [](auto x, auto y, auto z) {
  auto const convect = [&](auto f) { return x * dx(f) + y * dy(f) + z * dz(f); };
  return std::array{convect(x), convect(y), convect(z)};
};

constexpr bool example_6_holds(std::size_t j) {
  formula const f0 = formula::component(j, 0);
  formula const f1 = formula::component(j, 1);
  formula const f2 = formula::component(j, 2);
  return symbolic<0, 3>(example_6)[j] == u<0> * dx(f0) + v<0> * dy(f0) + w<0> * dz(f0) &&
         symbolic<1, 3>(example_6)[j] ==
             u<0> * dx(f1) + u<1> * dx(f0) + v<0> * dy(f1) + v<1> * dy(f0) + w<0> * dz(f1) + w<1> * dz(f0) &&
         symbolic<2, 3>(example_6)[j] == u<0> * dx(f2) + u<1> * dx(f1) + u<2> * dx(f0) + v<0> * dy(f2) + v<1> * dy(f1) +
                                             v<2> * dy(f0) + w<0> * dz(f2) + w<1> * dz(f1) + w<2> * dz(f0);
}
static_assert(example_6_holds(0));
static_assert(example_6_holds(1));
static_assert(example_6_holds(2));

constexpr auto example_7 = [](auto x, auto y) { return conj(x) * y * dx(y); };
static_assert(symbolic<0, 2>(example_7) == conj(u<0>) * v<0> * dx(v<0>));
static_assert(symbolic<1, 2>(example_7) ==
              conj(u<0>) * v<0> * dx(v<1>) + conj(u<0>) * v<1> * dx(v<0>) + conj(u<1>) * v<0> * dx(v<0>));
static_assert(symbolic<2, 2>(example_7) == conj(u<0>) * v<0> * dx(v<2>) + conj(u<0>) * v<1> * dx(v<1>) +
                                               conj(u<1>) * v<0> * dx(v<1>) + conj(u<0>) * v<2> * dx(v<0>) +
                                               conj(u<1>) * v<1> * dx(v<0>) + conj(u<2>) * v<0> * dx(v<0>));

constexpr std::int64_t factorial(std::size_t n) { return n < 2 ? 1 : static_cast<std::int64_t>(n) * factorial(n - 1); }

constexpr formula u_at(std::size_t k) { return formula::component(0, k); }

// Σ outer(Σ k_j) Π inner(j)^k_j / k_j! over Σ j k_j = Order: (1.7) and (3.6).
template <std::size_t Order>
formula over_partitions(auto outer, auto inner) {
  formula total;
  for (auto const& k : adomian::partitions<Order>) {
    formula product = 1;
    std::size_t parts = 0;
    for (std::size_t j = 1; j <= Order; ++j) {
      if (k[j - 1] != 0) product *= pow(inner(j), k[j - 1]) / factorial(k[j - 1]);
      parts += k[j - 1];
    }
    total += outer(parts) * product;
  }
  return total;
}

// A_10 of a general N and A_6 of exp(sin u) expand within the compilers' default limits.
static_assert(symbolic<10>() != symbolic<1>());
static_assert(symbolic<6>(example_4) != symbolic<1>(example_4));

// check(index<n>) for n = 1..8.
void to_order_8(auto check) {
  [&]<std::size_t... K>(std::index_sequence<K...>) {
    (check(std::integral_constant<std::size_t, K + 1>{}), ...);
  }(std::make_index_sequence<8>{});
}

TEST(Paper, RachsFormula) {
  auto const derivative = [](std::size_t k) {
    return std::array{N<0>, N<1>, N<2>, N<3>, N<4>, N<5>, N<6>, N<7>, N<8>, N<9>, N<10>}[k];
  };
  to_order_8([&](auto n) { EXPECT_EQ(formula(symbolic<n>()), over_partitions<n>(derivative, u_at)); });
  EXPECT_EQ(formula(symbolic<10>()), over_partitions<10>(derivative, u_at));
}

// Σ Π u_(k_j) over k_1 + ... + k_m = n.
formula products(std::size_t m, std::size_t n) {
  if (m == 1) return u_at(n);
  formula total;
  for (std::size_t k = 0; k <= n; ++k) total += u_at(k) * products(m - 1, n - k);
  return total;
}

TEST(Paper, Example1) {
  to_order_8([](auto n) {
    std::array<formula, 3> const found{symbolic<n>(example_1<1>), symbolic<n>(example_1<2>), symbolic<n>(example_1<3>)};
    for (std::size_t m = 1; m <= 3; ++m) {
      formula expected;
      for (std::size_t k = 0; k <= n; ++k) expected += conj(u_at(k)) * products(m, n - k);
      EXPECT_EQ(found[m - 1], expected);
    }
  });
}

TEST(Paper, Examples2To5) {
  std::array<formula, 9> b;
  auto const sine = [](std::size_t k) { return (k % 4 < 2 ? 1 : -1) * (k % 2 == 0 ? sin(u<0>) : cos(u<0>)); };
  auto const unit = [](std::size_t /*k*/) { return 1; };
  auto const b_at = [&](std::size_t j) { return b[j]; };
  auto const logarithm = [](std::size_t k) { return (k % 2 == 0 ? -1 : 1) * factorial(k - 1) / pow(u<0>, k); };
  to_order_8([&](auto n) {
    b[n] = over_partitions<n>(sine, u_at);
    EXPECT_EQ(formula(symbolic<n>(example_2)), b[n]);
    EXPECT_EQ(formula(symbolic<n>(example_3)), exp(u<0>) * over_partitions<n>(unit, u_at));
    EXPECT_EQ(formula(symbolic<n>(example_4)), exp(sin(u<0>)) * over_partitions<n>(unit, b_at));
    EXPECT_EQ(formula(symbolic<n>(example_5)), over_partitions<n>(logarithm, u_at));
  });
}

TEST(Paper, Example6) {
  to_order_8([](auto n) {
    for (std::size_t j = 0; j < 3; ++j) {
      formula expected;
      for (std::size_t a = 0; a <= n; ++a) {
        formula const f = formula::component(j, n - a);
        expected += u_at(a) * dx(f) + formula::component(1, a) * dy(f) + formula::component(2, a) * dz(f);
      }
      EXPECT_EQ(formula(symbolic<n, 3>(example_6)[j]), expected);
    }
  });
}

// The paper says a, b ∈ N_0 and leaves out that c is too.
TEST(Paper, Example7) {
  to_order_8([](auto n) {
    formula expected;
    for (std::size_t a = 0; a <= n; ++a) {
      for (std::size_t b = 0; a + b <= n; ++b) {
        expected += conj(u_at(a)) * formula::component(1, b) * dx(formula::component(1, n - a - b));
      }
    }
    EXPECT_EQ(formula(symbolic<n, 2>(example_7)), expected);
  });
}

TEST(Paper, TheTwoFormsOfTAgree) {
  std::array const x{0.7, -0.4, 1.3, 0.6};
  std::array const y{1.5, 0.9, -0.8, 0.2};
  auto const a2 = symbolic<2>(example_4);
  EXPECT_NEAR(operator_t(a2)(x), operator_t(a2, x), 1e-12);

  // Not an Adomian polynomial.
  auto const mixed = [](auto const& c, auto const& d) { return c[1] * c[2] * log(d[0]) + sin(c[1] * d[2]) / c[0]; };
  formula const exact = operator_t(mixed(std::array{u<0>, u<1>, u<2>}, std::array{v<0>, v<1>, v<2>}));
  EXPECT_NEAR(exact(x, y), operator_t(mixed, x, y), 1e-12);
  EXPECT_GT(std::abs(exact(x, y)), 0.1);
}

}  // namespace
