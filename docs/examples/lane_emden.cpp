// The first zero of the Lane-Emden equation θ'' + 2 θ' / x + θ³ = 0, θ(0) = 1, which is singular where it starts.
#include <adomian/decompose.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <span>
#include <tuple>
#include <vector>

int main() {
  // The components are c_k x^(2k). They give x, θ and θ' at x = 1.
  auto cube = adomian::stream<double>([](auto theta) { return pow(theta, 3); }, 40);
  std::vector<double> c{1};
  std::array<double, 3> y{1, 1, 0};
  for (int k = 1; k <= 40; ++k) {
    c.push_back(-cube.push(c.back()) / (2 * k * (2 * k + 1)));
    y[1] += c.back();
    y[2] += 2 * k * c.back();
  }

  // From there the decomposition starts again at each step, and Newton's method chooses the last steps.
  auto const rate = [](auto x, auto theta, auto slope) { return std::tuple{1, slope, -2 * slope / x - pow(theta, 3)}; };
  auto stream = adomian::stream<double, std::dynamic_extent, 3>(rate, 20);
  for (int i = 0; i < 60; ++i) {
    double const step = std::min(0.125, -y[1] / y[2]);
    stream.reset();
    for (auto u = y; !stream.full();) {
      u = stream.push(u);
      for (std::size_t j = 0; j < 3; ++j) y[j] += u[j] *= step / static_cast<double>(stream.size());
    }
  }

  // The first series diverges past x = 2.6, but its Padé approximant is still near zero here.
  double const continued = adomian::pade(c, 20, 20)(y[0] * y[0]);
  std::printf("first zero: %.14f, where the Pade approximant is %.1e\n", y[0], continued);
  return std::abs(y[0] - 6.896848619376960) < 1e-13 && std::abs(continued) < 1e-6 ? 0 : 1;
}
