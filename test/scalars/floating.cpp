#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "every_path.hpp"

namespace {

using adomian::polynomials;
namespace mp = boost::multiprecision;
using with_templates = mp::number<mp::cpp_bin_float<50>, mp::et_on>;
using without_templates = mp::number<mp::cpp_bin_float<50>, mp::et_off>;

template <class T>
void expect_mixture() {
  numbers::on_every_path(numbers::mixture, std::array<T, 4>{0, 1, 0, 0}, [](std::vector<T> const& a) {
    std::array const thirds{3, 3, 1, -1};
    for (std::size_t k = 0; k < a.size(); ++k) {
      EXPECT_LE(T(adomian::detail::magnitude(T(3 * a[k] - T(thirds[k])))), T(4 * std::numeric_limits<T>::epsilon()));
    }
  });
}

TEST(floating, every_path) {
  expect_mixture<float>();
  expect_mixture<long double>();
  expect_mixture<with_templates>();
}

// A_1 against a central difference of values in 50 digits, which is good to 32: a constant in double would show.
template <class T, class F>
void expect_slopes(F f, double tolerance) {
  using precise = without_templates;
  precise const h = 0x1p-55;
  auto const above = polynomials(f, std::vector<precise>{0.375 + h});
  auto const below = polynomials(f, std::vector<precise>{0.375 - h});
  auto const a = polynomials(f, std::vector<T>{T(0.375), T(1)});
  for (std::size_t i = 0; i < a.size(); ++i) {
    EXPECT_LT(abs(precise(a[i][0]) * 2 / (above[i][0] + below[i][0]) - 1), tolerance) << i;
    EXPECT_LT(abs(precise(a[i][1]) * 2 * h / (above[i][0] - below[i][0]) - 1), tolerance) << i;
  }
}

template <class T>
void expect_every_function(double tolerance) {
  expect_slopes<T>(numbers::analytic, tolerance);
  expect_slopes<T>(numbers::real_only, tolerance);
}

TEST(floating, every_function_has_every_digit) {
  expect_every_function<float>(1e-5);
  expect_every_function<long double>(1e-17);
  expect_every_function<with_templates>(1e-30);
  expect_every_function<without_templates>(1e-30);
}

TEST(floating, constants_have_every_digit) {
  with_templates const third = with_templates(1) / 3;
  auto const f = [&](auto u) { return std::array{INT64_MAX * u, (third + third) * u, u / third}; };
  auto const a = polynomials(f, std::vector<with_templates>{1, 1});
  EXPECT_EQ(a[0][1], INT64_MAX);
  EXPECT_EQ(a[1][1], 2 * third);
  EXPECT_EQ(a[2][1], 1 / third);
}

}  // namespace
