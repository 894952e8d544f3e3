#pragma once

#include <adomian/solvers/fractional/stepper/right_side.hpp>
#include <adomian/solvers/fractional/stepper/solver.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/system.hpp>
#include <adomian/support/fail.hpp>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE {

namespace detail {

// The argument q of integrate_caputo: one order for all, or one for each element of the state, in a range or in braces.
template <class T>
class caputo_orders {
 public:
  template <std::convertible_to<T> Q>
  caputo_orders(Q const& q) : given_{static_cast<T>(q)}, shared_(true) {}
  caputo_orders(std::initializer_list<T> q) : given_(q) {}

  template <class Range>
    requires(!std::convertible_to<Range, T>) && requires(Range const& q) {
      { *std::ranges::begin(q) } -> std::convertible_to<T>;
    }
  caputo_orders(Range const& q) : given_(std::ranges::begin(q), std::ranges::end(q)) {}

  [[nodiscard]] std::vector<T> for_each_part(std::size_t elements, std::size_t parts) const {
    if (!shared_ && given_.size() != elements) {
      fail<std::invalid_argument>("adomian: integrate_caputo takes one order, or one for each component of y");
    }
    for (T const& q : given_) {
      if (q > 0 && q <= 1) continue;
      fail<std::invalid_argument>(
          "adomian: integrate_caputo needs orders with 0 < q <= 1: write a higher one as a system, such as y' = v and "
          "D^0.5 v = f for D^1.5 y = f");
    }
    std::vector<T> all;
    for (std::size_t i = 0; i < elements; ++i) all.insert(all.end(), parts, given_[shared_ ? 0 : i]);
    return all;
  }

 private:
  std::vector<T> given_;
  bool shared_ = false;
};

template <class State>
constexpr bool check_caputo_state() {
  constexpr bool plain = !ode_state<State> || parts_of<element_of<State>>::degree == 0;
  static_assert(plain, "adomian: integrate_caputo takes real or complex unknowns: for a series in x, use caputo()");
  return check_state<State>() && plain;
}

// Overwrites each element of `state` from consecutive real parts.
template <class State, class T>
State state_from_parts(State state, T const* parts) {
  using traits = parts_of<element_of<State>>;
  for (auto& each : numbers_of(state)) {
    traits::load(parts, each);
    parts += traits::count;
  }
  return state;
}

}  // namespace detail

// Solves D^q y = rhs(t, y), with Caputo's derivative from times.front(), and gives the state at each of the times.
template <class F, class State>
  requires std::is_class_v<F>
[[nodiscard]] ode_grid_result<State> integrate_caputo(detail::caputo_orders<detail::real_of_state<State>> const& q,
                                                      F const& rhs, State const& y,
                                                      detail::time_grid<detail::real_of_state<State>> times,
                                                      ode_options<detail::real_of_state<State>> const& options = {}) {
  using T = detail::real_of_state<State>;
  ode_grid_result<State> result{{y, times.empty() ? T{} : times.front(), 0, status::bad_time}, {}};
  if constexpr (detail::check_caputo_state<State>()) {
    auto const elements = detail::numbers_of(y);
    auto const orders = q.for_each_part(elements.size(), detail::parts_of<detail::element_of<State>>::count);
    if (!times.runs(true) || !detail::is_finite(T(times.back() - times.front()))) return result;
    result.status = status::bad_tolerance;
    if (!detail::step_control<T>(options).valid) return result;
    std::vector<T> start;
    for (auto const& each : elements) {
      for (T const& part : detail::parts_in(each)) start.push_back(part);
    }
    auto const system = detail::make_system(y, rhs);
    detail::fractional_ode::traced_right_side<T, std::remove_const_t<decltype(system)>> f(system, elements.size());
    auto const path = detail::fractional_ode::solve<T>(f, orders, start, times, options);
    result.status = path.status;
    result.y = detail::state_from_parts(y, path.y.data());
    result.t = path.t;
    result.steps = path.steps;
    for (std::size_t i = 0; i < path.reached; ++i) {
      result.states.push_back(detail::state_from_parts(y, path.samples.data() + i * start.size()));
    }
  }
  return result;
}

// The same from time `from` to time `to`.
template <class F, class State>
  requires std::is_class_v<F>
[[nodiscard]] ode_result<State> integrate_caputo(detail::caputo_orders<detail::real_of_state<State>> const& q,
                                                 F const& rhs, State const& y, detail::real_of_state<State> const& from,
                                                 detail::real_of_state<State> const& to,
                                                 ode_options<detail::real_of_state<State>> const& options = {}) {
  auto all = adomian::integrate_caputo(q, rhs, y, detail::time_grid<detail::real_of_state<State>>{from, to}, options);
  return std::move(static_cast<ode_result<State>&>(all));
}

}  // namespace ADOMIAN_NAMESPACE
