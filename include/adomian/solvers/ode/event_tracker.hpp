#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/diagnosis.hpp>
#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/noise.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/roots.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/system.hpp>
#include <adomian/support/fail.hpp>
#include <array>
#include <boost/hana/tuple.hpp>
#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

// Follows the events of one trajectory from step to step.
//
// Which side of zero a function is on at a point depends on that point alone, so two steps or two calls that meet there
// agree. It is the sign of its value, unless that is within its blur: then the function *rests* at a root, and counts
// as past it. The polynomial of a step only says where the roots between two points are.
template <class T, class... Events>
class event_tracker {
 public:
  explicit event_tracker(Events const&... events) : events_(events...) {
    if constexpr (has_lists) detail::for_each_listed(events_, [&](auto const& /*event*/) { all_.emplace_back(); });
  }

  void forget() {
    known_ = false;
    for (watch& w : all_) w.resting = w.just_acted = false, w.at_jump = 0;
  }

  [[nodiscard]] bool at_ease() const {
    bool calm = true;
    for (watch const& w : all_) calm &= !w.resting && !w.just_acted && w.at_jump == 0;
    return calm;
  }

  // h, or the first root before it that a terminal event wants.
  template <class Marcher>
  T shorten(Marcher& path, T h) {
    if (!known_ || forwards_ != (path.unit() > 0)) begin(path);
    first_ = 0;
    each(path, [&](std::size_t i, watch& w, auto& event) {
      if (w.resting) path.present()[i] = T{};  // and not rounding noise
      w.idle = w.resting && path.swing(i, h, path.control.order) <= w.blur;
      w.clear = w.side * sign_of(path.present()[i]) > 0 && path.stays_clear(i, h);
      if (!event.terminal || w.idle || w.clear) return;
      w.walk = {path.present() + i, path.stride(), path.control.order, h, w.side};
      if (auto const root = next_wanted(w.walk, event)) h = *root, first_ = i;
    });
    return planned_ = h;
  }

  // After a step that ended at a root: Newton's method takes out what the rounding of the step has left.
  template <class Marcher>
  void land(Marcher& path, T const& target) {
    constexpr int rounds = 3;  // from half the digits one would do, but each is rounded in turn
    if (path.taken != planned_) first_ = 0;
    if (first_ == 0) return;
    T* const now = path.present();
    T const* const slopes = now + path.arrival_row * path.stride();
    for (int round = 0; round < rounds && slopes[first_] != 0; ++round) {
      T const shift = -now[first_] / slopes[first_];
      if (!(detail::absolute(shift) <= path.control.coarse * path.taken)) return;
      if (shift == 0 || detail::absolute(now[first_]) <= detail::present_blur(path)[first_]) return;
      for (std::size_t i = 0; i < path.expand.states(); ++i) now[i] += shift * slopes[i];
      compensated<T> const later = path.time.plus(shift * path.unit());
      if (path.time.sum != target && T(target - later.sum) * path.unit() >= 0) path.time = later;
      path.expand_present();
    }
  }

