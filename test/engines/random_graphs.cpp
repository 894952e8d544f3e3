#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "functions/paths.hpp"
#include "random_graph.hpp"

namespace {

using paths::components;
using random_graph::graph;
using random_graph::sample;

TEST(random_graphs, built_at_run_time) {
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    SCOPED_TRACE(seed);
    graph<12, 4> const f(seed);
    sample<9> const s(f, seed);
    std::array const a{s.u[0], s.u[1], s.u[2], s.u[3]};
    std::array const b{s.v[0], s.v[1], s.v[2], s.v[3]};
    s.check("run-time order", adomian::polynomials(f, s.u, s.v));
    s.check("stream", paths::push_all(adomian::stream<double, 9, 2>(f), s.u, s.v));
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
