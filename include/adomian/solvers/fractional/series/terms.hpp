#pragma once

#include <adomian/solvers/decomposition/system.hpp>
#include <cstddef>
#include <utility>
#include <vector>

// The series y = Σ c_k τ^k in τ = t^q that solves D^q y = F(y).
namespace ADOMIAN_NAMESPACE::detail::fractional {

template <class State>
struct terms {
  std::vector<State> coefficients;
  std::vector<State> slopes;  // of D^q y
};

// c_(k+1) = A_k ratios_k, where `prepare` has the last word on each coefficient.
template <class Stream, class State, class W, class Prepare>
terms<State> expand(Stream& stream, State const& y0, std::vector<W> const& ratios, Prepare&& prepare) {
  terms<State> result{{y0}, {}};
  stream.reset();
  for (W const& ratio : ratios) {
    State slope = result.coefficients.back();
    detail::push_state(stream, slope);
    result.coefficients.push_back(prepare(detail::scaled_state(slope, ratio)));
    result.slopes.push_back(std::move(slope));
  }
  return result;
}

// Σ c_k τ^k.
template <class State, class R>
State sum_at(std::vector<State> const& c, R const& tau) {
  State sum = c.back();
  for (std::size_t k = c.size() - 1; k-- > 0;) {
    sum = detail::scaled_state(std::move(sum), tau);
    detail::add_state(sum, c[k]);
  }
  return sum;
}

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
