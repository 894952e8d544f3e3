#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/jet.hpp>
#include <adomian/engines/orders.hpp>
#include <adomian/engines/partial_derivatives.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

// A_0..A_Order of a callable when all the components are known at once. Then jets (engines/jet.hpp) can take the
// place of the interpreter.
namespace ADOMIAN_NAMESPACE::detail {

template <class T, std::size_t Order, result_layout Outputs>
using fixed_result =
    std::conditional_t<Outputs.single, std::array<T, Order + 1>, std::array<std::array<T, Order + 1>, Outputs.count>>;

// Jets need no trace at run time, which would cost more than one call's polynomials.
template <class Method, class F, class T, std::size_t Arity, std::size_t Order>
concept suits_jets = !std::is_same_v<Method, partition_method> && cheap_number<T> && !exact_number<T> &&
                     Order <= max_unrolled_order && !unrollable<traced<T>, F, Arity, Order>;

template <class Jet, std::size_t Order, class F, class... Pointers>
ADOMIAN_FLATTEN constexpr auto on_jets(F& f, Pointers... u) {
  constexpr result_layout outputs = outputs_of<F, Jet, sizeof...(u)>;
  fixed_result<typename Jet::number_type, Order, outputs> result;
  std::size_t next = 0;
  [&](auto&&... x) ADOMIAN_INLINE_LAMBDA {
    for_each_output<Jet>(call_on<Jet>(f, x...), [&](Jet const& y) ADOMIAN_INLINE_LAMBDA {
      auto& into = output_at<outputs.single>(result, next++);
      Jet::for_each_order([&](std::size_t k) ADOMIAN_INLINE_LAMBDA { into[k] = y[k]; });
    });
  }(Jet::from(u)...);
  return result;
}

// These two are not inlined, which keeps the fallback out of the unrolled code. The second is for a fallback that few
// objects need, and so is compiled for size.
template <class Jet, class Job, class F, class... Arguments>
[[gnu::noinline]] constexpr auto fall_back(F& f, Arguments... arguments) {
  return Job::template by_jets<Jet>(f, arguments...);
}

template <class Jet, class Job, class F, class... Arguments>
ADOMIAN_COLD constexpr auto fall_back_cold(F& f, Arguments... arguments) {
  return Job::template by_jets<Jet>(f, arguments...);
}

// Runs f by an engine or on jets, and returns what the Job makes of that:
//   Job::by_engine<Engine>(source, arguments...)  constructs an Engine from the source, and runs it
//   Job::by_jets<Jet>(f, arguments...)            calls f on jets
//   Job::repays_tape                              whether it is worth reading the tape of an object with state
template <class Job, class Method, class T, std::size_t Arity, std::size_t Order, class F, class... Arguments>
ADOMIAN_INLINE constexpr auto run_by_engine_or_jets(F& f, Arguments... arguments) {
  using callable = std::remove_cv_t<F>;
  if constexpr (!suits_jets<Method, callable, T, Arity, Order>) {
    return Job::template by_engine<engine_for<Method, F, T, Arity, Order>>(f, arguments...);
  } else if constexpr (!unrollable_tape<traced<T>, callable, Arity, Order>) {
    return Job::template by_jets<jet<T, Order>>(f, arguments...);
  } else {
    if constexpr (!Job::repays_tape) {
      // A constant expression needs the graph, to skip a branch that is not taken.
      if (!ADOMIAN_CONSTANT_EVALUATED) return Job::template by_jets<jet<T, Order>>(f, arguments...);
    }
    using choice = engine_choice<recurrence_method, callable, T, Arity, Order>;
    if (auto const state = choice::tape::read(f); state.fits) [[likely]] {
      return Job::template by_engine<typename choice::unrolled>(state, arguments...);
    }
    if constexpr (Job::repays_tape && plain_fallback<typename choice::tape>) {
      return fall_back_cold<jet<T, Order, true>, Job>(f, arguments...);
    } else {
      return fall_back<jet<T, Order>, Job>(f, arguments...);
    }
  }
}

// The job of polynomials(). Each u points to at least Order + 1 components.
template <class T, std::size_t Order, result_layout Outputs>
struct polynomials_job {
  // clang does not optimise away the comparison of an object with its tape. For a single call of polynomials(), that
  // comparison costs more than the unrolled code saves.
#if defined(__clang__)
  static constexpr bool repays_tape = false;
#else
  static constexpr bool repays_tape = true;
#endif

  // This does not call expand_into(), because each further level of inlining costs compile time (engines/orders.hpp).
  template <class Engine, class F, class... Pointers>
  ADOMIAN_INLINE static constexpr auto by_engine(F& f, Pointers... u) {
    using result_type = fixed_result<T, Order, Outputs>;
    Engine engine(f, Order, sizeof...(u));
    result_type result;
    all_orders<Engine>::run(engine, Order, from_arrays<T, sizeof...(u)>{{u...}},
                            into_result<Outputs.single, result_type>{result});
    return result;
  }

  template <class Jet, class F, class... Pointers>
  ADOMIAN_INLINE static constexpr auto by_jets(F& f, Pointers... u) {
    return detail::on_jets<Jet, Order>(f, u...);
  }
};

template <std::size_t Order, graph_method Method, class F, class T, std::same_as<T>... Rest>
  requires(!derivatives<F>)
ADOMIAN_INLINE constexpr auto compute(Method /*method*/, F& f, T const* u, Rest const*... v) {
  constexpr std::size_t arity = 1 + sizeof...(v);
  if constexpr (!check_no_switches<F>() || !check_call<Method, F, T, arity, Order>()) {
    return std::array<T, Order + 1>{};
  } else {
    using job = polynomials_job<T, Order, outputs_of<F, algebra_for<Method, T>, arity>>;
    return run_by_engine_or_jets<job, Method, T, arity, Order>(f, u, v...);
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
