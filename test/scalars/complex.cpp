#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <vector>

#include "every_path.hpp"

namespace {

using adomian::polynomials;
using complex = std::complex<double>;
using precise = std::complex<long double>;
namespace rules = adomian::detail::rules;

template <class R>
void expect_close(std::complex<R> found, precise wanted, long double ulps) {
  EXPECT_LE(std::abs(precise(found) - wanted), ulps * std::numeric_limits<R>::epsilon() * std::abs(wanted))
      << found << " for " << wanted;
}

template <class R>
void expect_mixture() {
  using C = std::complex<R>;
  numbers::on_every_path(numbers::mixture, std::array<C, 4>{C(0), C(0, 1)}, [](std::vector<C> const& a) {
    std::array<precise, 4> const wanted{{1, {0, 1}, -1 / 3.0L, {0, 1 / 3.0L}}};
    for (std::size_t k = 0; k < a.size(); ++k) expect_close(a[k], wanted[k], 4);
  });
}

TEST(complex, every_path) {
  expect_mixture<float>();
  expect_mixture<long double>();
}

// The sum of the polynomials on z, h, 0, ... is the value at z + h.
TEST(complex, every_function_sums_to_its_value) {
  precise const z(0.375L, 0.25L);
  precise const h(0.015625L, -0.03125L);
  std::vector<precise> u(30);
  u[0] = z, u[1] = h;
  auto const a = polynomials(numbers::analytic, u);
  auto const moved = polynomials(numbers::analytic, std::vector{z + h});
  for (std::size_t i = 0; i < a.size(); ++i) {
    SCOPED_TRACE(i);
    precise sum;
    for (std::size_t k = u.size(); k-- > 0;) sum += a[i][k];
    expect_close(sum, moved[i][0], 16);
  }
}

template <class... Functions>
void expect_like_the_standard_library(complex z) {
  (expect_close(constant_formula(Functions{}, z), Functions::found(precise(z)), 2), ...);
}

TEST(complex, formulas_on_both_sides_of_the_cuts) {
  for (double const along : {-300.0, -2.0, -0.99, -1e-9, 1e-200, 0.5, 1.001, 60.0}) {
    for (double const across : {0.0, -0.0, 1e-8, -0.75, 3.0}) {
      for (complex const z : {complex(along, across), complex(across, along)}) {
        SCOPED_TRACE(z);
        expect_like_the_standard_library<rules::exp, rules::log, rules::log10, rules::sqrt, rules::sin, rules::cos,
                                         rules::tan, rules::sinh, rules::cosh, rules::tanh, rules::asin, rules::acos,
                                         rules::atan, rules::asinh, rules::acosh, rules::atanh>(z);
        expect_close(adomian::exp2(z), std::pow(2.0L, precise(z)), 2);
        expect_close(adomian::log2(z), std::log(precise(z)) / std::log(2.0L), 2);
        expect_close(adomian::cbrt(z), std::pow(precise(z), 1 / 3.0L), 2);
        expect_close(adomian::expm1(z), 2.0L * std::exp(precise(z) / 2.0L) * std::sinh(precise(z) / 2.0L), 2);
        if (std::abs(z) < 1) expect_close(adomian::log1p(z), 2.0L * std::atanh(precise(z) / (2.0L + precise(z))), 2);
      }
    }
  }
}

// From mpmath, with 30 digits.
TEST(complex, error_functions) {
  struct sample {
    complex z;
    precise erf, erfc;
  };
  for (auto const& [z, erf, erfc] : std::vector<sample>{
           {{1e-09, 2e-09},
            {1.128379167095512648e-9L, 2.256758334191025289e-9L},
            {0.9999999988716208329L, -2.256758334191025289e-9L}},
           {{0.99, 0.5},
            {0.9477782998230004253L, 0.1924889118722108839L},
            {0.05222170017699957472L, -0.1924889118722108839L}},
           {{1, 0.25},
            {0.8689140636911183889L, 0.1015463608880545927L},
            {0.1310859363088816111L, -0.1015463608880545927L}},
           {{-1.5, 2},
            {0.1050492897740175327L, 0.6995116861631244569L},
            {0.8949507102259824673L, -0.6995116861631244569L}},
           {{0.5, -7.5},
            {1.445286352884844774e+23L, -6.485127430027860958e+22L},
            {-1.445286352884844774e+23L, 6.485127430027860958e+22L}},
           {{1, 7},
            {5.430456268400587583e+19L, 1.573367357098375402e+19L},
            {-5.430456268400587583e+19L, -1.573367357098375402e+19L}},
           {{0, 8}, {0.0L, 4.432449746002334632e+26L}, {1.0L, -4.432449746002334632e+26L}},
           {{-0.25, 9},
            {8.664778311955385891e+33L, -2.125128513578510078e+33L},
            {-8.664778311955385891e+33L, 2.125128513578510078e+33L}},
           {{4, 0}, {0.9999999845827420997L, 0.0L}, {1.541725790028001885e-8L, 0.0L}},
           {{20, 15}, {1.0L, -4.370265093609671672e-35L}, {-1.857451153504245476e-78L, 1.266765728429259229e-78L}},
       }) {
    SCOPED_TRACE(z);
    expect_close(adomian::erf(z), erf, 1);
    expect_close(adomian::erfc(z), erfc, 1);
  }
}

TEST(complex, constant_expressions_agree_with_run_time) {
  constexpr std::array u{complex(0.375, 0.25), complex(1, -1)};
  constexpr auto f = [](auto x) {
    return std::array{exp(sin(x)), log1p(x), erf(x), pow(x, 1.875), asin(x), tan(x), abs(x)};
  };
  constexpr auto early = polynomials(f, u);
  auto const late = polynomials([f, one = 1](auto x) { return f(one * x); }, std::vector<precise>(u.begin(), u.end()));
  for (std::size_t i = 0; i < early.size(); ++i) expect_close(early[i][1], late[i][1], 4);
}

}  // namespace
