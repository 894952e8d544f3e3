#pragma once

#include <adomian/graph/callable.hpp>
#include <adomian/graph/program.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/support/fail.hpp>
#include <array>
#include <boost/hana/for_each.hpp>
#include <boost/hana/tuple.hpp>
#include <cstddef>
#include <stdexcept>
#include <type_traits>
#include <vector>

namespace adomian::detail {

// The right-hand side and the event functions as one callable of y_0, y_1, ..., t, and then the parameters, if any.
template <class State, class Body, class... Functions>
struct ode_system {
  static constexpr std::size_t size = state_traits<State>::size;
  static constexpr std::size_t arity = size == dynamic ? dynamic : size + 1;
  static constexpr std::size_t events = sizeof...(Functions);
  static constexpr bool is_stateless = stateless<Body> && (stateless<Functions> && ...);

  Body body;
  boost::hana::tuple<Functions...> functions;

  template <algebra X, class... Rest>
  constexpr auto operator()(X const& first, Rest const&... rest) {
    std::array<X, size> y{first};
    X t;
    std::array<X, size + events> outputs;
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
    std::vector<X> outputs(y.size() + events);
    evaluate(outputs, variables.back(), y, p...);
    return outputs;
  }

  template <class Outputs, class X, class Y, class... P>
  constexpr void evaluate(Outputs& outputs, X const& t, Y const& y, P const&... p) {
    constexpr bool invocable = std::is_invocable_v<Body&, X const&, Y const&, P const&...>;
    static_assert(invocable, "adomian: write the right-hand side as [](auto t, auto const& y), then parameters if any");
    if constexpr (invocable) {
      auto const slopes = body(t, y, p...);
      constexpr output_shape shape = shape_of_result<X>(std::type_identity<std::remove_const_t<decltype(slopes)>>{});
      static_assert(shape.valid && (size == dynamic || shape.count == dynamic || shape.count == size),
                    "adomian: the right-hand side must return one value for each component of the state");
      std::size_t count = 0;
      for_each_output<X>(slopes, [&](X const& slope) {
        if (count < outputs.size()) outputs[count] = slope;
        ++count;
      });
      if (count + events != outputs.size()) {
        fail<std::invalid_argument>("adomian: the right-hand side must return one value for each component of y");
      }
      boost::hana::for_each(functions, [&](auto& g) {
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
constexpr auto make_system(F const& rhs, Functions const&... functions) {
  using plain = ode_system<State, typename traits_of<F>::body, Functions...>;
  auto const system = adomian::with_switches(plain{body_of(rhs), {functions...}});
  if constexpr (traits_of<F>::takes_parameters) {
    return adomian::with_parameters(system, rhs.parameters);
  } else {
    return system;
  }
}

}  // namespace adomian::detail
