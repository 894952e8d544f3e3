// Fractional relaxation D^(1/2) y = -y, y(0) = 1, whose solution is e^t erfc √t.
#include <adomian/decompose.hpp>
#include <adomian/integrate.hpp>

#include <cmath>
#include <cstdio>

int main() {
  auto const y = adomian::caputo(0.5, [](auto u) { return -u; }, 1.0);
  std::printf("y(1) = %.15f; the series holds to t = %.2f\n", y(1), y.horizon);

  // Past the horizon, steps that keep the memory.
  double const late = adomian::integrate_caputo(0.5, [](auto /*t*/, auto u) { return -u; }, 1.0, 0, 25).y;
  std::printf("y(25) = %.15f\n", late);
  return std::abs(y(1) - 0.4275835761558070) < 1e-14 && std::abs(late - std::exp(25) * std::erfc(5)) < 1e-14 ? 0 : 1;
}
