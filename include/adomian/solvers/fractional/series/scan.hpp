#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/functions/lookups.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/instrumented.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/support/utility.hpp>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

// Chooses the τ at which the error of a fractional series is checked. They form a geometric grid, with more points
// wherever F may have a pulse or a kink between two of them. Such a feature lies at a root or an extremum of the
// argument of some function inside F, and those arguments vary slowly enough to be followed.
//
// It is not enough to follow the conditions of abs, min and the like, as the ODE integrator does. They mark only where
// a branch changes, and a smooth pulse such as 1 / (1 + 10^12 y²) has none.
namespace ADOMIAN_NAMESPACE::detail::fractional {

// How a function responds to its argument.
enum class sensitivity {
  smooth,            // as for exp: the function changes appreciably when the argument changes by 1
  periodic,          // the same, however far the argument has moved
  singular_at_zero,  // as for abs or a divisor: the scale is the distance from 0
  piece,             // as for floor or a table: the value is the number of a piece, and none may be skipped
};

struct inner_argument {
  long double value;
  sensitivity kind;

  // The change of the argument over which the function changes appreciably.
  [[nodiscard]] long double scale() const { return kind == sensitivity::singular_at_zero ? std::abs(value) : 1; }
};

using arguments = std::vector<inner_argument>;

template <class Rule>
inline constexpr bool finds_a_piece = std::same_as<Rule, rules::floor>;
template <class Real>
inline constexpr bool finds_a_piece<rules::piece_at<Real>> = true;

// An observer that records the argument of each function.
struct argument_log {
  arguments entries;

  template <class Rule, class T, class... Rest>
  void operator()(Rule const& /*rule*/, [[maybe_unused]] T const& result, [[maybe_unused]] T const& x,
                  [[maybe_unused]] Rest const&... y) {
    if constexpr (finds_a_piece<Rule>) {
      note(result, sensitivity::piece);
      note(x, sensitivity::smooth);
    } else if constexpr (std::same_as<Rule, rules::fmod>) {
      note(detail::over(x, y...), sensitivity::piece);
      note(x, sensitivity::singular_at_zero);
    } else if constexpr (std::same_as<Rule, rules::divide>) {
      note(y..., sensitivity::singular_at_zero);
    } else if constexpr (one_of<Rule, rules::min, rules::max>) {
      note(detail::minus(x, y...), sensitivity::singular_at_zero);
    } else if constexpr (one_of<Rule, rules::sin, rules::cos, rules::tan>) {
      note(x, sensitivity::periodic);
    } else if constexpr (one_of<Rule, rules::exp, rules::sinh, rules::cosh>) {
      note(x, sensitivity::smooth);
    } else if constexpr (!ring_rule<Rule> && !linear_rule<Rule> && !one_of<Rule, rules::norm, rules::where>) {
      for (sensitivity const each : {sensitivity::singular_at_zero, sensitivity::smooth}) {
        note(x, each);
        (note(y, each), ...);
      }
    }
    if constexpr (std::same_as<Rule, rules::pow>) {  // a high power is an exponential
      entries.push_back({sizing::of(y...) * std::log(sizing::of(x)), sensitivity::smooth});
    }
  }

