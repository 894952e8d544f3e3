// Fractional relaxation D^(1/2) y = -y, y(0) = 1, whose solution is e^t erfc √t.
#include <adomian/decompose.hpp>

#include <cmath>
#include <cstdio>

int main() {
  auto const y = adomian::caputo(0.5, [](auto u) { return -u; }, 1.0);
  std::printf("y(1) = %.15f; the series holds to t = %.2f\n", y(1), y.horizon);

  // Past the horizon, a Padé approximant in t^q.
  double const late = adomian::pade(y.coefficients, 9, 10)(std::sqrt(25));
  std::printf("y(25) = %.6f\n", late);
  return std::abs(y(1) - 0.4275835761558070) < 1e-14 && std::abs(late - std::exp(25) * std::erfc(5)) < 1e-6 ? 0 : 1;
}
