#include <adomian/fourier.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <random>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace {

using adomian::polynomials;
using adomian::polynomials_with_errors;
using adomian::method::fourier;
using adomian::method::recurrence;
using complex = std::complex<double>;
using reals = std::vector<double>;
using box = complex (*)(complex);

constexpr int trials = 60;

template <class Found, class Expected>
void expect_close(Found const& found, Expected const& expected, double tolerance) {
  ASSERT_EQ(found.size(), expected.size());
  double largest = 0;
  for (auto const& each : expected) largest = std::max<double>(largest, std::abs(each));
  for (std::size_t k = 0; k < found.size(); ++k) EXPECT_LE(std::abs(found[k] - expected[k]), tolerance * largest) << k;
}

template <class Estimate>
void expect_refused(Estimate const& found) {
  EXPECT_FALSE(found.converged);
  for (std::size_t k = 1; k < found.errors.size(); ++k) {
    EXPECT_TRUE(std::isnan(std::abs(found.polynomials[k]))) << k;
    EXPECT_TRUE(std::isinf(found.errors[k])) << k;
  }
}

// A function of two variables as data, so that one instantiation serves every test.
enum op { add, subtract, times, over, exp_, sin_, log_, sqrt_, tan_, atan_, tanh_, asinh_, pow_, conj_, abs_, imag_ };

struct program {
  struct step {
    op code;
    std::size_t a = 0;
    std::size_t b = 0;
    double c = 0;
  };
  std::vector<step> steps;

  template <class X>
  X operator()(X const& u, X const& v) const {
    std::vector<X> x{u, v};
    for (step const& each : steps) x.push_back(run(each, x[each.a], x[each.b]));
    return x.back();
  }

  template <class X>
  static X run(step const& s, X const& a, X const& b) {
    switch (s.code) {
      case add:
        return a + s.c * b;
      case subtract:
        return a - s.c;
      case times:
        return a * b;
      case over:
        return a / b;
      case exp_:
        return exp(a);
      case sin_:
        return sin(a);
      case log_:
        return log(a);
      case sqrt_:
        return sqrt(a);
      case tan_:
        return tan(a);
      case atan_:
        return atan(a);
      case tanh_:
        return tanh(a);
      case asinh_:
        return asinh(a);
      case pow_:
        return pow(a, s.c);
      case conj_:
        return conj(a);
      case abs_:
        return abs(a);
      default:
        return imag(a);
    }
  }

  [[nodiscard]] auto sealed() const {
    return [this](complex u, complex v) { return (*this)(u, v); };
  }
};

template <class T>
auto estimate(std::vector<program::step> steps, std::vector<T> const& u, decltype(fourier) method = fourier) {
  program const f{std::move(steps)};
  return polynomials_with_errors(method, f, u, u);
}

auto estimate(box f, reals const& u, decltype(fourier) method = fourier) {
  return polynomials_with_errors(method, f, u);
}

TEST(Fourier, GetsWhatTheUnitCircleMisses) {
  double const a4 = 1 + 40 + 4.5 + 2400 + 2560000.0 / 24;
  EXPECT_NEAR(estimate({{log_}}, reals{1, 2, 0.5}).polynomials[2], -1.5, 1e-14);
  EXPECT_NEAR(estimate({{pow_, 0, 0, -1}}, reals{1, 3, 0, 0}).polynomials[3], -27, 1e-13);
  EXPECT_NEAR(estimate({{exp_}}, reals{0, 40, 3, 1, 1}).polynomials[4] / a4, 1, 1e-14);
  EXPECT_NEAR(estimate([](complex z) { return std::log(z); }, {1, 2, 0.5}).polynomials[2], -1.5, 1e-13);
  EXPECT_NEAR(estimate([](complex z) { return 1.0 / z; }, {1, 3, 0, 0}).polynomials[3], -27, 1e-12);
  EXPECT_NEAR(estimate([](complex z) { return std::exp(z); }, {0, 40, 3, 1, 1}).polynomials[4] / a4, 1, 1e-13);
}

