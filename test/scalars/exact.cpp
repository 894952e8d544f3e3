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

static_assert(!adomian::number<bool> && !adomian::number<__uint128_t>);
static_assert(!adomian::number<boost::multiprecision::uint128_t>);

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

TEST(exact, integers_of_128_bits_are_checked) {
  std::vector<__int128_t> const u{2, 1};
  EXPECT_TRUE(polynomials([n = 100](auto x) { return pow(x, n); }, u)[1] == __int128_t{100} << 99U);
  EXPECT_THROW(static_cast<void>(polynomials([n = 127](auto x) { return pow(x, n); }, u)), std::overflow_error);
}

// A user's type, of which the library knows only the constructor and the operators.
template <class Held>
struct wrapped {
  wrapped() = default;
  explicit wrapped(Held x) : value(x) {}
  friend wrapped operator-(wrapped a) { return wrapped(-a.value); }
  friend wrapped operator+(wrapped a, wrapped b) { return wrapped(a.value + b.value); }
  friend wrapped operator-(wrapped a, wrapped b) { return wrapped(a.value - b.value); }
  friend wrapped operator*(wrapped a, wrapped b) { return wrapped(a.value * b.value); }
  Held value{};
};

TEST(exact, a_constructor_does_not_cut_a_constant_short) {
  auto const times = [](std::int64_t c) { return [c](auto u) { return c * u; }; };
  std::vector const narrow{wrapped(3)};
  EXPECT_EQ(polynomials(times(-5), narrow)[0].value, -15);
  EXPECT_THROW(static_cast<void>(polynomials(times(std::int64_t{1} << 32U), narrow)), std::overflow_error);
  EXPECT_EQ(polynomials(times(std::int64_t{1} << 32U), std::vector{wrapped(3.0)})[0].value, 0x3p32);
}

TEST(exact, a_captured_expression_template_is_a_constant) {
  cpp_rational const third(1, 3);
  EXPECT_EQ(polynomials([&](auto u) { return (third + 1) * u - third; }, std::vector<cpp_rational>{1, 3}),
            (std::vector<cpp_rational>{1, 4}));
}

}  // namespace
