#include <adomian/combinatorics/rational.hpp>
#include <adomian/solvers/acceleration/pade.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <numbers>
#include <random>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace {

using adomian::pade;
using adomian::rational;
using fractions = std::vector<rational>;
using reals = std::vector<double>;

template <class Term>
reals terms(int count, Term term) {
  reals result;
  for (int k = 0; k < count; ++k) result.push_back(term(k));
  return result;
}

TEST(Pade, IsExactOnRationals) {
  auto const exp = pade(fractions{1, 1, {1, 2}, {1, 6}, {1, 24}}, 2, 2);
  EXPECT_EQ(exp.numerator, (fractions{1, {1, 2}, {1, 12}}));
  EXPECT_EQ(exp.denominator, (fractions{1, {-1, 2}, {1, 12}}));
  EXPECT_EQ(exp(1), rational(19, 7));
}

TEST(Pade, GivesTheCornerOfADegenerateBlock) {
  fractions const cosine{1, 0, {-1, 2}, 0, {1, 24}, 0, {-1, 720}};
  for (std::size_t const m : {2U, 3U}) {
    for (std::size_t const n : {2U, 3U}) {
      EXPECT_EQ(pade(cosine, m, n).numerator, (fractions{1, 0, {-5, 12}}));
      EXPECT_EQ(pade(cosine, m, n).denominator, (fractions{1, 0, {1, 12}}));
    }
  }
  EXPECT_EQ(pade(reals{1, 0, 1}, 1, 1)(0.5), 1);
  EXPECT_EQ(pade(reals{0, 0, 1, 1}, 1, 2)(0.5), 0);
  EXPECT_EQ(pade(reals(5), 2, 2)(0.5), 0);
  EXPECT_EQ(pade(reals{0, 0, 1, 0, 0}, 2, 2)(0.5), 0.25);
}

// Sparse small integers make many blocks, and the exact table says what each must be.
TEST(Pade, FloatingPointFindsTheExactBlocks) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 1500; ++trial) {
    std::size_t const m = random() % 6;
    std::size_t const n = random() % 6;
    double const scale = std::pow(10, static_cast<double>(random() % 13) - 6);
    fractions exact;
    reals rounded;
    for (double power = 0.1; exact.size() <= m + n; power *= scale) {
      exact.emplace_back(random() % 2 == 0 ? 0 : static_cast<int>(random() % 5) - 2);
      rounded.push_back(static_cast<double>(exact.back()) * power);
    }
    auto const expected = pade(exact, m, n);
    auto const found = pade(rounded, m, n);
    EXPECT_EQ(found.denominator.size(), expected.denominator.size()) << trial;
    double const value = static_cast<double>(expected(rational(1, 11)));
    EXPECT_NEAR(10 * found(1 / (11 * scale)), value, 1e-11 * std::abs(value)) << trial;
  }
}

TEST(Pade, FindsARationalFunctionWithoutSpuriousPoles) {
  for (double const scale : {1e-8, 1.0, 3e7}) {
    auto const found =
        pade(terms(21, [&](int k) { return std::pow(0.7 * scale, k) + std::pow(-0.3 * scale, k); }), 10, 10);
    EXPECT_EQ(found.numerator.size(), 2U);
    EXPECT_EQ(found.denominator.size(), 3U);
    EXPECT_NEAR(found(10 / scale), 0.25 - 1.0 / 6, 1e-13);
  }
}

TEST(Pade, ContinuesASeriesPastItsRadius) {
  reals const arctangent = terms(41, [](int k) { return k % 2 == 0 ? 0 : (k % 4 == 1 ? 1.0 : -1.0) / k; });
  EXPECT_NEAR(pade(arctangent, 20, 20)(2), std::atan(2), 1e-7);
  EXPECT_NEAR(pade(terms(41, [](int k) { return 1 / std::tgamma(k + 1); }), 20, 20)(-3), std::exp(-3), 1e-14);
  using complex = std::complex<double>;
  EXPECT_LT(std::abs(pade(std::array<complex, 3>{{1, {0, 1}, -1}}, 1, 1)(3) - 1.0 / complex(1, -3)), 1e-15);
}

TEST(Pade, RefusesBadInput) {
  EXPECT_THROW(std::ignore = pade(reals{1, 2}, 1, 1), std::invalid_argument);
  EXPECT_THROW(std::ignore = pade(reals{1, 2}, 1, static_cast<std::size_t>(-1)), std::invalid_argument);
  EXPECT_THROW(std::ignore = pade(reals{1, NAN, 1}, 1, 1), std::domain_error);
}

