#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/pace.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/stepper.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cstddef>
#include <limits>
#include <span>

namespace ADOMIAN_NAMESPACE::detail {

// One trajectory in each lane, each with its own step. Ordinary steps that stay clear of every event and switch are
// taken side by side. A lane that meets anything else is lent to a stepper until that is behind it, and a lane that is
// done takes the next trajectory.
template <class State, class System, class... Events>
class convoy {
  using T = real_of_state<State>;
  static constexpr std::size_t width = native_lanes<T>;
  using V = pack<T, width>;

 public:
  explicit convoy(stepper<State, System, Events...> const& alone)
      : alone_(alone), lanes_(alone.path_.expand.system(), {alone.path_.expand.variables()}, alone.path_.control) {}

  // Takes each member from the time and state in it to the target.
  void run(std::span<ode_result<State>> members, T const& target) {
    waiting_ = members;
    target_ = target;
    for (std::size_t lane = 0; lane < width; ++lane) board(lane);
    while (!everywhere(riding_ == 0)) step();
  }

 private:
  struct seat {
    ode_result<State>* member = nullptr;
    pace<T> progress;
    T initial_size{};
    std::size_t chatter = 0;
    std::size_t boarded = 0;  // the round in which it would have, had it always been in its lane
  };

  ADOMIAN_INLINE void step() {
    V const target = detail::broadcast(target_, V{});
    forecast<V> const guess = lanes_.next_step();
    V const free = detail::smaller<V>(guess.h, lanes_.control.max_step * detail::absolute(lanes_.inverse_unit()));
    V const reach = lanes_.units_until(target);
    V h = free < reach ? detail::smaller(lanes_.snapped(free), reach) : reach;
    auto ordinary = guess.ordinary(previous_) && free > 2 * lanes_.shortest() && riding_ != 0;
    std::size_t i = lanes_.expand.states();
    for (; i < lanes_.expand.columns(); ++i) ordinary &= lanes_.stays_clear(i, h);
    for (; i < lanes_.expand.columns() + lanes_.expand.saturating(); ++i) {
      if (detail::any_lane(lanes_.saturated(i))) ordinary &= ~(lanes_.saturated(i) && lanes_.moves_too_far(i, h));
    }
    h = ordinary ? h : V{};
    compensated<V> arrival = lanes_.time.plus(h * lanes_.unit());
    arrival.sum = h == reach ? target : arrival.sum;
    lanes_.try_step(h, arrival.sum, lanes_.control.order);
    auto const good = ordinary && lanes_.trial_holds(h);
    compensated<V> const start = lanes_.time;
    lanes_.accept(arrival);
    previous_ = good ? guess.h : previous_;
    ++rounds_;
    if (everywhere(riding_ == 0 || (good && arrival.sum != target)) && rounds_ < next_look_) [[likely]] {
      return;
    }
    next_look_ = std::numeric_limits<std::size_t>::max();
    for (std::size_t lane = 0; lane < width; ++lane) {
      if (riding_[lane] != 0) attend(lane, good[lane] != 0, start);
    }
  }

  [[gnu::noinline]] void attend(std::size_t lane, bool stepped, compensated<V> const& start) {
    seat& at = seats_[lane];
    at.member->steps = rounds_ - at.boarded - (stepped ? 0 : 1);
    if (stepped && lanes_.time.sum[lane] != target_ && steps_to_look(at) != 0) return note_look(at);
    lend(lane, stepped ? lanes_.present() : lanes_.other(), stepped ? lanes_.time : start);
    if (!go_alone(lane)) board(lane);
  }

  // Seats the next member that gets as far as an ordinary step. An empty lane keeps numbers that are safe to use.
  void board(std::size_t lane) {
    riding_[lane] = 0;
    while (!waiting_.empty() && riding_[lane] == 0) {
      ode_result<State>& member = waiting_.front();
      waiting_ = waiting_.subspan(1);
      alone_.restart(member.t, member.y);
      alone_.path_.set_unit(T(1));
      seats_[lane] = {&member, pace<T>(member.t), alone_.path_.initial_size, alone_.path_.stops.chatter};
      riding_[lane] = go_alone(lane) ? 1 : 0;
    }
  }

