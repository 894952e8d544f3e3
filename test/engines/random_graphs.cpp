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

namespace {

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

TEST(random_graphs, built_at_run_time) {
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    SCOPED_TRACE(seed);
    graph<12, 4> const f(seed);
    sample<9> const s(f, seed);
    std::array const a{s.u[0], s.u[1], s.u[2], s.u[3]};
    std::array const b{s.v[0], s.v[1], s.v[2], s.v[3]};
    s.check("run-time order", adomian::polynomials(f, s.u, s.v));
    s.check("stream", paths::push_all(adomian::stream<double, 9, 2>(f), s.u, s.v));
    s.check("partition", adomian::polynomials(adomian::method::partition, f, s.a, s.b));
    s.check("captures", adomian::polynomials(f, a, b));

    using batch = adomian::detail::pack<double, 2>;
    std::vector<batch> wide_u, wide_v;
    for (std::size_t k = 0; k < s.u.size(); ++k) {
      wide_u.push_back(batch{s.v[k], s.u[k]});
      wide_v.push_back(batch{s.u[k], s.v[k]});
    }
    std::vector<components> lane;
    for (auto const& output : adomian::polynomials(f, wide_u, wide_v)) {
      lane.emplace_back();
      for (batch const& each : output) lane.back().push_back(each[1]);
    }
    s.check("batch", lane);
  }
}

template <std::uint64_t Seed>
void check_unrolled() {
  SCOPED_TRACE(Seed);
  static constexpr graph<6, 3> built(Seed);
  auto const f = [](auto u, auto v) { return built(u, v); };
  static_assert(adomian::is_unrolled_v<decltype(f), double, 8, 2>);
  sample<8> const s(built, Seed);
  s.check("unrolled", adomian::polynomials(f, s.a, s.b));
  s.check("run-time order", adomian::polynomials(f, s.u, s.v));

  using program = adomian::detail::program_for<adomian::detail::traced<double>, decltype(f), 2, 8>;
  auto const in_lanes = [](auto const& each) { return each.result.width > 1; };
  EXPECT_EQ(std::ranges::any_of(program::value.instructions, in_lanes), adomian::detail::native_lanes<double> > 1);
}

TEST(random_graphs, built_at_compile_time) {
  check_unrolled<1>();
  check_unrolled<2>();
}

}  // namespace