// More coefficients keep the digits that fewer have reached. Each bound is what the rounding of the terms allows there.
TEST(Pade, NeverLosesToMoreCoefficients) {
  using wide = long double;
  struct example {
    char const* name;
    wide (*term)(int);
    double x;
    wide value;
    std::size_t from;
    double error;
  };
  auto const exponential = [](int k) { return 1 / std::tgamma(k + 1.0L); };
  auto const logarithm = [](int k) { return k == 0 ? 0 : std::pow(-1.0L, k + 1) / k; };
  for (example const& each : std::initializer_list<example>{
           {"exp", exponential, 1, std::exp(1.0L), 8, 1e-15},
           {"exp", exponential, 10, std::exp(10.0L), 18, 1e-11},
           {"exp", exponential, -5, std::exp(-5.0L), 14, 1e-11},
           {"log", logarithm, 1, std::log(2.0L), 12, 1e-15},
           {"log", logarithm, 10, std::log(11.0L), 12, 1e-5},
           {"cos", [](int k) { return std::cos(k * std::numbers::pi / 2) / std::tgamma(k + 1.0L); }, 3, std::cos(3.0L),
            16, 1e-13},
           {"J0", [](int k) { return std::pow(-0.25L, k) / std::pow(std::tgamma(k + 1.0L), 2); }, 1,
            0.7651976865579665514L, 6, 1e-15},
           {"pole", [](int k) { return 1 / std::tgamma(k + 1.0L) + std::pow(0.5L, k); }, 3, std::exp(3.0L) - 2, 12,
            1e-9},
           {"Euler", [](int k) { return std::pow(-0.0625L, k) * std::tgamma(k + 1.0L); }, 1.6, 0.9156333393978808188L,
            20, 1e-13}}) {
    reals const c = terms(201, [&](int k) { return static_cast<double>(each.term(k)); });
    for (std::size_t n = each.from; n <= 100; n += n < 40 ? 2 : 20) {
      for (std::size_t const m : {n, n - 1}) {
        EXPECT_LT(std::abs(pade(c, m, n)(each.x) / each.value - 1), each.error) << each.name << ' ' << m << '/' << n;
      }
    }
  }
}

// Entire, meromorphic, diverging and patternless series, at any scale, on and off the diagonal, some with noise.
// Well inside the poles, the approximant must be the sum.
template <class T>
void hunt(unsigned seed, int trials) {
  std::mt19937 random(seed);
  auto const uniform = [&] { return static_cast<long double>(random()) / 0x1p31L - 1; };
  for (int trial = 0; trial < trials; ++trial) {
    std::size_t const n = 10 + random() % (trial % 8 == 0 ? 90 : 25);
    std::size_t const m = std::array{n, n - 1, n / 3 + 8, n + 7}[random() % 4];
    long double const scale = std::pow(2, uniform() * (sizeof(T) < 8 ? 0.2L : 3));
    long double const angle = std::array{0.0L, std::numbers::pi_v<long double> / 2, 3 * uniform()}[random() % 3];
    long double const noise = random() % 3 == 0 ? std::pow(10, 4 * uniform() - 11) : 0;
    long double const pole = 1 + uniform() / 2;
    std::vector<T> c;
    for (int k = 0; c.size() <= m + n; ++k) {
      std::array const sizes{1 / std::tgamma(k + 1.0L), std::pow(pole, -k) / 4 + std::pow(pole / 2, k) / (k + 1),
                             std::tgamma(k / 8.0L + 1) / std::pow(2.0L, k), k == 0 ? 1 : uniform(),
                             std::pow(0.9L, k * k)};
      long double const term = sizes[static_cast<std::size_t>(trial) % sizes.size()] * std::cos(k * angle);
      c.push_back(static_cast<T>(term * std::pow(scale, k) * (1 + noise * uniform())));
    }
    auto const x = static_cast<T>(0.02L / scale);
    long double sum = 0;
    for (std::size_t k = c.size(); k-- > 0;) sum = sum * x + c[k];
    EXPECT_LT(std::abs(pade(c, m, n)(x) / sum - 1), 100 * std::numeric_limits<T>::epsilon()) << trial;
  }
}

TEST(Pade, ReproducesRandomSeries) {
  hunt<double>(1, 120);
  hunt<float>(2, 40);
  hunt<long double>(3, 40);
}

TEST(Pade, FindsRandomRationalFunctions) {
  std::mt19937 random(4);
  auto const uniform = [&] { return static_cast<double>(random()) / 0x1p31 - 1; };
  for (int trial = 0; trial < 200; ++trial) {
    std::size_t const poles = 1 + random() % 4;
    std::size_t const n = poles + 2 + random() % 60;
    reals c(2 * n + 1);
    long double value = 0;
    for (std::size_t i = 0; i < poles; ++i) {
      long double const ratio = (i % 2 == 0 ? 1 : -1) * (1.5 - 0.3 * static_cast<double>(i) + 0.1 * uniform());
      long double const weight = 2 + uniform();
      for (std::size_t k = 0; k < c.size(); ++k) c[k] += static_cast<double>(weight * std::pow(ratio, k));
      value += weight / (1 - 100 * ratio);
    }
    auto const found = pade(c, n, n);
    EXPECT_EQ(found.denominator.size(), poles + 1) << trial;
    EXPECT_LT(std::abs(found(100) - value), 1e-10) << trial;
  }
}

TEST(Pade, KeepsALateOrFaintTerm) {
  reals c(81, 1);
  c[30] += 0x1p-30;
  EXPECT_NEAR(pade(c, 40, 40)(-2), 1.0 / 3 + 1, 1e-5);
}

TEST(Pade, CostsWhatItUses) {
  EXPECT_EQ(pade(reals(40'001, 1), 20'000, 20'000)(3), -0.5);
  std::mt19937 random(5);
  reals const patternless = terms(8001, [&](int) { return static_cast<double>(random()); });
  EXPECT_THROW(std::ignore = pade(patternless, 4000, 4000), std::length_error);
  // The denominator would end in 1e-400.
  EXPECT_THROW(std::ignore = pade(reals{1e300, 2e100, 1e-100, 3e-300}, 1, 2), std::range_error);
}

}  // namespace
