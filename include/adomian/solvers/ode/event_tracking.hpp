#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/roots.hpp>
#include <adomian/solvers/ode/rounding.hpp>
#include <adomian/solvers/ode/step_plan.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

// Follows the event functions of one trajectory from step to step. The actions are the stepper's to call.
//
// Which side of zero a function is on at a point depends on that point alone, so two steps or two calls that meet there
// agree. It is the sign of its value, unless that is within the root tolerance. The function is then at a root, and
// counts as past it. The polynomial of a step only says where the roots between two points are.
namespace ADOMIAN_NAMESPACE::detail {

template <class T>
struct event_state {
  // As the user gave them.
  bool terminal = false;
  crossing filter = crossing::any;

  // At the current point.
  int direction = 0;  // of time when `side` was found, or zero if it has not been
  int side = 0;
  bool at_root = false;
  T tolerance{};
  bool just_acted = false;  // its action has run, and no step has changed the time since
  int acted_at_jump = 0;    // the sense of the jump at which it has acted, until the state leaves that place

  // In the present step.
  bool stays_at_root = false;
  bool may_cross = false;
  bool jumped = false;  // at the end of the step
  bool due = false;     // a terminal event whose action is to run
  root_scan<T> scan = {};
  std::optional<T> next_root = std::nullopt;  // of an event that is not terminal

  // Whether a step in which the function stays clear of zero changes nothing of this.
  [[nodiscard]] ADOMIAN_INLINE bool allows_fast_step() const {
    return direction != 0 && !at_root && !just_acted && acted_at_jump == 0;
  }

  void forget() { *this = {terminal, filter}; }

  // Whether the user wants roots that are crossed in this sense as the integration proceeds.
  [[nodiscard]] bool wants(int sense) const {
    return filter == crossing::any || static_cast<int>(filter) == sense * direction;
  }

  std::optional<T> next_wanted_root() {
    for (auto root = scan.next(); root; root = scan.next()) {
      if (wants(scan.crossing)) return root;
    }
    return std::nullopt;
  }
};

// A view of a trajectory and the states of its events.
template <class T>
class event_tracker {
 public:
  event_tracker(trajectory<T> const& path, std::span<event_state<T>> events) : path_(path), events_(events) {}

  // Shortens a step to the first root that a terminal event wants.
  [[gnu::noinline]] void limit(step_plan<T>& step) const {
    if (!events_.empty() && events_[0].direction != sign_of(path_.unit())) find_sides();
    for (std::size_t j = 0; event_state<T> & event : events_) {
      std::size_t const i = column(j++);
      if (event.at_root) path_.at(0, i) = T{};  // in place of rounding noise
      event.stays_at_root = event.at_root && path_.variation_bound(i, step.h, path_.control.order) <= event.tolerance;
      event.may_cross = !(event.side * sign_of(path_.at(0, i)) > 0 && path_.excludes_root(i, step.h));
      if (!event.terminal || event.stays_at_root || !event.may_cross) continue;
      event.scan = {{path_.current() + i, path_.stride(), path_.control.order}, step.h, event.side};
      if (auto const root = event.next_wanted_root()) {
        step.h = *root;
        step.event = j - 1;
      }
    }
  }

  // After a step that ends at the root of an event, Newton's method takes out what rounding has left of its function.
  void refine_location(step_plan<T> const& step, T const& target) const {
    constexpr int rounds = 3;  // from half the digits one would do, but each is rounded in turn
    if (!step.event) return;
    std::size_t const i = column(*step.event);
    T* const now = path_.current();
    T const* const slopes = &path_.at(path_.arrival_slope_row(), 0);
    for (int round = 0; round < rounds && slopes[i] != 0; ++round) {
      T const shift = -now[i] / slopes[i];
      if (!(detail::absolute(shift) <= path_.control.sqrt_epsilon * step.h)) return;
      if (shift == 0 || detail::absolute(now[i]) <= detail::root_tolerances(path_)[i]) return;
      for (std::size_t state = 0; state < path_.states(); ++state) now[state] += shift * slopes[state];
      compensated<T> const later = path_.time_after(shift);
      if (path_.time() != target && T(target - later.sum) * path_.unit() >= 0) path_.point.time = later;
      path_.expand_current();
    }
  }

