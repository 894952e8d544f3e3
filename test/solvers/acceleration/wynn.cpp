#include <adomian/combinatorics/rational.hpp>
#include <adomian/solvers/acceleration/pade.hpp>
#include <adomian/solvers/acceleration/wynn.hpp>

#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <limits>
#include <numbers>
#include <random>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace {

using adomian::rational;
using adomian::wynn_epsilon;
using fractions = std::vector<rational>;
using reals = std::vector<double>;
using wide = long double;

constexpr wide pi = std::numbers::pi_v<wide>;

template <class T = double, class Term>
std::vector<T> sums(int count, Term term) {
  std::vector<T> result;
  result.reserve(static_cast<std::size_t>(count));
  T total(0);
  for (int k = 0; k < count; ++k) result.push_back(total += static_cast<T>(term(k)));
  return result;
}

TEST(Wynn, AcceleratesWithinItsErrorEstimate) {
  auto const check = [](reals const& series, double limit, double accuracy) {
    auto const found = wynn_epsilon(series);
    EXPECT_NEAR(found.value, limit, static_cast<double>(found.error)) << series.size();
    EXPECT_LT(found.error, accuracy) << series.size();
  };
  for (int count = 8; count < 60; ++count) {
    check(sums(count, [](int k) { return std::pow(-1, k) / (k + 1); }), std::numbers::ln2, count < 20 ? 1e-2 : 1e-11);
    check(sums(count, [](int k) { return std::pow(-3, k); }), 0.25, count < 15 ? 1e-7 : INFINITY);
    check(sums(2 * count, [](int k) { return k % 2 != 0 ? 0 : std::pow(-1, k / 2) / (k + 1); }), std::atan(1),
          count < 20 ? 1e-2 : 1e-11);
  }
}

TEST(Wynn, ClaimsNothingOfALogarithmicSeries) {
  for (int count = 4; count < 60; ++count) {
    auto const found = wynn_epsilon(sums(count, [](int k) { return std::pow(k + 1, -2); }));
    EXPECT_TRUE(std::isinf(found.error)) << count;
  }
}

TEST(Wynn, SurvivesDegenerateTables) {
  EXPECT_EQ(wynn_epsilon(fractions{1, {3, 2}, {7, 4}, {15, 8}, {31, 16}}).value, 2);
  EXPECT_EQ(wynn_epsilon(reals{3, 3, 3, 3}).value, 3);
  EXPECT_EQ(wynn_epsilon(reals{3}).value, 3);
  EXPECT_TRUE(std::isinf(wynn_epsilon(reals{1, 2, 3, 4, 5, 6, 7}).error));
  EXPECT_TRUE(std::isinf(wynn_epsilon(fractions{1, 2, 3, 4, 5, 6, 7}).error));
  EXPECT_TRUE(std::isinf(wynn_epsilon(reals{1, NAN, 3, 4, 5}).error));
  EXPECT_THROW(std::ignore = wynn_epsilon(reals{}), std::invalid_argument);
}

TEST(Wynn, IsHonestWhereSlownessIsDisguised) {
  auto const mixed = wynn_epsilon(sums(140, [](int k) { return (2 - std::pow(-1, k)) / std::pow(k + 1, 2); }));
  EXPECT_GE(mixed.error, std::abs(mixed.value - pi * pi / 4));
  for (int const count : {34, 300, 5000}) {
    auto const coarse = wynn_epsilon(sums<float>(count, [](int k) { return std::pow(k + 1, -2); }));
    EXPECT_GE(coarse.error, std::abs(coarse.value - pi * pi / 6)) << count;
    auto const drowned =
        wynn_epsilon(sums<float>(count, [](int k) { return (k == 0 ? 1e3 : 0) + std::pow(k + 1, -1.5); }));
    EXPECT_GE(drowned.error, std::abs(drowned.value - 1002.612375348685L)) << count;
  }
}

TEST(Wynn, SeesASlowPartComeUpFromUnderASteepOne) {
  for (int count = 16; count < 60; ++count) {
    auto const slow = wynn_epsilon(sums(count, [](int k) { return std::pow(0.5L, k) + 1e-6L * std::pow(0.999L, k); }));
    EXPECT_LE(std::abs(slow.value - 2.001L), slow.error) << count;
    auto const level =
        wynn_epsilon(sums(count + 12, [](int k) { return std::pow(0.3L, k) + 1e-9L * std::pow(0.9999L, k); }));
    EXPECT_LE(std::abs(level.value - (1 / 0.7L + 1e-5L)), level.error) << count;
  }
}

