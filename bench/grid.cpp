#include <adomian/grid.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "race.hpp"

// The grid call against one unrolled scalar call for each point, and against a copy of as many bytes.
namespace {

constexpr std::size_t order = 10;
constexpr std::size_t rows = order + 1;

struct field {
  std::size_t points;
  std::vector<double> u = std::vector<double>(rows * points);
  std::vector<double> a = u;

  explicit field(std::size_t count) : points(count) {
    for (std::size_t i = 0; i < u.size(); ++i) u[i] = 0.1 + 0.001 * static_cast<double>(i % 997);
  }

  // A_10 at the first points.
  [[nodiscard]] std::span<double const> sample() const { return std::span(a).subspan(order * points, 64); }
};

// The scalar code gets the layout that suits it: the components of a point side by side.
template <class F>
bench::entrant point_by_point(F f, field const& from) {
  using row = std::array<double, rows>;
  auto const u = std::make_shared<std::vector<row>>(from.points);
  auto const a = std::make_shared<std::vector<row>>(from.points);
  for (std::size_t i = 0; i < from.u.size(); ++i) (*u)[i % from.points][i / from.points] = from.u[i];
  auto scalar = bench::enter("scalar", [=] {
    for (std::size_t i = 0; i < u->size(); ++i) (*a)[i] = adomian::polynomials(f, (*u)[i]);
    return std::span(a->front());
  });
  scalar.answer.clear();
  for (std::size_t i = 0; i < from.sample().size(); ++i) scalar.answer.push_back((*a)[i][order]);
  return scalar;
}

constexpr auto exp_sin = [](auto u) { return exp(sin(u)); };

bench::entrant on_grid(std::string name, auto f, std::shared_ptr<field> const& data) {
  return bench::enter(std::move(name),
                      [=] { return adomian::grid_polynomials<order>(f, data->a, data->u), data->sample(); });
}

std::vector<bench::entrant> in_cache(std::size_t points) {
  auto const data = std::make_shared<field>(points);
  double constant = 1;
  double const c = bench::opaque(constant);
  return {on_grid("grid", exp_sin, data), point_by_point(exp_sin, *data),
          on_grid(
              "captures", [c](auto u) { return exp(c * sin(u)); }, data),
          bench::enter("run_time_order",
                       [=] { return adomian::grid_polynomials(exp_sin, order, data->a, data->u), data->sample(); })};
}

// `copy` is the fraction of the memory bandwidth that the grid call reaches. It has the same threads.
void in_memory(benchmark::State& state) {
  auto const data = std::make_shared<field>(10'000'000);
  auto const copy = bench::enter("copy", [=] {
    adomian::detail::share_points(data->u.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) data->a[i] = -data->u[i];  // a plain copy would become memcpy
    });
    return data->sample();
  });
  auto const grid = on_grid("grid", exp_sin, data);
  std::array<double, rows> u{};
  for (std::size_t k = 0; k < rows; ++k) u[k] = data->u[k * data->points + data->points - 1];
  if (!bench::agree({data->a.back()}, {adomian::polynomials(exp_sin, u)[order]}, 1e-9)) {
    return state.SkipWithError("the grid gives another answer");
  }
  double best_copy = HUGE_VAL;
  double best_grid = HUGE_VAL;
  for ([[maybe_unused]] auto round : state) {
    best_copy = std::min(best_copy, bench::seconds(copy, 1));
    best_grid = std::min(best_grid, bench::seconds(grid, 1));
  }
  state.counters["grid_GB/s"] = 2e-9 * static_cast<double>(data->u.size() * sizeof(double)) / best_grid;
  state.counters["copy"] = best_copy / best_grid;
}

BENCHMARK(in_memory)->Iterations(5);

[[maybe_unused]] bool const registered = [] {
  for (std::size_t const points : {200U, 1000U, 1003U, 1024U}) {
    bench::race("in_cache/" + std::to_string(points), [=] { return in_cache(points); });
  }
  return true;
}();

}  // namespace