  // After a step, finds the first root of each event within it. Returns whether a terminal event is due.
  [[nodiscard]] bool find_roots(step_plan<T> const& step, bool at_target) const;

  // Where no step is possible, a terminal event is due if its root is there to within the tolerance, as when a tank
  // runs dry.
  [[nodiscard]] ADOMIAN_COLD bool is_due_at_dead_end() const {
    bool any = false;
    for (std::size_t j = 0; event_state<T> & event : events_) {
      auto const g = path_.series(path_.current(), column(j++));
      T const near = detail::larger<T>(recent_error * path_.control.defect_tolerance * g[path_.peak_row()],
                                       rounding_margin * path_.minimum_step() * detail::absolute(g[1]));
      event.due = event.terminal && !event.at_root && event.side != 0 && event.wants(-event.side) &&
                  detail::absolute(g[0]) <= near && is_finite(near);
      event.jumped = false;
      if (event.due) event.scan.crossing = -event.side;
      any |= event.due;
    }
    return any;
  }

  // How soon a terminal event could end the integration, at the present slope of its function.
  [[nodiscard]] T units_to_an_end() const {
    T nearest = limits_of<T>::max();
    for (std::size_t j = 0; j < events_.size(); ++j) {
      T const slope = detail::absolute(path_.at(1, column(j)));
      if (events_[j].terminal && slope > 0) {
        nearest = detail::smaller<T>(nearest, detail::absolute(path_.at(0, column(j))) / slope);
      }
    }
    return nearest;
  }

  // Whether the events that are due accumulate at one instant, as the bounces of a ball do at its Zeno point. They
  // cannot be followed past it. Their actions then do not run, and a later call stops here too.
  [[nodiscard]] bool stop_at_zeno_point() const;

  // Once the actions have run, and before the trajectory takes the state that they have left.
  void note_actions() const;

  // Finds the side of each function at the current point, which is expanded.
  void find_sides() const;

 private:
  // A step of up to this many minimum steps may have been taken although an event function failed its check.
  static constexpr int longest_unchecked_step = 8;

  // A function has jumped if it differs from its polynomial by this many times what the check of a step lets pass.
  static constexpr int jump_margin = 4;

  [[nodiscard]] std::size_t column(std::size_t event) const { return path_.states() + event; }

  // A function that is at a root counts as being on the side to which it is heading.
  [[nodiscard]] int side_of(event_state<T> const& event, std::size_t i) const {
    if (!event.at_root) return sign_of(path_.at(0, i));
    if (!is_finite(path_.at(1, i))) return -event.side;
    return polynomial_view<T>{&path_.at(1, i), path_.stride(), path_.control.order - 1}.sign_after_zero();
  }

  // While a function stays at a root its tolerance does not shrink, so that it leaves only by a real motion.
  void test_for_root(event_state<T>& event, std::size_t i, T const& tolerance) const {
    event.tolerance = event.at_root ? detail::larger(event.tolerance, tolerance) : tolerance;
    event.at_root = detail::absolute(path_.at(0, i)) <= event.tolerance;
  }