TEST(Wynn, KeepsTheLastSumOfASettledSeries) {
  for (int count = 10; count <= 200; count += 5) {
    reals const s = sums(count, [](int k) { return std::pow(30.0L, k) / std::tgamma(k + 1.0L); });
    auto const found = wynn_epsilon(s);
    EXPECT_LE(std::abs(found.value - std::exp(30.0L)), found.error) << count;
    if (count < 90) continue;
    EXPECT_EQ(found.value, s.back()) << count;
    EXPECT_LT(found.error / found.value, 1e-13) << count;
  }
}

TEST(Wynn, TellsAComingPeakFromAPole) {
  for (int const count : {8, 12, 30, 60}) {
    for (wide const b : {20, 100, 1000}) {
      auto const hill = [&](int k) { return std::exp(k * std::log(5 * b) + std::lgamma(b) - std::lgamma(b + k)); };
      EXPECT_TRUE(std::isinf(wynn_epsilon(sums(count, hill)).error)) << count << ' ' << b;
    }
    if (count < 12) continue;
    auto const twice = wynn_epsilon(sums(count, [](int k) { return (k + 1) * std::pow(2, k); }));
    EXPECT_NEAR(twice.value, 1, 1e-12);
    EXPECT_LT(twice.error, 1e-9) << count;
  }
}

TEST(Wynn, SeesALateChangeAndAGap) {
  for (int const late : {25, 33, 38, 39}) {
    auto const found = wynn_epsilon(sums(40, [&](int k) { return std::pow(-0.9, k) + (k == late ? 1e-3 : 0); }));
    EXPECT_LE(std::abs(found.value - (1 / 1.9 + 1e-3)), found.error) << late;
  }
  // Σ 0.99^(2^j) has stood still for 62 terms, and has 0.36 to go.
  EXPECT_GT(wynn_epsilon(sums(127, [](int k) { return (k & (k - 1)) == 0 ? std::pow(0.99, k) : 0; })).error, 0.36);
}

