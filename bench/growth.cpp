#include <adomian/integrate.hpp>

#include <benchmark/benchmark.h>

#include <cstddef>

#include "heap.hpp"
#include "models.hpp"

// The time and the peak of memory of one integration, set-up included, as the number of variables grows.
namespace {

void integrate(benchmark::State& state, auto const& problem) {
  std::size_t const before = bench::heap.peak = bench::heap.in_use;
  for ([[maybe_unused]] auto round : state) {
    auto const end = adomian::integrate(problem.rhs, problem.start, 0.0, problem.span);
    if (end.status != adomian::status::ok) state.SkipWithError(to_string(end.status));
    state.counters["steps"] = static_cast<double>(end.steps);
  }
  state.counters["bytes"] = static_cast<double>(bench::heap.peak - before);
}

std::size_t size(benchmark::State const& state) { return static_cast<std::size_t>(state.range(0)); }

void ring(benchmark::State& state) { integrate(state, models::ring(size(state), 2)); }

void stencil(benchmark::State& state) { integrate(state, models::stencil(size(state) / 2, 10)); }

BENCHMARK(ring)->RangeMultiplier(10)->Range(100, 100'000)->MinTime(0.2)->Unit(benchmark::kMillisecond);
BENCHMARK(stencil)->RangeMultiplier(10)->Range(100, 100'000)->MinTime(0.2)->Unit(benchmark::kMillisecond);

}  // namespace
