#pragma once

#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

// The state of an ODE is one element, a std::array of them, a std::vector, or what an adapter adds. An element is a
// real or complex number, or a series of those.
namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept real_number = number<T> && testable_number<T> && std::same_as<T, real_t<T>>;

// `like<E>(y)` is a state of y's shape with other elements. An adapter's traits also have a `shape`, which is made from
// a state, gives the callables their argument, and reads the slopes in the order of the state's data().
template <class State>
struct state_traits {
  using element = State;
  static constexpr std::size_t size = 1;
  static constexpr bool single = true;

  template <class E>
  static E like(State const& /*y*/) {
    return {};
  }
};

template <class T, std::size_t Size>
struct state_traits<std::array<T, Size>> {
  using element = T;
  static constexpr std::size_t size = Size;
  static constexpr bool single = false;

  template <class E>
  static std::array<E, Size> like(std::array<T, Size> const& /*y*/) {
    return {};
  }
};

template <class T>
struct state_traits<std::vector<T>> {
  using element = T;
  static constexpr std::size_t size = dynamic;
  static constexpr bool single = false;

  template <class E>
  static std::vector<E> like(std::vector<T> const& y) {
    return std::vector<E>(y.size());
  }
};

template <class State>
using element_of = typename state_traits<State>::element;

template <class State>
using real_of_state = typename parts_of<element_of<State>>::real;

template <class State>
concept ode_state = real_number<real_of_state<State>> && state_traits<State>::size != 0;

template <class State>
concept shaped_state = requires { typename state_traits<State>::shape; };

template <class State>
constexpr auto numbers_of(State& y) {
  using traits = state_traits<std::remove_const_t<State>>;
  if constexpr (traits::single) {
    return std::span<State, 1>(&y, 1);
  } else {
    return std::span<std::remove_pointer_t<decltype(y.data())>, traits::size>(y.data(),
                                                                              static_cast<std::size_t>(y.size()));
  }
}

template <class State>
bool same_shape(State const& a, State const& b) {
  if constexpr (shaped_state<State>) {
    using shape_type = typename state_traits<State>::shape;
    return shape_type(a) == shape_type(b);
  } else {
    return numbers_of(a).size() == numbers_of(b).size();
  }
}

// Whether the integrator takes this type of state, with one error if not.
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

}  // namespace ADOMIAN_NAMESPACE::detail
