// The Volterra equation u(x) = x + 2 ∫_0^x (x - t) (u(t)³ - u(t)) dt, which tanh x solves.
#include <adomian/decompose.hpp>

#include <cmath>
#include <cstdio>

int main() {
  auto const x = adomian::chebyshev<double>::variable(0, 0.8);
  auto const integral = adomian::volterra(x, [](double s, double t) { return 2 * (s - t); });
  auto const u = adomian::decompose<30>(x, [&](auto v) { return integral(v * v * v - v); });
  std::printf("u(0.8) = %.15f, error under %.1Le\n", u.sum(0.8), u.error);
  return u.verdict == adomian::convergence::converged && std::abs(u.sum(0.8) - std::tanh(0.8)) < 1e-13 ? 0 : 1;
}
