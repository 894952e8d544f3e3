#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <type_traits>
#include <vector>

// Models whose constants are members, written as a user would write them. Each has a start and a span of time.
namespace models {

using std::cos, std::exp, std::pow, std::sin;

struct lorenz {
  static constexpr char const* name = "Lorenz";
  static constexpr std::array start{1.0, 1.0, 1.0};
  static constexpr double span = 15;
  double sigma = 10, rho = 28, beta = 8.0 / 3;

  constexpr auto operator()(auto /*t*/, auto const& y) const {
    return std::array{sigma * (y[1] - y[0]), y[0] * (rho - y[2]) - y[1], y[0] * y[1] - beta * y[2]};
  }
};

struct pendulum {
  static constexpr char const* name = "pendulum";
  static constexpr std::array start{1.0, 0.0};
  static constexpr double span = 50;
  double gravity = 9.8, length = 1;

  constexpr auto operator()(auto /*t*/, auto const& y) const { return std::array{y[1], -gravity / length * sin(y[0])}; }
};

struct kepler {
  static constexpr char const* name = "Kepler";
  static constexpr std::array start{0.5, 0.0, 0.0, 1.7320508075688772};
  static constexpr double span = 100;
  double mu = 1;

  constexpr auto operator()(auto /*t*/, auto const& y) const {
    auto const w = pow(y[0] * y[0] + y[1] * y[1], -1.5);
    return std::array{y[2], y[3], -mu * (y[0] * w), -mu * (y[1] * w)};
  }
};

struct henon_heiles {
  static constexpr char const* name = "Henon-Heiles";
  static constexpr std::array start{0.1, 0.1, 0.3, 0.2};
  static constexpr double span = 200;
  double lambda = 1;

  constexpr auto operator()(auto /*t*/, auto const& y) const {
    return std::array{y[2], y[3], -y[0] - 2 * lambda * y[0] * y[1], lambda * (y[1] * y[1] - y[0] * y[0]) - y[1]};
  }
};

struct duffing {
  static constexpr char const* name = "forced Duffing";
  static constexpr std::array start{1.0, 0.0};
  static constexpr double span = 100;
  double damping = 0.3, linear = 0.8, cubic = 1.5, force = 0.4, frequency = 1.2;

  constexpr auto operator()(auto t, auto const& y) const {
    return std::array{y[1], force * cos(frequency * t) - damping * y[1] - linear * y[0] - cubic * y[0] * y[0] * y[0]};
  }
};

struct three_body {
  static constexpr char const* name = "restricted three-body";
  static constexpr std::array start{-0.45, 0.8, 0.0, -0.8, -0.45, 0.58};
  static constexpr double span = 30;
  double mu = 0.01;

  constexpr auto operator()(auto /*t*/, auto const& s) const {
    auto const& [x, y, z, px, py, pz] = s;
    auto const a = (1 - mu) * pow(pow(x - mu, 2.0) + y * y + z * z, -1.5);
    auto const b = mu * pow(pow(x - mu + 1.0, 2.0) + y * y + z * z, -1.5);
    return std::array{px + y, py - x, pz, py - a * (x - mu) - b * (x - mu + 1.0), -px - (a + b) * y, -(a + b) * z};
  }
};

// The size of each of these is chosen at run time.

// The position and then the velocity of each body.
template <std::size_t Axes, class Masses = std::vector<double>>
struct bodies {
  Masses mass;

  constexpr auto operator()(auto /*t*/, auto const& y) const {
    using number = std::decay_t<decltype(y[0])>;
    auto slope = y;
    for (number& each : slope) each = number{};
    for (std::size_t i = 0; i < mass.size(); ++i) {
      for (std::size_t axis = 0; axis < Axes; ++axis) slope[2 * Axes * i + axis] = y[2 * Axes * i + Axes + axis];
      for (std::size_t j = i + 1; j < mass.size(); ++j) {
        std::array<number, Axes> gap{};
        number r2{};
        for (std::size_t axis = 0; axis < Axes; ++axis) {
          gap[axis] = y[2 * Axes * j + axis] - y[2 * Axes * i + axis];
          r2 += gap[axis] * gap[axis];
        }
        number const w = pow(r2, -1.5);
        for (std::size_t axis = 0; axis < Axes; ++axis) {
          number const pull = gap[axis] * w;
          slope[2 * Axes * i + Axes + axis] += mass[j] * pull;
          slope[2 * Axes * j + Axes + axis] -= mass[i] * pull;
        }
      }
    }
    return slope;
  }
};

struct lorenz_96 {
  double forcing = 8;

