#include <adomian/polynomials.hpp>
#include <adomian/workspace.hpp>

#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "by_hand.hpp"
#include "heap.hpp"
#include "race.hpp"

// Orders and graphs whose size is known only at run time.
namespace {

using numbers = std::vector<double>;

// Those of a function whose radius of convergence is about 1, so that no order overflows or underflows.
numbers components(std::size_t order) {
  numbers u(order + 1);
  for (std::size_t k = 0; k <= order; ++k) u[k] = 0.5 / static_cast<double>((k + 1) * (k + 1));
  return u;
}

constexpr auto exp_sin = [](auto u) { return exp(sin(u)); };

template <class F>
bench::entrant in_workspace(std::string name, F f, std::size_t order) {
  using workspace = decltype(adomian::workspace<double>(f, order));
  auto const w = std::make_shared<workspace>(adomian::workspace<double>(f, order));
  auto const a = std::make_shared<numbers>(order + 1);
  return bench::enter(std::move(name), [=, u = components(order)] { return (*w)(*a, u), std::span(*a); });
}

template <class F>
bench::entrant in_stream(std::string name, F f, std::size_t order) {
  auto const s = std::make_shared<decltype(adomian::stream<double>(f, order))>(adomian::stream<double>(f, order));
  auto const a = std::make_shared<numbers>(order + 1);
  return bench::enter(std::move(name), [=, u = components(order)] {
    s->reset();
    for (std::size_t k = 0; k < u.size(); ++k) (*a)[k] = s->push(u[k]);
    return std::span(*a);
  });
}

std::vector<bench::entrant> at_order(std::size_t order) {
  auto const cells = std::make_shared<numbers>(3 * (order + 1));
  auto const loops = [=, u = components(order)] {
    double* const a = cells->data();
    by_hand::exp_sin_loops(static_cast<int>(order), u.data(), a + u.size(), a + 2 * u.size(), a);
    return std::span(a, u.size());
  };
  double c = 1;
  bench::opaque(c);
  return {bench::enter("loops", loops),
          in_workspace("workspace", exp_sin, order),
          in_workspace(
              "by_value", [c](auto u) { return exp(c * sin(u)); }, order),
          in_workspace(
              "by_reference", [&](auto u) { return exp(c * sin(u)); }, order),
          in_stream(
              "stream", [&](auto u) { return exp(c * sin(u)); }, order),
          bench::enter("vectors", [u = components(order)] { return adomian::polynomials(exp_sin, u); })};
}

void memory(benchmark::State& state) {
  for ([[maybe_unused]] auto round : state) {
    std::size_t const before = bench::heap.in_use;
    auto w = adomian::workspace<double>(exp_sin, static_cast<std::size_t>(state.range(0)));
    benchmark::DoNotOptimize(w);
    state.counters["bytes"] = static_cast<double>(bench::heap.in_use - before + sizeof w);
  }
}

// Tracing and planning of a ring of products and sums, two nodes to a variable beside the variable itself.
void graph(benchmark::State& state) {
  auto const ring = [](auto const& u) {
    auto next = u;
    for (std::size_t i = 0; i < u.size(); ++i) next[i] = u[i] * u[(i + 1) % u.size()] + u[(i + 2) % u.size()];
    return next;
  };
  auto const nodes = static_cast<std::size_t>(state.range(0));
  for ([[maybe_unused]] auto round : state) {
    auto w = adomian::workspace<double>(ring, 2, nodes / 3);
    benchmark::DoNotOptimize(w);
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

// The same of one long chain, in which every product waits for the one before.
void chain(benchmark::State& state) {
  auto const logistic = [nodes = state.range(0)](auto u) {
    auto x = u;
    for (auto left = nodes; left > 0; left -= 2) x = x * (u - x);
    return x;
  };
  for ([[maybe_unused]] auto round : state) {
    auto w = adomian::workspace<double>(logistic, 2);
    benchmark::DoNotOptimize(w);
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

BENCHMARK(memory)->Arg(200)->Arg(2000)->Iterations(1);
BENCHMARK(graph)->Arg(10'000)->Arg(100'000)->Arg(1'000'000)->MinTime(0.1)->Unit(benchmark::kMillisecond);
BENCHMARK(chain)->Arg(10'000)->Arg(100'000)->Arg(1'000'000)->MinTime(0.1)->Unit(benchmark::kMillisecond);

[[maybe_unused]] bool const registered = [] {
  for (std::size_t const order : {4U, 10U, 20U, 50U, 200U, 2000U}) {
    bench::race("order/" + std::to_string(order), [=] { return at_order(order); });
  }
  return true;
}();

}  // namespace
