#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/fast_step.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/stepper.hpp>
#include <adomian/solvers/ode/trajectory_storage.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/threads.hpp>
#include <array>
#include <cstddef>
#include <limits>
#include <span>  // which has the concepts of <ranges>, and is far quicker to parse
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE {
namespace detail {

// Takes the members of an ensemble from the time and the state in them to a target.
template <class State, class System, class... Events>
class ensemble_integrator {
  using T = real_of_state<State>;
  using stepper_type = stepper<State, System, Events...>;
  using members = std::span<ode_result<State>>;
  static constexpr std::size_t lanes = native_lanes<element_of<State>>;

 public:
  ensemble_integrator(stepper_type const& prototype, T const& target) : prototype_(prototype), target_(target) {}

  // Each thread takes runs of members, with a copy of the solver for each run.
  void run(members all) const {
    constexpr std::size_t per_lane = 4;  // members in a run, since lanes stand empty only while the last ones finish
    std::conditional_t<(lanes > 1), batch, single> const prepared{{prototype_, target_}};
    detail::share_out(all.size(), per_lane * lanes, [&](std::size_t begin, std::size_t end) {
      auto solver = prepared;
      solver.run(all.subspan(begin, end - begin));
    });
  }

 private:
  // One member at a time, in a stepper.
  struct single {
    struct arguments {
      stepper_type const& prototype;
      T const& target;
    };

    stepper_type stepper;
    T target;

    explicit single(arguments given) : stepper(given.prototype), target(given.target) {
      stepper.rereads_captures_ = false;  // the members share them
    }

    // The integrator keeps nothing of the member before. The members do share the state of the events' actions.
    void begin(ode_result<State> const& member) {
      stepper.restart(member.t, member.y);
      stepper.tables_.view().set_unit(T(1));
      stepper.begin_call();
    }

    void finish(ode_result<State>& member, status outcome) const {
      member = {stepper.y(), stepper.t(), stepper.memory_.steps_in_call, outcome};
    }

    void run(members all) {
      for (ode_result<State>& member : all) {
        begin(member);
        finish(member, stepper.advance(target));
      }
    }
  };

  // One member in each lane, each with its own time and step size. Fast steps are taken side by side. For any other
  // step a lane is extracted into the stepper, and loaded back once fast steps are allowed again. A lane whose member
  // has finished takes the next one.
  class batch {
    using V = pack<T, lanes>;

   public:
    explicit batch(typename single::arguments given)
        : alone_(given),
          tables_(given.prototype.tables_.expander.system(), given.prototype.tables_.expander.variables(),
                  given.prototype.tables_.control, false) {}

    void run(members all) {
      waiting_ = all;
      for (std::size_t lane = 0; lane < lanes; ++lane) take_next_member(lane);
      while (detail::any_lane(occupied_ != 0)) step();
    }

   private:
    struct lane_state {
      ode_result<State>* member = nullptr;
      typename stepper_type::memory memory;
      std::size_t loaded_in_round = 0;
      std::size_t check_in_round = 0;  // when it reaches max_steps, or its progress is to be reviewed
    };

    ADOMIAN_INLINE void step() {
      auto const path = tables_.fast_view();
      V const target = detail::broadcast(alone_.target, V{});
      auto const occupied = occupied_ != 0;
      sized_step<V> const plan = detail::plan_fast_step(path, history_, target);
      if (detail::any_lane(occupied && !plan.usable) || round_ == next_check_) [[unlikely]] {
        return leave_before_step(plan.usable);
      }
      V const h = occupied ? plan.history.taken : V{};  // an empty lane stands still
      compensated<V> const start = path.point.time;
      compensated<V> const arrival = detail::arrival_time(path, h, target);
      auto const holds = detail::verify_fast_step(path, h, arrival.sum);
      step_history<V> const history_before = std::exchange(history_, plan.history);
      path.commit(arrival);
      ++round_;
      if (detail::any_lane(occupied && (!holds || arrival.sum == target))) [[unlikely]] {
        leave_after_step(holds, start, history_before);
      }
    }

    // For the lanes that cannot take a fast step now.
    [[gnu::noinline]] void leave_before_step(mask_of<V> usable) {
      auto const path = tables_.fast_view();
      next_check_ = std::numeric_limits<std::size_t>::max();
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        if (occupied_[lane] == 0) continue;
        if (usable[lane] == 0 || lanes_[lane].check_in_round == round_) {
          extract_lane(lane, path.current(), path.other(), path.point.time, history_, round_);
          if (!step_alone(lane)) take_next_member(lane);
        } else {
          next_check_ = detail::smaller(next_check_, lanes_[lane].check_in_round);
        }
      }
    }

    // For the lanes that have reached the target, and for those whose step did not hold, which go back to its start.
    [[gnu::noinline]] void leave_after_step(mask_of<V> holds, compensated<V> start, step_history<V> history_before) {
      auto const path = tables_.fast_view();
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        if (occupied_[lane] == 0) continue;
        if (holds[lane] == 0) {
          extract_lane(lane, path.other(), path.current(), start, history_before, round_ - 1);
          if (!step_alone(lane)) take_next_member(lane);
        } else if (path.time()[lane] == alone_.target) {
          extract_lane(lane, path.current(), path.other(), path.point.time, history_, round_);
          status const outcome = alone_.stepper.finish_fast_step({start.sum[lane], start.low[lane]}, alone_.target);
          alone_.finish(*lanes_[lane].member, outcome);
          take_next_member(lane);
        }
      }
    }

    // Fills the lane with the next member that gets as far as a fast step, if there is one.
    void take_next_member(std::size_t lane) {
      occupied_[lane] = 0;
      while (!waiting_.empty() && occupied_[lane] == 0) {
        lanes_[lane].member = &waiting_.front();
        waiting_ = waiting_.subspan(1);
        alone_.begin(*lanes_[lane].member);
        occupied_[lane] = step_alone(lane) ? 1 : 0;
      }
    }

    // Takes at least one step in the stepper. Returns whether the member is back in its lane, and not finished.
    [[gnu::noinline]] bool step_alone(std::size_t lane) {
      auto const stays_alone = [this](stepper_type const& stepper) {
        return !stepper.memory_.allows_fast_step() || steps_until_check() == 0;
      };
      status const outcome = alone_.stepper.template resume<true>(alone_.target, stays_alone);
      if (outcome == status::stopped) {
        load_lane(lane);
      } else {
        alone_.finish(*lanes_[lane].member, outcome);
      }
      return outcome == status::stopped;
    }

    [[nodiscard]] std::size_t steps_until_check() const {
      auto const& memory = alone_.stepper.memory_;
      return detail::smaller(alone_.stepper.max_steps_, memory.stages.monitor.next_review()) - memory.steps_in_call;
    }

    // visit(a cell of the stepper's table, the same cell of the lanes' table). The states may be in another order.
    template <class Cell, class Visit>
    void for_each_cell(T* own, Cell* shared, Visit const& visit) {
      auto const one = alone_.stepper.tables_.fast_view();
      auto const all = tables_.fast_view();
      for (std::size_t i = 0; i < all.end_of_saturating(); ++i) {
        std::size_t const column = i < all.states() ? alone_.stepper.tables_.expander.column_of(i) : i;
        for (std::size_t k = 0; k < rows_in_table(all.control.order); ++k) {
          visit(own[k * one.stride() + column], shared[k * all.stride() + i]);
        }
      }
    }

    void extract_lane(std::size_t lane, V const* current, V const* other, compensated<V> const& time,
                      step_history<V> const& history, std::size_t round) {
      stepper_type& stepper = alone_.stepper;
      auto const path = stepper.tables_.fast_view();
      auto const extract = [lane](T& one, V const& all) { one = all[lane]; };
      for_each_cell(path.current(), current, extract);
      for_each_cell(path.other(), other, extract);
      path.point.time = {time.sum[lane], time.low[lane]};
      for (std::size_t k = 0; k < path.point.factors.size(); ++k)
        extract(path.point.factors[k], tables_.point.factors[k]);
      extract(path.point.inverse_unit, tables_.point.inverse_unit);
      path.point.expanded = true;
      stepper.memory_ = lanes_[lane].memory;
      stepper.memory_.steps_in_call += round - lanes_[lane].loaded_in_round;
      stepper.history() = {history.estimate[lane], history.taken[lane], history.carry[lane]};
      stepper.tables_.read_state(numbers_of(stepper.y_));
    }

    void load_lane(std::size_t lane) {
      stepper_type& stepper = alone_.stepper;
      auto const path = stepper.tables_.fast_view();
      auto const load = [lane](T const& one, V& all) { all[lane] = one; };
      for_each_cell(path.current(), tables_.fast_view().current(), load);
      for_each_cell(path.other(), tables_.fast_view().other(), load);
      load(path.point.time.sum, tables_.point.time.sum);
      load(path.point.time.low, tables_.point.time.low);
      for (std::size_t k = 0; k < path.point.factors.size(); ++k) load(path.point.factors[k], tables_.point.factors[k]);
      load(path.point.inverse_unit, tables_.point.inverse_unit);
      load(stepper.history().estimate, history_.estimate);
      load(stepper.history().taken, history_.taken);
      load(stepper.history().carry, history_.carry);
      lane_state& state = lanes_[lane];
      state.memory = stepper.memory_;
      state.loaded_in_round = round_;
      state.check_in_round = round_ + steps_until_check();
      next_check_ = detail::smaller(next_check_, state.check_in_round);
    }

    single alone_;
    trajectory_storage<V, System> tables_;
    step_history<V> history_;
    V occupied_{};  // 1 in the lanes that hold a member
    std::array<lane_state, lanes> lanes_{};
    members waiting_;
    std::size_t round_ = 0;  // counts the steps that were taken side by side
    std::size_t next_check_ = std::numeric_limits<std::size_t>::max();
  };

  stepper_type const& prototype_;
  T const& target_;
};

}  // namespace detail

