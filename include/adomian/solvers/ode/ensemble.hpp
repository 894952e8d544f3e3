#pragma once

#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <adomian/solvers/ode/marcher.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/system.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace adomian {

namespace detail {

// One trajectory in each lane, each with its own step. Ordinary steps are taken side by side. A lane that meets
// anything else is lent to the scalar marcher for that step, and a lane that is done takes the next trajectory.
template <class State, class System>
class convoy {
  using T = real_of_state<State>;
  static constexpr std::size_t width = native_lanes<T>;
  using V = pack<T, width>;

 public:
  convoy(System const& system, std::size_t states, ode_options<T> const& options)
      : alone_(system, states, step_control<T>(options)),
        lanes_(system, states, alone_.control),
        max_steps_(options.max_steps) {}

  // Takes each member from the time and state in it to the target.
  void run(std::span<ode_result<State>> members, T const& target) {
    waiting_ = members;
    target_ = target;
    for (std::size_t lane = 0; lane < width; ++lane) board(lane);
    while (!everywhere(riding_ == 0)) step();
  }

 private:
  ADOMIAN_INLINE void step() {
    V const target = detail::broadcast(target_, V{});
    forecast<V> const guess = lanes_.next_step();
    V const scale = detail::absolute(lanes_.inverse_unit());
    V const free = detail::smaller<V>(guess.h, alone_.control.max_step * scale);
    V const shortest = 4 * std::numeric_limits<T>::epsilon() * detail::absolute(lanes_.time.sum) * scale;
    V const reach = lanes_.units_until(target);
    auto const ordinary = guess.ordinary(previous_) && free > shortest && riding_ != 0;
    V const h = ordinary ? (free < reach ? detail::smaller(lanes_.snapped(free), reach) : reach) : V{};
    compensated<V> arrival = lanes_.time.plus(h * lanes_.unit());
    arrival.sum = h == reach ? target : arrival.sum;
    lanes_.try_step(h, arrival.sum, alone_.control.order);
    auto const good = ordinary && lanes_.trial_holds(h);
    compensated<V> const start = lanes_.time;
    lanes_.accept(arrival);
    previous_ = good ? guess.h : previous_;
    ++rounds_;
    if (everywhere(riding_ == 0 || (good && arrival.sum != target)) && rounds_ < next_limit_) [[likely]] {
      return;
    }
    next_limit_ = std::numeric_limits<std::size_t>::max();
    for (std::size_t lane = 0; lane < width; ++lane) {
      if (riding_[lane] != 0) attend(lane, good[lane] != 0, start);
    }
  }

  [[gnu::noinline]] void attend(std::size_t lane, bool stepped, compensated<V> const& start) {
    ode_result<State>& member = *seats_[lane];
    member.steps = rounds_ - boarded_[lane];
    if (stepped && lanes_.time.sum[lane] != target_ && member.steps < max_steps_) return note_limit(lane);
    lend(lane, stepped ? lanes_.present() : lanes_.other(), stepped ? lanes_.time : start);
    if (!stepped) --member.steps, step_alone(member);
    if (finished(member)) return board(lane);
    take_back(lane);
  }

  // Seats the next member that is not done after its first step. An empty lane keeps numbers that are safe to use.
  void board(std::size_t lane) {
    riding_[lane] = 0;
    while (!waiting_.empty()) {
      ode_result<State>& member = waiting_.front();
      waiting_ = waiting_.subspan(1);
      alone_.restart({member.t, T{}}, numbers_of(std::as_const(member.y)));
      alone_.set_unit(T(1));
      if (max_steps_ != 0) step_alone(member);
      if (finished(member)) continue;
      seats_[lane] = &member;
      riding_[lane] = 1;
      sizes_[lane] = alone_.initial_size;
      return take_back(lane);
    }
  }

  void step_alone(ode_result<State>& member) {
    member.status = alone_.face(target_);
    if (member.status != status::ok) return;
    if (!(alone_.units_until(target_) > 0)) return void(alone_.time = {target_, T{}});
    member.status = alone_.step(target_, [](T const& h) { return h; });
    if (member.status == status::ok) ++member.steps;
  }

  bool finished(ode_result<State>& member) const {
    member.t = alone_.time.sum;
    alone_.read_state(numbers_of(member.y));
    if (member.status != status::ok || member.t == target_) return true;
    if (member.steps >= max_steps_) member.status = status::step_limit;
    return member.steps >= max_steps_;
  }

