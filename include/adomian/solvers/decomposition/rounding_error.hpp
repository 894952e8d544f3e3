#pragma once

#include <adomian/solvers/decomposition/cancellation.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/yardstick.hpp>
#include <cstddef>
#include <span>

// How much of a decomposition is rounding, in its components and in G.
namespace ADOMIAN_NAMESPACE::detail {

// What a component must have left for its size to count: the extrapolation of ratios multiplies their errors by k².
inline constexpr sizing::size three_digits = 1024;

struct component_rounding {
  sizing::amount noise;  // of the sum
  std::size_t sound;     // the number of leading components whose sizes are fit to take ratios of
};

// `component(k)` is u_k, and `sizes` has the size of each.
template <class Stream, class State, class Component>
component_rounding rounding_in_components(Stream& stream, Component component, std::span<sizing::size const> sizes,
                                          State const& sum, sizing::yardstick<State> const& measure) {
  using T = unknown_t<State>;
  std::size_t sound = sizes.size();
  auto const rerun = [&](bool shaken_start) {
    rounding::shaker shake(shaken_start ? 1 : 0);
    State u = shaken_start ? shake(component(0)) : component(0);
    State total = u;
    stream.reset();
    for (std::size_t k = 1; k < sizes.size(); ++k) {
      detail::push_state(stream, u);
      u = shake(u);
      detail::add_state(total, u);
      if (!shaken_start && k < sound && three_digits * measure.between(u, component(k)).plain > sizes[k]) sound = k;
    }
    return measure.between(total, sum);
  };
  sizing::amount const same = rerun(false);
  sizing::amount const shaken = rerun(true);
  sizing::amount const grown{rounding::estimate<T>(same.plain, shaken.plain),
                             rounding::estimate<T>(same.strict, shaken.strict)};
  return {larger(measure.stated(sum), grown), sound};
}

// The rounding error of G(sum).
template <class G, class State>
sizing::amount rounding_inside(G& g, State const& sum, sizing::yardstick<State> const& measure) {
  constexpr unsigned draws = 4;  // in each, two terms that cancel may happen to be shaken alike
  sizing::amount result;
  for (unsigned draw = 0; draw < draws; ++draw) result = larger(result, measure.of(rounding::inside(g, sum, draw)));
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail
