#include <adomian/fourier.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <vector>

#include "periodic_field.hpp"

namespace {

using adomian::polynomials;
using complex = std::complex<double>;
using field = periodic_field<double>;
using place = std::array<double, 3>;
namespace method = adomian::method;

template <class T>
void expect_close(periodic_field<T> const& found, periodic_field<T> const& expected) {
  for (T const& each : (found - expected).values) ASSERT_LT(std::abs(each), 1e-13);
}

TEST(Conjugates, ActOnEachComponentInEveryMethod) {
  // For real λ the series is the function itself, which std::complex evaluates.
  auto const f = [](auto u) { return exp(conj(sin(u)) * u) + norm(u) * real(u) / (2.0 + imag(u * u)) + abs(u); };
  std::array<complex, 7> const u{{{0.3, -0.4}, {1, 2}, {-0.5, 0.25}}};
  double const lambda = 0.004;
  complex const expected = f(u[0] + lambda * (u[1] + lambda * u[2]));
  for (auto const& a : {polynomials(method::recurrence, f, u), polynomials(method::partition, f, u),
                        polynomials(method::fourier, f, u)}) {
    complex sum;
    for (std::size_t k = a.size(); k-- > 0;) sum = sum * lambda + a[k];
    EXPECT_LT(std::abs(sum - expected), 1e-13);
  }
}

TEST(Conjugates, AreNotTheConjugateOnTheCircle) {
  auto const f = [](auto u) { return conj(u) * u; };
  std::array<complex, 3> const u{0, {0, 1}, 0};
  EXPECT_EQ(polynomials(f, u), (std::array<complex, 3>{0, 0, 1}));
  auto const a = polynomials(method::fourier, f, u);
  EXPECT_LT(std::abs(a[0]) + std::abs(a[1]) + std::abs(a[2] - 1.0), 1e-15);
}

TEST(LinearOperators, NeedOnlyBeLinearOverTheReals) {
  adomian::linear_operator const swap("swap", [](complex z) { return complex(z.imag(), 3 * z.real()); });
  auto const f = [&](auto u) { return u * swap(u); };
  auto const a = polynomials(method::fourier, f, std::vector<complex>{{1, 2}, {0, 1}});
  EXPECT_LT(std::abs(a[1] - (complex(1, 2) * 1.0 + complex(0, 1) * complex(2, 3))), 1e-14);
}

TEST(LinearOperators, KeepTheirOwnState) {
  auto const shift = [](std::size_t by) {
    return adomian::linear_operator("shift", [by](field f) {
      for (std::size_t i = 0; i < f.values.size(); i += field::side) {
        std::rotate(&f.values[i], &f.values[i + by], &f.values[i] + field::side);
      }
      return f;
    });
  };
  static constexpr adomian::linear_operator twice("twice", [](field const& f) { return f + f; });
  std::vector const u{field::of([](place p) { return std::sin(p[0]); }),
                      field::of([](place p) { return std::cos(p[0]); })};
  // The operators have one type, and the callable that holds them is gone before the first push.
  auto stream = adomian::stream<field>([a = shift(2), b = shift(4)](auto v) { return a(v) * twice(b(v)); }, 1);
  expect_close(stream.push(u[0]), field::of([](place p) { return -std::sin(2 * p[0]); }));
  expect_close(stream.push(u[1]), field::of([](place p) { return -2 * std::cos(2 * p[0]); }));
}

// Example 6, on the Taylor-Green vortex times e^(-λ), turned so that each axis is its own in turn.
TEST(LinearOperators, ConvectTheTaylorGreenVortex) {
  auto const convection = [](auto u, auto v, auto w) {
    auto const along = [&](auto f) { return u * dx(f) + v * dy(f) + w * dz(f); };
    return std::array{along(u), along(v), along(w)};
  };
  for (std::size_t x = 0; x < 3; ++x) {
    std::size_t const y = (x + 1) % 3;
    std::size_t const z = (x + 2) % 3;
    std::array<std::array<field, 9>, 3> u;
    for (unsigned k = 0; k <= 8; ++k) {
      double const a = std::pow(-1, k) / std::tgamma(k + 1);
      u[x][k] = field::of([&](place p) { return a * std::sin(p[x]) * std::cos(p[y]) * std::cos(p[z]); });
      u[y][k] = field::of([&](place p) { return -a * std::cos(p[x]) * std::sin(p[y]) * std::cos(p[z]); });
    }
    for (auto const& a : {polynomials(method::recurrence, convection, u[0], u[1], u[2]),
                          polynomials(method::partition, convection, u[0], u[1], u[2])}) {
      for (unsigned n = 0; n <= 8; ++n) {
        double const decay = std::pow(-2, n) / std::tgamma(n + 1);
        for (std::size_t const j : {x, y}) {
          expect_close(a[j][n], field::of([&](place p) {
                         return decay * std::sin(2 * p[j]) * std::pow(std::cos(p[z]), 2) / 2;
                       }));
        }
        expect_close(a[z][n], field());
      }
    }
  }
}

// Example 7, with u = e^(ix + αλ) and v = e^(2ix + βλ): N = 2i e^(3ix) e^((conj α + 2β) λ).
TEST(LinearOperators, MeetConjugatesOnAComplexField) {
  auto const wave = [](double number, complex rate, unsigned k) {
    return periodic_field<complex>::of(
        [=](place p) { return std::polar(1.0, number * p[0]) * std::pow(rate, k) / std::tgamma(k + 1); });
  };
  complex const alpha(0.5, 1);
  complex const beta(-0.25, 0.75);
  std::vector<periodic_field<complex>> u;
  std::vector<periodic_field<complex>> v;
  for (unsigned k = 0; k <= 8; ++k) {
    u.push_back(wave(1, alpha, k));
    v.push_back(wave(2, beta, k));
  }
  auto const a = polynomials([](auto first, auto second) { return conj(first) * second * dx(second); }, u, v);
  for (unsigned n = 0; n <= 8; ++n) expect_close(a[n], complex(0, 2) * wave(3, conj(alpha) + 2.0 * beta, n));
}

}  // namespace
