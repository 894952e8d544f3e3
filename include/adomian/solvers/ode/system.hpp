#pragma once

#include <adomian/solvers/ode/state.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <adomian/trace/static_graph.hpp>
#include <array>
#include <boost/hana/for_each.hpp>
#include <boost/hana/tuple.hpp>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

template <class F>
inline constexpr bool is_list = false;
template <class F>
inline constexpr bool is_list<std::vector<F>> = true;

// visit(x) on each of a tuple's members, which may be lists.
template <class Tuple, class Visit>
constexpr void for_each_listed(Tuple& members, Visit const& visit) {
  boost::hana::for_each(members, [&]<class Member>(Member& member) {
    if constexpr (is_list<std::remove_const_t<Member>>) {
      for (auto& each : member) visit(each);
    } else {
      visit(member);
    }
  });
}

// A function of an adapter's state, as one of a list of its elements.
template <class Shape, class F, bool GivesSlopes>
struct on_shape {
  Shape shape;
  F f;

  template <class X, class Y, class... P>
    requires std::is_invocable_v<F&, X const&, decltype(std::declval<Shape>().argument(std::declval<Y>())) const&,
                                 P const&...>
  auto operator()(X const& t, Y const& y, P const&... p) {
    auto const state = shape.argument(y);
    if constexpr (GivesSlopes) {
      return shape.template slopes<X>(f(t, state, p...));
    } else {
      X const value = f(t, state, p...);
      return value;
    }
  }
};

template <bool GivesSlopes, class State, class F>
constexpr auto for_state([[maybe_unused]] State const& y, F const& f) {
  if constexpr (!shaped_state<State>) {
    return f;
  } else if constexpr (is_list<F>) {
    std::vector<decltype(detail::for_state<GivesSlopes>(y, f[0]))> all;
    all.reserve(f.size());
    for (auto const& each : f) all.push_back(detail::for_state<GivesSlopes>(y, each));
    return all;
  } else {
    using shape_type = typename state_traits<State>::shape;
    return on_shape<shape_type, F, GivesSlopes>{shape_type(y), f};
  }
}

// The right-hand side and the event functions as one callable of y_0, y_1, ..., t, and then the parameters, if any.
template <class State, class Body, class... Functions>
struct ode_system {
  using element = element_of<State>;
  static constexpr std::size_t size = state_traits<State>::size;
  static constexpr std::size_t arity = size == dynamic ? dynamic : size + 1;
  static constexpr bool has_lists = (is_list<Functions> || ...);
  static constexpr bool is_stateless = stateless<Body> && (stateless<Functions> && ...);
  static constexpr bool with_saturation = true;

  Body body;
  boost::hana::tuple<Functions...> functions;

  [[nodiscard]] constexpr std::size_t events() const {
    std::size_t count = has_lists ? 0 : sizeof...(Functions);
    if constexpr (has_lists) detail::for_each_listed(functions, [&](auto const& /*g*/) { ++count; });
    return count;
  }

  template <algebra X, class... Rest>
  constexpr auto operator()(X const& first, Rest const&... rest) {
    std::array<X, size> y{first};
    X t;
    std::conditional_t<has_lists, std::vector<X>, std::array<X, size + sizeof...(Functions)>> outputs;
    if constexpr (has_lists) outputs.resize(size + events());
    std::size_t taken = 1;
    auto const finish = [&](auto const&... p) {
      if constexpr (state_traits<State>::single) {
        evaluate(outputs, t, y[0], p...);
      } else {
        evaluate(outputs, t, y, p...);
      }
    };
    auto const take = [&]<class Argument>(Argument const& argument) {
      if constexpr (algebra<Argument>) {
        (taken < size ? y[taken++] : t) = argument;
      } else {
        finish(argument);
      }
      return 0;
    };
    using in_order = int[];
    static_cast<void>(in_order{take(rest)...});
    if constexpr (sizeof...(Rest) == size) finish();
    return outputs;
  }

  template <class X>
  constexpr std::vector<X> operator()(std::vector<X> const& variables, auto const&... p) {
    std::vector<X> const y(variables.begin(), variables.end() - 1);
    std::vector<X> outputs(y.size() + events());
    evaluate(outputs, variables.back(), y, p...);
    return outputs;
  }

  template <class X, class... Rest>
  ADOMIAN_INLINE constexpr auto call(X const& t, Rest const&... rest) {
    if constexpr (gives_foreign_result<X, Body, X const, Rest const...>) {
      return detail::listed(body(t, rest...));
    } else {
      return body(t, rest...);
    }
  }

  template <class Outputs, class X, class Y, class... P>
  constexpr void evaluate(Outputs& outputs, X const& t, Y const& y, P const&... p) {
    constexpr bool invocable = std::is_invocable_v<Body&, X const&, Y const&, P const&...>;
    static_assert(invocable, "adomian: write the right-hand side as [](auto t, auto const& y), then parameters if any");
    if constexpr (invocable) {
      auto const slopes = call(t, y, p...);
      constexpr result_layout shape = layout_of_result<X>(std::type_identity<std::remove_const_t<decltype(slopes)>>{});
      static_assert(shape.valid && (size == dynamic || shape.count == dynamic || shape.count == size),
                    "adomian: the right-hand side must return one value for each component of the state");
      std::size_t count = 0;
      for_each_output<X>(slopes, [&](X const& slope) {
        if (count < outputs.size()) outputs[count] = slope;
        ++count;
      });
      if (count + events() != outputs.size()) {
        fail<std::invalid_argument>("adomian: the right-hand side must return one value for each component of y");
      }
      detail::for_each_listed(functions, [&](auto& g) {
        if constexpr (std::is_invocable_v<decltype(g), X const&, Y const&, P const&...>) {
          outputs[count++] = g(t, y, p...);
        } else {
          outputs[count++] = g(t, y);
        }
      });
    }
  }
};

template <class State, class F, class... Functions>
constexpr auto make_system(State const& y, F const& rhs, Functions const&... functions) {
  using plain =
      ode_system<State, decltype(for_state<true>(y, body_of(rhs))), decltype(for_state<false>(y, functions))...>;
  auto const system =
      adomian::with_switches(plain{for_state<true>(y, body_of(rhs)), {for_state<false>(y, functions)...}});
  if constexpr (traits_of<F>::takes_parameters) {
    return adomian::with_parameters(system, rhs.parameters);
  } else {
    return system;
  }
}

// Turns f(y, dydt, t) into a function that returns dydt.
template <class F>
struct returning_slopes {
  static constexpr bool is_stateless = stateless<F>;
  F f;

  template <class X, class Y, class... P>
  constexpr Y operator()(X const& t, Y const& y, P const&... p) {
    constexpr bool invocable = std::is_invocable_v<F&, Y const&, Y&, X const&, P const&...>;
    static_assert(invocable, "adomian: odeint_form takes [](auto const& y, auto& dydt, auto t): all three are generic");
    Y slopes = y;
    if constexpr (algebra<Y>) {
      slopes = 0;
    } else {
      for (X& each : std::span(slopes.data(), static_cast<std::size_t>(slopes.size()))) each = 0;
    }
    if constexpr (invocable) f(y, slopes, t, p...);
    return slopes;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// A right-hand side from one that is written f(y, dydt, t), as for Boost.Odeint. dydt starts as zeros, shaped as y.
template <class F>
  requires std::is_class_v<F>
constexpr auto odeint_form(F f) {
  return detail::returning_slopes<F>{std::move(f)};
}

}  // namespace adomian
