#include <adomian/adapters/eigen.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <vector>

#include "../scalars/every_path.hpp"

namespace {

using adomian::polynomials;
using Eigen::ArrayXd;

static_assert(!adomian::number<Eigen::Array<unsigned, 2, 1>>);

ArrayXd field(std::vector<double> const& values) {
  return ArrayXd::Map(values.data(), static_cast<Eigen::Index>(values.size()));
}

template <class Field>
void expect_mixture() {
  Field const zero = field({0, 0, 0});
  Field const h = field({1, 2, -3});
  numbers::on_every_path(numbers::mixture, std::array{zero, h, zero, zero}, [&](std::vector<Field> const& a) {
    std::array<Field, 4> const wanted{zero + 1, h, h * h / 3, -h * h * h / 3};
    for (std::size_t k = 0; k < a.size(); ++k) EXPECT_TRUE(a[k].isApprox(wanted[k], 1e-15)) << k;
  });
}

TEST(eigen, every_path) {
  expect_mixture<Eigen::Array3d>();
  expect_mixture<ArrayXd>();
}

template <class F>
void expect_like_scalars(F f, std::vector<ArrayXd> const& u) {
  auto const a = polynomials(f, u);
  for (Eigen::Index at = 0; at < u[0].size(); ++at) {
    auto const wanted = polynomials(f, std::vector{u[0][at], u[1][at], u[2][at]});
    for (std::size_t i = 0; i < a.size(); ++i) {
      for (std::size_t k = 0; k < u.size(); ++k) {
        double const x = wanted[i][k];
        EXPECT_TRUE(std::isfinite(x) ? std::abs(a[i][k][at] - x) <= 1e-14 * std::abs(x) : !std::isfinite(a[i][k][at]))
            << i << ", A_" << k << " at " << at;
      }
    }
  }
}

TEST(eigen, each_element_is_a_problem_of_its_own) {
  std::vector const u{field({0.375, 0, 0, -2, 800, 1e200}), field({1, 1, -1, 1, 1, 1}), field({2, 0, 2, 0, 0, 0})};
  expect_like_scalars(numbers::analytic, u);
  expect_like_scalars(numbers::real_only, u);
}

TEST(eigen, captured_fields_and_expressions_are_copied) {
  auto stream = [] {
    ArrayXd const c = field({1, 2});
    return adomian::stream<ArrayXd>([&](auto u) { return (c + c) * u * u - c / u + pow(u, c); }, 1);
  }();
  ArrayXd const one = field({1, 1});
  EXPECT_TRUE(stream.push(one).isApprox(field({2, 3})));
  EXPECT_TRUE(stream.push(one + one).isApprox(field({12, 24})));
}

TEST(eigen, unequal_sizes_are_refused) {
  ArrayXd const two = field({1, 2});
  ArrayXd const three = field({1, 2, 3});
  auto const refused = [](auto f, auto const&... u) {
    EXPECT_THROW(static_cast<void>(polynomials(f, u...)), std::invalid_argument);
  };
  refused([](auto u) { return exp(u); }, std::vector{two, three});
  refused([](auto u) { return abs(u); }, std::vector{three, two});
  refused([](auto u) { return u + 1; }, std::vector{three, two});
  refused([&](auto u) { return three * u; }, std::vector{two});
  refused([](auto u, auto v) { return hypot(u, v); }, std::vector{three}, std::vector{two});
}

}  // namespace
