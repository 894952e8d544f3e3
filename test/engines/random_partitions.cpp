#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <cstdint>

#include "random_graph.hpp"

namespace {

// The terms of Rach's formula cancel more than those of the recurrences, so its error is nearer to the bound and
// depends on where the compiler fuses products. This unit is built without fusing, so that it rounds alike everywhere.
TEST(random_graphs, by_partitions) {
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    SCOPED_TRACE(seed);
    random_graph::graph<12, 4> const f(seed);
    random_graph::sample<9> const s(f, seed);
    s.check("partition", adomian::polynomials(adomian::method::partition, f, s.a, s.b));
  }
}

}  // namespace
