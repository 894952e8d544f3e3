#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <type_traits>

// The problems of the ODE benchmarks, written as a user would write them.
namespace problems {

using std::pow, std::sin;

inline constexpr auto lorenz = [](auto /*t*/, auto const& y) {
  return std::array{10.0 * (y[1] - y[0]), y[0] * (28.0 - y[2]) - y[1], y[0] * y[1] - 8.0 / 3 * y[2]};
};

inline constexpr auto pendulum = [](auto /*t*/, auto const& y) { return std::array{y[1], -9.8 * sin(y[0])}; };

inline constexpr auto kepler = [](auto /*t*/, auto const& y) {
  auto const w = pow(y[0] * y[0] + y[1] * y[1], -1.5);
  return std::array{y[2], y[3], -(y[0] * w), -(y[1] * w)};
};

inline constexpr auto henon_heiles = [](auto /*t*/, auto const& y) {
  return std::array{y[2], y[3], -y[0] - 2.0 * y[0] * y[1], y[1] * y[1] - y[1] - y[0] * y[0]};
};

constexpr double mass(std::size_t body) {
  constexpr std::array planets{1.0, 1e-3, 3e-4, 4e-5, 5e-5, 1e-8};
  return body < planets.size() ? planets[body] : 1e-6;
}

// The position and then the velocity of each body, with G = 1.
template <std::size_t Count>
inline constexpr auto bodies = [](auto /*t*/, auto const& y) {
  using number = std::decay_t<decltype(y[0])>;
  std::array<number, 6 * Count> slope{};
  for (std::size_t i = 0; i < Count; ++i) {
    for (std::size_t axis = 0; axis < 3; ++axis) slope[6 * i + axis] = y[6 * i + 3 + axis];
    for (std::size_t j = i + 1; j < Count; ++j) {
      std::array<number, 3> gap{};
      number r2{};
      for (std::size_t axis = 0; axis < 3; ++axis) {
        gap[axis] = y[6 * j + axis] - y[6 * i + axis];
        r2 += gap[axis] * gap[axis];
      }
      number const w = pow(r2, -1.5);
      for (std::size_t axis = 0; axis < 3; ++axis) {
        number const pull = gap[axis] * w;
        slope[6 * i + 3 + axis] += mass(j) * pull;
        slope[6 * j + 3 + axis] -= mass(i) * pull;
      }
    }
  }
  return slope;
};

// Planets on nearly circular orbits.
template <std::size_t Count>
std::array<double, 6 * Count> bodies_start() {
  constexpr std::array radii{0.0, 5.2, 9.5, 19.2, 30.0, 39.5};
  std::array<double, 6 * Count> y{};
  for (std::size_t i = 1; i < Count; ++i) {
    auto const n = static_cast<double>(i);
    double const radius = i < radii.size() ? radii[i] : 8 * n;
    double const angle = 1.3 * n;
    y[6 * i] = radius * std::cos(angle);
    y[6 * i + 1] = radius * std::sin(angle);
    y[6 * i + 2] = 0.1 * n;
    y[6 * i + 3] = -std::sin(angle) / std::sqrt(radius);
    y[6 * i + 4] = std::cos(angle) / std::sqrt(radius);
  }
  return y;
}

}  // namespace problems
