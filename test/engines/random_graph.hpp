#pragma once

#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "functions/operations.hpp"
#include "functions/paths.hpp"
#include "functions/reference.hpp"

// Seeded compositions of all operations, and their polynomials in higher precision.
namespace random_graph {

using operations::generator;
using paths::components;

constexpr double first_u = 0.625;
constexpr double first_v = 1.125;

struct step {
  std::size_t which, left, right;
  double left_shift, right_shift, factor;

  template <class X>
  constexpr X operator()(X const& a, X const& b) const {
    return operations::operate<X>(which, a + left_shift, b + right_shift) * factor;
  }
};

// Layers of Width steps, of two operations each, so that independent convolutions of one kind form lanes. The last
// layer is the output.
template <std::size_t Width, std::size_t Depth>
struct graph {
  std::array<step, Width * Depth> steps{};

  // An operand is shifted only where it would miss the operation's interval.
  constexpr explicit graph(std::uint64_t seed) {
    generator random{seed};
    std::array<double, 2 + Width * Depth> values{first_u, first_v};
    auto const shift = [&](double x, double low, double high) {
      return low <= x && x <= high ? 0 : random.between(low, high) - x;
    };
    std::array<std::size_t, 2> kinds{};
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (i % Width == 0) kinds = {random.below(operations::all.size()), random.below(operations::all.size())};
      std::size_t const known = 2 + i / Width * Width;
      step& next = steps[i];
      next.which = kinds[random.below(3) / 2];
      next.left = known - 1 - random.below(std::min(known, Width));
      next.right = random.below(known);
      next.left_shift = shift(values[next.left], operations::all[next.which].low, operations::all[next.which].high);
      next.right_shift = shift(values[next.right], 0.5, 1.5);
      next.factor = random.below(3) == 0 ? 1 : random.between(0.25, 0.75);
      values[2 + i] = adomian::polynomials(next, std::array{values[next.left]}, std::array{values[next.right]})[0];
    }
  }

  template <class X>
  [[nodiscard]] constexpr auto nodes(X const& u, X const& v) const {
    std::array<X, 2 + Width * Depth> x{u, v};
    for (std::size_t i = 0; i < steps.size(); ++i) x[2 + i] = steps[i](x[steps[i].left], x[steps[i].right]);
    return x;
  }

  template <class X>
  constexpr auto operator()(X const& u, X const& v) const {
    auto const x = nodes(u, v);
    std::array<X, Width> outputs;
    std::copy(x.end() - Width, x.end(), outputs.begin());
    return outputs;
  }
};

// Seeded components for a graph, and what it must give on them.
template <std::size_t Order>
struct sample {
  components u, v;
  std::array<double, Order + 1> a{}, b{};
  std::vector<reference::series> wanted;
  std::array<double, Order + 1> largest{};  // of all the coefficients so far, which bounds what can cancel

  template <class Graph>
  sample(Graph const& f, std::uint64_t seed)
      : u(generator{~seed}.dense(first_u, Order)), v(generator{seed * 977}.dense(first_v, Order)) {
    auto const nodes = f.nodes(reference::series(u), reference::series(v));
    wanted.assign(nodes.begin(), nodes.end());
    for (std::size_t k = 0; k <= Order; ++k) {
      a[k] = u[k], b[k] = v[k];
      if (k > 0) largest[k] = largest[k - 1];
      for (auto const& node : nodes) largest[k] = std::max(largest[k], std::abs(static_cast<double>(node[k])));
    }
  }

  template <class Outputs>
  void check(char const* path, Outputs const& outputs) const {
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      for (std::size_t k = 0; k < outputs[i].size(); ++k) {
        auto const exact = static_cast<double>(wanted[wanted.size() - outputs.size() + i][k]);
        ASSERT_NEAR(outputs[i][k], exact, 128 * std::numeric_limits<double>::epsilon() * largest[k])
            << path << ", output " << i << ", A_" << k;
      }
    }
  }
};

}  // namespace random_graph
