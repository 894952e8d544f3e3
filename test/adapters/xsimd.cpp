#include <adomian/adapters/xsimd.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "../scalars/every_path.hpp"

namespace {

using adomian::polynomials;

TEST(xsimd, every_path) {
  using batch = xsimd::batch<float>;
  batch const zero(0.0F);
  batch h(1.0F);
  adomian::number_traits<batch>::set(h, 1, -3);
  numbers::on_every_path(numbers::mixture, std::array{zero, h, zero, zero}, [&](std::vector<batch> const& a) {
    std::array const wanted{zero + 1, h, h * h / 3, -h * h * h / 3};
    for (std::size_t k = 0; k < a.size(); ++k) EXPECT_TRUE(all(abs(a[k] - wanted[k]) < batch(2e-6F))) << k;
  });
}

// Lane 1 holds a hard input, and its neighbours an ordinary one.
template <class F>
void expect_like_scalars(F f, std::vector<double> const& hard) {
  using batch = xsimd::batch<double>;
  std::vector<double> const ordinary{0.375, 1, 2};
  std::vector<batch> u(ordinary.begin(), ordinary.end());
  for (std::size_t k = 0; k < u.size(); ++k) adomian::number_traits<batch>::set(u[k], 1, hard[k]);
  auto const a = polynomials(f, u);
  for (std::size_t const lane : {0U, 1U}) {
    auto const wanted = polynomials(f, lane == 1 ? hard : ordinary);
    for (std::size_t i = 0; i < a.size(); ++i) {
      for (std::size_t k = 0; k < u.size(); ++k) {
        double const x = wanted[i][k];
        double const found = a[i][k].get(lane);
        EXPECT_TRUE(std::isfinite(x) ? std::abs(found - x) <= 1e-14 * std::abs(x) : !std::isfinite(found))
            << i << ", A_" << k << " at " << hard[0] << ": " << found << " for " << x;
      }
    }
  }
}

TEST(xsimd, each_lane_is_a_problem_of_its_own) {
  for (double const first : {0.0, 1.0, -2.0, 2.2, 16.0, 800.0, -709.0, 1e200, -1e200, 1e-200, 4e-323, std::acos(-1.0),
                             std::numeric_limits<double>::quiet_NaN()}) {
    for (double const second : {1.0, -1.0}) {
      expect_like_scalars(numbers::analytic, {first, second, 2});
      expect_like_scalars(numbers::real_only, {first, second, 2});
    }
  }
}

TEST(xsimd, each_lane_breaks_its_own_tie) {
  auto const f = [](auto u) { return std::array{where(u > 1, sqrt(u), fmod(u, 0.5)) + floor(u)}; };
  for (double const first : {1.0, -1.0}) expect_like_scalars(f, {first, -1, 2});
}

}  // namespace
