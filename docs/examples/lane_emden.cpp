// The first zero of the Lane-Emden equation θ'' + 2 θ' / x + θ³ = 0, θ(0) = 1, which is singular where it starts.
#include <adomian/decompose.hpp>
#include <adomian/integrate.hpp>

#include <array>
#include <cmath>
#include <cstdio>

int main() {
  adomian::lane_emden const star(adomian::chebyshev<double>::variable(0, 1), 2, {.at = 0, .value = 1, .equals = 1});
  auto const core = adomian::decompose<25>(star.known(), [&](auto theta) { return star.inverse(-pow(theta, 3)); });

  // The series diverges past x = 2.6, so the integrator goes on from x = 1.
  auto const rate = [](auto x, auto const& y) { return std::array{y[1], -2 * y[1] / x - pow(y[0], 3)}; };
  auto const surface = adomian::integrate(rate, std::array{core.sum(1), dx(core.sum)(1)}, 1, 10,
                                          adomian::terminal_event([](auto, auto const& y) { return y[0]; }));
  std::printf("theta(1) = %.14f, first zero: %.14f\n", core.sum(1), surface.t);
  return core.verdict == adomian::convergence::converged && std::abs(surface.t - 6.896848619376960) < 1e-13 ? 0 : 1;
}
