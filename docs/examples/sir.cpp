// The epidemic S' = -0.01 S I, I' = 0.01 S I - 0.02 I from (20, 15), with power series in t as components.
#include <adomian/decompose.hpp>
#include <adomian/series.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>

int main() {
  using series = adomian::series<double, 24>;
  auto const found = adomian::decompose<24>(std::array{series(20), series(15)}, [](auto s, auto i) {
    return std::array{integrate(-0.01 * s * i), integrate(0.01 * s * i - 0.02 * i)};
  });
  auto const& [susceptible, infected] = found.sum;

  bool right = found.verdict == adomian::convergence::converged;
  std::array const known{20.0, -3.0, -0.045, 0.02805, 0.000795375};
  for (std::size_t k = 0; k < known.size(); ++k) {
    std::printf("S_%zu = %.9g t^%zu\n", k, susceptible[k], k);
    right = right && std::abs(susceptible[k] / known[k] - 1) < 1e-13;
  }

  // S + I - 2 log S is constant. At t = 12 the series diverge, and their Padé approximants do not.
  double const s = adomian::pade(susceptible.coefficients(), 12, 12)(12);
  double const i = adomian::pade(infected.coefficients(), 12, 12)(12);
  std::printf("S(12) = %.5f, I(12) = %.5f\n", s, i);
  return right && std::abs(s + i - 2 * std::log(s / 20) - 35) < 1e-5 ? 0 : 1;
}
