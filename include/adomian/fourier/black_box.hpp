#pragma once

#include <adomian/fourier/circle.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

// Samples a function whose operations cannot be seen, and distinguishes its rounding errors from a singularity.
namespace ADOMIAN_NAMESPACE::detail::fourier {

using outputs_from_variables = std::function<std::vector<samples>(std::vector<samples> const&)>;

// The rounding error of each output, which cancellation inside f can make far larger than an ulp. A second difference
// over a small enough step contains nothing else. A few of the differences may cross a branch cut, so this takes their
// upper quartile.
inline std::vector<wide> measured_rounding(outputs_from_variables const& f, evaluation& run,
                                           std::vector<samples> const& variables, std::vector<samples> const& outputs,
                                           wide epsilon) {
  wide const relative_step = std::sqrt(epsilon) / 8;  // the curvature then adds about ε / 64
  std::vector<samples> ahead = variables;
  std::vector<samples> behind = variables;
  for (std::size_t v = 0; v < variables.size(); ++v) {
    for (std::size_t i = 0; i < variables[v].size(); ++i) {
      point const step = variables[v][i] * (relative_step * run.random());
      ahead[v][i] += step;
      behind[v][i] -= step;
    }
  }
  ahead = f(ahead);
  behind = f(behind);
  std::vector<wide> result(outputs.size());
  for (std::size_t j = 0; j < std::min({outputs.size(), ahead.size(), behind.size()}); ++j) {
    std::vector<wide> differences(outputs[j].size());
    for (std::size_t i = 0; i < differences.size(); ++i) {
      differences[i] = size_of(ahead[j][i] + behind[j][i] - wide{2} * outputs[j][i]);
    }
    std::sort(differences.begin(), differences.end());
    result[j] = differences[differences.size() * 3 / 4];
  }
  return result;
}

inline std::vector<samples> sample_black_box(outputs_from_variables const& f, evaluation& run,
                                             std::vector<samples> variables, wide epsilon) {
  for (samples& each : variables) run.dither(each, epsilon / 2);
  std::vector<samples> result = f(variables);
  std::vector<wide> rounding;
  for (std::size_t j = 0; j < result.size(); ++j) {
    fit const found = run.contour.measure(result[j]);
    if (found.analytic(epsilon * found.largest)) continue;
    if (rounding.empty()) rounding = measured_rounding(f, run, variables, result, epsilon);
    if (rounding[j] == infinite || !found.analytic(rounding[j])) mark_singular(result[j]);
  }
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail::fourier
