// The Blasius boundary layer f''' + f f'' / 2 = 0, f(0) = f'(0) = 0, f'(∞) = 1. One series holds only to η = 5.69, so
// the decomposition starts again at each step.
#include <adomian/polynomials.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>

// f'(16), from f''(0).
double outer_speed(double shear) {
  auto stream = adomian::stream<double, 16, 3>([](auto f, auto g, auto h) { return std::array{g, h, -f * h / 2}; });
  double const step = 0.125;
  std::array<double, 3> y{0, 0, shear};
  for (int i = 0; i < 128; ++i) {
    stream.reset();
    for (auto u = y; !stream.full();) {
      u = stream.push(u);  // u_(k+1) = ∫ A_k, at the end of the step
      for (std::size_t j = 0; j < 3; ++j) y[j] += u[j] *= step / static_cast<double>(stream.size());
    }
  }
  return y[1];
}

int main() {
  // If f(η) solves the equation, so does a f(a η): one run gives f''(0).
  double const shear = std::pow(outer_speed(1), -1.5);
  double const speed = outer_speed(0.332057336215196299);
  std::printf("f''(0) = %.15f\nf'(16) = %.15f\n", shear, speed);
  return std::abs(shear - 0.332057336215196299) < 1e-14 && std::abs(speed - 1) < 1e-14 ? 0 : 1;
}
