#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/calls/stream.hpp>
#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/perturbation.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/support/fail.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <vector>

// One interface to the state of a decomposition, which is one unknown, a std::array of them or a std::vector of them.
namespace ADOMIAN_NAMESPACE::detail {

// each<V> holds one V for each unknown, in the same kind of container as the state. all() views such a container as a
// span, and filled() makes one.
template <class Given>
struct unknowns {
  using value_type = Given;
  static constexpr std::size_t arity = 1;
  template <class V>
  using each = V;

  template <class V>
  static constexpr auto all(V& x) {
    return std::span<V, 1>(&x, 1);
  }
  template <class V>
  static constexpr V filled(Given const& /*like*/, V const& v) {
    return v;
  }
};

template <class T, std::size_t Count>
struct unknowns<std::array<T, Count>> {
  using value_type = T;
  static constexpr std::size_t arity = Count;
  template <class V>
  using each = std::array<V, Count>;

  static constexpr auto all(auto& x) { return std::span(x); }
  template <class V>
  static constexpr each<V> filled(each<T> const& /*like*/, V const& v) {
    each<V> result{};
    result.fill(v);
    return result;
  }
};

template <class T>
struct unknowns<std::vector<T>> {
  using value_type = T;
  static constexpr std::size_t arity = dynamic;
  template <class V>
  using each = std::vector<V>;

  static constexpr auto all(auto& x) { return std::span(x); }
  template <class V>
  static constexpr each<V> filled(each<T> const& like, V const& v) {
    return each<V>(like.size(), v);
  }
};

template <class State>
using unknown_t = typename unknowns<State>::value_type;

// Whether G maps the unknowns to as many values. If not, it gives one compile error.
template <class State, std::size_t Order, class G>
constexpr bool check_system() {
  using T = unknown_t<State>;
  constexpr std::size_t arity = unknowns<State>::arity;
  static_assert(number<T>, "adomian: the known term must be a number, or a std::array or std::vector of numbers");
  if constexpr (number<T>) {
    if constexpr (check_call<recurrence_method, G, T, arity, Order>()) {
      constexpr bool square = arity == dynamic || outputs_of<G, traced<T>, arity>.count == arity;
      static_assert(square, "adomian: the callable must return one value for each unknown");
      return square;
    }
  }
  return false;
}

template <std::size_t Order, class State, class G>
constexpr auto stream_for(G& g, [[maybe_unused]] State const& like, [[maybe_unused]] std::size_t order) {
  using T = unknown_t<State>;
  if constexpr (unknowns<State>::arity == dynamic) {
    return adomian::stream<T>(g, order, like.size());
  } else if constexpr (Order == dynamic) {
    return adomian::stream<T, dynamic, unknowns<State>::arity>(g, order);
  } else {
    return adomian::stream<T, Order, unknowns<State>::arity>(g);
  }
}

// Replaces u_k with A_k.
template <class Stream, class State>
constexpr void push_state(Stream& stream, State& state) {
  using T = unknown_t<State>;
  auto const u = unknowns<State>::all(state);
  auto const result = stream.push(std::span<T const>(u));
  auto const a = [&] {
    if constexpr (std::same_as<typename Stream::result_type, T>) {
      return std::span<T const>(&result, 1);
    } else {
      return std::span<T const>(result);
    }
  }();
  if (a.size() != u.size()) fail<std::invalid_argument>("adomian: the callable must return one value for each unknown");
  for (std::size_t j = 0; j < u.size(); ++j) u[j] = a[j];
}

template <class State>
constexpr void add_state(State& sum, State const& term) {
  auto const into = unknowns<State>::all(sum);
  for (std::size_t j = 0; j < into.size(); ++j) into[j] = detail::plus(into[j], unknowns<State>::all(term)[j]);
}

// f(x_j) in place of each unknown x_j.
template <class State, class F>
constexpr State each_unknown(State state, F f) {
  for (auto& each : unknowns<State>::all(state)) each = f(each);
  return state;
}

template <class State>
constexpr State state_difference(State const& a, State const& b) {
  std::size_t j = 0;
  return detail::each_unknown(a, [&](auto const& each) { return detail::minus(each, unknowns<State>::all(b)[j++]); });
}

template <class State, class R>
constexpr State scaled_state(State state, R const& factor) {
  for (auto& each : unknowns<State>::all(state)) each = detail::scaled(each, factor);
  return state;
}

// One size for each unknown.
template <class State>
using state_sizes = typename unknowns<State>::template each<sizing::size>;

template <class State>
constexpr sizing::size state_size(State const& state) {
  return detail::largest_of(unknowns<State>::all(state), [](auto const& each) { return sizing::of(each); });
}

}  // namespace ADOMIAN_NAMESPACE::detail