// integrate() from each of many initial states, in SIMD lanes, and on OpenMP's threads if the program has them.
template <class F, std::ranges::forward_range States, class State = std::ranges::range_value_t<States>,
          detail::any_event... Events>
  requires std::is_class_v<F>
[[nodiscard]] std::vector<ode_result<State>> integrate_ensemble(
    F const& rhs, States const& initial, detail::real_of_state<State> const& from,
    detail::real_of_state<State> const& to, ode_options<detail::real_of_state<State>> const& options = {},
    Events const&... events) {
  std::vector<ode_result<State>> members;
  if constexpr (detail::check_state<State>()) {
    for (State const& y : initial) members.push_back({y, from});
    if (members.empty()) return members;
    for (auto const& each : members) {
      if (detail::numbers_of(each.y).empty() || !detail::same_shape(each.y, members[0].y)) {
        detail::fail<std::invalid_argument>("adomian: the states of an ensemble must have one size, and not zero");
      }
    }
    detail::ensemble_integrator(detail::make_stepper(false, rhs, members[0].y, from, options, events...), to)
        .run(members);
  }
  return members;
}

template <class F, std::ranges::forward_range States, class State = std::ranges::range_value_t<States>,
          detail::any_event Event, detail::any_event... Events>
  requires std::is_class_v<F>
[[nodiscard]] std::vector<ode_result<State>> integrate_ensemble(F const& rhs, States const& initial,
                                                                detail::real_of_state<State> const& from,
                                                                detail::real_of_state<State> const& to,
                                                                Event const& event, Events const&... events) {
  return adomian::integrate_ensemble<F, States, State>(rhs, initial, from, to,
                                                       ode_options<detail::real_of_state<State>>{}, event, events...);
}

}  // namespace ADOMIAN_NAMESPACE
