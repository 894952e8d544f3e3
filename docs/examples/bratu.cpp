// Bratu's problem u'' + λ e^u = 0, u(0) = u(1) = 0, which has no solution for λ above 3.51383.
#include <adomian/decompose.hpp>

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

  bool const right = std::abs(mild.sum(0.5) - 0.1405392144004718) < 1e-14;
  return right && mild.verdict == adomian::convergence::converged && diverges ? 0 : 1;
}