  auto operator()(auto /*t*/, auto const& y) const {
    std::size_t const n = y.size();
    auto slope = y;
    for (std::size_t i = 0; i < n; ++i) {
      slope[i] = (y[(i + 1) % n] - y[(i + n - 2) % n]) * y[(i + n - 1) % n] - y[i] + forcing;
    }
    return slope;
  }
};

// The Brusselator on a line, with its two species side by side at each point.
struct reaction_diffusion {
  double a = 1, b = 3, diffusion = 2;

  auto operator()(auto /*t*/, auto const& y) const {
    std::size_t const n = y.size();
    auto slope = y;
    for (std::size_t i = 0; i < n; i += 2) {
      std::size_t const left = i == 0 ? i : i - 2;
      std::size_t const right = i + 2 == n ? i : i + 2;
      auto const reaction = y[i] * y[i] * y[i + 1];
      slope[i] = a + reaction - (b + 1) * y[i] + diffusion * (y[left] - 2.0 * y[i] + y[right]);
      slope[i + 1] = b * y[i] - reaction + diffusion * (y[left + 1] - 2.0 * y[i + 1] + y[right + 1]);
    }
    return slope;
  }
};

// Kuramoto's oscillators on a graph.
struct sine_network {
  std::vector<double> frequency;
  std::vector<std::array<std::size_t, 2>> edges;
  double coupling = 0.4;

  auto operator()(auto /*t*/, auto const& y) const {
    std::decay_t<decltype(y)> slope(frequency.begin(), frequency.end());
    for (auto const& [i, j] : edges) {
      auto const flow = coupling * sin(y[j] - y[i]);
      slope[i] += flow;
      slope[j] -= flow;
    }
    return slope;
  }
};

template <class Model>
struct problem {
  Model rhs;
  std::vector<double> start;
  double span;
};

inline constexpr std::array outer_masses{1.0, 1e-3, 3e-4, 4e-5, 5e-5, 1e-8};

// Six bodies in a std::array, with literal masses.
inline constexpr auto six_bodies = [](auto t, auto const& y) {
  return bodies<3, decltype(outer_masses)>{outer_masses}(t, y);
};

// A sun, and planets on nearly circular orbits.
inline problem<bodies<3>> planets(std::size_t count, double span) {
  problem<bodies<3>> made{{{outer_masses.begin(), outer_masses.end()}}, std::vector<double>(6), span};
  made.rhs.mass.resize(count, 1e-6);
  constexpr std::array radii{0.0, 5.2, 9.5, 19.2, 30.0, 39.5};
  for (std::size_t i = 1; i < count; ++i) {
    auto const n = static_cast<double>(i);
    double const radius = i < radii.size() ? radii[i] : 8 * n;
    double const speed = 1 / std::sqrt(radius);
    double const c = cos(1.3 * n);
    double const s = sin(1.3 * n);
    made.start.insert(made.start.end(), {radius * c, radius * s, 0.1 * n, -speed * s, speed * c, 0});
  }
  return made;
}

// Hairer, Nørsett and Wanner's seven stars.
inline problem<bodies<2>> pleiades() {
  return {{{1, 2, 3, 4, 5, 6, 7}},
          {3, 3, 0, 0, 3, -3, 0, 0, -1, 2, 0, 0, -3, 0, 0, -1.25, 2, 0, 0, 1, -2, -4, 1.75, 0, 2, 4, -1.5, 0},
          3};
}

inline std::vector<double> ripples(std::size_t count, double level, double height) {
  std::vector<double> y(count);
  for (std::size_t i = 0; i < count; ++i) y[i] = level + height * sin(static_cast<double>(i * i % 1009));
  return y;
}

inline problem<lorenz_96> ring(std::size_t count, double span) { return {{}, ripples(count, 2, 3), span}; }

inline problem<reaction_diffusion> stencil(std::size_t points, double span) {
  return {{}, ripples(2 * points, 2, 0.5), span};
}

// A ring with two more edges from each node to a far one.
inline problem<sine_network> network(std::size_t count) {
  problem<sine_network> made{{ripples(count, 0, 1), {}}, ripples(count, 0, 3), 20};
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t const gap : {std::size_t{1}, 2 + i * i % (count / 3), count / 2 + 7 * i % (count / 3)}) {
      made.rhs.edges.push_back({i, (i + gap) % count});
    }
  }
  return made;
}

}  // namespace models
