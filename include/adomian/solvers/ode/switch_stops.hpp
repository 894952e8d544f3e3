#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/solvers/ode/noise.hpp>
#include <adomian/solvers/ode/roots.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

// Shortens steps by what the inside of f shows: where a branch ends, and where a flat function may come alive.
template <class T>
class switch_stops {
 public:
  bool crossing = false;    // the step is too short to matter, and crosses a switch unchecked
  bool stopped = false;     // it ends at a switch, or crosses one
  bool cancels = false;     // it ends early because an event or a switch has little left of its terms
  std::size_t chatter = 0;  // how many steps have ended at a switch that was only faintly away from zero

  // A branch ends where the last one began, again and again.
  [[nodiscard]] bool sliding() const { return stuck_ > most_stuck; }

  // The step stays at a switch, to within rounding.
  [[nodiscard]] bool lingers() const { return stuck_ != 0; }

  [[nodiscard]] bool at_ease() const { return !stopped && !cancels; }

  void forget() { crossing = stopped = cancels = false, nudge_ = 1, stuck_ = 0; }

  template <class System>
  ADOMIAN_INLINE void shorten(trajectory<T, System>& path, T& h) {
    std::size_t const columns = path.expand.columns();
    for (std::size_t i = columns; i < columns + path.expand.saturating(); ++i) {
      if (path.saturated(i)) [[unlikely]] {
        approach(path, i, h);
      }
    }
    if constexpr (trajectory<T, System>::expander_type::may_have_extras) {
      std::size_t i = path.expand.states();
      while (i < columns && path.stays_clear(i, h)) ++i;
      if (i < columns || !at_ease()) stop(path, i, h);
    }
  }

 private:
  // Steps in a row that stay at a switch. Even many switches that meet are past in fewer.
  static constexpr int most_stuck = 64;

  // The ratio of a switch's largest value so far to one that is faint.
  static constexpr int faint = 1 << 16;

  // A step across is lengthened up to this factor, while the switch's own rounding keeps it on the old side.
  static constexpr int longest_nudge = 64;

  template <class System>
  ADOMIAN_COLD static void approach(trajectory<T, System> const& path, std::size_t i, T& h) {
    T clear = h;
    while (clear > clear_of_rounding * path.shortest() && path.moves_too_far(i, clear)) clear /= 2;
    if (clear < h) h = path.snapped(clear);
  }

  // A piecewise series holds only up to its switch. One step ends there, and the next crosses it if it has to. An event
  // or a switch whose terms cancel is expanded again nearer to its roots.
  template <class System>
  [[gnu::noinline]] void stop(trajectory<T, System>& path, std::size_t from, T& h) {
    T whole = h;
    cancels = false;
    std::size_t first = 0;
    for (std::size_t i = from, first_switch = path.expand.first_switch(); i < path.expand.columns(); ++i) {
      if (path.stays_clear(i, h)) continue;
      T const* const column = path.present() + i;
      T const clear = root_walk<T>(column, path.stride(), path.control.order, h, 0).well_conditioned();
      if (clear < h) {
        cancels = true;
        whole = detail::smaller(path.snapped(detail::larger<T>(clear, clear_of_rounding * path.shortest())), whole);
        if (whole < h) h = whole, first = 0;
      }
      if (i < first_switch) continue;
      int const side = leading_sign(column, path.stride(), path.control.order);
      if (auto const root = root_walk<T>(column, path.stride(), path.control.order, h, side).next())
        h = *root, first = i;
    }
    T const across = path.shortest() * T(nudge_);
    stopped = first != 0;
    crossing = stopped && h <= across;
    chatter += stopped && !crossing &&
               path.swing(first, h, path.control.order) * faint < path.present()[path.peak_row * path.stride() + first];
    stuck_ = stopped && (crossing || within_blur(path, first, h, whole)) ? stuck_ + 1 : 0;
    if (crossing) h = detail::smaller(path.snapped(h + across / 2), whole);
    nudge_ = crossing ? detail::smaller(2 * nudge_, longest_nudge) : 1;
  }

  template <class System>
  static bool within_blur(trajectory<T, System>& path, std::size_t i, T const& h, T const& whole) {
    // At a late time even a nudge, and the way back from it, are more than a coarse share of the step.
    constexpr int there_and_back = 4;  // nudges, with a factor of two to spare
    if (h <= there_and_back * longest_nudge * path.shortest() && clear_of_rounding * longest_nudge * h <= whole)
      return true;
    if (h > path.control.coarse * whole) return false;
    return h <= clear_of_rounding * longest_nudge * path.shortest() ||
           path.swing(i, h, path.control.order) <= clear_of_rounding * detail::present_blur(path)[i];
  }

  int nudge_ = 1;
  int stuck_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