  // After that: report(action, h) for each plain root in order of time. Returns whether a terminal event is due.
  template <class Marcher, class Report>
  bool scan(Marcher& path, bool at_target, Report const& report) {
    T const* blur = nullptr;
    bool terminal = false;
    bool const unchecked = path.taken <= longest_unchecked * path.shortest();
    // A function has jumped if it ends further from its polynomial than this share of the terms.
    T const share = jump_margin * detail::larger(path.control.coarse, unchecked ? T{} : path.control.mismatch);
    each(path, [&](std::size_t i, watch& w, auto& event) {
      T const& g = path.present()[i];
      w.root.reset(), w.due = w.jumped = false;
      if (!path.stops.lingers()) w.at_jump = 0;
      if (path.taken >= path.shortest()) w.just_acted = false;
      if (w.clear && w.side * sign_of(g) > 0 && !at_target && first_ == 0) return;
      w.walk = {path.other() + i, path.stride(), path.control.order, path.taken, 0};
      T const terms = w.walk.terms(path.taken);
      T const gap = detail::absolute<T>(g - path.present()[(path.arrival_row + 1) * path.stride() + i]);
      bool const apart = gap > share * terms;
      if (at_target || first_ != 0 || w.resting || apart || detail::absolute(g) <= path.control.coarse * terms) {
        if (blur == nullptr) blur = detail::present_blur(path);
        w.blur = w.resting ? detail::larger(w.blur, blur[i]) : blur[i];
        w.resting = detail::absolute(g) <= w.blur;
      }
      if (w.resting && w.idle) return;
      w.jumped = apart && gap > clear_of_rounding * w.blur;
      auto const side = is_finite(g) ? std::optional(side_at(path, i, w)) : std::nullopt;
      std::size_t const degree = w.jumped && unchecked && !event.terminal ? 0 : std::size_t{path.control.order};
      w.walk = {path.other() + i, path.stride(), degree, path.taken, w.side, side, w.jumped};
      w.root = next_wanted(w.walk, event);
      if (event.terminal) w.due = std::exchange(w.root, std::nullopt).has_value() && w.walk.crossing != -w.at_jump;
      w.side = side.value_or(w.walk.side);
      terminal |= w.due;
    });
    for (;;) {
      watch const* next = nullptr;
      for (watch const& w : all_) {
        if (w.root && (next == nullptr || *w.root < *next->root)) next = &w;
      }
      if (next == nullptr) return terminal;
      each(path, [&]<class Event>(std::size_t /*i*/, watch& w, Event& event) {
        if constexpr (!Event::terminal) {
          if (&w != next) return;
          report(event.action, *w.root);
          w.root = next_wanted(w.walk, event);
        }
      });
    }
  }

  // Where no step is possible, a terminal event is due if its root is there to within the tolerance, as when a tank
  // runs dry.
  template <class Marcher>
  ADOMIAN_COLD bool due_at_dead_end(Marcher& path) {
    bool any = false;
    each(path, [&](std::size_t i, watch& w, auto& event) {
      T const* const g = path.present() + i;
      T const near = detail::larger<T>(recent_error * path.control.mismatch * g[path.peak_row * path.stride()],
                                       clear_of_rounding * path.shortest() * detail::absolute(g[path.stride()]));
      w.due = known_ && event.terminal && !w.resting && w.side != 0 && event.wants(forwards_ ? -w.side : w.side) &&
              detail::absolute(*g) <= near && is_finite(near);
      any |= w.due, w.jumped = false;
    });
    return any;
  }

  // How soon a terminal event could end the integration, at the present pace of its function.
  template <class Marcher>
  T units_to_an_end(Marcher const& path) {
    T nearest = limits_of<T>::max();
    each(path, [&](std::size_t i, watch& /*w*/, auto& event) {
      T const slope = detail::absolute(path.present()[path.stride() + i]);
      if (event.terminal && slope > 0)
        nearest = detail::smaller<T>(nearest, detail::absolute(path.present()[i]) / slope);
    });
    return nearest;
  }

  [[nodiscard]] bool is_due(std::size_t event) const { return all_[event].due; }

  // Runs the actions of the terminal events that are due, and goes on from the state that they leave in y.
  template <class Marcher, class State>
  status act(Marcher& path, auto const& t, State& y, bool reread_captures) {
    // Events that accumulate at one instant, as the bounces of a ball at its Zeno point do, cannot be followed past it.
    for (watch const& w : all_) {
      if (w.due && (w.just_acted || w.at_jump != 0)) return stop_at_zeno_point(path);
    }
    bool go_on = true;
    each(path, [&]<class Event>(std::size_t /*i*/, watch& w, Event& event) {
      if constexpr (Event::terminal) {
        w.just_acted |= w.due;
        if (w.due && !detail::goes_on(event.action, t, y)) go_on = false;
      }
    });
    if (numbers_of(y).size() != path.expand.variables()) {
      fail<std::invalid_argument>("adomian: an event must not change the size of the state");
    }
    restart(path, numbers_of(std::as_const(y)), reread_captures);
    return go_on ? status::ok : status::event;
  }

