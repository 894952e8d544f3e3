#pragma once

#include <adomian/scalars/fast_math.hpp>
#include <adomian/solvers/decomposition/judge.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/trend.hpp>
#include <adomian/solvers/decomposition/truncation.hpp>
#include <adomian/solvers/decomposition/verify.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <vector>

// Equations (1.1) and (6.1), u = f + G(u), by u_0 = f and u_(k+1) = A_k.
namespace ADOMIAN_NAMESPACE {

namespace detail {

struct decomposition_settings {
  long double tolerance = 0;  // relative to the sum; 0 for the square root of the type's epsilon
};

template <class V, std::size_t Order>
using terms_of = std::conditional_t<Order == dynamic, std::vector<V>, std::array<V, Order == dynamic ? 0 : Order + 1>>;

template <class V, std::size_t Order>
constexpr terms_of<V, Order> blank_terms([[maybe_unused]] std::size_t order) {
  terms_of<V, Order> result{};
  if constexpr (Order == dynamic) result.resize(order + 1);
  return result;
}

template <class State, std::size_t Order>
struct decomposition {
  using sequences = typename unknowns<State>::template each<terms_of<unknown_t<State>, Order>>;

  sequences components;    // u_0..u_n, of each unknown if there are several
  sequences partial_sums;  // likewise
  State sum;
  long double residual = sizing::unknown;  // |f + G(sum) - sum|
  long double error = sizing::unknown;     // an estimate of |sum - u|
  convergence verdict = convergence::undecided;
  char const* advice = "the known term has no finite size";  // what to change; empty if converged

  [[nodiscard]] constexpr auto const& operator[](std::size_t k) const { return components[k]; }
};

// G of an exact sum overflows long before the components do, and iterating it doubles the digits at each step.
template <class T>
concept verified_in_floating_point =
    exact_number<T> && std::same_as<T, real_t<T>> && requires(T const& x) { static_cast<long double>(x); };

template <class State>
constexpr auto in_floating_point(State const& state) {
  auto result = unknowns<State>::filled(state, 0.0L);
  for (std::size_t j = 0; long double& each : unknowns<State>::all(result)) {
    each = static_cast<long double>(unknowns<State>::all(state)[j++]);
  }
  return result;
}

// An adapter may turn f into the type of the components.
template <class Given>
struct known_term {
  static constexpr Given const& of(Given const& f) { return f; }
};

// Whether these converge depends on the values of their symbols, so they are not judged.
template <std::size_t Order, class State, class Stream>
decomposition<State, Order> in_closed_form(State u, Stream stream, std::size_t order) {
  using T = unknown_t<State>;
  using layout = unknowns<State>;
  auto const simplified = [](State const& state) { return detail::each_unknown(state, number_traits<T>::simplify); };
  auto const blank = layout::filled(u, blank_terms<T, Order>(order));
  u = simplified(u);
  decomposition<State, Order> result{blank, blank, u};
  result.advice = "convergence depends on the values of the symbols: decompose with numbers for a verdict";
  for (std::size_t k = 0; k <= order; ++k) {
    if (k > 0) {
      detail::push_state(stream, u);
      detail::add_state(result.sum, u = simplified(u));
      result.sum = simplified(result.sum);
    }
    for (std::size_t j = 0; j < layout::all(u).size(); ++j) {
      layout::all(result.components)[j][k] = layout::all(u)[j];
      layout::all(result.partial_sums)[j][k] = layout::all(result.sum)[j];
    }
  }
  return result;
}

template <std::size_t Order, class State, class G>
constexpr auto decompose(State const& f, G& g, std::size_t order, decomposition_settings const& settings) {
  using T = unknown_t<State>;
  using layout = unknowns<State>;
  constexpr std::size_t last_polynomial = Order == dynamic || Order == 0 ? Order : Order - 1;
  if constexpr (!check_system<State, last_polynomial, G>()) {
    return decomposition<State, Order>{};
  } else if constexpr (symbolic_number<T>) {
    return detail::in_closed_form<Order>(f, detail::stream_for<last_polynomial>(g, f, order), order);
  } else {
    detail::refuse_finite_math<T>();
    using checked = std::conditional_t<verified_in_floating_point<T>, long double, T>;
    sizing::size const tolerance = sizing::tolerance_or_default<checked>(settings.tolerance);
    auto stream = detail::stream_for<last_polynomial>(g, f, order);
    auto const blank = layout::filled(f, blank_terms<T, Order>(order));
    State u = rounding::unguarded(f);
    decomposition<State, Order> result{blank, blank, u};
    auto sizes = blank_terms<sizing::size, Order>(order);
    for (std::size_t k = 0; k <= order; ++k) {
      if (k > 0) {
        detail::push_state(stream, u);
        if constexpr (function_component<T>) u = rounding::unguarded(u);
        detail::add_state(result.sum, u);
      }
      sizes[k] = detail::state_size(u);
      for (std::size_t j = 0; j < layout::all(u).size(); ++j) {
        layout::all(result.components)[j][k] = truncation::without_minor_losses(layout::all(u)[j]);
        layout::all(result.partial_sums)[j][k] = truncation::without_minor_losses(layout::all(result.sum)[j]);
      }
    }
    if (sizes[0] == sizing::unknown) return result;  // nothing to judge by
    result.sum = detail::each_unknown(result.sum, [](T const& x) { return truncation::without_minor_losses(x); });

    auto const component = [&](std::size_t k) {
      std::size_t j = 0;
      return detail::each_unknown(f, [&](T const& /*like*/) { return layout::all(result.components)[j++][k]; });
    };
    finding found;
    if constexpr (verified_in_floating_point<T>) {
      auto const converted = [&](std::size_t k) { return detail::in_floating_point(component(k)); };
      auto values = detail::stream_for<0>(g, converted(0), 0);
      found = detail::judge(g, values, converted, sizes, detail::in_floating_point(result.sum), tolerance);
    } else {
      found = detail::judge(g, stream, component, sizes, result.sum, tolerance);
    }
    if constexpr (function_component<T>) result.sum = rounding::guarded(result.sum);
    result.advice = found.advice;
    result.residual = found.residual;
    result.error = found.error;
    result.verdict = found.verdict;
    return result;
  }
}

}  // namespace detail

// u_0..u_Order. For a system, f is a std::array and G takes one argument for each unknown, or f is a std::vector and
// so is G's argument.
template <std::size_t Order, std::semiregular State, class G>
  requires(Order != std::dynamic_extent)
[[nodiscard]] constexpr auto decompose(State const& f, G&& g, detail::decomposition_settings const& settings = {}) {
  return detail::decompose<Order>(detail::known_term<State>::of(f), g, Order, settings);
}

// The order is chosen at run time.
template <std::semiregular State, class G>
[[nodiscard]] constexpr auto decompose(State const& f, G&& g, std::size_t order,
                                       detail::decomposition_settings const& settings = {}) {
  return detail::decompose<detail::dynamic>(detail::known_term<State>::of(f), g, order, settings);
}

}  // namespace ADOMIAN_NAMESPACE
