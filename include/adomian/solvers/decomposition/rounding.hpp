#pragma once

#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/numbers/perturbation.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/nonlinearity.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <cstddef>
#include <cstdint>

// Estimates the rounding error in the result of a recursion. The residual cannot show it, since that is small for the
// solution of any nearby problem. So a solver repeats the recursion with each term perturbed, once from the exact start
// and once from a perturbed start. That also works through the user's own linear operators.
namespace ADOMIAN_NAMESPACE::detail::rounding {

using sizing::size;

inline constexpr char const* advice =
    "rounding errors have grown past the tolerance: use a type with more digits, or a shorter range of t";

template <class T>
concept shadowed_series = truncated_series<T> && rounded_scalar<typename T::value_type>;

// The rounding error of a few additions and products, with terms of the given size.
template <class T>
constexpr size of_a_sum(size terms) {
  constexpr size roundings = 4;
  return roundings * sizing::epsilon<T>() * terms;
}

// The error estimate that a series or a chebyshev has from its own shadow.
template <class T>
constexpr size shadow_error([[maybe_unused]] T const& x, [[maybe_unused]] sizing::radii r = {}) {
  if constexpr (is_chebyshev<T>) {
    return sizing::of(x.error());
  } else if constexpr (shadowed_series<T>) {
    T const offsets = number_traits<T>::shadow_offsets(x);
    return sizing::power_sum(0, x.known(), r,
                             [&](std::size_t k, sizing::radii /*inner*/) { return sizing::of(offsets[k]); });
  } else if constexpr (truncated_series<T>) {
    return sizing::power_sum(0, x.known(), r,
                             [&](std::size_t k, sizing::radii inner) { return rounding::shadow_error(x[k], inner); });
  } else {
    return 0;
  }
}

// x with f applied to each chebyshev in it.
template <class T, class F>
constexpr T each_chebyshev(T x, [[maybe_unused]] F const& f) {
  if constexpr (truncated_series<T>) {
    for (std::size_t k = 0; k <= T::order; ++k) x[k] = rounding::each_chebyshev(x[k], f);
  } else if constexpr (is_chebyshev<T>) {
    x = f(x);
  }
  return x;
}

// Turns off the guard of each chebyshev, which would make a small component with a large relative error NaN. The sum
// that the user receives is guarded again.
template <class State>
constexpr State unguarded(State const& state) {
  auto const one = []<class P>(P const& p) { return number_traits<P>::unguarded(p); };
  return detail::each_unknown(state, [&](auto const& x) { return rounding::each_chebyshev(x, one); });
}

template <class State>
constexpr State guarded(State const& state) {
  auto const one = []<class P>(P const& p) { return number_traits<P>::guarded(p); };
  return detail::each_unknown(state, [&](auto const& x) { return rounding::each_chebyshev(x, one); });
}

// The perturber for the terms of a recursion, each of which has been rounded a few times.
template <class T>
constexpr perturber term_perturber(std::uint64_t seed) {
  constexpr size epsilons = 2;
  return {epsilons * sizing::epsilon<T>(), seed};
}

// The shadow of x if it has one, or else x itself, with each coefficient perturbed.
template <class T>
constexpr T shadow_value(T x, [[maybe_unused]] perturber& perturb) {
  if constexpr (is_chebyshev<T> || shadowed_series<T>) x = number_traits<T>::shadow_of(x);
  if constexpr (truncated_series<T>) {
    for (std::size_t k = 0; k <= T::order; ++k) x[k] = rounding::shadow_value(x[k], perturb);
  } else if constexpr (floating_number<T>) {
    x = perturb(x);
  }
  return x;
}

template <class State>
constexpr State shadow_state(State const& state, perturber& perturb) {
  return detail::each_unknown(state, [&](auto const& x) { return rounding::shadow_value(x, perturb); });
}

// The error estimate, from the distances of the two perturbed runs from the original. A start on a kink or at an
// equilibrium is exact, and perturbing it changes the problem. That run is therefore ignored if its distance is more
// than 1 / √ε times the other's.
template <class T>
constexpr size estimate(size exact_start, size perturbed_start) {
  constexpr size margin = 2;  // two samples may both be too small
  bool const in_proportion = perturbed_start * sizing::sqrt_epsilon<T>() <= exact_start;
  return margin * (in_proportion ? sizing::larger(exact_start, perturbed_start) : exact_start);
}

// One sample of the rounding error inside G, or zero where a perturbation left the domain of a function. Perturbing x
// alone would miss it: for a tiny u, e^u - 1 is the same wrong number for all nearby u. The two runs are perturbed in
// the same direction, one twice as far as the other, so that at a tie of abs or max they take the same branch.
template <class State>
State inside_nonlinearity(nonlinearity<State>& g, State const& x, std::uint64_t seed) {
  constexpr size gain = 64;  // two perturbations of one ulp would often be equal, and cancel
  size const step = gain * sizing::epsilon<unknown_t<State>>();
  State const difference =
      detail::state_difference(g.perturbed_image(x, {2 * step, seed}), g.perturbed_image(x, {step, seed}));
  return detail::each_unknown(difference, [](unknown_t<State> const& each) {
    return sizing::of(each) < sizing::infinite ? detail::scaled(each, 1 / gain) : detail::constant_like(0, each);
  });
}

// For each unknown, the size of the terms of G that depend on x, from two random directional differences. It is the
// right scale for an unknown in which those terms cancel.
template <class State>
constexpr state_sizes<State> term_sizes(nonlinearity<State>& g, State const& x, sizing::radii r = {}) {
  size const step = sizing::sqrt_epsilon<unknown_t<State>>();
  State const image = g.image(x);
  auto result = unknowns<State>::filled(x, size(0));
  perturber perturb(step, 0);
  for (int direction = 0; direction < 2; ++direction) {
    State const beside = detail::each_unknown(x, [&](auto const& each) { return perturb(each); });
    State const change = detail::state_difference(g.image(beside), image);
    for (std::size_t j = 0; size & each : unknowns<State>::all(result)) {
      each += sizing::of(unknowns<State>::all(change)[j++], r) / step;
    }
  }
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail::rounding
