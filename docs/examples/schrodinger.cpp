// The cubic Schrödinger equation i u_t + u_xx + 2 |u|² u = 0 on the grid of Ablowitz and Ladik, where a soliton is
// exact.
#include <adomian/polynomials.hpp>

#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <vector>

using complex = std::complex<double>;
constexpr std::size_t points = 256;
constexpr double spacing = 0.25;

complex soliton(std::size_t j, double t) {
  double const x = spacing * static_cast<double>(j) - 32;
  return std::polar(std::sinh(spacing) / (spacing * std::cosh(x)),
                    2 * (std::cosh(spacing) - 1) / (spacing * spacing) * t);
}

int main() {
  auto const rate = [](auto const& u) {
    auto result = u;
    for (std::size_t j = 0; j < points; ++j) {
      auto const sides = u[(j + 1) % points] + u[(j + points - 1) % points];
      result[j] = complex(0, 1) * ((sides - 2 * u[j]) / (spacing * spacing) + norm(u[j]) * sides);
    }
    return result;
  };
  auto stream = adomian::stream<complex>(rate, 19, points);

  std::vector<complex> sum(points);
  for (std::size_t j = 0; j < points; ++j) sum[j] = soliton(j, 0);
  for (int step = 0; step < 40; ++step) {  // to t = 1
    stream.reset();
    for (auto u = sum; !stream.full();) {
      auto const a = stream.push(u);  // u_(k+1) = ∫ A_k, at the end of the step
      for (std::size_t j = 0; j < points; ++j) sum[j] += u[j] = a[j] * 0.025 / static_cast<double>(stream.size());
    }
  }

  double error = 0;
  for (std::size_t j = 0; j < points; ++j) error += std::abs(sum[j] - soliton(j, 1)) / points;
  std::printf("mean error at t = 1: %.1e\n", error);
  return error < 1e-13 ? 0 : 1;
}
