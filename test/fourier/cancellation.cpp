// Analytic functions in which something cancels, so that a part of them is nothing but rounding round the circle.
#include <adomian/fourier.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <random>
#include <type_traits>
#include <vector>

namespace {

using adomian::polynomials;
using adomian::polynomials_with_errors;
using adomian::method::fourier;
using complex = std::complex<double>;
using reals = std::vector<double>;

TEST(Cancellation, EqualAndProportionalVariables) {
  std::array const x{0.7, -0.4, 0.3};
  auto const coupled = polynomials(fourier, [](auto a, auto b) { return a + tanh(a - b); }, x, x);
  auto const ray = polynomials(fourier, [](auto a, auto b) { return a * atan2(b, a); }, x, std::array{1.4, -0.8, 0.6});
  for (std::size_t k = 0; k < 3; ++k) {
    EXPECT_NEAR(coupled[k], x[k], 1e-15);
    EXPECT_NEAR(ray[k], x[k] * std::atan(2), 1e-15);
  }
  EXPECT_EQ(polynomials(fourier, [](auto a) { return pow(0.0, a); }, x), (std::array{0.0, 0.0, 0.0}));
}

TEST(Cancellation, DoesNotHideASingularity) {
  // The difference is 1e-25 λ, far under the rounding of the samples.
  reals const x{1, 1e-25, 1};
  reals const y{1, 0, 1};
  EXPECT_FALSE(polynomials_with_errors(fourier, [](auto a, auto b) { return a + sqrt(a - b); }, x, y).converged);
  EXPECT_FALSE(polynomials_with_errors(fourier, [](auto a, auto b) { return atan(1 / (a - b)); }, x, y).converged);
}

TEST(Cancellation, BlackBoxesRoundATinyValue) {
  using box = complex (*)(complex);
  reals const u{1e-30, 1, 0, 0};
  auto const shifted = polynomials(fourier, box([](complex z) { return std::exp(z) - 1.0; }), u);
  auto const absorbed = polynomials(fourier, box([](complex z) { return (z + complex(1, 1)) - complex(1, 1); }), u);
  for (std::size_t k = 1; k < 4; ++k) {
    EXPECT_NEAR(shifted[k], 1 / std::tgamma(k + 1), 1e-13);
    EXPECT_NEAR(absorbed[k], u[k], 1e-13);
  }
}

// A pole so faint that large circles take it for rounding, and agree on values without it.
TEST(Cancellation, AllowsForAFaintPoleInABlackBox) {
  reals const u{0, 1, 0, 0, 0, 0};
  for (double residue = 1e-17; residue < 1e-11; residue *= 7) {
    for (double const at : {1.1, 3.0}) {
      auto const found = polynomials_with_errors(fourier, [=](complex z) { return 1.0 + z + residue / (at - z); }, u);
      for (std::size_t k = 2; k < u.size(); ++k) {
        EXPECT_NEAR(found.polynomials[k], residue / std::pow(at, k + 1), found.errors[k]) << residue << ' ' << k;
        EXPECT_LT(found.errors[k], 1e-13);
      }
    }
  }
}

// The expected value is mpmath's.
TEST(Cancellation, NearARemovableSingularity) {
  auto const found = polynomials(fourier, [](auto z) { return erf(z) / z; }, reals{0.06, 1, 0, 0, 0, 0, 0});
  EXPECT_NEAR(found[6], -0.026341915023618338, 1e-10);
}

TEST(Cancellation, OneOutputDoesNotSpoilAnother) {
  reals u(9);
  u[1] = 1;
  for (double const near : {1e-3, 0.0}) {
    auto const f = [=](auto z) { return std::array{log(z + near), exp(z)}; };
    for (auto const& found : {polynomials(fourier, f, u), polynomials(fourier, [&](complex z) { return f(z); }, u)}) {
      EXPECT_NEAR(found[1][8] * 40320, 1, 1e-12);
      EXPECT_TRUE(near == 0 ? std::isnan(found[0][8]) : std::abs(found[0][8] * -8e-24 - 1) < 1e-10) << found[0][8];
    }
  }
}

// scale u + g(offset + d), where d is zero, or nearly, but is not computed as zero.
struct disguised {
  unsigned difference;
  unsigned outer;
  double scale;

  template <class X>
  X operator()(X const& u, X const& v) const {
    std::array<X, 5> const differences{u - v, u / v - 1.0, sin(u) * sin(u) + cos(v) * cos(v) - 1.0, log(exp(u)) - v,
                                       sqrt(u * v) - u};
    X const& d = differences[difference % differences.size()];
    switch (outer % 8) {
      case 0:
        return scale * u + tanh(d);
      case 1:
        return scale * u + log(1.0 + d);
      case 2:
        return scale * u + asin(d) * v;
      case 3:
        return scale * u + pow(1.0 + d, 2.5) - 1.0;
      case 4:
        return scale * u + atanh(tan(d));
      case 5:
        return scale * u + acos(d) / (2.0 + d);
      case 6:
        if constexpr (!std::is_same_v<X, complex>) return scale * u + asinh(erf(u) - erf(v)) + atan2(d, v);
        [[fallthrough]];
      default:
        return scale * u + atan(d);
    }
  }
};

TEST(Cancellation, RandomFunctionsAreAcceptedAndRight) {
  std::mt19937 random(1);
  auto const uniform = [&] { return static_cast<double>(random()) / 0x1p31 - 1; };
  constexpr int trials = 60;
  int converged = 0;
  for (int trial = 0; trial < trials; ++trial) {
    disguised const f{static_cast<unsigned>(random()), static_cast<unsigned>(random()),
                      trial % 3 == 0 ? 0 : 2 + uniform()};
    reals u(3 + random() % 5);
    for (double& each : u) each = uniform() / 2;
    u[0] += 1.5;
    reals v = u;
    if (trial % 3 == 1) v[1] += std::pow(10, 6 * uniform() - 10);  // u / v then has faint poles
    auto const found = trial % 2 == 0
                           ? polynomials_with_errors(fourier, f, u, v)
                           : polynomials_with_errors(fourier, [&](complex a, complex b) { return f(a, b); }, u, v);
    disguised same = f;
    if (trial % 2 != 0 && f.outer % 8 == 6) same.outer = 7;
    using wides = std::vector<long double>;
    wides const expected = polynomials(same, wides(u.begin(), u.end()), wides(v.begin(), v.end()));
    converged += found.converged;
    for (std::size_t k = 1; k < u.size(); ++k) {
      constexpr long double doubt = 2e-18L;  // of the reference, which cancels too
      EXPECT_FALSE(std::abs(found.polynomials[k] - expected[k]) > found.errors[k] + doubt)
          << trial << ", A_" << k << " = " << expected[k] << ", not " << found.polynomials[k] << " +- "
          << found.errors[k];
    }
  }
  EXPECT_EQ(converged, trials);
}

}  // namespace
