#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/solvers/ode/event_tracking.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/roots.hpp>
#include <adomian/solvers/ode/rounding.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

// Carries the derivatives of a state across switches and events. Such a state is a primal trajectory together with its
// perturbed neighbours. The primal parts choose the branches and locate the events, and nothing here changes them.
namespace ADOMIAN_NAMESPACE::detail {

// Detects a jump of f that has no switch, such as those of v / sqrt(v * v) and atan2. Short steps get the primal
// trajectory across it, but nothing tells how much later its neighbours cross, so their derivatives are lost.
template <class T>
class jump_detector {
 public:
  // The slope may change at the current point, for a known reason.
  void expect_jump() { arrival_unit_ = T{}; }

  // After each step of h units: whether the primal slopes jump at its start, or at its end if no switch is there. Each
  // element of the state takes `parts` columns, of which the first is the primal one.
  [[nodiscard]] ADOMIAN_INLINE bool finds_jump(trajectory<T> const& path, std::size_t parts, T const& h,
                                               bool at_switch) {
    longest_step_ = detail::larger<T>(longest_step_, h * detail::absolute(path.unit()));
    bool const any = (arrival_unit_ != 0 && jumps(path, parts, path.other(), arrival_unit_)) ||
                     (!at_switch && jumps(path, parts, path.current(), path.unit()));
    arrival_unit_ = at_switch ? T{} : path.unit();
    return any;
  }

 private:
  // A difference of slopes is a jump if it exceeds the square root of an ordinary defect in two respects: relative to
  // the steepest slope so far, and in what it would do to the state within the longest step so far.
  bool jumps(trajectory<T> const& path, std::size_t parts, T const* table, T const& arrival_unit) {
    using std::sqrt;
    T const share = sqrt(T(recent_error * path.control.defect_tolerance));
    T widest{};
    for (std::size_t i = 0; i < path.states(); i += parts) {
      auto const c = path.series(table, i);
      T const arriving = c[path.arrival_slope_row()] / arrival_unit;
      T const gap = detail::absolute<T>(arriving - c[1] * path.point.inverse_unit);
      T const size = detail::larger(path.control.threshold, detail::absolute(c[0]));
      steepest_ = detail::larger(steepest_, detail::absolute(arriving));
      if (gap * longest_step_ > share * size) widest = detail::larger(widest, gap);
    }
    return widest > share * steepest_;
  }

  T arrival_unit_{};  // of time, for the slopes with which the last step arrived; zero if they are not to be compared
  T longest_step_{};
  T steepest_{};
};

// A neighbour meets a switch or an event a little later than the primal trajectory. So the state is carried on by
// that shift in time under the old equation, and brought back by it under the new one. To first order this is the
// saltation matrix. N is a number with derivatives, and an object lives for one step or one event.
template <class N>
class saltation {
  using T = typename parts_of<N>::real;
  static constexpr std::size_t parts = parts_of<N>::count;
  static constexpr std::size_t degree = parts_of<N>::degree;

 public:
  // The expander adds `total_shift` to the time. The last step was of h units, and `estimate` led to it.
  saltation(trajectory<T> const& path, N& total_shift, T const& h, T const& estimate)
      : path_(path), total_shift_(total_shift), h_(h), usual_step_(detail::larger(h, estimate)) {}

  // After a step: corrects the derivatives if a branch has ended. Returns false if they do not exist from here on.
  [[nodiscard]] bool cross_switches(jump_detector<T>& detector) {
    bool any = false;
    for (std::size_t i = path_.first_switch(); i < path_.controlled_columns(); ++i) {
      if (rests_on_switch(i)) return false;
      any = any || may_have_ended({path_.other(), h_}, i);
    }
    return !detector.finds_jump(path_, parts, h_, any) && (!any || cross());
  }

  // Carries the state on to where each neighbour meets the events that are due, and returns that shift in units. There
  // is none if those events do not agree on it.
  [[nodiscard]] std::optional<N> carry_to_events(std::span<event_state<T> const> events) {
    std::optional<N> common;
    for (std::size_t j = 0; j < events.size(); ++j) {
      if (!events[j].due) continue;
      std::size_t const i = path_.states() + j;
      auto const shift = at_root(here(), i) ? shift_of(here(), i) : std::nullopt;
      if (!shift || (common && !same_shift(*common, *shift))) return std::nullopt;
      common = shift;
    }
    if (common) carry(here(), *common);
    return common;
  }

  // The way back, along the current series. Returns whether the state is finite.
  [[nodiscard]] bool carry_back(N const& shift) {
    path_.expand_current();
    if (!is_constant(shift)) carry(here(), -shift);
    total_shift_ = N{};
    path_.expand_current();
    return path_.all_finite(path_.current(), 1, path_.states());
  }

 private:
  // A table of series, and how many units after its origin the current time is.
  struct expansion {
    T const* table;
    T offset;
  };

