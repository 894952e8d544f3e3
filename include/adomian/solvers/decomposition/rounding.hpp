#pragma once

#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/numbers/series_drift.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/numbers/wobble.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <cstddef>
#include <cstdint>

// How much of a recursion's result is rounding. The residual cannot tell, since it is small for any solution of a
// nearby problem. So a solver runs again with each term shaken by its rounding, which also sees through operators of
// the user's: once from the same start, and once with the start shaken too.
namespace ADOMIAN_NAMESPACE::detail::rounding {

using sizing::size;

inline constexpr char const* advice =
    "rounding errors have grown past the tolerance: use a type with more digits, or a shorter range of t";

template <class T>
concept drifting_series = truncated_series<T> && rounded_scalar<typename T::value_type>;

// That of a few additions and products, with terms of the given size.
template <class T>
constexpr size of_a_sum(size terms) {
  constexpr size roundings = 4;
  return roundings * sizing::epsilon<T>() * terms;
}

// The error that a function itself reports.
template <class T>
constexpr size stated([[maybe_unused]] T const& x, [[maybe_unused]] sizing::radii r = {}) {
  if constexpr (is_chebyshev<T>) {
    return sizing::of(x.error());
  } else if constexpr (drifting_series<T>) {
    T const drift = number_traits<T>::drift(x);
    return sizing::power_sum(0, x.known(), r,
                             [&](std::size_t k, sizing::radii /*inner*/) { return sizing::of(drift[k]); });
  } else if constexpr (truncated_series<T>) {
    return sizing::power_sum(0, x.known(), r,
                             [&](std::size_t k, sizing::radii inner) { return rounding::stated(x[k], inner); });
  } else {
    return 0;
  }
}

// x with f of each chebyshev in it.
template <class T, class F>
constexpr T each_chebyshev(T x, [[maybe_unused]] F const& f) {
  if constexpr (truncated_series<T>) {
    for (std::size_t k = 0; k <= T::order; ++k) x[k] = rounding::each_chebyshev(x[k], f);
  } else if constexpr (is_chebyshev<T>) {
    x = f(x);
  }
  return x;
}

// A solver judges a component by the sum that it joins, so none of its values are withheld. What a user goes on to make
// of the sum needs the guard again.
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

// x times a number within `amount` of 1.
template <class T>
constexpr T nudged(T const& x, size amount, std::uint64_t key) {
  return detail::plus(x, detail::scaled(x, amount * detail::wobble(key)));
}

class shaker {
 public:
  constexpr explicit shaker(std::uint64_t seed) : key_(seed << 32U) {}

  template <class State>
  constexpr State operator()(State const& state) {
    return detail::each_unknown(state, [&](auto const& x) { return this->shaken(x); });
  }

 private:
  template <class T>
  constexpr T shaken(T x) {
    if constexpr (is_chebyshev<T> || drifting_series<T>) x = number_traits<T>::twin_of(x);
    if constexpr (truncated_series<T>) {
      for (std::size_t k = 0; k <= T::order; ++k) x[k] = shaken(x[k]);
    } else if constexpr (floating_number<T>) {
      x = rounding::nudged(x, units * sizing::epsilon<T>(), ++key_);
    }
    return x;
  }

  static constexpr size units = 2;  // each term is rounded a few times
  std::uint64_t key_;
};

// The error, from how far the two runs ended from the first. A start that sits on a kink or at an equilibrium is
// exact, and to shake it changes the problem: that shows as an effect out of all proportion to the other.
template <class T>
constexpr size estimate(size same_start, size shaken_start) {
  constexpr size margin = 2;  // two draws may both fall short
  bool const in_proportion = shaken_start * sizing::root_epsilon<T>() <= same_start;
  return margin * (in_proportion ? sizing::larger(same_start, shaken_start) : same_start);
}

// For each unknown, the size of the terms of G that depend on x. It is the scale of an unknown in which they cancel.
template <class Stream, class State>
constexpr state_sizes<State> terms_of(Stream& stream, State const& x, sizing::radii r = {}) {
  size const step = sizing::root_epsilon<unknown_t<State>>();
  State const image = detail::image_of(stream, x);
  auto result = unknowns<State>::filled(x, size(0));
  std::uint64_t key = 0;
  for (int draw = 0; draw < 2; ++draw) {
    State const beside = detail::each_unknown(x, [&](auto const& each) { return rounding::nudged(each, step, ++key); });
    State const change = detail::state_difference(detail::image_of(stream, beside), image);
    for (std::size_t j = 0; size & each : unknowns<State>::all(result)) {
      each += sizing::of(unknowns<State>::all(change)[j++], r) / step;
    }
  }
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail::rounding
