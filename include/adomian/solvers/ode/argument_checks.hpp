#pragma once

#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <type_traits>

// Each says whether the integrator takes these types, with one error if not.
namespace ADOMIAN_NAMESPACE::detail {

template <class State, class Events>
constexpr bool check_action() {
  using Event = typename one_event<Events>::type;
  using Y = std::conditional_t<Event::terminal, State&, State const&>;
  constexpr bool delayed = Event::terminal && parts_of<element_of<State>>::degree != 0;
  using Time = std::conditional_t<delayed, element_of<State>, real_of_state<State>>;
  constexpr bool fits = std::is_invocable_v<decltype(Event::action)&, Time const&, Y>;
  static_assert(fits || delayed,
                "adomian: write an event's action as [](auto t, auto& y); only a terminal event may change y");
  static_assert(fits || !delayed,
                "adomian: for series and sensitivities the time of a terminal event is perturbed too: write its action "
                "as [](auto t, auto& y)");
  return fits;
}

template <class State>
constexpr bool check_state() {
  constexpr bool of_eigen = requires { State::RowsAtCompileTime; };
  static_assert(ode_state<State> || !of_eigen,
                "adomian: an Eigen state needs <adomian/adapters/eigen.hpp>, and must be a Matrix or an Array of "
                "floating-point numbers: call .eval() on an expression");
  static_assert(ode_state<State> || of_eigen,
                "adomian: the state must be a floating-point number, real or complex, or an adomian::series, or a "
                "std::array or std::vector of them: write 1.0 instead of 1");
  return ode_state<State>;
}

template <class State, class... Events>
constexpr bool check_sensitivities() {
  constexpr bool real = !ode_state<State> || real_number<element_of<State>>;
  constexpr bool terminal = (one_event<Events>::type::terminal && ...);
  static_assert(real, "adomian: sensitivities need a real state: write a complex number as two, or use a series state");
  static_assert(terminal, "adomian: sensitivities take terminal events only: the others do not change the result");
  return check_state<State>() && real && terminal;
}

}  // namespace ADOMIAN_NAMESPACE::detail