 private:
  static constexpr bool has_lists = (is_list<Events> || ...);

  // A step of up to so many of the shortest may have been taken although an event function did not hold.
  static constexpr int longest_unchecked = 8;

  // A gap counts as a jump if it is this many times what the check of a step lets pass.
  static constexpr int jump_margin = 4;

  struct watch {
    root_walk<T> walk;
    std::optional<T> root;  // the next to report
    T blur{};
    int side = 0;
    int at_jump = 0;  // the sense of a jump at which it has acted, until the state leaves that place
    bool resting = false;
    bool idle = false;   // it rests throughout the step
    bool clear = false;  // it keeps its sign throughout
    bool due = false;
    bool just_acted = false;
    bool jumped = false;  // at the end of the step
  };

  // f(column, watch, event)
  template <class Marcher, class F>
  void each(Marcher const& path, F const& f) {
    std::size_t i = 0;
    detail::for_each_listed(events_, [&](auto& event) { f(path.expand.states() + i, all_[i], event), ++i; });
  }

  template <class Marcher>
  static int side_at(Marcher const& path, std::size_t i, watch const& w) {
    T const* const g = path.present() + i;
    if (!w.resting) return sign_of(*g);
    if (!is_finite(g[path.stride()])) return -w.side;
    return leading_sign(g + path.stride(), path.stride(), path.control.order - 1);
  }

  template <class Marcher>
  ADOMIAN_COLD void begin(Marcher& path) {
    known_ = true, forwards_ = path.unit() > 0;
    T const* const blur = detail::present_blur(path);
    each(path, [&](std::size_t i, watch& w, auto& /*event*/) {
      w.blur = w.resting ? detail::larger(w.blur, blur[i]) : blur[i];
      w.resting = detail::absolute(path.present()[i]) <= w.blur;
      w.side = side_at(path, i, w);
    });
  }

  // The actions have not run, so the roots are still to come, and another call stops here too.
  template <class Marcher>
  status stop_at_zeno_point(Marcher const& path) {
    each(path, [&](std::size_t /*i*/, watch& w, auto& /*event*/) {
      if (w.due) w.side = -w.walk.crossing;
    });
    return status::step_underflow;
  }

  // A function that has just passed a root goes on resting if the actions have moved it by no more than rounding.
  template <class Marcher>
  ADOMIAN_COLD void restart(Marcher& path, std::span<typename Marcher::element const> y, bool reread_captures) {
    T const* const noise = detail::present_noise(path).value;
    T const* const g = path.present();
    each(path, [&](std::size_t i, watch& w, auto& /*event*/) {
      w.resting |= w.due && !w.jumped;
      if (w.due && w.jumped) w.at_jump = w.walk.crossing;
      if (w.resting) w.blur = detail::absolute(g[i]) + detail::smaller<T>(noise[i], w.blur / path.control.coarse);
    });
    if ((one_event<Events>::type::may_change_captures || ...) && reread_captures) path.retrace();
    path.restart(path.time, y);
    path.expand_present();
    begin(path);
  }

  template <class Event>
  std::optional<T> next_wanted(root_walk<T>& walk, Event const& event) const {
    for (auto root = walk.next(); root; root = walk.next()) {
      if (event.wants(forwards_ ? walk.crossing : -walk.crossing)) return root;
    }
    return std::nullopt;
  }

  boost::hana::tuple<Events...> events_;
  std::conditional_t<has_lists, std::vector<watch>, std::array<watch, sizeof...(Events)>> all_{};
  T planned_{};
  std::size_t first_ = 0;  // the column of the event at whose root the step is to end, if any
  bool known_ = false;
  bool forwards_ = true;
};

}  // namespace ADOMIAN_NAMESPACE::detail