TEST(Fourier, ReachesOrderTwentyOfExpSin) {
  std::mt19937 random(1);
  program const f{{{sin_}, {exp_, 2}}};
  for (double const size : {0.01, 1.0, 1.0, 30.0}) {
    reals u(21);
    for (double& each : u) each = std::uniform_real_distribution(-size, size)(random);
    reals const expected = polynomials(recurrence, f, u, u);
    expect_close(estimate(f.steps, u).polynomials, expected, 1e-12);
    expect_close(estimate([](complex z) { return std::exp(std::sin(z)); }, u).polynomials, expected, 1e-10);
  }
}

TEST(Fourier, RefusesKinksBranchPointsAndCuts) {
  expect_refused(estimate({{abs_}}, reals{0, -1, 2}));
  expect_refused(estimate({{sqrt_}}, reals{0, 1, 0}));
  expect_refused(estimate({{pow_, 0, 0, 1.875}}, reals{0, 1, 0}));
  expect_refused(estimate({{pow_, 0, 0, -1}}, reals{0, 1, 0}));
  expect_refused(estimate({{log_}}, reals{-1, 1, 0}));
  expect_refused(estimate({{log_}}, std::vector<complex>{-1, 1, 0}));
  expect_refused(estimate({{exp_}}, reals{1, NAN, 0}));
  EXPECT_EQ(estimate({{sqrt_}}, reals{0, 1}).polynomials[0], 0);
  EXPECT_TRUE(std::isnan(estimate({{log_}}, reals{-1}).polynomials[0]));
  expect_close(estimate({{abs_}}, reals{-1, 5, 2}).polynomials, reals{1, -5, -2}, 1e-15);
}

TEST(Fourier, RefusesBlackBoxesThatAreNotAnalytic) {
  for (box const f : std::initializer_list<box>{
           [](complex z) { return complex(std::abs(z)); }, [](complex z) { return std::conj(z); },
           [](complex z) { return z * std::norm(z); }, [](complex z) { return complex(z.real()); },
           [](complex z) { return std::sqrt(z - 0.5); }, [](complex z) { return std::log(-z); },
           [](complex z) { return z * complex(0, 1); }}) {
    expect_refused(estimate(f, {0.5, 1, 0.25, -2}));
  }
}

TEST(Fourier, SeesWhatHidesUnderALargerTerm) {
  // e^u + 1e-20 / (u - 0.001), whose pole rules from order 6 on.
  reals u(13);
  u[1] = 1;
  auto const found = estimate({{subtract, 0, 0, 1e-3}, {pow_, 2, 0, -1}, {exp_}, {add, 4, 3, 1e-20}}, u);
  EXPECT_FALSE(std::abs(found.polynomials[12] + 1e19) > found.errors[12]);
  // λ^33 looks like λ at 32 points.
  EXPECT_NEAR(estimate({{pow_, 0, 0, 33}}, reals{0, 1, 0}).polynomials[1], 0, 1e-30);
}

TEST(Fourier, HandlesExtremeScalesAndHighOrders) {
  auto const tiny = estimate({{pow_, 0, 0, 3}}, reals{1e-200, 1, 0, 0}).polynomials;
  EXPECT_NEAR(tiny[2] / 3e-200, 1, 1e-15);
  EXPECT_NEAR(tiny[3], 1, 1e-15);
  EXPECT_NEAR(estimate({{asinh_}}, reals{1e200, 1}).polynomials[1] / 1e-200, 1, 1e-14);
  expect_close(estimate({{tanh_}}, reals{800, 1, 0}).polynomials, reals{1, 0, 0}, 1e-15);
  expect_close(estimate({{sin_}}, reals{0, 0, 0}).polynomials, reals{0, 0, 0}, 0);
  expect_close(estimate({{over}}, reals{1, 1, 0}).polynomials, reals{1, 0, 0}, 1e-15);
  reals u(101);
  u[1] = 1;
  expect_close(estimate([](complex z) { return 1.0 / (1.0 - z); }, u).polynomials, reals(101, 1), 1e-12);
}

