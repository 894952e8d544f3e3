#include <gtest/gtest.h>

#include <adomian/polynomials.hpp>
#include <array>
#include <cstddef>
#include <stdexcept>
#include <vector>

namespace {

using namespace adomian::detail;

// How many instructions of this primitive and width the callable's plan has.
template <class Primitive, std::size_t Arity = 1, std::size_t Lanes = 1, class F>
constexpr std::size_t count(F /*f*/, std::size_t width = 1) {
  std::size_t found = 0;
  for (auto const& each : program<static_graph<traced<double>, F, Arity, false>, Lanes>::value.instructions) {
    if (each.op == code<Primitive> && each.result.width == width) ++found;
  }
  return found;
}

// Equal subexpressions stand once, in either order of their operands.
constexpr auto repeated_product = [](auto u, auto v) { return exp(u * v) + (v * u + exp(v * u)); };
static_assert(count<primitives::product, 2>(repeated_product) == 1);
static_assert(count<primitives::chain, 2>(repeated_product) == 1);
static_assert(count<primitives::chain>([](auto u) { return exp(2 * u) - exp(2.0 * u); }) == 1);
static_assert(count<primitives::chain>([](auto u) { return exp(2.0 * u) - exp(3.0 * u); }) == 2);

// sin and cos are each other's slope, so both cost what one does.
static_assert(count<primitives::chain>([](auto u) { return sin(u); }) == 2);
static_assert(count<primitives::chain>([](auto u) { return sin(u) + cos(u); }) == 2);

static_assert(count<primitives::square>([](auto u) { return u * u + pow(u, 2.0); }) == 1);
static_assert(count<primitives::product>([](auto u) { return u * u + pow(u, 2.0); }) == 0);

// A derivative c / w takes one convolution, not a quotient and a product.
static_assert(count<primitives::chain_quotient>([](auto u) { return log2(u); }) == 1);
static_assert(count<primitives::quotient>([](auto u) { return log2(u); }) == 0);

// Constants are never convolved, however they come about.
constexpr auto constants = adomian::with_parameters(
    [](auto u, auto const& p) {
      decltype(u) third = 1;
      third /= 3;
      return third * u * sqrt(p[0] * p[1]) / exp(p[0]) + p[1] * p[1];
    },
    std::array{1.0, 2.0});
static_assert(count<primitives::product>(constants) + count<primitives::square>(constants) +
                  count<primitives::quotient>(constants) + count<primitives::chain>(constants) ==
              0);

// What no output needs is dropped.
static_assert(count<primitives::chain>([](auto u) { return std::array{u, sin(u)}[0]; }) == 0);

// Reuse does not double the graph.
constexpr auto chained = [](auto u) {
  for (int i = 0; i < 40; ++i) u = 3.7 * (u * u);
  return u;
};
static_assert(count<primitives::square>(chained) == 40);

// Independent convolutions of one kind share a vector; dependent ones do not.
static_assert(count<primitives::chain, 1, 4>([](auto u) { return exp(sin(u)); }, 2) == 1);
static_assert(count<primitives::chain, 1, 4>([](auto u) { return exp(sin(u)); }, 1) == 1);
static_assert(count<primitives::square, 1, 4>(chained, 1) == 40);

// Four distances: the x², the y² and their sums line up in vectors, and each gap is gathered once.
constexpr auto pulls = [](auto... x) {
  std::array const all{x...};
  std::array<typename decltype(all)::value_type, 8> pull;
  for (std::size_t i = 0; i < 8; i += 2) {
    auto const w = pow(all[i] * all[i] + all[i + 1] * all[i + 1], -1.5);
    pull[i] = all[i] * w;
    pull[i + 1] = all[i + 1] * w;
  }
  return pull;
};
static_assert(count<primitives::square, 8, 4>(pulls, 4) == 2);
static_assert(count<primitives::add, 8, 4>(pulls, 4) == 1);
static_assert(count<primitives::power, 8, 4>(pulls, 4) == 1);
static_assert(count<primitives::product, 8, 4>(pulls, 4) == 2);
static_assert(count<primitives::gather, 8, 4>(pulls, 4) == 2 + 4);

TEST(Plan, ADeepGraphNeedsNoDeepStack) {
  auto const sum = [terms = 100000](auto u) {
    decltype(u) total{};
    for (int i = 1; i <= terms; ++i) total += i * u;
    return total;
  };
  EXPECT_EQ(adomian::polynomials(sum, std::vector{1.0, 2.0}), (std::vector{5000050000.0, 10000100000.0}));
}

TEST(Trace, RefusesAValueFromAnEnclosingCall) {
  std::vector const components{1.0, 2.0};
  auto const outer = [&](auto u) { return u * adomian::polynomials([&](auto v) { return v * u; }, components)[0]; };
  EXPECT_THROW(static_cast<void>(adomian::polynomials(outer, components)), std::invalid_argument);
}

struct endless_rule {
  static constexpr double value(double x) { return x; }
  template <class X>
  static constexpr X derivative(X const& x) {
    return adomian::function<endless_rule>{}(2 * x);
  }
};

TEST(Trace, RefusesADerivativeThatNeverCloses) {
  auto const endless = [](auto u) { return adomian::function<endless_rule>{}(u); };
  EXPECT_THROW(static_cast<void>(adomian::polynomials(endless, std::vector{1.0, 2.0})), std::invalid_argument);
}

}  // namespace
