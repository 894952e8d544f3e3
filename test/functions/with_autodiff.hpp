#pragma once

#include <boost/math/differentiation/autodiff.hpp>
#include <cstddef>
#include <vector>

#include "operations.hpp"

// The operations by Boost.Math autodiff. Those that it lacks are written with those that it has.
namespace with_autodiff {

template <class T, std::size_t Order>
struct number {
  using jet = boost::math::differentiation::autodiff_fvar<T, Order>;
  jet x;

  number(jet const& value) : x(value) {}
  number(double constant) : x(T(constant)) {}

  friend number operator-(number const& a) { return -a.x; }
  friend number operator+(number const& a, number const& b) { return a.x + b.x; }
  friend number operator-(number const& a, number const& b) { return a.x - b.x; }
  friend number operator*(number const& a, number const& b) { return a.x * b.x; }
  friend number operator/(number const& a, number const& b) { return a.x / b.x; }

#define OFFERED(f) \
  friend number f(number const& a) { return f(a.x); }
  // clang-format off
  OFFERED(sqrt) OFFERED(exp) OFFERED(log) OFFERED(sin) OFFERED(cos) OFFERED(tan) OFFERED(asin) OFFERED(acos)
  OFFERED(atan) OFFERED(sinh) OFFERED(cosh) OFFERED(tanh) OFFERED(asinh) OFFERED(acosh) OFFERED(atanh) OFFERED(erf)
  OFFERED(erfc) OFFERED(abs)
#undef OFFERED

  friend number pow(number const& a, double p) { return pow(a.x, T(p)); }
  // clang-format on
  friend number pow(number const& a, number const& p) { return pow(a.x, p.x); }
  friend number atan2(number const& a, number const& b) { return atan2(a.x, b.x); }
  friend number min(number const& a, number const& b) { return a.x < b.x ? a : b; }
  friend number max(number const& a, number const& b) { return a.x < b.x ? b : a; }

  friend number cbrt(number const& a) { return a.x < 0 ? -pow(-a.x, T(1) / 3) : pow(a.x, T(1) / 3); }
  friend number hypot(number const& a, number const& b) { return sqrt(a * a + b * b); }
  friend number exp2(number const& a) { return pow(T(2), a.x); }
  friend number expm1(number const& a) { return exp(a) - 1; }
  friend number log2(number const& a) { return log(a) / log(number(2)); }
  friend number log10(number const& a) { return log(a) / log(number(10)); }
  friend number log1p(number const& a) { return log(1 + a); }
};

// A_0..A_Order of operation `which`.
template <class T, std::size_t Order>
std::vector<T> polynomials(std::size_t which, std::vector<double> const& u, std::vector<double> const& v) {
  using X = number<T, Order>;
  auto const series = [](std::vector<double> const& components) {
    X const lambda = boost::math::differentiation::make_fvar<T, Order>(0);
    X sum = 0;
    for (std::size_t k = Order + 1; k-- > 0;) sum = sum * lambda + components[k];
    return sum;
  };
  X const result = operations::operate(which, series(u), series(v));
  std::vector<T> all;
  for (std::size_t k = 0; k <= Order; ++k) all.push_back(result.x[k]);
  return all;
}

}  // namespace with_autodiff
