#pragma once

#include <adomian/solvers/boundary/newton.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::shooting {

// Newton's method cannot start from a guess whose solution blows up, or leaves the domain of f, on the way. Then the
// conditions are imposed at a nearer end, which is moved out by stages. Each starts on the line through the last two.
// If that does not reach the end, the result is the failure of the guess.
template <class T>
shot<T> solve(shooter<T> const& take_shot, std::vector<T> const& guess, T const& from, T const& to,
              ode_options<T> const& options) {
  constexpr int most_shots = 4000;  // hundreds of stages, as a blow-up just past the end calls for
  constexpr int stalled = 4096;     // times shorter than the way so far, a stage has met an obstacle
  shot<T> const first = take_shot(guess, to, options);
  bool const cut_short =
      first.status == status::blow_up || first.status == status::not_finite || first.status == status::step_underflow;
  if (!cut_short || first.t == from || first.t == to) return newton<T>(take_shot, from, to, options).solve(first);

  std::vector<T> known = guess;
  std::vector<T> slope(guess.size());
  T reached = 0;  // parts of the range
  T const opening = (first.t - from) / (to - from) / 2;
  T stride = opening;
  int shots = 0;
  shooter<T> const counted = [&](auto const&... arguments) { return ++shots, take_shot(arguments...); };
  for (bool set_back = false; shots < most_shots && stalled * stride > std::max(reached, opening);) {
    bool const last = reached + stride >= 1;
    if (last) stride = 1 - reached;
    T const end = last ? to : T(from + (reached + stride) * (to - from));
    shot<T> found =
        newton<T>(counted, from, end, options).solve(counted(shooting::moved(known, stride, slope), end, options));
    if (found.status != status::ok) {
      stride /= 2;
      set_back = true;
      continue;
    }
    if (last) return found;
    if (reached > 0) {
      for (std::size_t j = 0; j < slope.size(); ++j) slope[j] = (found.unknowns[j] - known[j]) / stride;
    }
    known = std::move(found.unknowns);
    reached += stride;
    if (!std::exchange(set_back, false)) stride *= 2;
  }
  return first;
}

}  // namespace ADOMIAN_NAMESPACE::detail::shooting
