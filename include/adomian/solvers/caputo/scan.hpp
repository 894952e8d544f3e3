#pragma once

#include <adomian/solvers/caputo/watched.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

// The search for the first τ at which a series fails. It goes up a geometric grid, and adds points wherever an argument
// of a function may hide a feature between them.
namespace adomian::detail::watch {

using sizing::size;

inline constexpr size least_tau = 0x1p-64L;
inline constexpr size most_tau = 0x1p64L;
inline constexpr size stride = 0.0625L;           // of τ: the truncation error is smooth on that scale
inline constexpr size phase_stride = 0.5L;        // a dozen points to a period show each of its turning points
inline constexpr std::size_t most_cells = 20000;  // for 1500 periods; the search ends there, and so does the horizon
inline constexpr int narrowings = 40;             // of a cell, to nearly the precision of double

struct sample {
  size tau;
  arguments at;
};

// A root of g between a and b, at which it has opposite signs.
template <class G>
size root_between(G g, size a, size b) {
  bool const negative = g(a) < 0;
  for (int i = 0; i < narrowings; ++i) ((g((a + b) / 2) < 0) == negative ? a : b) = (a + b) / 2;
  return b;
}

// The top of g between a and c, where it is higher at b than at either.
template <class G>
size top_between(G g, size a, size b, size c) {
  size highest = g(b);
  for (int i = 0; i < narrowings; ++i) {
    bool const left = b - a > c - b;
    size const next = (b + (left ? a : c)) / 2;
    if (size const value = g(next); value > highest) {
      (left ? c : a) = std::exchange(b, next);
      highest = value;
    } else {
      (left ? a : c) = next;
    }
  }
  return b;
}

// The roots between b and c and the turning points between a and c, of those arguments that change enough to matter.
template <class Arguments>
std::vector<size> features(Arguments arguments_at, sample const& a, sample const& b, sample const& c) {
  std::vector<size> found;
  for (std::size_t i = 0; i < b.at.size(); ++i) {
    auto const g = [&](size tau) { return arguments_at(tau).at(i).value; };
    size const value = b.at[i].value;
    size const before = value - a.at.at(i).value;
    size const after = c.at.at(i).value - value;
    size const unit = b.at[i].is == kind::zero ? std::abs(value) : 1;
    if (!(4 * (std::abs(before) + std::abs(after)) > unit)) continue;
    if ((value < 0) != (c.at[i].value < 0)) found.push_back(watch::root_between(g, b.tau, c.tau));
    if ((before > 0 && after <= 0) || (before < 0 && after >= 0)) {
      found.push_back(watch::top_between([&](size tau) { return before > 0 ? g(tau) : -g(tau); }, a.tau, b.tau, c.tau));
    }
  }
  return found;
}

// The step after b, from the cell before it.
inline size step_after(sample const& a, sample const& b) {
  size step = stride * b.tau;
  for (std::size_t i = 0; i < b.at.size(); ++i) {
    size const turned = std::abs(b.at[i].value - a.at.at(i).value);
    if (b.at[i].is == kind::periodic && turned > 0) step = std::min(step, (b.tau - a.tau) * phase_stride / turned);
  }
  return step;
}

// Calls holds(τ) until it has closed in on the first τ that fails. Those that hold come in rising order.
template <class Holds, class Arguments>
void scan(Holds holds, Arguments arguments_at) {
  constexpr int rings = 8;  // round a feature, each an eighth as wide, since an odd pulse is zero at its very centre
  constexpr int bisections = 12;
  size good = 0;
  std::vector<size> pending;
  sample b{least_tau, arguments_at(least_tau)};
  sample a = b;
  bool const watching = !b.at.empty();
  for (std::size_t cell = 0; cell < most_cells && b.tau < most_tau; ++cell) {
    size const next = b.tau + watch::step_after(a, b);
    sample c{next, watching ? arguments_at(next) : arguments{}};
    pending.push_back(b.tau);
    for (size const centre : watch::features(arguments_at, a, b, c)) {
      pending.push_back(centre);
      size width = c.tau - b.tau;
      for (int i = 0; i < rings; ++i) width /= 8, pending.insert(pending.end(), {centre - width, centre + width});
    }
    std::ranges::sort(pending, std::greater{});
    for (; !pending.empty() && pending.back() <= b.tau; pending.pop_back()) {
      size bad = pending.back();
      if (bad <= good) continue;
      if (holds(bad)) {
        good = bad;
        continue;
      }
      for (int i = 0; i < bisections && good > 0; ++i) (holds((good + bad) / 2) ? good : bad) = (good + bad) / 2;
      return;
    }
    a = std::exchange(b, std::move(c));
  }
}

}  // namespace adomian::detail::watch
