#pragma once

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace testing_support {

// Dense components: u_0 in [1, 2], and the rest in ±[1/8, 5/8] with a factor of 2^-k, so that sums do not cancel much.
template <std::size_t Order>
constexpr std::array<double, Order + 1> seeded(std::uint64_t seed) {
  std::array<double, Order + 1> u{};
  double scale = 1;
  for (double& each : u) {
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    double const uniform = static_cast<double>(seed >> 40U) * 0x1p-24;
    each = scale == 1 ? 1 + uniform : (0.125 + uniform / 2) * scale * ((seed >> 39U) % 2 == 0 ? 2 : -2);
    scale /= 2;
  }
  return u;
}

// Term by term, relative to the expected value or to 2^-k, the scale of seeded components.
template <class Actual, class Expected>
testing::AssertionResult same_series(Actual const& actual, Expected const& expected, double tolerance = 1e-13) {
  if (actual.size() != expected.size()) return testing::AssertionFailure() << actual.size() << " terms";
  double scale = 1;
  for (std::size_t k = 0; k < actual.size(); ++k, scale /= 2) {
    auto const wanted = static_cast<double>(expected[k]);
    if (!(std::abs(static_cast<double>(actual[k]) - wanted) <= tolerance * (std::abs(wanted) + scale))) {
      return testing::AssertionFailure() << "term " << k << " is " << static_cast<double>(actual[k]) << ", not "
                                         << wanted;
    }
  }
  return testing::AssertionSuccess();
}

}  // namespace testing_support
