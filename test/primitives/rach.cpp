#include <adomian/combinatorics/rational.hpp>
#include <adomian/primitives/rach.hpp>

#include <gtest/gtest.h>

#include <array>
#include <boost/mp11/algorithm.hpp>
#include <cstddef>
#include <cstdint>
#include <random>

namespace {

using adomian::rational;
using adomian::detail::multivariate_rach;
using adomian::detail::rach;

constexpr auto times = []<class T>(T const& x, std::int64_t weight) { return x * static_cast<T>(weight); };

// A_4 = d_1 u_4 + d_2 (2 u_1 u_3 + u_2²) + 3 d_3 u_1² u_2 + d_4 u_1⁴.
static_assert(rach<4, int>(std::array{0, 2, 3, 5, 7}, std::array{0, 11, 13, 17, 19}, times) ==
              2 * 19 + 3 * (2 * 11 * 17 + 13 * 13) + 3 * 5 * 11 * 11 * 13 + 7 * 11 * 11 * 11 * 11);

// For exp(u) with u_0 = 0 and u_k = 1 / k!, n! A_n is the Bell number.
template <std::size_t N>
constexpr rational bell_number() {
  std::array<rational, N + 1> inverse_factorial{1};
  for (std::size_t k = 1; k <= N; ++k) inverse_factorial[k] = inverse_factorial[k - 1] / k;
  return rach<N, rational>(inverse_factorial, inverse_factorial, times) / inverse_factorial[N];
}

static_assert(bell_number<10>() == 115975);
TEST(rach, gives_the_twentieth_bell_number) { EXPECT_EQ(bell_number<20>(), 51724158235372); }

// Has no zero, no one, and operators that return something else.
struct bare {
  struct result {
    int value;
  };
  constexpr explicit bare(result r) : value(r.value) {}
  friend constexpr result operator+(bare a, bare b) { return {a.value + b.value}; }
  friend constexpr result operator*(bare a, bare b) { return {a.value * b.value}; }
  int value;
};

struct bare_ones {
  constexpr bare operator[](std::size_t) const { return bare{{1}}; }
};

// With all inputs 1, A_n counts the 2^(n-1) compositions of n.
static_assert(rach<11, bare>(bare_ones{}, bare_ones{}, [](bare x, std::int64_t weight) {
                return x * bare{{static_cast<int>(weight)}};
              }).value == 1024);

// Arithmetic modulo 2^64 is exact, so dense random inputs expose any wrong term.
using word = std::uint64_t;
using series = std::array<word, 21>;

series random_series(word seed) {
  std::mt19937_64 random{seed};
  series s{};
  for (word& x : s) x = random() | 1U;
  return s;
}

// p (u - u_0)^exponent
series times_power(series p, series const& u, std::size_t exponent) {
  for (; exponent > 0; --exponent) {
    series next{};
    for (std::size_t n = 1; n < p.size(); ++n) {
      for (std::size_t j = 1; j <= n; ++j) next[n] += u[j] * p[n - j];
    }
    p = next;
  }
  return p;
}

TEST(rach, agrees_with_substitution_into_the_taylor_series) {
  series const d = random_series(1), u = random_series(2);
  boost::mp11::mp_for_each<boost::mp11::mp_list_c<std::size_t, 1, 2, 3, 4, 5, 8, 13, 20>>([&](auto n) {
    word expected = 0;
    for (std::size_t m = 1; m <= n; ++m) expected += times_power({d[m]}, u, m)[n];
    EXPECT_EQ((rach<n.value, word>(d, u, times)), expected) << "n = " << n.value;
  });
}

TEST(rach, agrees_with_substitution_in_three_variables) {
  std::array const u{random_series(3), random_series(4), random_series(5)};
  auto const partial = [](std::array<std::size_t, 3> alpha) {
    return random_series(100 * alpha[0] + 10 * alpha[1] + alpha[2])[0];
  };
  boost::mp11::mp_for_each<boost::mp11::mp_list_c<std::size_t, 1, 2, 5>>([&](auto n) {
    word expected = 0;
    for (std::size_t a = 0; a <= n; ++a) {
      for (std::size_t b = 0; a + b <= n; ++b) {
        for (std::size_t c = 0; a + b + c <= n; ++c) {
          expected += times_power(times_power(times_power({partial({a, b, c})}, u[0], a), u[1], b), u[2], c)[n];
        }
      }
    }
    EXPECT_EQ((multivariate_rach<n.value, 3, word>(partial, u, times)), expected) << "n = " << n.value;
  });
}

}  // namespace
