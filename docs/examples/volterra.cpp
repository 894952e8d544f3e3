// The Volterra equation u(x) = x + 2 ∫_0^x (x - t) (u(t)³ - u(t)) dt, which tanh x solves.
#include <adomian/decompose.hpp>

#include <cmath>
#include <cstdio>

int main() {
  using function = adomian::chebyshev<double>;
  auto const x = function::variable(0, 0.8);
  adomian::linear_operator const kernel("K", [](function const& g) { return g.antiderivative().antiderivative(); });

  auto const u = adomian::decompose<30>(x, [&](auto v) { return 2 * kernel(v * v * v - v); });
  std::printf("u(0.8) = %.15f, error under %.1Le\n", u.sum(0.8), u.error);
  return u.verdict == adomian::convergence::converged && std::abs(u.sum(0.8) - std::tanh(0.8)) < 1e-13 ? 0 : 1;
}