  template <class T>
  void note([[maybe_unused]] T const& x, [[maybe_unused]] sensitivity kind) {
    if constexpr (complex_number<T>) {
      note(x.real(), kind);
      note(x.imag(), kind);
    } else if constexpr (elementwise<T>) {
      for (std::size_t i = 0; i < detail::element_count(x); ++i) note(detail::element(x, i), kind);
    } else if constexpr (has_coefficients<T>) {
      note(number_traits<T>::coefficients(x)[0], kind);
    } else if constexpr (requires { static_cast<long double>(x); }) {
      auto const value = static_cast<long double>(x);
      entries.push_back({kind == sensitivity::piece ? std::floor(value) : value, kind});
    }
  }
};

// The arguments inside f at `state`, always in the same order.
template <class F, class State>
arguments arguments_at([[maybe_unused]] F& f, [[maybe_unused]] State const& state) {
  argument_log log;
  if constexpr (floating_number<scalar_t<unknown_t<State>>>) {
    static_cast<void>(detail::instrumented_image(f, state, log));
  }
  return std::move(log.entries);
}

using sizing::size;

// The range of the search.
inline constexpr size least_tau = 0x1p-64L;
inline constexpr size most_tau = 0x1p64L;
// Step lengths, as fractions of τ. The longest is enough for the defect of a polynomial F. An argument that changes is
// smooth on the scale of the usual step. Roots that are closer together than the shortest appear as one extremum.
inline constexpr size longest_stride = 0.5L;
inline constexpr size usual_stride = 0.0625L;
inline constexpr size shortest_stride = 0x1p-16L;
// The change of an argument in one step, as a multiple of its scale(), below which it counts as constant.
inline constexpr size negligible_change = 0x1p-10L;
// The largest such change. It gives a dozen points in each period, which show every extremum, and half a Newton step
// towards a root, which cannot pass a cluster of roots.
inline constexpr size largest_change = 0.5L;
// A cell is the interval between two grid points. The search, and so the horizon, ends after about 1500 periods. It
// stops shortening steps near roots much sooner, since an argument that is only rounding error has roots everywhere.
inline constexpr std::size_t most_cells = 20000;
inline constexpr std::size_t most_root_cells = 2000;
// The bisections that narrow a cell to nearly the precision of double.
inline constexpr int cell_bisections = 40;

struct sample {
  size tau;
  arguments at;
};

// Narrows [good, bad] to where `holds` stops being true, and returns the end at which it is false.
template <class Holds>
size bisect(Holds holds, size good, size bad, int bisections) {
  for (int i = 0; i < bisections; ++i) {
    size const middle = (good + bad) / 2;
    if (holds(middle)) {
      good = middle;
    } else {
      bad = middle;
    }
  }
  return bad;
}

// A root of g between a and b, at which it has opposite signs.
template <class G>
size root_between(G g, size a, size b) {
  bool const negative = g(a) < 0;
  return fractional::bisect([&](size tau) { return (g(tau) < 0) == negative; }, a, b, cell_bisections);
}

// A maximum of g between a and c, given that g is higher at b than at either. Each step halves the longer side.
template <class G>
size maximum_between(G g, size a, size b, size c) {
  size highest = g(b);
  for (int i = 0; i < cell_bisections; ++i) {
    bool const left = b - a > c - b;
    size& far_end = left ? a : c;
    size& near_end = left ? c : a;
    size const next = (b + far_end) / 2;
    if (size const value = g(next); value > highest) {
      near_end = b;
      b = next;
      highest = value;
    } else {
      far_end = next;
    }
  }
  return b;
}

// The jumps and roots between b and c, and the extrema between a and c, of the arguments that change appreciably.
template <class Arguments>
std::vector<size> features(Arguments arguments_at, sample const& a, sample const& b, sample const& c) {
  std::vector<size> found;
  for (std::size_t i = 0; i < b.at.size(); ++i) {
    auto const g = [&](size tau) { return arguments_at(tau).at(i).value; };
    size const value = b.at[i].value;
    size const before = value - a.at.at(i).value;
    size const after = c.at.at(i).value - value;
    if (b.at[i].kind == sensitivity::piece) {
      auto const beyond = [&](size tau) { return g(tau) == value ? -1 : 1; };
      if (std::abs(after) > 0) found.push_back(fractional::root_between(beyond, b.tau, c.tau));
      continue;
    }
    if (!(std::abs(before) + std::abs(after) > largest_change / 2 * b.at[i].scale())) continue;
    if ((value < 0) != (c.at[i].value < 0)) found.push_back(fractional::root_between(g, b.tau, c.tau));
    if ((before > 0 && after <= 0) || (before < 0 && after >= 0)) {
      found.push_back(
          fractional::maximum_between([&](size tau) { return before > 0 ? g(tau) : -g(tau); }, a.tau, b.tau, c.tau));
    }
  }
  return found;
}

// The step after b, from the changes of the arguments between a and b.
inline size step_after(sample const& a, sample const& b, bool resolve_roots) {
  size const cell = b.tau - a.tau;
  size step = cell > 0 ? std::min(2 * cell, longest_stride * b.tau) : usual_stride * b.tau;
  for (std::size_t i = 0; i < b.at.size(); ++i) {
    inner_argument const& now = b.at[i];
    size const before = a.at.at(i).value;
    if (!(std::abs(now.value - before) > 0)) continue;
    size const distance_per_scale = cell * now.scale() / std::abs(now.value - before);
    step = std::min(step, std::max(usual_stride * b.tau, negligible_change * distance_per_scale));
    if (now.kind == sensitivity::periodic) step = std::min(step, largest_change * distance_per_scale);
    if (now.kind == sensitivity::singular_at_zero && resolve_roots && std::abs(now.value) < std::abs(before)) {
      step = std::min(step, std::max(shortest_stride * b.tau, largest_change * distance_per_scale));
    }
  }
  return step;
}

inline bool skips_a_piece(sample const& b, sample const& c) {
  for (std::size_t i = 0; i < b.at.size(); ++i) {
    if (b.at[i].kind == sensitivity::piece && std::abs(c.at.at(i).value - b.at[i].value) > 1) return true;
  }
  return false;
}

// Calls holds(τ) until it has bracketed the first τ that fails. Those that pass come in increasing order.
template <class Holds, class Arguments>
void scan(Holds holds, Arguments arguments_at) {
  constexpr int flanking_pairs = 8;  // pairs of points round a feature, since an odd pulse is zero at its centre
  constexpr int flank_ratio = 8;     // of their distances from it: the last is 2^-24 of the cell
  constexpr int bisections = 14;     // the horizon then has four digits
  size good = 0;
  std::vector<size> pending;
  sample b{least_tau, arguments_at(least_tau)};
  sample a = b;
  bool const has_arguments = !b.at.empty();
  for (std::size_t cell = 0; cell < most_cells && b.tau < most_tau; ++cell) {
    size const next = b.tau + fractional::step_after(a, b, cell < most_root_cells);
    sample c{next, has_arguments ? arguments_at(next) : arguments{}};
    for (int i = 0; i < cell_bisections && fractional::skips_a_piece(b, c); ++i) {
      c.tau = (b.tau + c.tau) / 2;
      c.at = arguments_at(c.tau);
    }
    pending.push_back(b.tau);
    for (size const centre : fractional::features(arguments_at, a, b, c)) {
      pending.push_back(centre);
      size width = c.tau - b.tau;
      for (int i = 0; i < flanking_pairs; ++i) {
        width /= flank_ratio;
        pending.insert(pending.end(), {centre - width, centre + width});
      }
    }
    std::ranges::sort(pending, std::greater{});
    for (; !pending.empty() && pending.back() <= b.tau; pending.pop_back()) {
      size const bad = pending.back();
      if (bad <= good) continue;
      if (holds(bad)) {
        good = bad;
        continue;
      }
      if (good > 0) fractional::bisect(holds, good, bad, bisections);
      return;
    }
    a = std::exchange(b, std::move(c));
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
