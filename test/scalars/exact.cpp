#include <adomian/combinatorics/rational.hpp>
#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <boost/rational.hpp>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "every_path.hpp"

namespace {

using adomian::polynomials;
using adomian::rational;
using boost::multiprecision::cpp_int;
using boost::multiprecision::cpp_rational;

constexpr auto whole = [](auto u) { return pow(u, 3) - 2 * abs(u) + 1; };
constexpr auto fractional = [](auto u) { return 1 / (3 - u) + pow(1 + u, -2) / 3 + 0.5 * max(u, 0); };

static_assert(polynomials(whole, std::array{-1, 2, 1}) == std::array{-2, 10, -7});
static_assert(polynomials(fractional, std::array<rational, 3>{0, 1, 0}) ==
              std::array{rational(2, 3), rational(-1, 18), rational(28, 27)});

template <class T>
void expect_whole() {
  numbers::on_every_path(whole, std::array<T, 3>{-1, 2, 1},
                         [](auto const& a) { EXPECT_EQ(a, (std::vector<T>{-2, 10, -7})); });
}

template <class T>
void expect_fractions() {
  numbers::on_every_path(fractional, std::array<T, 3>{0, 1, 0}, [](auto const& a) {
    EXPECT_EQ(a, (std::vector<T>{T(2) / T(3), T(-1) / T(18), T(28) / T(27)}));
  });
}

TEST(exact, integers) {
  expect_whole<short>();
  expect_whole<cpp_int>();
}

TEST(exact, rationals) {
  expect_fractions<rational>();
  expect_fractions<boost::rational<int>>();
  expect_fractions<cpp_rational>();
}

TEST(exact, integers_grow_or_are_refused) {
  auto const power = [n = 100](auto u) { return pow(u, n); };
  EXPECT_EQ(polynomials(power, std::vector<cpp_int>{2, 1})[1], cpp_int(100) << 99U);
  EXPECT_THROW(static_cast<void>(polynomials(power, std::vector<short>{2, 1})), std::overflow_error);
  EXPECT_THROW(static_cast<void>(polynomials([c = 40000](auto u) { return c * u; }, std::vector<short>{0})),
               std::overflow_error);
  EXPECT_THROW(static_cast<void>(polynomials([c = std::int64_t{1} << 40U](auto u) { return c * u; },
                                             std::vector<boost::rational<int>>{1})),
               boost::bad_rational);
  EXPECT_THROW(static_cast<void>(polynomials([n = -1](auto u) { return pow(u, n); }, std::vector<cpp_int>{2})),
               std::domain_error);
}

TEST(exact, a_captured_expression_template_is_a_constant) {
  cpp_rational const third(1, 3);
  EXPECT_EQ(polynomials([&](auto u) { return (third + 1) * u - third; }, std::vector<cpp_rational>{1, 3}),
            (std::vector<cpp_rational>{1, 4}));
}

}  // namespace
