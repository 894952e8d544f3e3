#pragma once

#include <cmath>
#include <numbers>

// Equations u = f + G(u) with exact solutions, from a parameter a near 1. D is ∂/∂x, and I is ∫ dt from 0.
namespace testing_support {

using std::atan;
using std::cosh;
using std::exp;
using std::sin;
using std::tanh;

struct kdv {
  double a = 1;
  [[nodiscard]] auto exact(auto x, auto t) const {
    auto const c = cosh(a * (x - 4 * t * a * a));
    return -2 / (c * c) * a * a;
  }
  [[nodiscard]] auto start(auto x, auto t) const { return exact(x, 0 * t); }
  auto operator()(auto u, auto D, auto I) const { return I(6 * u * D(u) - D(D(D(u)))); }
};

struct burgers {
  double a = 1;
  [[nodiscard]] auto exact(auto x, auto t) const { return 1 - a * tanh(a * (x - t) / 2); }
  [[nodiscard]] auto start(auto x, auto t) const { return exact(x, 0 * t); }
  auto operator()(auto u, auto D, auto I) const { return I(D(D(u)) - u * D(u)); }
};

struct fisher {
  double a = 1;
  [[nodiscard]] auto exact(auto x, auto t) const {
    auto const root = 1 + a * exp(x - 5 * t);
    return 1 / (root * root);
  }
  [[nodiscard]] auto start(auto x, auto t) const { return exact(x, 0 * t); }
  auto operator()(auto u, auto D, auto I) const { return I(D(D(u)) + 6 * u * (1 - u)); }
};

struct sine_gordon {
  double a = 1;
  [[nodiscard]] auto exact(auto x, auto t) const { return 4 * atan(t / cosh(x - a)); }
  [[nodiscard]] auto start(auto x, auto t) const { return 4 * t / cosh(x - a); }
  auto operator()(auto u, auto D, auto I) const { return I(I(D(D(u)) - sin(u))); }
};

struct heat {
  double a = std::numbers::pi;
  [[nodiscard]] auto exact(auto x, auto t) const { return exp(-t * a * a) * sin(a * x); }
  [[nodiscard]] auto start(auto x, auto t) const { return exact(x, 0 * t); }
  auto operator()(auto u, auto D, auto I) const { return I(D(D(u))); }
};

// G, with time in units of `span`.
template <class Equation>
auto in_units_of(double span, Equation equation) {
  return [=](auto u) { return equation(u, [](auto v) { return dx(v); }, [&](auto v) { return span * integrate(v); }); };
}

}  // namespace testing_support