  // The first Taylor coefficients in time of a number with derivatives.
  using polynomial = std::array<N, degree + 1>;

  // A series about a point this fraction of a step back has all but its last few derivatives right at the step's end.
  static constexpr int closeness = 1024;
  static constexpr std::size_t inaccurate_derivatives = 4;

  // By how many minimum steps a root may be missed: the longest step across a switch, several times over.
  static constexpr int time_rounding = 4096;

  [[nodiscard]] expansion here() const { return {path_.current(), T{}}; }

  [[nodiscard]] polynomial_view<T> primal_series(T const* table, std::size_t i) const {
    return {table + i, path_.stride(), path_.control.order};
  }

  // Where the event or the switch in column i stands with its derivatives.
  [[nodiscard]] std::size_t with_derivatives(std::size_t i) const {
    return path_.end_of_saturating() + (i - path_.states()) * parts;
  }

  static bool is_constant(N const& x) {
    auto const all = detail::parts_in(x);
    for (std::size_t j = 1; j < parts; ++j) {
      if (all[j] != 0) return false;
    }
    return true;
  }

  [[nodiscard]] N number_at(T const* table, std::size_t k, std::size_t column) const {
    return detail::from_parts<N>(table + k * path_.stride() + column);
  }

  [[nodiscard]] T value_of(expansion const& from, std::size_t i) const {
    return from.table[i] + detail::evaluate_step(path_.series(from.table, i), path_.control.order, from.offset).change;
  }

  // A bound on how far column i moves per unit, within a step of the usual length.
  [[nodiscard]] T speed(T const* table, std::size_t i) const {
    return polynomial_view<T>{table + path_.stride() + i, path_.stride(), path_.control.order - 1}.sum_of_terms(
        usual_step_);
  }

  // Two results count as equal if they differ by no more than this, relatively.
  [[nodiscard]] T tolerance() const {
    return detail::larger<T>(path_.control.sqrt_epsilon, recent_error * path_.control.defect_tolerance);
  }

  [[nodiscard]] bool at_root(expansion const& from, std::size_t i) const {
    T const reach = tolerance() * usual_step_ + time_rounding * path_.minimum_step();
    return detail::absolute(value_of(from, i)) <= reach * speed(from.table, i);
  }

  // Whether the old series of a switch has its root here, and the switch has changed its sign or jumped. Rounding may
  // look like that, which does no harm: within one branch the way back undoes the way there.
  [[nodiscard]] bool may_have_ended(expansion const& old, std::size_t i) const {
    if (!at_root(old, i)) return false;
    T const end = value_of(old, i);
    return detail::absolute<T>(path_.at(0, i) - end) >= detail::absolute(end) ||
           primal_series(old.table, i).sign_after_zero() != primal_series(path_.current(), i).sign_after_zero();
  }

  // Whether the primal trajectory stays on the switch, while its neighbours lie on both sides of it.
  [[nodiscard]] bool rests_on_switch(std::size_t i) const {
    T const* const old = path_.other();
    if (detail::absolute(old[i]) > limits_of<T>::min() || speed(old, i) != 0) return false;
    for (std::size_t k = 0; k <= path_.control.order; ++k) {
      if (!is_constant(number_at(old, k, with_derivatives(i)))) return true;
    }
    return false;
  }

  // Moves the origin of the series of the number that begins in this column to the current time.
  [[nodiscard]] polynomial recentred(expansion const& from, std::size_t column) const {
    std::size_t const order = path_.control.order;
    polynomial c{};
    for (std::size_t k = (from.offset == 0 ? detail::smaller(degree, order) : order) + 1; k-- > 0;) {
      for (std::size_t j = degree; j > 0; --j) c[j] = detail::scaled_parts(c[j], from.offset) + c[j - 1];
      c[0] = detail::scaled_parts(c[0], from.offset) + number_at(from.table, k, column);
    }
    return c;
  }

  static N change_within(polynomial const& c, N const& shift) {
    N sum{};
    for (std::size_t k = degree; k > 0; --k) sum = (sum + c[k]) * shift;
    return sum;
  }

  // Moves the current state and the time on by a shift.
  void carry(expansion const& along, N const& shift) {
    for (std::size_t i = 0; i < path_.states(); i += parts) {
      auto const change = detail::parts_in(change_within(recentred(along, i), shift));
      for (std::size_t j = 1; j < parts; ++j) path_.at(0, i + j) += change[j];
    }
    total_shift_ = total_shift_ + detail::scaled_parts(shift, path_.unit());
  }

