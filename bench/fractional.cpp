#include <adomian/integrate.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "race.hpp"

// integrate_caputo against the Adams predictor-corrector at equal accuracy, and its growth with the range.
namespace bench {
namespace {

using state = std::array<double, 3>;

constexpr auto sir = [](auto /*t*/, auto const& y) {
  return std::array{-y[0] * y[1] / 2, y[0] * y[1] / 2 - y[1] / 4, y[1] / 4};
};
constexpr double order = 0.9;
constexpr double span = 50;
constexpr state start{0.99, 0.01, 0};

// The product rectangle rule predicts, and the product trapezoidal rule corrects. The weights are tabulated, in long
// double because they are differences, and both sums share one pass over the past.
state adams(std::size_t steps) {
  std::vector<double> rectangle(steps);
  std::vector<double> trapezoid(steps);
  std::vector<double> first(steps);
  std::array<long double, 3> power{0, 0, 1};  // k^q, (k + 1)^q, (k + 2)^q
  for (std::size_t k = 0; k < steps; ++k) {
    auto const n = static_cast<long double>(k);
    power = {power[1], power[2], std::exp(order * std::log(n + 2))};
    rectangle[k] = static_cast<double>(power[1] - power[0]);
    trapezoid[k] = static_cast<double>((n + 2) * power[2] - 2 * (n + 1) * power[1] + n * power[0]);
    first[k] = static_cast<double>(n * power[0] - (n - order) * power[1]);
  }
  double const h = span / static_cast<double>(steps);
  double const to_predict = std::pow(h, order) / std::tgamma(order + 1);
  double const to_correct = to_predict / (order + 1);
  std::vector<state> f{sir(0.0, start)};
  state y{};
  for (std::size_t n = 0; n < steps; ++n) {
    state predicted{};
    state corrected{};
    for (std::size_t j = 0; j <= n; ++j) {
      double const weight = j == 0 ? first[n] : trapezoid[n - j];
      for (std::size_t i = 0; i < 3; ++i) predicted[i] += rectangle[n - j] * f[j][i], corrected[i] += weight * f[j][i];
    }
    double const t = h * static_cast<double>(n + 1);
    for (std::size_t i = 0; i < 3; ++i) y[i] = start[i] + to_predict * predicted[i];
    state const slope = sir(t, y);
    for (std::size_t i = 0; i < 3; ++i) y[i] = start[i] + to_correct * (corrected[i] + slope[i]);
    f.push_back(sir(t, y));
  }
  return y;
}

// Each side is measured against this, so Adams' method reaches an accuracy only if the two agree.
double error_of(std::vector<double> const& y) {
  static auto const reference = adomian::integrate_caputo(order, sir, std::array{0.99L, 0.01L, 0.0L}, 0, span).y;
  double worst = 0;
  for (std::size_t i = 0; i < 3; ++i) worst = std::max(worst, std::abs(y[i] - static_cast<double>(reference[i])));
  return worst;
}

// Adams' method gets the fewest steps that do, from its error ~ h^(1 + q). The search is not timed.
void at_accuracy(benchmark::State& run) {
  double const accuracy = std::pow(10, -static_cast<double>(run.range(0)));
  entrant const ours = enter("adomian", [accuracy] {
    state y = start;
    return adomian::integrate_caputo(order, sir, opaque(y), 0, span, {.tolerance = accuracy}).y;
  });
  double steps = 200;
  auto const with_steps = [&] { return enter("adams", [n = static_cast<std::size_t>(steps)] { return adams(n); }); };
  entrant theirs = with_steps();
  for (int attempt = 0; attempt < 4 && error_of(theirs.answer) > accuracy; ++attempt) {
    steps *= 1.01 * std::pow(error_of(theirs.answer) / accuracy, 1 / (1 + order));
    theirs = with_steps();
  }
  if (error_of(ours.answer) > accuracy || error_of(theirs.answer) > accuracy) return run.SkipWithError("no agreement");
  double own = seconds(ours, 1);
  double other = seconds(theirs, 1);
  for ([[maybe_unused]] auto round : run) {
    own = std::min(own, seconds(ours, 1));
    if (other < 0.1) other = std::min(other, seconds(theirs, 1));
  }
  run.counters["adomian_ns"] = own * 1e9;
  run.counters["adomian_error"] = error_of(ours.answer);
  run.counters["adams"] = other / own;
  run.counters["adams_steps"] = std::floor(steps);
}

void lorenz(benchmark::State& run) {
  auto const f = [](auto /*t*/, auto const& y) {
    return std::array{10 * (y[1] - y[0]), y[0] * (28 - y[2]) - y[1], y[0] * y[1] - 8.0 / 3 * y[2]};
  };
  for ([[maybe_unused]] auto round : run) {
    auto const to = static_cast<double>(run.range(0));
    auto const r = adomian::integrate_caputo(0.995, f, state{1, 1, 1}, 0, to, {.tolerance = 1e-10});
    if (r.status != adomian::status::ok) run.SkipWithError(to_string(r.status));
  }
}

BENCHMARK(at_accuracy)->DenseRange(6, 10)->Iterations(40);
BENCHMARK(lorenz)->RangeMultiplier(10)->Range(100, 10000)->Unit(benchmark::kMillisecond)->Iterations(2);

}  // namespace
}  // namespace bench
