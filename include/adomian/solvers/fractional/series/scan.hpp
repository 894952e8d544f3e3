#pragma once

#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/fractional/series/arguments.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

// The search for the first τ at which a series fails. It goes up a geometric grid, and adds points wherever an argument
// of a function may hide a feature between them.
namespace ADOMIAN_NAMESPACE::detail::fractional {

using sizing::size;

// The range of the search.
inline constexpr size least_tau = 0x1p-64L;
inline constexpr size most_tau = 0x1p64L;
// Steps, as parts of τ. The defect of a polynomial F hides nothing in the longest, and an argument that moves is smooth
// on the scale of the usual one. Roots that are nearer together than the shortest show as one turning point.
inline constexpr size longest_stride = 0.5L;
inline constexpr size usual_stride = 0.0625L;
inline constexpr size shortest_stride = 0x1p-16L;
// The change of an argument in one step, in its unit. It is at rest under the first. A dozen points to a period show
// each turning point, and half of Newton's step passes no cluster of roots.
inline constexpr size resting_change = 0x1p-10L;
inline constexpr size largest_change = 0.5L;
// The search ends after 1500 periods, and so does the horizon. It stops slowing down for roots far sooner, since an
// argument that is mere rounding has them everywhere.
inline constexpr std::size_t most_cells = 20000;
inline constexpr std::size_t most_careful_cells = 2000;
// Of a cell, to nearly the precision of double.
inline constexpr int narrowings = 40;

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

// The jumps and roots between b and c and the turning points between a and c, of those arguments that change enough to
// matter.
template <class Arguments>
std::vector<size> features(Arguments arguments_at, sample const& a, sample const& b, sample const& c) {
  std::vector<size> found;
  for (std::size_t i = 0; i < b.at.size(); ++i) {
    auto const g = [&](size tau) { return arguments_at(tau).at(i).value; };
    size const value = b.at[i].value;
    size const before = value - a.at.at(i).value;
    size const after = c.at.at(i).value - value;
    if (b.at[i].is == sensitivity::piece) {
      auto const beyond = [&](size tau) { return g(tau) == value ? -1 : 1; };
      if (std::abs(after) > 0) found.push_back(fractional::root_between(beyond, b.tau, c.tau));
      continue;
    }
    if (!(std::abs(before) + std::abs(after) > largest_change / 2 * b.at[i].unit())) continue;
    if ((value < 0) != (c.at[i].value < 0)) found.push_back(fractional::root_between(g, b.tau, c.tau));
    if ((before > 0 && after <= 0) || (before < 0 && after >= 0)) {
      found.push_back(
          fractional::top_between([&](size tau) { return before > 0 ? g(tau) : -g(tau); }, a.tau, b.tau, c.tau));
    }
  }
  return found;
}

// The step after b, from the cell before it.
inline size step_after(sample const& a, sample const& b, bool careful) {
  size const cell = b.tau - a.tau;
  size step = cell > 0 ? std::min(2 * cell, longest_stride * b.tau) : usual_stride * b.tau;
  for (std::size_t i = 0; i < b.at.size(); ++i) {
    inner_argument const& now = b.at[i];
    size const before = a.at.at(i).value;
    if (!(std::abs(now.value - before) > 0)) continue;
    size const to_unit = cell * now.unit() / std::abs(now.value - before);
    step = std::min(step, std::max(usual_stride * b.tau, resting_change * to_unit));
    if (now.is == sensitivity::periodic) step = std::min(step, largest_change * to_unit);
    if (now.is == sensitivity::zero && careful && std::abs(now.value) < std::abs(before)) {
      step = std::min(step, std::max(shortest_stride * b.tau, largest_change * to_unit));
    }
  }
  return step;
}

inline bool skips_a_piece(sample const& b, sample const& c) {
  for (std::size_t i = 0; i < b.at.size(); ++i) {
    if (b.at[i].is == sensitivity::piece && std::abs(c.at.at(i).value - b.at[i].value) > 1) return true;
  }
  return false;
}

// Calls holds(τ) until it has closed in on the first τ that fails. Those that hold come in rising order.
template <class Holds, class Arguments>
void scan(Holds holds, Arguments arguments_at) {
  constexpr int rings = 8;        // round a feature, since an odd pulse is zero at its very centre
  constexpr int ring_ratio = 8;   // of their widths: the last is 2^-24 of the cell
  constexpr int bisections = 14;  // the horizon then has four digits
  size good = 0;
  std::vector<size> pending;
  sample b{least_tau, arguments_at(least_tau)};
  sample a = b;
  bool const watching = !b.at.empty();
  for (std::size_t cell = 0; cell < most_cells && b.tau < most_tau; ++cell) {
    size const next = b.tau + fractional::step_after(a, b, cell < most_careful_cells);
    sample c{next, watching ? arguments_at(next) : arguments{}};
    for (int i = 0; i < narrowings && fractional::skips_a_piece(b, c); ++i) {
      c.tau = (b.tau + c.tau) / 2;
      c.at = arguments_at(c.tau);
    }
    pending.push_back(b.tau);
    for (size const centre : fractional::features(arguments_at, a, b, c)) {
      pending.push_back(centre);
      size width = c.tau - b.tau;
      for (int i = 0; i < rings; ++i)
        width /= ring_ratio, pending.insert(pending.end(), {centre - width, centre + width});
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

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