  // The shift after which column i has no derivatives left. Each round of the iteration settles one more degree. There
  // is no such shift where the trajectory only touches the root, or the step's order is too low for the degree.
  [[nodiscard]] std::optional<N> shift_of(expansion const& from, std::size_t i) const {
    polynomial g = recentred(from, with_derivatives(i));
    bool constant = true;
    for (N& each : g) {
      each = rules::real{}(each);
      constant &= is_constant(each);
    }
    if (constant) return N{};
    T const slope = g[1].primal();
    if (degree + inaccurate_derivatives > path_.control.order) return std::nullopt;
    if (!(detail::absolute(slope) > least_slope(from.table, i))) return std::nullopt;
    N shift{};
    for (std::size_t round = 0; round < degree; ++round) {
      shift = shift - detail::scaled_parts(N(g[0] + change_within(g, shift)), T(1 / slope));
      shift.set_primal(T{});
    }
    return shift;
  }

  // The slope below which a root counts as double. Beside a double root, the slope grows as the square root of the
  // error in the value. That error is not known, so it is taken from the largest value so far.
  [[nodiscard]] T least_slope(T const* table, std::size_t i) const {
    using std::sqrt;
    T const error = step_rounding<T>() * path_.at(path_.peak_row(), i);
    return sqrt(T(recent_error * error * detail::absolute(table[2 * path_.stride() + i])));
  }

  [[nodiscard]] bool same_state(T const* a, T const* b) const {
    for (std::size_t i = 0; i < path_.states(); ++i) {
      T const size = detail::larger(path_.control.threshold, detail::absolute(a[i]));
      if (!(detail::absolute<T>(a[i] - b[i]) <= tolerance() * size)) return false;
    }
    return true;
  }

  // Relative to the largest part so far, since neither the unit of time nor the perturbation has a natural size.
  [[nodiscard]] bool same_shift(N const& a, N const& b) const {
    auto const first = detail::parts_in(a);
    auto const second = detail::parts_in(b);
    T size{};
    for (std::size_t j = 0; j < parts; ++j) {
      size = detail::larger(size, detail::absolute(first[j]));
      if (!(detail::absolute<T>(first[j] - second[j]) <= tolerance() * size)) return false;
    }
    return true;
  }

  [[nodiscard]] bool is_among(N const& shift, std::vector<N> const& known) const {
    for (N const& each : known) {
      if (same_shift(each, shift)) return true;
    }
    return false;
  }

  // A series of the old branch. At the far end of a step its own series has only the first derivative right, so for a
  // higher degree the solution is expanded again just before that end.
  expansion old_branch(std::vector<T>& cells) const {
    T const back = h_ / closeness;
    if (degree == 1 || back < time_rounding * path_.minimum_step()) return {path_.other(), h_};
    cells.assign(path_.table_size(), T{});
    for (std::size_t i = 0; i < path_.states(); ++i) cells[i] = value_of({path_.other(), T(h_ - back)}, i);
    path_.expand(cells.data(), path_.time_after(-back).sum, path_.control.order);
    return {cells.data(), back};
  }

  void copy_state(T const* from, T* to) const {
    for (std::size_t i = 0; i < path_.states(); ++i) to[i] = from[i];
  }

  // Switches that end at one instant must all have the same effect, since which of them comes first would depend on the
  // neighbour. So each is crossed from the same state, and the results are compared.
  ADOMIAN_COLD bool cross() {
    T* const now = path_.current();
    T* const before = path_.scratch(0);
    T* const after = path_.scratch(1);
    copy_state(now, before);
    std::vector<T> cells;
    expansion const old = old_branch(cells);
    if (!path_.all_finite(old.table, path_.control.order + 1, path_.states())) return false;
    bool holds = true;
    std::vector<N> shifts;
    for (std::size_t i = path_.first_switch(); holds && i < path_.controlled_columns(); ++i) {
      if (!may_have_ended(old, i)) continue;
      std::optional<N> const shift = shift_of(old, i);
      holds = shift.has_value();
      if (!shift || is_among(*shift, shifts)) continue;
      if (!is_constant(*shift)) {
        carry(old, *shift);
        holds = carry_back(*shift);
      }
      holds = holds && (shifts.empty() || same_state(after, now));
      shifts.push_back(*shift);
      copy_state(now, after);
      copy_state(before, now);
    }
    if (holds && !shifts.empty()) copy_state(after, now);
    path_.expand_current();
    return holds && !begins_at_another_switch(old, shifts);
  }

  // Whether the new branch has a switch of its own at this very point, as `a > 0 && b > 0` may.
  [[nodiscard]] bool begins_at_another_switch(expansion const& old, std::vector<N> const& shifts) const {
    for (std::size_t i = path_.first_switch(); i < path_.controlled_columns(); ++i) {
      T const reach = time_rounding * path_.minimum_step() * detail::absolute(path_.at(1, i));
      if (!(detail::absolute(path_.at(0, i)) <= reach) || at_root(old, i)) continue;
      if (std::optional<N> const shift = shift_of(here(), i); !shift || !is_among(*shift, shifts)) return true;
    }
    return false;
  }

  trajectory<T> path_;
  N& total_shift_;
  T h_;
  T usual_step_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
