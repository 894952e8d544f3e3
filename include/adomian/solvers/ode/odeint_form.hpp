#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/trace/static_graph.hpp>
#include <algorithm>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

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
      std::fill_n(slopes.data(), slopes.size(), X(0));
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
