#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/solvers/decomposition/error_norm.hpp>
#include <adomian/solvers/decomposition/nonlinearity.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/trend.hpp>
#include <adomian/solvers/decomposition/truncation.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>

// The verdict on a decomposition. It estimates the rounding errors, takes the trend of those components that are more
// than rounding error, and then substitutes the sum into the equation.
namespace ADOMIAN_NAMESPACE::detail {

// A view of the components and the sum that were computed.
template <class State>
struct computed_series {
  typename unknowns<State>::template each<std::span<unknown_t<State> const>> components;  // of each unknown
  std::span<sizing::size> sizes;  // of each u_k; the assessment overwrites them
  State const& sum;

  [[nodiscard]] constexpr State component(std::size_t k) const {
    std::size_t j = 0;
    return detail::each_unknown(sum, [&](auto const& /*like*/) { return unknowns<State>::all(components)[j++][k]; });
  }
};

// The size of a component counts for the trend only if it is this many times its error, since extrapolating the ratios
// multiplies their errors by k².
inline constexpr sizing::size three_digits = 1024;

struct component_rounding {
  sizing::error_size noise;  // of the sum
  std::size_t reliable;      // the number of leading components that are accurate enough for the trend
};

template <class State>
component_rounding rounding_in_components(nonlinearity<State>& g, computed_series<State> const& series,
                                          sizing::error_norm<State> const& norm) {
  using T = unknown_t<State>;
  std::size_t reliable = series.sizes.size();
  auto const rerun = [&](bool perturbed_start) {
    perturber perturb = rounding::term_perturber<T>(perturbed_start ? 1 : 0);
    State u = perturbed_start ? rounding::shadow_state(series.component(0), perturb) : series.component(0);
    State total = u;
    g.reset();
    for (std::size_t k = 1; k < series.sizes.size(); ++k) {
      g.push(u);
      u = rounding::shadow_state(u, perturb);
      detail::add_state(total, u);
      if (perturbed_start || k >= reliable) continue;
      if (three_digits * norm.between(u, series.component(k)).absolute > series.sizes[k]) reliable = k;
    }
    return norm.between(total, series.sum);
  };
  sizing::error_size const same = rerun(false);
  sizing::error_size const moved = rerun(true);
  sizing::error_size const grown{rounding::estimate<T>(same.absolute, moved.absolute),
                                 rounding::estimate<T>(same.weighted, moved.weighted)};
  return {larger(norm.shadow_error(series.sum), grown), reliable};
}

// The rounding error of G(sum).
template <class State>
sizing::error_size rounding_inside(nonlinearity<State>& g, State const& sum, sizing::error_norm<State> const& norm) {
  constexpr unsigned samples = 4;  // in any one, two terms that cancel may happen to be perturbed alike
  sizing::error_size result;
  for (unsigned seed = 0; seed < samples; ++seed)
    result = larger(result, norm.of(rounding::inside_nonlinearity(g, sum, seed)));
  return result;
}

struct assessment {
  sizing::size residual = sizing::infinite;
  sizing::size error = sizing::infinite;
  convergence verdict = convergence::diverging;
  char const* advice = "the series diverges: sum it with pade or wynn_epsilon, or take a shorter range";
};

inline constexpr char const* raise_the_order = "raise the order of the decomposition";

// A safety factor on an error that is extrapolated from a rate, since the rate is itself an estimate.
inline constexpr sizing::size rate_margin = 2;

// Runs the fixed-point iteration x ← next(x), and estimates the remaining distance from x to its limit. A small
// residual alone would miss a slowly converging mode.
template <class State, class Next>
constexpr sizing::size iterate_to_limit(State& x, Next next, sizing::error_norm<State> const& norm,
                                        sizing::size rounding) {
  constexpr int steps = 64;                  // a rate of 1/2 then reaches the rounding of long double
  constexpr int window = 16;                 // the last steps, over which the rate is taken
  constexpr sizing::size runaway = 1000;     // a step this many times the sum means divergence, and might overflow
  constexpr sizing::size least_fall = 0.9L;  // a slower fall over the window cannot be extrapolated
  constexpr sizing::size random_walk = 4;    // noise moves x by about √window steps, and a trend moves it further
  State earlier = x;
  sizing::size step = 0;
  sizing::size earlier_step = 0;
  for (int i = 1; i <= steps; ++i) {
    State const before = x;
    x = next(x);
    sizing::error_size const moved = norm.between(x, before);
    step = moved.weighted;
    if (step <= rounding) return 0;
    if (moved.absolute > runaway * norm.term_size()) return sizing::infinite;
    if (i == steps - window) {
      earlier = x;
      earlier_step = step;
    }
  }
  sizing::size const displacement = norm.between(x, earlier).weighted;
  sizing::size const rate = step / earlier_step;
  if (rate < least_fall) return rate_margin * displacement * rate / (1 - rate) + step;
  bool const noise = displacement <= random_walk * step && step * step <= rounding * norm.term_size();
  return noise ? random_walk * step : sizing::infinite;
}

template <class State>
constexpr char const* truncation_advice(State const& state) {
  for (auto const& each : unknowns<State>::all(state)) {
    if (char const* const advice = truncation::advice(each)) return advice;
  }
  return nullptr;
}

// Substitutes the sum into the equation, because the components can all be small or zero while the sum is wrong.
// `noise` is the rounding error of the sum as far as the components show it, and `inside` is that of G(sum).
template <class State>
constexpr assessment check_in_equation(nonlinearity<State>& g, State const& f, State const& sum,
                                       sizing::error_norm<State> const& norm, sizing::trend const& trend,
                                       sizing::error_size noise, sizing::error_size inside, sizing::size tolerance) {
  using T = unknown_t<State>;
  auto const next = [&](State const& x) {
    State image = g.image(x);
    detail::add_state(image, f);
    return rounding::unguarded(image);
  };
  auto const loss = [&](State const& x) {
    return norm.measure(x, [](T const& each, sizing::radii r) { return truncation::loss(each, r); });
  };
  sizing::size const allowed = tolerance * norm.scale();
  State x = next(sum);
  assessment result{.residual = norm.between(x, sum).absolute};
  auto const with = [&](convergence verdict, char const* advice) {
    return assessment{result.residual, result.error, verdict, advice};
  };
  sizing::error_size lost = loss(sum);
  if (lost.weighted > allowed) return with(convergence::undecided, detail::truncation_advice(sum));
  if (trend.verdict == convergence::diverging) return result;

  if (sizing::epsilon<T>() == 0) {
    if (loss(x).weighted > allowed) return with(convergence::undecided, detail::truncation_advice(x));
    if (result.residual != 0) return with(trend.verdict, raise_the_order);
    result.error = lost.absolute;
    return with(convergence::converged, "");
  }
  sizing::error_size distance{sizing::infinite, sizing::infinite};
  if (trend.rate < 1 && result.residual < sizing::infinite) {
    sizing::size const rounding = rounding::of_a_sum<T>(norm.term_size());  // of f + G(x) - x
    sizing::size const further = result.residual == 0 ? 0 : detail::iterate_to_limit(x, next, norm, rounding);
    distance = norm.between(x, sum) + sizing::error_size{further, further};
    if (further < sizing::infinite) {  // x stands for the solution, so its own errors count
      lost = lost + loss(x);
      noise = larger(noise, norm.shadow_error(x));
    }
    noise = noise + rate_margin / (1 - trend.rate) * larger(inside, sizing::error_size{rounding, rounding});
  }
  sizing::error_size const error = distance + noise + lost;
  result.error = error.absolute;
  if (error.weighted <= allowed) return with(convergence::converged, "");
  sizing::size const dominant = allowed / 2;  // a source of error that is this large decides the advice
  if (lost.weighted > dominant) return with(convergence::undecided, detail::truncation_advice(x));
  if (noise.weighted > dominant && (truncated_series<T> || is_chebyshev<T> || distance.weighted <= noise.weighted)) {
    return with(convergence::undecided, rounding::advice);
  }
  if (result.error < sizing::infinite) return with(trend.verdict, raise_the_order);
  return with(convergence::undecided, "the iteration u = f + G(u) does not settle near the sum: try a higher order");
}

// A component that is a function of x, and not a number.
template <class T>
concept function_component = truncated_series<T> || is_chebyshev<T>;

// The assessment if component number `finite` is the first that is not finite. A function also becomes NaN when it
// cannot be resolved. So only the earlier components can show divergence, and only while they are more than rounding
// error.
template <class State>
constexpr assessment assess_unresolved(computed_series<State> const& series, std::size_t finite) {
  std::span<sizing::size> const sizes = series.sizes.first(finite);
  std::size_t reliable = 1;
  auto const is_reliable = [&](auto const& x) { return three_digits * rounding::shadow_error(x) <= sizes[reliable]; };
  for (; reliable < finite; ++reliable) {
    if (State const u = series.component(reliable); !std::ranges::all_of(unknowns<State>::all(u), is_reliable)) break;
  }
  bool const overflows = sizes[reliable - 1] * sizing::epsilon<unknown_t<State>>() > sizing::larger(sizes[0], 1);
  if (overflows || sizing::trend_of(sizes.first(reliable)).verdict == convergence::diverging) return {};
  return {.verdict = convergence::undecided, .advice = "a component is not smooth, or could not be resolved"};
}

// The lowest power of the outermost variable that any unknown has.
template <class State>
constexpr std::size_t lowest_power(State const& state) {
  std::size_t result = unknown_t<State>::order + 1;
  for (auto const& each : unknowns<State>::all(state)) {
    std::size_t k = 0;
    while (k < result && sizing::of(each[k]) == 0) ++k;
    result = k;
  }
  return result;
}

template <class State>
constexpr assessment assess(nonlinearity<State>& g, computed_series<State> const& series, sizing::size tolerance) {
  using T = unknown_t<State>;
  std::span<sizing::size> const sizes = series.sizes;
  State const& sum = series.sum;
  std::size_t const order = sizes.size() - 1;
  if constexpr (function_component<T>) {
    auto const finite = static_cast<std::size_t>(std::ranges::find(sizes, sizing::infinite) - sizes.begin());
    if (finite <= order) return detail::assess_unresolved(series, finite);
  }
  auto const trend_of = [&](std::size_t reliable) {
    if constexpr (truncated_series<T>) {  // if each component starts at a higher power, the truncated series is finite
      bool const terminates =
          detail::lowest_power(series.component(order)) > detail::lowest_power(series.component(order / 2));
      if (terminates && order > 1 &&
          (!std::is_constant_evaluated() || detail::lowest_power(series.component(order)) >= T::order)) {
        return sizing::trend{convergence::converging};
      }
    }
    return sizing::trend_of(sizes.first(reliable));
  };
  sizing::trend trend;
  // In a constant expression an overflow is a compile error, so divergence must be found first. The perturbed runs are
  // left out there, since they might exceed the compiler's limit on evaluation steps.
  if (std::is_constant_evaluated()) {
    trend = trend_of(order + 1);
    if (trend.verdict == convergence::diverging) return {};
  }

  State const f = series.component(0);
  auto early = unknowns<State>::filled(f, sizing::size(0));
  for (std::size_t k = 0; k < sizing::early_orders(order); ++k) {
    State const u = series.component(k);
    for (std::size_t j = 0; auto& each : unknowns<State>::all(early)) each += sizing::of(unknowns<State>::all(u)[j++]);
  }
  sizing::error_norm const norm(g, f, sum, early);
  component_rounding rounded{{}, order + 1};
  sizing::error_size inside;
  if (!std::is_constant_evaluated()) {
    if constexpr (function_component<T> && !exact_number<T>) {
      rounded = detail::rounding_in_components(g, series, norm);
    }
    trend = trend_of(rounded.reliable);
    if constexpr (hides_cancellation<T>) {  // a function of zero is exact
      if (norm.term_size() > 0 && trend.verdict != convergence::diverging) {
        inside = detail::rounding_inside(g, sum, norm);
      }
    }
  }
  return detail::check_in_equation(g, f, sum, norm, trend, rounded.noise, inside, tolerance);
}

// assess() as a function that is not constexpr, which the compiled part can hold.
template <class State>
assessment assess_at_run_time(nonlinearity<State>& g, computed_series<State> const& series, sizing::size tolerance) {
  return detail::assess(g, series, tolerance);
}

ADOMIAN_COMPILED(assessment assess_at_run_time(nonlinearity<double>&, computed_series<double> const&, sizing::size));
ADOMIAN_COMPILED(assessment assess_at_run_time(nonlinearity<chebyshev<double>>&,
                                               computed_series<chebyshev<double>> const&, sizing::size));

}  // namespace ADOMIAN_NAMESPACE::detail
