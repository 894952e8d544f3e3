#include <adomian/polynomials.hpp>
#include <adomian/scalars/pack.hpp>

#include <gtest/gtest.h>

#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <complex>
#include <cstddef>
#include <limits>
#include <vector>

// The hard inputs that need complex numbers, many digits or a high order.
namespace {

using adomian::polynomials;
using complex = std::complex<double>;
using precise = std::complex<long double>;

// check(A) for the polynomials A of f on each path.
template <class T, std::size_t Count, class F, class Check>
void on_every_path(F f, std::array<T, Count> const& u, Check check) {
  auto const capturing = [f, one = 1](auto x) { return f(x) * one; };
  auto const pushed = [&](auto stream) {
    std::vector<T> all;
    all.reserve(Count);
    for (T const& each : u) all.push_back(stream.push(each));
    return all;
  };
  check(polynomials(f, u));
  check(polynomials(capturing, u));
  check(polynomials(f, std::vector(u.begin(), u.end())));
  check(pushed(adomian::stream<T, Count - 1>(f)));
  check(pushed(adomian::stream<T, Count - 1>(capturing)));
  if constexpr (Count <= 21) check(polynomials(adomian::method::partition, f, u));
}

TEST(other_numbers, conjugates) {
  on_every_path([](auto u) { return conj(u) * u; }, std::array{complex(), complex(0, 1), complex()},
                [](auto const& a) { EXPECT_EQ(std::vector(a.begin(), a.end()), (std::vector<complex>{0, 0, 1})); });
}

TEST(other_numbers, no_factorial_overflows) {
  auto const f = [](auto u) { return 1 / (1 - u); };
  on_every_path(f, std::array<double, 201>{0, 1},
                [](auto const& a) { EXPECT_EQ(std::vector(a.begin(), a.end()), std::vector(201, 1.0)); });

  using batch = adomian::detail::pack<double, 2>;
  std::vector<batch> u(201);
  u[1] = batch{1, 2};
  EXPECT_EQ(polynomials(f, u)[200][0], 1);
  EXPECT_EQ(polynomials(f, u)[200][1], 0x1p200);
}

TEST(other_numbers, constants_have_every_digit) {
  using T = boost::multiprecision::cpp_bin_float_50;
  on_every_path([](auto u) { return u / 3; }, std::array{T(1), T(1)},
                [](auto const& a) { EXPECT_LT(abs(a[1] * 3 - 1), 1e-49); });

  auto const f = [](auto u) { return std::array{exp2(u), log10(u), erf(u), cbrt(u)}; };
  auto const a = polynomials(f, std::vector{T(1), T(1)});
  std::array const wanted{T(2 * log(T(2))), T(1 / log(T(10))), T(2 / exp(T(1)) / sqrt(acos(T(-1)))), T(T(1) / 3)};
  for (std::size_t i = 0; i < wanted.size(); ++i) EXPECT_LT(abs(a[i][1] - wanted[i]), 1e-49) << i;
}

auto const complex_functions = [unused = 0](auto u) {
  return std::array{asin(u), acos(u), asinh(u), acosh(u), atan(u), atanh(u), abs(u), pow(u, 2.5) + unused};
};

void expect_close(complex found, precise wanted, long double tolerance = 2e-15L) {
  EXPECT_LE(std::abs(precise(found) - wanted), tolerance * std::abs(wanted)) << found << " for " << wanted;
}

// For y = g⁻¹(u) and g'' = ±g: A_1 = 1 / g'(y_0) and A_2 = ∓u_0 A_1³ / 2, on whichever side of the cut y_0 lies.
TEST(other_numbers, both_sides_of_a_branch_cut) {
  for (double const along : {-1e100, -2.0, -0.5, 0.5, 2.0, 1e100}) {
    for (double const across : {0.0, -0.0, 0.25}) {
      for (complex const z : {complex(along, across), complex(across, along)}) {
        SCOPED_TRACE(z);
        auto const a = polynomials(complex_functions, std::vector<complex>{z, 1, 0});
        precise const x = z;
        std::array const slopes{std::cos(std::asin(x)), -std::sin(std::acos(x)), std::cosh(std::asinh(x)),
                                std::sinh(std::acosh(x))};
        for (std::size_t i = 0; i < slopes.size(); ++i) {
          expect_close(a[i][1], 1.0L / slopes[i]);
          expect_close(a[i][2], (i < 2 ? 0.5L : -0.5L) * x / (slopes[i] * slopes[i] * slopes[i]));
        }
      }
    }
  }
}

TEST(other_numbers, complex_cancellation_and_overflow) {
  precise const i(0, 1);
  for (complex const z : {complex(1e-9, 1 + 1e-9), complex(-1 - 1e-9, 1e-9), complex(1e200, -1e200)}) {
    SCOPED_TRACE(z);
    auto const a = polynomials(complex_functions, std::vector<complex>{z, z});
    precise const x = z;
    expect_close(a[0][1], x / (std::sqrt(1.0L - x) * std::sqrt(1.0L + x)));
    expect_close(a[2][1], x / (std::sqrt(1.0L - i * x) * std::sqrt(1.0L + i * x)));
    expect_close(a[4][1], x / ((1.0L - i * x) * (1.0L + i * x)));
    expect_close(a[5][1], x / ((1.0L - x) * (1.0L + x)));
    expect_close(a[6][1], std::abs(x));
  }
}

TEST(other_numbers, complex_zero_and_tiny_bases) {
  auto const a = polynomials(complex_functions, std::vector<complex>{0, {3, 4}, 5, 0});
  expect_close(a[6][1], 5), expect_close(a[6][2], 3), expect_close(a[6][3], 1.6L);
  EXPECT_EQ(a[7][2], complex());
  EXPECT_TRUE(std::isnan(a[7][3].real()));

  complex const z(-3e-200, 4e-200);
  auto const tiny = polynomials(complex_functions, std::vector<complex>{z, 1, 0})[7];
  long double const exp_of_log = 700 * std::numeric_limits<double>::epsilon();  // how std::pow takes complex numbers
  expect_close(tiny[1], 2.5L * std::pow(precise(z), 1.5L), exp_of_log);
  expect_close(tiny[2], 1.875L * std::sqrt(precise(z)), exp_of_log);
}

}  // namespace