TEST(Wynn, TakesAnyNumberOfSums) {
  auto const found = wynn_epsilon(sums(40'000, [](int k) { return std::pow(-1, k) / (k + 1); }));
  EXPECT_NEAR(found.value, std::numbers::ln2, 1e-13);
  EXPECT_LT(found.error, 1e-9);
}

TEST(Wynn, TakesOtherNumbers) {
  std::complex<double> const z(1, 1);
  auto const turned =
      wynn_epsilon(sums<std::complex<double>>(30, [&](int k) { return -std::pow(-z, k + 1) / (k + 1.0); }));
  EXPECT_LE(std::abs(turned.value - std::log(1.0 + z)), turned.error);
  EXPECT_LT(turned.error, 1e-10);

  // The table's entry: ε_4 of the alternating harmonic series is the [2/2] approximant of log(1 + x) / x.
  EXPECT_EQ(wynn_epsilon(sums<rational>(5, [](int k) { return rational(k % 2 == 0 ? 1 : -1, k + 1); })).value,
            rational(52, 75));

  using big = boost::multiprecision::cpp_bin_float_50;
  auto const fine = wynn_epsilon(sums<big>(62, [](int k) { return big(k % 2 == 0 ? 1 : -1) / (k + 1); }));
  EXPECT_LE(abs(fine.value - log(big(2))), fine.error);
  EXPECT_LT(fine.error, 1e-40);
}

struct example {
  std::function<wide(int)> term;
  wide limit;
  bool easy = false;  // 60 terms of it should give eight digits
};

// ζ(p) by the formula of Euler and Maclaurin.
wide zeta(wide p) {
  wide const n = 2000;
  wide sum = std::pow(n, -p) * (n / (p - 1) + 0.5L + p / (12 * n) - p * (p + 1) * (p + 2) / (720 * n * n * n));
  for (int k = 1999; k > 0; --k) sum += std::pow(static_cast<wide>(k), -p);
  return sum;
}

// Σ k! (-x)^k stands for ∫ e^-t / (1 + x t) dt, which is this continued fraction.
wide euler(wide x) {
  wide tail = 1;
  for (int k = 2000; k > 0; --k) tail = 1 + k * x / (1 + k * x / tail);
  return 1 / tail;
}

// One of the families, with parameters from a and b in [0, 1].
example family(int which, wide a, wide b) {
  auto const exponential = [](wide x) { return [x](int k) { return std::pow(x, k) / std::tgamma(k + 1.0L); }; };
  auto const logarithm = [](wide x) { return [x](int k) { return -std::pow(-x, k + 1) / (k + 1); }; };
  wide const p = 1.3L + 2 * a;
  wide const faint = std::pow(10, -10 * b);
  std::vector<std::function<example()>> const all{
      [&] { return example{exponential(12 * a - 4), std::exp(12 * a - 4), true}; },
      [&] { return example{exponential(80 * a - 40), std::exp(80 * a - 40)}; },
      [&] { return example{logarithm(2.2L * a - 0.7L), std::log(0.3L + 2.2L * a), true}; },
      [&] { return example{logarithm(faint - 1), std::log(faint)}; },
      [&] { return example{logarithm(1 + 5 * a), std::log(2 + 5 * a)}; },
      [&] {
        return example{[x = a + 0.1L](int k) { return k % 2 == 0 ? 0 : std::pow(-1, k / 2) * std::pow(x, k) / k; },
                       std::atan(a + 0.1L), true};
      },
      [&] {
        return example{
            [=](int k) { return std::pow(-1.2L - a, k) + std::pow(3 * b - 1.5L, k) / std::tgamma(k + 1.0L); },
            1 / (2.2L + a) + std::exp(3 * b - 1.5L), true};
      },
      [&] {
        return example{[=](int k) { return std::pow(1.5L + a, k) + b * std::pow(-0.8L, k); }, b / 1.8L - 1 / (0.5L + a),
                       true};
      },
      [&] {
        return example{[=](int k) { return std::pow(-0.02L - a / 10, k) * std::tgamma(k + 1.0L); },
                       euler(0.02L + a / 10), true};
      },
      [&] { return example{[=](int k) { return std::pow(-0.1L - a, k) * std::tgamma(k + 1.0L); }, euler(0.1L + a)}; },
      [&] {
        return example{[=](int k) { return std::pow(-1, k) * std::pow(k + 1, -p); }, (1 - std::pow(2, 1 - p)) * zeta(p),
                       true};
      },
      [&] { return example{[=](int k) { return std::pow(k + 1, -p - 6 * b); }, zeta(p + 6 * b)}; },
      [&] {
        return example{[=](int k) { return std::pow(-1.0L, k) / (k + 1) + faint * std::pow(k + 1, -p); },
                       std::log(2.0L) + faint * zeta(p)};
      },
      [&] {
        return example{[=](int k) { return std::pow(0.6L, k) + faint * std::pow(k + 1, -p); }, 2.5L + faint * zeta(p)};
      },
      [&] { return example{[=](int k) { return std::sin((k + 1) * 3 * a) / (k + 1); }, (pi - 3 * a) / 2}; },
      [&] {
        auto const patternless = [=](int k) { return std::sin(k * k * (1 + b)) * std::pow(0.3L + a / 2, k); };
        return example{patternless, sums<wide>(400, patternless).back()};
      }};
  return all[static_cast<std::size_t>(which) % all.size()]();
}

template <class T>
void hunt(unsigned seed, int trials) {
  std::mt19937 random(seed);
  auto const uniform = [&] { return static_cast<wide>(random()) / 0x1p32L; };
  int easy = 0;
  int good = 0;
  for (int trial = 0; trial < trials; ++trial) {
    wide const a = uniform();
    example const series = family(trial, a, uniform());
    int const count = static_cast<int>(6 + 195 * std::pow(uniform(), 2));
    std::vector<T> s = sums<T>(count, series.term);
    while (!std::isfinite(s.back())) s.pop_back();
    auto const found = wynn_epsilon(s);
    EXPECT_LE(std::abs(found.value - series.limit), found.error) << "trial " << trial << ", " << count << " sums";
    if (!series.easy || count < 60) continue;
    ++easy;
    good += found.error <
            std::pow(std::numeric_limits<T>::epsilon(), sizeof(T) < 8 ? 0.25 : 0.5) * (1 + std::abs(series.limit));
  }
  EXPECT_GT(easy, trials / 8);
  EXPECT_GE(good, 0.95 * easy);
}

TEST(Wynn, WhatItCallsGoodIsRight) {
  hunt<double>(1, 400);
  hunt<float>(2, 200);
}

}  // namespace
