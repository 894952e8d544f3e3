// The Fredholm equation u(x) = e^x - x (e² + 1) / 64 + (x / 16) ∫_0^1 t u(t)² dt, which e^x solves.
#include <adomian/decompose.hpp>

#include <cmath>
#include <cstdio>

int main() {
  auto const x = adomian::chebyshev<double>::variable(0, 1);
  auto const integral = adomian::fredholm(x, [](double s, double t) { return s * t / 16; });
  auto const u = adomian::decompose<25>(exp(x) - x * (std::exp(2) + 1) / 64, [&](auto v) { return integral(v * v); });
  std::printf("u(1) = %.15f, error under %.1Le\n", u.sum(1), u.error);
  return u.verdict == adomian::convergence::converged && std::abs(u.sum(1) - std::exp(1)) < 1e-13 ? 0 : 1;
}
