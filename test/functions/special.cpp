#include <adomian/special.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <vector>

#include "draws.hpp"
#include "special_cases.hpp"

namespace {

using numbers = std::vector<double>;
using namespace special_cases;

numbers polynomials_of(which function, double order, numbers const& u) {
  return adomian::polynomials(
      [&](auto x) {
        return std::array{
            tgamma(x),  lgamma(x), digamma(x), lambert_w0(x), cyl_bessel_j(order, x), cyl_bessel_i(order, x),
            sigmoid(x), exprel(x), sinc(x)}[function];
      },
      u);
}

numbers line(double x, std::size_t order) {
  numbers u(order + 1);
  u[0] = x, u[1] = 1;
  return u;
}

TEST(special, seeded_components_at_order_30) {
  testing_support::draws draw(12);
  std::size_t count = 0;
  for (row const& each : rows) {
    double const size = std::array{1.0, 3.0, 0.25}[count++ % 3];
    numbers u{each.x};
    while (u.size() <= 30) u.push_back(draw.between(-1, 1) * size);
    numbers const a = polynomials_of(each.function, each.order, u);
    double mixed = 0;
    for (double const term : a) mixed += term * draw.between(-1, 1);
    EXPECT_NEAR(a[30], each.last, 1e-12 * each.largest) << "row " << count;
    EXPECT_NEAR(mixed, each.mixed, 1e-12 * each.largest) << "row " << count;
  }
}

TEST(special, small_coefficients_keep_their_own_digits) {
  EXPECT_NEAR(polynomials_of(bessel_j, 0, line(0.01, 12))[12] / 4.709284143289e-10, 1, 1e-12);
  EXPECT_NEAR(polynomials_of(relative_exp, 0, line(0, 150))[150] * std::tgamma(152.0), 1, 1e-13);
  // ψ(1 + t) = -γ - Σ ζ(m + 1) (-t)^m, past the first batches of coefficients.
  EXPECT_NEAR(polynomials_of(psi, 0, line(1, 200))[200], -1, 1e-14);
}

// With u = 1 / (1 - λ), the terms of a plain substitution are 2^30 times their sum.
TEST(special, a_singularity_nearby_does_not_cancel) {
  numbers const u(31, 1.0);
  numbers const a = polynomials_of(bessel_j, 0.5, u);
  numbers const b = adomian::polynomials([](auto x) { return sin(x) / sqrt(2 * std::atan(1.0) * x); }, u);
  numbers shifted = u;
  shifted[0] = 2;
  numbers const low = polynomials_of(psi, 0, u);
  numbers const high = polynomials_of(psi, 0, shifted);
  for (std::size_t k = 2; k <= 30; ++k) {
    EXPECT_NEAR(a[k], b[k], 1e-13);
    EXPECT_NEAR(high[k], low[k], 1e-12);  // they differ by 1 / u = 1 - λ
  }
}

TEST(special, outside_the_domain_nothing_is_finite) {
  double const nan = std::numeric_limits<double>::quiet_NaN();
  struct point {
    which function;
    double order, x;
  };
  for (auto const& [function, order, x] :
       {point{gamma_function, 0, 0}, point{gamma_function, 0, -2}, point{gamma_function, 0, 200},
        point{log_gamma, 0, -1}, point{psi, 0, -3}, point{psi, 0, nan}, point{lambert, 0, -0.4},
        point{bessel_j, 0.5, -1}, point{bessel_j, nan, 1}, point{bessel_i, -0.5, 0}, point{bessel_i, 0, 1e6},
        point{relative_exp, 0, 1e6}, point{cardinal_sine, 0, nan}}) {
    for (double const each : polynomials_of(function, order, line(x, 3))) EXPECT_FALSE(std::isfinite(each)) << x;
  }
  numbers const a = polynomials_of(bessel_j, 2.5, line(0, 3));
  EXPECT_EQ(a[2], 0);
  EXPECT_TRUE(std::isnan(a[3]));
}

TEST(special, plain_numbers_beside_cmath) {
  using namespace adomian;
  auto const f = [](auto x) { return tgamma(x) + lgamma(x) + cyl_bessel_j(1, x) + sinc(x); };
  static_assert(std::is_same_v<decltype(f(2.0L)), long double> && std::is_same_v<decltype(f(2.0F)), float>);
  double const expected = 1 + 0.5767248077568734 + std::sin(2.0) / 2;
  EXPECT_NEAR(f(2.0), expected, 1e-15);
  {
    using namespace std;
    EXPECT_NEAR(tgamma(2) + lgamma(2.0F) + cyl_bessel_j(1, 2.0) + sinc(2), expected, 1e-15);
  }
}

}  // namespace
