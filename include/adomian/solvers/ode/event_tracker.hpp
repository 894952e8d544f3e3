#pragma once

#include <adomian/solvers/ode/defect_checks.hpp>
#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/roots.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/index.hpp>
#include <array>
#include <boost/hana/at.hpp>
#include <boost/hana/tuple.hpp>
#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>

namespace adomian::detail {

// Follows the events of one trajectory from step to step.
template <class T, class... Events>
class event_tracker {
  static constexpr std::size_t count = sizeof...(Events);

 public:
  explicit event_tracker(Events const&... events) : events_(events...) {}

  void forget() { known_ = false, resting_ = just_acted_ = {}; }

  // h, or the first root before it that a terminal event wants.
  template <class Marcher>
  T shorten(Marcher& path, T h) {
    T* const g = path.present() + path.expand.states();
    bool const afresh = !known_ || forwards_ != (path.unit() > 0);
    known_ = true, forwards_ = path.unit() > 0;
    // A function that a terminal event left at its root starts from an exact zero, not from rounding noise.
    for (std::size_t i = 0; i < count; ++i) {
      if (resting_[i]) g[i] = T{};
      if (resting_[i] || afresh) sides_[i] = leading_sign(g + i, path.stride(), path.control.order);
    }
    first_ = count;
    each([&](std::size_t i, auto& event) {
      if (!event.terminal) return;
      root_walk<T> walk(g + i, path.stride(), path.control.order, h, sides_[i]);
      if (auto const root = next_wanted(walk, event)) h = *root, first_ = i;
    });
    return planned_ = h;
  }

  // After a step: report(action, h) for each plain root in order of time. Returns whether a terminal event is due.
  template <class Marcher, class Report>
  bool scan(Marcher const& path, Report const& report) {
    std::array<root_walk<T>, count> walks;
    std::array<std::optional<T>, count> roots;
    resting_ = due_ = {};
    if (path.taken >= path.shortest()) just_acted_ = {};
    each([&](std::size_t i, auto& event) {
      walks[i] = {path.other() + path.expand.states() + i, path.stride(), path.control.order, path.taken, sides_[i]};
      roots[i] = next_wanted(walks[i], event);
      if (event.terminal) due_[i] = std::exchange(roots[i], std::nullopt) || (i == first_ && path.taken == planned_);
    });
    for (;;) {
      std::size_t next = count;
      for (std::size_t i = 0; i < count; ++i) {
        if (roots[i] && (next == count || *roots[i] < *roots[next])) next = i;
      }
      if (next == count) break;
      each([&]<class Event>(std::size_t i, Event& event) {
        if constexpr (!Event::terminal) {
          if (i != next) return;
          report(event.action, *roots[i]);
          roots[i] = next_wanted(walks[i], event);
        }
      });
    }
    for (std::size_t i = 0; i < count; ++i) sides_[i] = walks[i].side;
    return due_ != std::array<bool, count>{};
  }

  // Runs the actions of the terminal events that are due, and goes on from the state that they leave in y.
  template <class Marcher, class State>
  status act(Marcher& path, State& y) {
    // Events that pile up at one instant, like the bounces of a ball coming to rest, cannot be followed past it.
    for (std::size_t i = 0; i < count; ++i) {
      if (due_[i] && just_acted_[i]) return status::step_underflow;
    }
    for (std::size_t i = 0; i < count; ++i) just_acted_[i] = due_[i] || just_acted_[i];
    bool go_on = true;
    T const t = path.time.sum;
    each([&]<class Event>(std::size_t i, Event& event) {
      if constexpr (Event::terminal) {
        if (due_[i] && !detail::goes_on(event.action, t, y)) go_on = false;
      }
    });
    if (numbers_of(y).size() != path.expand.states()) {
      fail<std::invalid_argument>("adomian: an event must not change the size of the state");
    }
    restart(path, numbers_of(std::as_const(y)));
    return go_on ? status::ok : status::event;
  }

 private:
  // A function rests if it has just passed a root, and the actions have left it there to within rounding.
  template <class Marcher>
  void restart(Marcher& path, std::span<T const> y) {
    std::size_t const first = path.expand.states();
    T const* const noise = detail::present_noise(path).value + first;
    std::array<T, count> before;
    std::array<T, count> blur;
    for (std::size_t i = 0; i < count; ++i) {
      root_walk<T> const step(path.other() + first + i, path.stride(), path.control.order, path.taken, 0);
      before[i] = path.present()[first + i];
      blur[i] = noise[i] + 2 * step.rounding(path.taken);
      bool const passed = sides_[i] * sign_of(path.present()[path.stride() + first + i]) >= 0;
      resting_[i] = due_[i] || (passed && detail::absolute(before[i]) <= blur[i]);
    }
    if constexpr ((Events::may_change_captures || ...)) path.retrace();
    path.restart(path.time, y);
    path.expand_present();
    for (std::size_t i = 0; i < count; ++i) {
      T const& g = path.present()[first + i];
      resting_[i] = resting_[i] && detail::absolute(g) <= detail::absolute(before[i]) + blur[i];
      if (due_[i] || g != before[i]) sides_[i] = sign_of(g);
    }
  }
  template <class F>
  void each(F const& f) {
    repeat<count>([&]<std::size_t I>(index<I> i) { f(i, boost::hana::at_c<I>(events_)); });
  }

  template <class Event>
  std::optional<T> next_wanted(root_walk<T>& walk, Event const& event) const {
    for (auto root = walk.next(); root; root = walk.next()) {
      if (event.wants(forwards_ ? walk.crossing : -walk.crossing)) return root;
    }
    return std::nullopt;
  }

  boost::hana::tuple<Events...> events_;
  std::array<int, count> sides_{};
  std::array<bool, count> due_{};
  std::array<bool, count> resting_{};
  std::array<bool, count> just_acted_{};
  T planned_{};
  std::size_t first_ = count;

  bool known_ = false;
  bool forwards_ = true;
};

}  // namespace adomian::detail
