// Bratu's problem u'' + λ e^u = 0, u(0) = u(1) = 0, which has no solution for λ above 3.51383.
#include <adomian/decompose.hpp>
#include <adomian/sensitivities.hpp>

#include <array>
#include <cmath>
#include <cstdio>

int main() {
  adomian::two_point const problem({.at = 0, .value = 1}, {.at = 1, .value = 1});
  auto const solve = [&](double lambda) {
    return adomian::decompose<25>(problem.line(), [&](auto u) { return problem.inverse(-lambda * exp(u)); });
  };

  auto const mild = solve(1);
  std::printf("lambda = 1: u(1/2) = %.15f, error under %.1Le\n", mild.sum(0.5), mild.error);
  bool const diverges = solve(4).verdict == adomian::convergence::diverging;
  std::printf("lambda = 4: %s\n", diverges ? "diverging" : "not diverging");

  // For λ = 1 there is a second solution, which no decomposition reaches. Shooting from a steep start does.
  auto const rate = [](auto /*x*/, auto const& y) { return std::array{y[1], -exp(y[0])}; };
  auto const upper = adomian::shoot(rate, std::array{0.0, 10.0}, 0, 1, {.state = {1}}, [](auto y) { return y[0]; });
  std::printf("lambda = 1, upper branch: u'(0) = %.13f\n", upper.start[1]);

  bool const right =
      std::abs(mild.sum(0.5) - 0.1405392144004718) < 1e-14 && mild.verdict == adomian::convergence::converged;
  bool const second = std::abs(upper.start[1] - 10.846899019389452) < 1e-13 && upper.status == adomian::status::ok;
  return right && diverges && second ? 0 : 1;
}
