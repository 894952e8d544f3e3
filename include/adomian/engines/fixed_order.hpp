#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/jet.hpp>
#include <adomian/engines/method.hpp>
#include <adomian/engines/partial_derivatives.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

// A_0..A_Order from arrays that hold at least that many components.
namespace ADOMIAN_NAMESPACE::detail {

template <class T, std::size_t Order, result_layout Outputs>
using fixed_result =
    std::conditional_t<Outputs.single, std::array<T, Order + 1>, std::array<std::array<T, Order + 1>, Outputs.count>>;

// Output i of a result that is either one output or an array of them.
template <bool Single, class Result>
ADOMIAN_INLINE constexpr auto& output_at(Result& result, [[maybe_unused]] std::size_t i) {
  if constexpr (Single) {
    return result;
  } else {
    return result[i];
  }
}

template <std::size_t Order, class T, class F, class... Pointers>
ADOMIAN_FLATTEN constexpr auto by_jets(F& f, Pointers... u) {
  using X = jet<T, Order>;
  constexpr result_layout outputs = outputs_of<F, X, sizeof...(u)>;
  fixed_result<T, Order, outputs> result;
  std::size_t next = 0;
  [&](auto&&... x) ADOMIAN_INLINE_LAMBDA {
    for_each_output<X>(call_on<X>(f, x...), [&](X const& y) ADOMIAN_INLINE_LAMBDA {
      auto& into = output_at<outputs.single>(result, next++);
      repeat<Order + 1>([&](auto k) ADOMIAN_INLINE_LAMBDA { into[k] = y[k]; });
    });
  }(X::from(u)...);
  return result;
}

template <std::size_t Order, class T, class F, class... Pointers>
[[gnu::noinline]] constexpr auto by_jets_out_of_line(F& f, Pointers... u) {
  return by_jets<Order, T>(f, u...);
}

// Jets need no trace at run time, which would cost more than one call's polynomials.
template <class Method, class F, class T, std::size_t Arity, std::size_t Order>
concept suits_jets = !std::is_same_v<Method, partition_method> && cheap_number<T> && !exact_number<T> &&
                     Order <= max_unrolled_order && !unrollable<traced<T>, F, Arity, Order>;

// clang does not fold the comparison with a tape, which then costs one call more than the tape saves.
#if defined(__clang__)
inline constexpr bool folds_tapes = false;
#else
inline constexpr bool folds_tapes = true;
#endif

template <class Engine, std::size_t Order, result_layout Outputs, class T, class F, class... Pointers>
ADOMIAN_INLINE constexpr auto by_engine(F& f, Pointers... u) {
  Engine engines(f, Order, sizeof...(u));
  T const* const inputs[] = {u...};
  fixed_result<T, Order, Outputs> result;
  for_each_order<Order>(engines, Order, [&](auto& engine, auto k) ADOMIAN_INLINE_LAMBDA {
    engine.advance(
        k, [&](std::size_t i) ADOMIAN_INLINE_LAMBDA -> T const& { return inputs[i][k]; },
        [&](std::size_t i, T const& value) ADOMIAN_INLINE_LAMBDA { output_at<Outputs.single>(result, i)[k] = value; });
  });
  return result;
}

template <std::size_t Order, graph_method Method, class F, class T, std::same_as<T>... Rest>
  requires(!derivatives<F>)
ADOMIAN_INLINE constexpr auto compute(Method /*method*/, F& f, T const* u, Rest const*... v) {
  constexpr std::size_t arity = 1 + sizeof...(v);
  using X = algebra_for<Method, T>;
  if constexpr (!check_no_switches<F>() || !check_call<Method, F, T, arity, Order>()) {
    return std::array<T, Order + 1>{};
  } else if constexpr (suits_jets<Method, std::remove_cv_t<F>, T, arity, Order>) {
    if constexpr (unrollable_tape<X, std::remove_cv_t<F>, arity, Order>) {
      if constexpr (!folds_tapes) {
        // A constant expression needs the graph, to skip a branch that is not taken.
        if (!ADOMIAN_CONSTANT_EVALUATED) return by_jets<Order, T>(f, u, v...);
      }
      using form = tape<X, std::remove_cv_t<F>, arity>;
      using engine = engine_for<recurrence_method, typename form::with_parameters, T, arity, Order>;
      if (auto const state = form::read(f); state.fits) [[likely]] {
        return by_engine<engine, Order, outputs_of<F, X, arity>, T>(state, u, v...);
      }
      return by_jets_out_of_line<Order, T>(f, u, v...);
    } else {
      return by_jets<Order, T>(f, u, v...);
    }
  } else {
    return by_engine<engine_for<Method, F, T, arity, Order>, Order, outputs_of<F, X, arity>, T>(f, u, v...);
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
