// Burgers' equation u_t = ν u_xx - u u_x on a periodic grid, against a solution from the Cole-Hopf transformation.
#include <adomian/polynomials.hpp>

#include <cmath>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

constexpr std::size_t points = 48;
constexpr double spacing = 2 * std::numbers::pi / points;
constexpr double viscosity = 0.2;

double exact(std::size_t i, double t) {
  double const x = spacing * static_cast<double>(i);
  return 2 * viscosity * std::sin(x) / (2 * std::exp(viscosity * t) + std::cos(x));
}

// The spectral derivative.
template <class X>
std::vector<X> slope(std::vector<X> const& u) {
  std::vector<X> result(points);
  for (std::size_t j = 1; j < points; ++j) {
    double const weight = (j % 2 == 0 ? -0.5 : 0.5) / std::tan(spacing * static_cast<double>(j) / 2);
    for (std::size_t i = 0; i < points; ++i) result[i] += weight * u[(i + j) % points];
  }
  return result;
}

int main() {
  auto const rate = [](auto const& u) {
    auto flux = slope(u);
    for (std::size_t i = 0; i < points; ++i) flux[i] = viscosity * flux[i] - u[i] * u[i] / 2;
    return slope(flux);
  };
  auto stream = adomian::stream<double>(rate, 15, points);

  std::vector<double> sum(points);
  for (std::size_t i = 0; i < points; ++i) sum[i] = exact(i, 0);
  for (int step = 0; step < 25; ++step) {  // to t = 1
    stream.reset();
    for (auto u = sum; !stream.full();) {
      auto const a = stream.push(u);  // u_(k+1) = ∫ A_k, at the end of the step
      for (std::size_t i = 0; i < points; ++i) sum[i] += u[i] = a[i] * 0.04 / static_cast<double>(stream.size());
    }
  }

  double error = 0;
  for (std::size_t i = 0; i < points; ++i) error += std::abs(sum[i] - exact(i, 1)) / points;
  std::printf("mean error at t = 1: %.1e\n", error);
  return error < 1e-13 ? 0 : 1;
}
