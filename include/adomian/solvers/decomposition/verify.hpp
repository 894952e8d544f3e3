#pragma once

#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/trend.hpp>
#include <cstddef>
#include <type_traits>

// Tries the sum in the equation itself, because the components can all be small or zero while the sum is wrong.
namespace adomian::detail {

struct finding {
  sizing::size residual = sizing::unknown;
  sizing::size error = sizing::unknown;
  convergence verdict = convergence::diverging;
};

// The distance from `sum` to where the iteration `advance` settles. A small residual alone would miss a slow mode.
template <class State, class Advance>
constexpr sizing::size distance_to_fixed_point(State const& sum, sizing::size rounding, sizing::size scale,
                                               Advance advance) {
  State x = sum;
  State earlier = sum;
  sizing::size step = 0;
  sizing::size earlier_step = 0;
  for (int i = 1; i <= 64; ++i) {
    step = advance(x);
    if (step <= rounding) return detail::state_distance(x, sum);
    if (step > 1000 * scale) return sizing::unknown;
    if (i == 48) earlier = x, earlier_step = step;
  }
  sizing::size const drift = detail::state_distance(x, earlier);
  sizing::size const rate = step / earlier_step;
  if (rate < 0.9L) return detail::state_distance(x, sum) + 2 * drift * rate / (1 - rate) + step;
  bool const noise = drift <= 4 * step && step * step <= rounding * scale;
  return noise ? detail::state_distance(x, sum) + 4 * step : sizing::unknown;
}

// `stream` is any stream of G.
template <class Stream, class State>
constexpr finding verify(Stream& stream, State const& f, State const& sum, sizing::trend const& trend,
                         sizing::size tolerance) {
  // An overflow would stop the compiler.
  if (trend.verdict == convergence::diverging && std::is_constant_evaluated()) return {};
  auto const advance = [&](State& x) {
    State const before = x;
    stream.reset();
    detail::push_state(stream, x);
    detail::add_state(x, f);
    return detail::state_distance(x, before);
  };
  State image = sum;
  finding result{.residual = advance(image), .verdict = trend.verdict};
  if (trend.verdict == convergence::diverging) return result;

  sizing::size const epsilon = sizing::epsilon<unknown_t<State>>();
  sizing::size const scale = detail::state_size(sum);
  if (epsilon == 0) {
    return result.residual == 0 ? finding{0, 0, convergence::converged} : result;
  }
  if (trend.rate < 1 && result.residual < sizing::unknown) {
    sizing::size const terms = sizing::larger(scale, detail::state_size(f));
    sizing::size const rounding = 4 * epsilon * terms;
    result.error = detail::distance_to_fixed_point(sum, rounding, terms, advance) + 2 * rounding / (1 - trend.rate);
  }
  if (result.error == sizing::unknown) {
    result.verdict = convergence::undecided;
  } else if (tolerance > 0 ? result.error <= tolerance * scale
                           : result.error * result.error <= epsilon * scale * scale) {
    result.verdict = convergence::converged;
  }
  return result;
}

}  // namespace adomian::detail
