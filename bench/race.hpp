#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Times several ways to one answer side by side, in turns, so that all of them meet the same machine.
namespace bench {

// The compiler knows nothing of the value.
template <class T>
T& opaque(T& x) {
  T* pointer = &x;
  asm volatile("" : "+r"(pointer) : : "memory");  // g++ 12 miscompiles the "+m,r" of DoNotOptimize
  return *pointer;
}

struct entrant {
  std::string name;
  std::function<void(std::size_t)> run;  // does the work that many times
  std::vector<double> answer;
  std::optional<double> error = std::nullopt;  // against a reference, where there is one
};

template <class F>
entrant enter(std::string name, F work) {
  auto const answer = work();
  auto const run = [work](std::size_t times) {
    for (std::size_t i = 0; i < times; ++i) {
      auto const result = work();
      asm volatile("" : : "r"(&result) : "memory");
    }
  };
  return {std::move(name), run, {answer.begin(), answer.end()}};
}

inline double seconds(entrant const& who, std::size_t times) {
  auto const start = std::chrono::steady_clock::now();
  who.run(times);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline bool agree(std::vector<double> const& a, std::vector<double> const& b, double tolerance) {
  return std::ranges::equal(a, b, [&](double x, double y) { return std::abs(x - y) <= tolerance * (1 + std::abs(x)); });
}

// Reports the first entrant's best time in ns, and each other's best time as a multiple of it.
inline void race(std::string const& title, std::function<std::vector<entrant>()> field, double tolerance = 1e-9) {
  auto const body = [field = std::move(field), tolerance](benchmark::State& state) {
    auto const entrants = field();
    std::vector<std::size_t> times(entrants.size(), 1);
    std::vector<double> best(entrants.size(), std::numeric_limits<double>::infinity());
    for (std::size_t i = 0; i < entrants.size(); ++i) {
      if (!agree(entrants[0].answer, entrants[i].answer, tolerance)) {
        return state.SkipWithError((entrants[i].name + " gives another answer").c_str());
      }
      while (seconds(entrants[i], times[i]) < 2e-4) times[i] *= 2;
    }
    for ([[maybe_unused]] auto round : state) {
      for (std::size_t i = 0; i < entrants.size(); ++i) {
        best[i] = std::min(best[i], seconds(entrants[i], times[i]) / static_cast<double>(times[i]));
      }
    }
    state.counters[entrants[0].name + "_ns"] = best[0] * 1e9;
    for (std::size_t i = 1; i < entrants.size(); ++i) state.counters[entrants[i].name] = best[i] / best[0];
    for (entrant const& each : entrants) {
      if (each.error) state.counters[each.name + "_error"] = *each.error;
    }
  };
  benchmark::RegisterBenchmark(title.c_str(), body)->Iterations(40);
}

}  // namespace bench