  trajectory<T> path_;
  std::span<event_state<T>> events_;
};

template <class T>
[[gnu::noinline]] bool event_tracker<T>::find_roots(step_plan<T> const& step, bool at_target) const {
  step_control<T> const& control = path_.control;
  bool const unchecked = step.h <= longest_unchecked_step * path_.minimum_step();
  T const jump_share = jump_margin * detail::larger(control.sqrt_epsilon, unchecked ? T{} : control.defect_tolerance);
  bool const may_end_at_root = at_target || step.event.has_value();
  T const* tolerances = nullptr;  // found when they are first needed, since that takes two evaluations of f
  bool any_due = false;
  for (std::size_t j = 0; event_state<T> & event : events_) {
    std::size_t const i = column(j++);
    T const& g = path_.at(0, i);
    bool const may_cross = std::exchange(event.may_cross, false);
    bool const stayed_at_root = std::exchange(event.stays_at_root, false);
    event.next_root.reset();
    event.due = event.jumped = false;
    if (!step.stays_at_switch) event.acted_at_jump = 0;
    if (step.h >= path_.minimum_step()) event.just_acted = false;
    if (!may_cross && event.side * sign_of(g) > 0 && !may_end_at_root) continue;

    polynomial_view<T> p{path_.other() + i, path_.stride(), control.order};
    T const terms = p.sum_of_terms(step.h);
    T const gap = detail::absolute<T>(g - path_.at(path_.arrival_value_row(), i));
    bool const off_polynomial = gap > jump_share * terms;
    if (may_end_at_root || event.at_root || off_polynomial || detail::absolute(g) <= control.sqrt_epsilon * terms) {
      if (tolerances == nullptr) tolerances = detail::root_tolerances(path_);
      test_for_root(event, i, tolerances[i]);
    }
    if (event.at_root && stayed_at_root) continue;

    event.jumped = off_polynomial && gap > rounding_margin * event.tolerance;
    if (event.jumped && unchecked && !event.terminal) p.degree = 0;  // the polynomial is no guide across the jump
    known_end const end{is_finite(g), side_of(event, i), event.jumped};
    event.scan = {p, step.h, event.side, end};
    auto const root = event.next_wanted_root();
    if (event.terminal) {
      event.due = root && event.scan.crossing != -event.acted_at_jump;
    } else {
      event.next_root = root;
    }
    event.side = end.exists ? end.side : event.scan.side;
    any_due |= event.due;
  }
  return any_due;
}

template <class T>
bool event_tracker<T>::stop_at_zeno_point() const {
  bool repeated = false;
  for (event_state<T> const& event : events_) repeated |= event.due && (event.just_acted || event.acted_at_jump != 0);
  for (event_state<T>& event : events_) {
    if (repeated && event.due) event.side = -event.scan.crossing;
  }
  return repeated;
}

// A function that has just reached a root stays at it if the actions have moved it by no more than rounding.
template <class T>
ADOMIAN_COLD void event_tracker<T>::note_actions() const {
  T const* const noise = detail::current_noise(path_).value;
  for (std::size_t j = 0; event_state<T> & event : events_) {
    std::size_t const i = column(j++);
    event.at_root |= event.due && !event.jumped;
    if (event.due && event.jumped) event.acted_at_jump = event.scan.crossing;
    if (!event.at_root) continue;
    T const allowance = detail::smaller<T>(noise[i], event.tolerance / path_.control.sqrt_epsilon);
    event.tolerance = detail::absolute(path_.at(0, i)) + allowance;
  }
}

template <class T>
ADOMIAN_COLD void event_tracker<T>::find_sides() const {
  T const* const tolerances = detail::root_tolerances(path_);
  for (std::size_t j = 0; event_state<T> & event : events_) {
    std::size_t const i = column(j++);
    test_for_root(event, i, tolerances[i]);
    event.side = side_of(event, i);
    event.direction = sign_of(path_.unit());
  }
}

// A root of an event that is not terminal, h units into the last step.
template <class T>
struct event_root {
  std::size_t event;
  T h;
};

// Gives the roots that find_roots() has begun to scan for, in order of time.
template <class T>
std::optional<event_root<T>> next_event_root(std::span<event_state<T>> events) {
  std::optional<event_root<T>> first;
  for (std::size_t j = 0; j < events.size(); ++j) {
    std::optional<T> const& root = events[j].next_root;
    if (root && (!first || *root < first->h)) first = {j, *root};
  }
  if (first) events[first->event].next_root = events[first->event].next_wanted_root();
  return first;
}

ADOMIAN_COMPILED(class event_tracker<double>);
ADOMIAN_COMPILED(std::optional<event_root<double>> next_event_root(std::span<event_state<double>>));

}  // namespace ADOMIAN_NAMESPACE::detail
