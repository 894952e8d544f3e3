#pragma once

#include <adomian/graph/callable.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

// The state of an ODE is one real number, a std::array of them, or a std::vector.
namespace adomian::detail {

template <class T>
concept real_number = number<T> && floating_number<T> && std::same_as<T, real_t<T>>;

template <class State>
struct state_traits {
  using number_type = State;
  static constexpr std::size_t size = 1;
  static constexpr bool single = true;
};

template <class T, std::size_t Size>
struct state_traits<std::array<T, Size>> {
  using number_type = T;
  static constexpr std::size_t size = Size;
  static constexpr bool single = false;
};

template <class T>
struct state_traits<std::vector<T>> : state_traits<std::array<T, 1>> {
  static constexpr std::size_t size = dynamic;
};

template <class State>
using real_of_state = typename state_traits<State>::number_type;

template <class State>
concept ode_state = real_number<real_of_state<State>> && state_traits<State>::size != 0;

template <class State>
constexpr auto numbers_of(State& y) {
  if constexpr (state_traits<std::remove_const_t<State>>::single) {
    return std::span<State, 1>(&y, 1);
  } else {
    return std::span(y);
  }
}

}  // namespace adomian::detail