  void lend(std::size_t lane, V const* table, compensated<V> const& at) {
    for (std::size_t const k : {std::size_t{0}, lanes_.low_row}) {
      for (std::size_t i = 0; i < lanes_.expand.states(); ++i) {
        alone_.present()[k * alone_.stride() + alone_.expand.column_of(i)] = table[k * lanes_.stride() + i][lane];
      }
    }
    alone_.time = {at.sum[lane], at.low[lane]};
    alone_.set_unit(units_[lane]);
    alone_.previous = previous_[lane];
    alone_.initial_size = sizes_[lane];
    alone_.expanded = false;
  }

  void take_back(std::size_t lane) {
    for (std::size_t k = 0; k <= lanes_.low_row; ++k) {
      for (std::size_t i = 0; i < lanes_.expand.states(); ++i) {
        lanes_.present()[k * lanes_.stride() + i][lane] =
            alone_.present()[k * alone_.stride() + alone_.expand.column_of(i)];
      }
    }
    lanes_.time.sum[lane] = alone_.time.sum;
    lanes_.time.low[lane] = alone_.time.low;
    previous_[lane] = alone_.previous;
    units_[lane] = alone_.unit();
    lanes_.set_unit(units_);
    boarded_[lane] = rounds_ - seats_[lane]->steps;
    note_limit(lane);
  }

  // The first round in which a lane could reach its limit of steps.
  void note_limit(std::size_t lane) {
    std::size_t const left = max_steps_ - seats_[lane]->steps;
    if (left < next_limit_ - rounds_) next_limit_ = rounds_ + left;
  }

  marcher<T, System> alone_;
  trajectory<V, System> lanes_;
  V riding_{};
  V previous_{};
  V sizes_{};
  V units_ = V{} + 1;
  std::array<ode_result<State>*, width> seats_{};
  std::array<std::size_t, width> boarded_{};
  std::span<ode_result<State>> waiting_;
  T target_{};
  std::size_t max_steps_;
  std::size_t rounds_ = 0;
  std::size_t next_limit_ = std::numeric_limits<std::size_t>::max();
};

// One trajectory after another.
template <class State, class System>
class queue {
  using T = real_of_state<State>;

 public:
  queue(System const& system, State const& y, ode_options<T> const& options) : path_(system, y, T{}, options) {}

  void run(std::span<ode_result<State>> members, T const& target) {
    for (ode_result<State>& member : members) {
      std::size_t const before = path_.steps();
      path_.restart(member.t, member.y);
      status const outcome = path_.advance(target);
      member = {path_.y(), path_.t(), path_.steps() - before, outcome};
    }
  }

 private:
  stepper<State, System> path_;
};

// Each thread works with its own copy of the solver.
template <class Solver, class State>
void share_out(Solver const& solver, std::vector<ode_result<State>>& members, real_of_state<State> const& target) {
  std::size_t const batch = 4 * native_lanes<real_of_state<State>>;
#if defined(_OPENMP)
#pragma omp parallel
#endif
  {
    Solver own = solver;
#if defined(_OPENMP)
#pragma omp for schedule(dynamic)
#endif
    for (std::size_t first = 0; first < members.size(); first += batch) {
      own.run(std::span(members).subspan(first, smaller(batch, members.size() - first)), target);
    }
  }
}

}  // namespace detail

// integrate() from each of many initial states, in SIMD lanes, and on OpenMP's threads if the program has them.
template <class F, std::ranges::forward_range States, class State = std::ranges::range_value_t<States>>
  requires std::is_class_v<F>
[[nodiscard]] std::vector<ode_result<State>> integrate_ensemble(
    F const& rhs, States const& initial, detail::real_of_state<State> const& from,
    detail::real_of_state<State> const& to, ode_options<detail::real_of_state<State>> const& options = {}) {
  std::vector<ode_result<State>> members;
  if constexpr (detail::check_state<State>()) {
    for (State const& y : initial) members.push_back({y, from});
    if (members.empty()) return members;
    std::size_t const states = detail::numbers_of(members[0].y).size();
    for (auto const& each : members) {
      if (states == 0 || detail::numbers_of(each.y).size() != states) {
        detail::fail<std::invalid_argument>("adomian: the states of an ensemble must have one size, and not zero");
      }
    }
    auto system = detail::make_system<State>(rhs);
    using system_type = decltype(system);
    if constexpr (detail::native_lanes<detail::real_of_state<State>> > 1) {
      // Switches end steps early, which the lanes do not do.
      if (detail::expander<detail::real_of_state<State>, system_type>(system, states).columns() == states) {
        detail::share_out(detail::convoy<State, system_type>(system, states, options), members, to);
        return members;
      }
    }
    detail::share_out(detail::queue<State, system_type>(system, members[0].y, options), members, to);
  }
  return members;
}

}  // namespace adomian
