#include <adomian/adapters/boost_interval.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include "../scalars/every_path.hpp"

namespace {

using adomian::polynomials;
using interval = boost::numeric::interval<double>;

bool contains(interval const& x, long double point) { return x.lower() <= point && point <= x.upper(); }

TEST(boost_interval, every_path) {
  numbers::on_every_path(numbers::mixture, std::array<interval, 4>{0, 1, 0, 0}, [](std::vector<interval> const& a) {
    std::array<long double, 4> const wanted{1, 1, 1 / 3.0L, -1 / 3.0L};
    for (std::size_t k = 0; k < a.size(); ++k) {
      EXPECT_TRUE(contains(a[k], wanted[k])) << k;
      EXPECT_LT(a[k].upper() - a[k].lower(), 1e-14);
    }
  });
}

// Random boxes against long double at random points in them. Boxes that are points must stay narrow.
template <class F>
void expect_enclosures(F f, double from, double to, double width) {
  std::mt19937 random(1);
  auto const between = [&](double a, double b) { return std::uniform_real_distribution(a, b)(random); };
  for (int round = 0; round < 200; ++round) {
    std::vector<interval> box;
    std::vector<long double> point;
    for (std::size_t k = 0; k < 4; ++k) {
      double const x = k == 0 ? between(from, to) : between(-1, 1);
      point.push_back(x);
      box.emplace_back(x - width * between(0, 1), x + width * between(0, 1));
    }
    auto const bounds = polynomials(f, box);
    auto const wanted = polynomials(f, point);
    for (std::size_t i = 0; i < bounds.size(); ++i) {
      for (std::size_t k = 0; k < box.size(); ++k) {
        interval const& x = bounds[i][k];
        ASSERT_TRUE(contains(x, wanted[i][k])) << i << ", A_" << k << " at " << point[0];
        ASSERT_TRUE(width != 0 || x.upper() - x.lower() < 1e-11 * (1 + std::abs(x.upper()))) << i;
      }
    }
  }
}

TEST(boost_interval, every_function_encloses) {
  for (double const width : {0.0, 1e-3, 0.5, 4.0}) {
    SCOPED_TRACE(width);
    expect_enclosures(numbers::analytic, 0.1, 0.9, width);
    expect_enclosures(numbers::real_only, -2, 2, width);
    expect_enclosures(
        [two = interval(2)](auto u) {
          auto const square = [&] {
            if constexpr (std::is_same_v<typename decltype(u)::number_type, interval>)
              return pow(u, two);
            else
              return u * u;
          };
          return std::array{sin(u), cos(u), tan(u), cosh(u), tanh(u), atan(u), cbrt(u), 1 / u, pow(u, -3), square()};
        },
        -7, 7, width == 0 ? 1e-9 : width);
  }
}

TEST(boost_interval, a_kink_gives_both_branches) {
  auto const f = [](auto u) { return abs(u); };
  auto const across = polynomials(f, std::vector{interval(-1, 2), interval(3)});
  EXPECT_TRUE(equal(across[0], interval(0, 2)) && equal(across[1], interval(-3, 3)));
  auto const tie = polynomials(f, std::vector<interval>{0, -1, 2});
  EXPECT_TRUE(equal(tie[1], interval(1)) && equal(tie[2], interval(-2)));
  EXPECT_TRUE(contains(polynomials([](auto u) { return sqrt(u); }, std::vector<interval>{0, 0, 1})[1], 1));
}

TEST(boost_interval, constants_are_enclosed) {
  interval const a = polynomials([](auto u) { return INT64_MAX * u; }, std::vector<interval>{1})[0];
  EXPECT_TRUE(a.lower() < 0x1p63 && a.upper() >= 0x1p63);
  EXPECT_TRUE(contains(polynomials([](auto u) { return u * 0.1L; }, std::vector<interval>{1})[0], 0.1L));
}

// A sine whose rule says nothing of its shape. Its values at 0 and 3 are below 0.15, and it reaches 1 between them.
struct undescribed_sine : adomian::detail::values::sin {
  static constexpr adomian::detail::function_facts facts{};
};

TEST(boost_interval, a_function_is_not_assumed_monotonic) {
  EXPECT_TRUE(adomian::detail::enclosure<double>::of(undescribed_sine{}, {0, 3}).contains(1));
}

TEST(boost_interval, outside_the_domain) {
  EXPECT_THROW(static_cast<void>(polynomials([](auto u) { return log(u); }, std::vector{interval(-2, -1)})),
               std::domain_error);
}

}  // namespace