TEST(Fourier, TakesSteepFunctions) {
  for (double rate = 300; rate < 1e6; rate *= 2) {
    program const f{{{add, 0, 0, rate - 1}, {sin_, 2}}};
    reals const u{0, 1, 0, 0};
    for (auto const& found : {polynomials(fourier, f, u, u), polynomials(fourier, f.sealed(), u, u)}) {
      EXPECT_NEAR(found[1] / rate, 1, 1e-13) << rate;
      EXPECT_NEAR(found[3] * 6 / std::pow(rate, 3), -1, 1e-13) << rate;
    }
  }
}

TEST(Fourier, ContinuesPastACutThatIsNear) {
  for (double const side : {1e-9, -1e-9}) {
    std::vector<complex> const u{{-1, side}, 1, 0, 0, 0, 0};
    for (program::step const each : {program::step{log_}, {sqrt_}, {pow_, 0, 0, 0.3}}) {
      expect_close(estimate({each}, u).polynomials, polynomials(recurrence, program{{each}}, u, u), 1e-14);
    }
  }
}

TEST(Fourier, TakesARadiusAndANumberOfPoints) {
  reals const u{1, 3, 0, 0};
  box const inverse = [](complex z) { return 1.0 / z; };
  expect_close(estimate(inverse, u, fourier({.radius = 0.1, .points = 50})).polynomials, reals{1, -3, 9, -27}, 1e-13);
  expect_close(estimate(inverse, u, fourier({.points = 16})).polynomials, reals{1, -3, 9, -27}, 1e-11);
  expect_refused(estimate(inverse, u, fourier({.radius = 1, .points = 64})));
  expect_refused(estimate({{pow_, 0, 0, -1}}, u, fourier({.radius = 1})));
  reals steep(41);
  steep[1] = 40;
  auto const drowned = estimate([](complex z) { return std::exp(z); }, steep, fourier({.radius = 1}));
  EXPECT_TRUE(std::isnan(drowned.polynomials[1]));
  EXPECT_NEAR(drowned.polynomials[40] * std::tgamma(41) / std::pow(40, 40), 1, 1e-12);
  EXPECT_THROW(estimate(inverse, u, fourier({.points = 3})), std::invalid_argument);
  EXPECT_THROW(estimate(inverse, u, fourier({.radius = -1})), std::invalid_argument);
  EXPECT_THROW(estimate(inverse, reals(1002)), std::length_error);
}

