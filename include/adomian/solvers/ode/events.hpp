#pragma once

#include <adomian/support/target.hpp>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

namespace adomian {

// How an event function passes through zero as t increases, whichever way the integration runs.
enum class crossing : std::int8_t { falling = -1, any = 0, rising = 1 };

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

struct end_integration {
  constexpr bool operator()(auto const& /*t*/, auto const& /*y*/) const { return false; }
};

template <class Function, class Action, bool Terminal>
struct event_handler {
  static constexpr bool terminal = Terminal;
  static constexpr bool may_change_captures = Terminal && !std::is_same_v<Action, end_integration>;
  Function function;
  Action action;
  crossing filter;
};

template <class E>
inline constexpr bool is_event = false;
template <class Function, class Action, bool Terminal>
inline constexpr bool is_event<event_handler<Function, Action, Terminal>> = true;

template <class R>
concept event_range = requires(R const& events) {
  std::end(events);
  requires is_event<std::remove_cvref_t<decltype(*std::begin(events))>>;
};

template <class E>
concept any_event = is_event<E> || event_range<E>;

// An event as it is, or a range of them as a std::vector.
template <any_event E>
auto stored(E const& events) {
  if constexpr (is_event<E>) {
    return events;
  } else {
    return std::vector<std::remove_cvref_t<decltype(*std::begin(events))>>(std::begin(events), std::end(events));
  }
}

// The function of a stored event, or those of a list.
template <any_event E>
auto function_of(E const& events) {
  if constexpr (is_event<E>) {
    return events.function;
  } else {
    std::vector<decltype((*std::begin(events)).function)> all;
    all.reserve(events.size());
    for (auto const& each : events) all.push_back(each.function);
    return all;
  }
}

template <class E>
struct one_event : std::type_identity<E> {};
template <event_range R>
struct one_event<R> : std::remove_cvref<decltype(*std::begin(std::declval<R const&>()))> {};

// Whether to go on: what f returns, or yes if it returns nothing.
template <class F, class... Arguments>
constexpr bool goes_on(F& f, Arguments&... arguments) {
  if constexpr (std::is_void_v<decltype(f(arguments...))>) {
    f(arguments...);
    return true;
  } else {
    return static_cast<bool>(f(arguments...));
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// Calls action(t, y) at each root of function(t, y).
template <class Function, class Action>
  requires std::is_class_v<Function>
constexpr auto event(Function function, Action action, crossing filter = crossing::any) {
  return detail::event_handler<Function, Action, false>{std::move(function), std::move(action), filter};
}

// Ends the step at the root and calls action(t, y), which may change y, and may return false to end the integration.
template <class Function, class Action>
  requires std::is_class_v<Function> && (!std::is_same_v<Action, crossing>)
constexpr auto terminal_event(Function function, Action action, crossing filter = crossing::any) {
  return detail::event_handler<Function, Action, true>{std::move(function), std::move(action), filter};
}

// Ends the integration at the first root.
template <class Function>
  requires std::is_class_v<Function>
constexpr auto terminal_event(Function function, crossing filter = crossing::any) {
  return adomian::terminal_event(std::move(function), detail::end_integration{}, filter);
}

}  // namespace adomian
