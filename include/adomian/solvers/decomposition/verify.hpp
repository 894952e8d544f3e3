#pragma once

#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/trend.hpp>
#include <adomian/solvers/decomposition/truncation.hpp>
#include <adomian/solvers/decomposition/yardstick.hpp>

// Tries the sum in the equation itself, because the components can all be small or zero while the sum is wrong.
namespace ADOMIAN_NAMESPACE::detail {

struct finding {
  sizing::size residual = sizing::unknown;
  sizing::size error = sizing::unknown;
  convergence verdict = convergence::diverging;
  char const* advice = "the series diverges: sum it with pade or wynn_epsilon, or take a shorter range";
};

inline constexpr char const* raise_the_order = "raise the order of the decomposition";

// An error that is extrapolated from a rate is taken this many times, since the rate is itself an estimate.
inline constexpr sizing::size rate_margin = 2;

// Iterates x ← next(x), and returns how far x may still be from where that settles. A small residual alone would miss a
// slow mode.
template <class State, class Next>
constexpr sizing::size settle(State& x, Next next, sizing::yardstick<State> const& measure, sizing::size rounding) {
  constexpr int steps = 64;                  // a rate of 1/2 then reaches the rounding of long double
  constexpr int window = 16;                 // the last steps, over which the rate is taken
  constexpr sizing::size runaway = 1000;     // times the sum: it is leaving, and might overflow
  constexpr sizing::size least_fall = 0.9L;  // over the window; with less, the extrapolation below has no digits
  constexpr sizing::size jitter = 4;         // steps: noise wanders √window of them, and a drift goes further
  State earlier = x;
  sizing::size step = 0;
  sizing::size earlier_step = 0;
  for (int i = 1; i <= steps; ++i) {
    State const before = x;
    x = next(x);
    sizing::amount const moved = measure.between(x, before);
    step = moved.strict;
    if (step <= rounding) return 0;
    if (moved.plain > runaway * measure.terms()) return sizing::unknown;
    if (i == steps - window) earlier = x, earlier_step = step;
  }
  sizing::size const drift = measure.between(x, earlier).strict;
  sizing::size const rate = step / earlier_step;
  if (rate < least_fall) return rate_margin * drift * rate / (1 - rate) + step;
  bool const noise = drift <= jitter * step && step * step <= rounding * measure.terms();
  return noise ? jitter * step : sizing::unknown;
}

template <class State>
constexpr char const* truncation_advice(State const& state) {
  for (auto const& each : unknowns<State>::all(state)) {
    if (char const* const advice = truncation::advice(each)) return advice;
  }
  return nullptr;
}

// `stream` is any stream of G, `noise` is the rounding error of the sum as far as the components show it, and `inside`
// is that of G(sum).
template <class Stream, class State>
constexpr finding verify(Stream& stream, State const& f, State const& sum, sizing::yardstick<State> const& measure,
                         sizing::trend const& trend, sizing::amount noise, sizing::amount inside,
                         sizing::size tolerance) {
  using T = unknown_t<State>;
  auto const next = [&](State const& x) {
    State image = detail::image_of(stream, x);
    detail::add_state(image, f);
    return rounding::unguarded(image);
  };
  auto const loss = [&](State const& x) {
    return measure.by(x, [](T const& each, sizing::radii r) { return truncation::loss(each, r); });
  };
  sizing::size const allowed = tolerance * measure.scale();
  State x = next(sum);
  finding result{.residual = measure.between(x, sum).plain};
  auto const with = [&](convergence verdict, char const* advice) {
    return finding{result.residual, result.error, verdict, advice};
  };
  sizing::amount lost = loss(sum);
  if (lost.strict > allowed) return with(convergence::undecided, detail::truncation_advice(sum));
  if (trend.verdict == convergence::diverging) return result;

  if (sizing::epsilon<T>() == 0) {
    if (loss(x).strict > allowed) return with(convergence::undecided, detail::truncation_advice(x));
    if (result.residual != 0) return with(trend.verdict, raise_the_order);
    result.error = lost.plain;
    return with(convergence::converged, "");
  }
  sizing::amount distance{sizing::unknown, sizing::unknown};
  if (trend.rate < 1 && result.residual < sizing::unknown) {
    sizing::size const rounding = rounding::of_a_sum<T>(measure.terms());  // of f + G(x) - x
    sizing::size const further = result.residual == 0 ? 0 : detail::settle(x, next, measure, rounding);
    distance = measure.between(x, sum) + sizing::amount{further, further};
    if (further < sizing::unknown) {  // x stands for the solution, so its own errors count
      lost = lost + loss(x);
      noise = larger(noise, measure.stated(x));
    }
    noise = noise + rate_margin / (1 - trend.rate) * larger(inside, sizing::amount{rounding, rounding});
  }
  sizing::amount const error = distance + noise + lost;
  result.error = error.plain;
  if (error.strict <= allowed) return with(convergence::converged, "");
  sizing::size const to_blame = allowed / 2;  // a part that takes so much names the advice
  if (lost.strict > to_blame) return with(convergence::undecided, detail::truncation_advice(x));
  if (noise.strict > to_blame && (truncated_series<T> || is_chebyshev<T> || distance.strict <= noise.strict)) {
    return with(convergence::undecided, rounding::advice);
  }
  if (result.error < sizing::unknown) return with(trend.verdict, raise_the_order);
  return with(convergence::undecided, "the iteration u = f + G(u) does not settle near the sum: try a higher order");
}

}  // namespace ADOMIAN_NAMESPACE::detail