// Every number returned is within its error estimate of the recurrences in long double.
template <class T, class Wide>
void hunt(unsigned seed, bool sealed) {
  std::mt19937 random(seed);
  auto const uniform = [&] { return static_cast<double>(random()) / 0x1p31 - 1; };
  int valid = 0;
  int converged = 0;
  for (int trial = 0; trial < trials; ++trial) {
    program f;
    for (std::size_t i = 0, count = 1 + random() % 5; i < count; ++i) {
      auto const code = static_cast<op>(random() % (sealed ? conj_ : imag_ + 1));
      f.steps.push_back({code, i + 1, random() % (i + 1), code == add ? std::pow(10, 6 * uniform()) : 6 * uniform()});
    }
    std::size_t const count = 2 + random() % 14;
    double const growth = std::pow(10, 2 * uniform());
    std::array<std::vector<T>, 2> u;
    for (auto& variable : u) {
      for (double size = std::pow(10, uniform() - 0.5); variable.size() < count; size *= growth) {
        variable.push_back(size * uniform());
        if constexpr (std::is_same_v<T, complex>) variable.back() += complex(0, size * uniform());
        if (variable.size() > 1 && random() % 4 == 0) variable.back() = 0;
      }
    }
    auto const reference = [&]<class W>(W) {
      return polynomials(recurrence, f, std::vector<W>(u[0].begin(), u[0].end()),
                         std::vector<W>(u[1].begin(), u[1].end()));
    };
    auto const expected = reference(Wide{});
    auto const rough = reference(T{});
    if (!std::ranges::all_of(rough, [](T const& a) { return std::abs(a) < 1e200; })) continue;
    auto const found = sealed ? polynomials_with_errors(fourier, f.sealed(), u[0], u[1])
                              : polynomials_with_errors(fourier, f, u[0], u[1]);
    ++valid;
    converged += found.converged;
    for (std::size_t k = 1; k < count; ++k) {
      auto const doubt = std::abs(Wide(rough[k]) - expected[k]) / 64;  // of the reference itself
      EXPECT_FALSE(std::abs(Wide(found.polynomials[k]) - expected[k]) > found.errors[k] + doubt + 1e-300L)
          << "trial " << trial << ", A_" << k << " = " << expected[k] << ", not " << found.polynomials[k] << " +- "
          << found.errors[k];
    }
  }
  EXPECT_GT(valid, trials / 2);
  EXPECT_GE(converged, valid * 0.9);
}

TEST(Fourier, RandomRealFunctions) { hunt<double, long double>(2, false); }
TEST(Fourier, RandomRealBlackBoxes) { hunt<double, long double>(3, true); }
TEST(Fourier, RandomComplexFunctionsWithConjugates) { hunt<complex, std::complex<long double>>(4, false); }
TEST(Fourier, RandomComplexBlackBoxes) { hunt<complex, std::complex<long double>>(5, true); }

TEST(Fourier, TakesTheCallablesOfTheOtherMethods) {
  auto const f = adomian::with_parameters(
      [shift = 0.25](auto u, auto v, auto const& p) {
        return std::tuple{p[0] * atan2(u, v) + hypot(u, v), cbrt(v + shift) * min(u, v), pow(u, v), 2};
      },
      std::array{9.8});
  reals const u{0.5, 1, 0.25, -2, 1};
  reals const v{-1.5, 0.5, 2, 1, -1};
  auto const found = polynomials(fourier, f, u, v);
  auto const expected = polynomials(recurrence, f, u, v);
  for (std::size_t i = 0; i < 4; ++i) expect_close(found[i], expected[i], 1e-13);

  constexpr auto cube = [](auto x) { return x * x * x; };
  EXPECT_FLOAT_EQ(adomian::polynomial<2>(fourier, cube, std::array{2.0F, 1.0F, 3.0F}), 42);
}

TEST(OperatorT, TurnsEachPolynomialIntoTheNext) {
  std::array const u{0.5, 1.0, 0.25, -2.0};
  auto const a2 = [](auto const& v) { return (v[2] + v[1] * v[1] / 2) * exp(v[0]); };
  EXPECT_NEAR(adomian::operator_t(a2, u) / 3, (-2 + 0.25 + 1.0 / 6) * std::exp(0.5), 1e-15);
  auto const sealed = [](std::vector<complex> const& v) { return v[1] / v[0]; };
  EXPECT_NEAR(adomian::operator_t(sealed, reals{0.5, 1, 0.25}) / 2, 0.25 / 0.5 - 1 / (2 * 0.25), 1e-13);
  EXPECT_THROW(std::ignore = adomian::operator_t(sealed, reals{1}), std::invalid_argument);

  std::vector<complex> const a{{1, 2}, {3, -1}};
  std::vector<complex> const b{{0, 1}, {2, 5}};
  complex const found = adomian::operator_t([](auto const& v, auto const& w) { return conj(v[0]) * w[0]; }, a, b);
  EXPECT_LT(std::abs(found - (conj(a[1]) * b[0] + conj(a[0]) * b[1])), 1e-14);
}

}  // namespace
