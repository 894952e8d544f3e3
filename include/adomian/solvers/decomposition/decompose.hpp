#pragma once

#include <adomian/scalars/fast_math.hpp>
#include <adomian/solvers/decomposition/nonlinearity.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/trend.hpp>
#include <adomian/solvers/decomposition/truncation.hpp>
#include <adomian/solvers/decomposition/verdict.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

// Solves u = f + G(u), equations (1.1) and (6.1) in docs/paper.md, by u_0 = f and u_(k+1) = A_k.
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
  long double residual = sizing::infinite;  // |f + G(sum) - sum|
  long double error = sizing::infinite;     // an estimate of |sum - u|
  convergence verdict = convergence::undecided;
  char const* advice = "the known term has no finite size";  // what to change; empty if converged

  [[nodiscard]] constexpr auto const& operator[](std::size_t k) const { return components[k]; }
};

// An exact sum is assessed in long double, because G of it overflows long before the components do, and each step of
// the fixed-point iteration would double its digits.
template <class T>
concept verified_in_floating_point =
    exact_number<T> && std::same_as<T, real_t<T>> && requires(T const& x) { static_cast<long double>(x); };

// `components` holds u_0..u_n for each unknown, and `stream` is any stream of G.
template <class State, class G, class Stream, class Components>
constexpr assessment assess_components(G& g, Stream& stream, Components const& components,
                                       std::span<sizing::size> sizes, State const& sum, sizing::size tolerance) {
  using layout = unknowns<State>;
  computed_series<State> series{layout::filled(sum, std::span<unknown_t<State> const>{}), sizes, sum};
  for (std::size_t j = 0; auto& each : layout::all(series.components)) each = layout::all(components)[j++];
  streamed_nonlinearity<State, G, Stream> erased(g, stream);
  if constexpr (!is_chebyshev<unknown_t<State>>) {  // which no constant expression can hold
    if (ADOMIAN_CONSTANT_EVALUATED) return detail::assess(erased, series, tolerance);
  }
  return detail::assess_at_run_time(erased, series, tolerance);
}

template <class G, class State, std::size_t Order>
constexpr assessment assess_in_floating_point(G& g, decomposition<State, Order> const& exact,
                                              std::span<sizing::size> sizes, sizing::size tolerance) {
  using layout = unknowns<State>;
  auto sum = layout::filled(exact.sum, 0.0L);
  auto components = layout::filled(exact.sum, blank_terms<long double, Order>(sizes.size() - 1));
  for (std::size_t j = 0; j < layout::all(sum).size(); ++j) {
    layout::all(sum)[j] = static_cast<long double>(layout::all(exact.sum)[j]);
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      layout::all(components)[j][k] = static_cast<long double>(layout::all(exact.components)[j][k]);
    }
  }
  auto stream = detail::stream_for<0>(g, sum, 0);
  return detail::assess_components(g, stream, components, sizes, sum, tolerance);
}

// The term f of u = f + G(u). An adapter may specialise this to convert f to the type of the components.
template <class Given>
struct known_term {
  static constexpr Given const& of(Given const& f) { return f; }
};

// For symbolic components. Their convergence depends on the values of the symbols, so it is not assessed.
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
      u = simplified(u);
      detail::add_state(result.sum, u);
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
    if (sizes[0] == sizing::infinite) return result;  // with the default advice
    result.sum = detail::each_unknown(result.sum, [](T const& x) { return truncation::without_minor_losses(x); });

    assessment found;
    if constexpr (verified_in_floating_point<T>) {
      found = detail::assess_in_floating_point(g, result, sizes, tolerance);
    } else {
      found = detail::assess_components(g, stream, result.components, sizes, result.sum, tolerance);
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