  // At least one step, unless the member is done. Returns whether it is back in its lane.
  bool go_alone(std::size_t lane) {
    seat& at = seats_[lane];
    ode_result<State>& member = *at.member;
    do {
      if (member.steps >= alone_.max_steps_ && alone_.t() != target_) {
        member.status = status::step_limit;
      } else {
        std::size_t const before = alone_.steps();
        member.status = alone_.step(target_);
        member.steps += alone_.steps() - before;
      }
      if (member.status == status::ok && alone_.t() != target_ && at.progress.is_due(member.steps)) {
        member.status = alone_.judge(at.progress, target_, member.steps);
      }
      if (member.status != status::ok || alone_.t() == target_) {
        member.t = alone_.t(), member.y = alone_.y();
        return false;
      }
    } while (!alone_.path_.at_ease() || !alone_.events_.at_ease() || steps_to_look(at) == 0);
    take_back(lane);
    return true;
  }

  // visit(the stepper's cell, the lanes' cell) on row k.
  template <class Cell, class Visit>
  void each_cell(std::size_t k, Cell* table, Visit const& visit) {
    auto& path = alone_.path_;
    for (std::size_t i = 0; i < lanes_.expand.columns() + lanes_.expand.saturating(); ++i) {
      std::size_t const column = i < lanes_.expand.states() ? path.expand.column_of(i) : i;
      visit(path.present()[k * path.stride() + column], table[k * lanes_.stride() + i]);
    }
  }

  void lend(std::size_t lane, V const* table, compensated<V> const& at) {
    auto& path = alone_.path_;
    for (std::size_t const k : {std::size_t{0}, lanes_.low_row, lanes_.peak_row}) {
      each_cell(k, table, [lane](T& one, V const& all) { one = all[lane]; });
    }
    path.time = {at.sum[lane], at.low[lane]};
    path.set_unit(units_[lane]);
    path.previous = previous_[lane];
    path.initial_size = seats_[lane].initial_size;
    path.stops.chatter = seats_[lane].chatter;
    path.forget();
    path.read_state(numbers_of(alone_.y_));
    alone_.events_.forget();
  }

  void take_back(std::size_t lane) {
    auto const& path = alone_.path_;
    for (std::size_t k = 0; k < lanes_.table_rows; ++k) {
      each_cell(k, lanes_.present(), [lane](T const& one, V& all) { all[lane] = one; });
    }
    lanes_.time.sum[lane] = path.time.sum;
    lanes_.time.low[lane] = path.time.low;
    previous_[lane] = path.previous;
    units_[lane] = path.unit();
    lanes_.set_unit(units_);
    seat& at = seats_[lane];
    at.initial_size = path.initial_size, at.chatter = path.stops.chatter, at.boarded = rounds_ - at.member->steps;
    note_look(at);
  }

  // Until a member is at its limit of steps, or its pace is to be judged.
  [[nodiscard]] std::size_t steps_to_look(seat const& at) const {
    return detail::smaller(alone_.max_steps_, at.progress.next_look()) - at.member->steps;
  }

  void note_look(seat const& at) { next_look_ = detail::smaller(next_look_, rounds_ + steps_to_look(at)); }

  stepper<State, System, Events...> alone_;
  trajectory<V, System> lanes_;
  V riding_{};
  V previous_{};
  V units_ = V{} + 1;
  std::array<seat, width> seats_{};
  std::span<ode_result<State>> waiting_;
  T target_{};
  std::size_t rounds_ = 0;
  std::size_t next_look_ = std::numeric_limits<std::size_t>::max();
};

}  // namespace ADOMIAN_NAMESPACE::detail
