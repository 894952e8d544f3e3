#pragma once

#include <adomian/support/fail.hpp>
#include <adomian/trace/analysis.hpp>
#include <adomian/trace/callable.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/switches.hpp>
#include <adomian/trace/traced.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

// Traces a callable: calls it on values of X, which is traced<T> or expansion<T>, and so records its graph.
namespace ADOMIAN_NAMESPACE::detail {

// Past this size a graph is not unrolled, which would cost more compile time than it saves run time.
inline constexpr std::size_t max_static_nodes = 1500;

// A node without operands: an input or a parameter.
template <class X, class Source, class T>
constexpr X add_source(graph<T>& into, std::size_t number, bool constant) {
  node const fresh{code<Source>, constant, constant ? 0 : unbounded, static_cast<std::uint32_t>(number), {}};
  return X::from({into, into.append(fresh)});
}

// Adds the inputs, calls `call` on them, and lists its results as outputs. With `values_only` the variables are
// constants, so that no derivative is traced.
template <class X, std::size_t Arity, class T, class Call>
constexpr void record(graph<T>& into, [[maybe_unused]] std::size_t variables, bool values_only, Call call) {
  auto const input = [&](std::size_t i) { return add_source<X, primitives::input>(into, i, values_only); };
  auto const output = [&](X const& x) { into.outputs.push_back(traced<T>::series(x.result(), into).id(into)); };
  if constexpr (Arity == dynamic) {
    std::vector<X> x;
    x.reserve(variables);
    for (std::size_t i = 0; i < variables; ++i) x.push_back(input(i));
    for_each_output<X>(call(x), output);
  } else {
    [&]<std::size_t... I>(std::index_sequence<I...>) {
      std::array<X, Arity> x{input(I)...};
      for_each_output<X>(call(x[I]...), output);
    }(std::make_index_sequence<Arity>{});
  }
}

// Numbers the comparisons that an output needs, and appends their leading signs to the outputs. The leading sign of a
// series is that of its first coefficient other than zero. An engine needs it to break a tie (trace/ties.hpp).
template <class T>
[[gnu::noinline]] constexpr void number_comparisons(graph<T>& into) {
  bool any = false;
  for (node const& each : into.nodes) any |= each.op == code<primitives::decide>;
  if (!any) return;
  auto const facts = analyse({into.nodes.begin(), into.nodes.size()}, {into.outputs.begin(), into.outputs.size()});
  for (std::size_t id = 0; id < into.nodes.size(); ++id) {
    node& each = into.nodes[id];
    if (each.op != code<primitives::decide> || !facts[id].live) continue;
    each.payload = static_cast<std::uint32_t>(into.comparisons++);
    into.outputs.push_back(each.operand[0]);
  }
}

template <class F, class T>
constexpr void finish_trace(graph<T>& into) {
  if constexpr (reports_switches<F>) detail::append_switches(into);
  if constexpr (watches_saturation<F>) detail::append_saturating(into);
  detail::number_comparisons(into);
}

// Traces a callable without state from its type alone. Its parameters become nodes, which an engine gives values.
template <class X, class F, std::size_t Arity>
constexpr auto trace_type(bool values_only) {
  graph<typename X::number_type> result;
  result.limit = max_static_nodes;
  typename traits_of<F>::body body{};
  auto const parameter = [&](std::size_t i) { return add_source<X, primitives::parameter>(result, i, true); };
  record<X, Arity>(result, Arity, values_only, [&](auto&... x) { return call_body<X, F>(body, parameter, x...); });
  finish_trace<F>(result);
  return result;
}

// Sets open_graph() for its lifetime.
template <class T>
class open_scope {
 public:
  constexpr explicit open_scope(graph<T>& opened) {
    if (!std::is_constant_evaluated()) outer_ = std::exchange(open_graph<T>(), &opened);
  }
  open_scope(open_scope const&) = delete;
  open_scope& operator=(open_scope const&) = delete;
  constexpr ~open_scope() {
    if (!std::is_constant_evaluated()) open_graph<T>() = outer_;
  }

 private:
  graph<T>* outer_ = nullptr;
};

// Traces any object. Its captures and parameters become literals, and are simplified unless the parameters are to be
// `settable`, which means that set_parameters() may change them later.
template <class X, std::size_t Arity, class T, class F>
constexpr void trace_object(graph<T>& into, F& f, std::size_t variables, bool values_only,
                            [[maybe_unused]] bool settable = false) {
  open_scope<T> const scope(into);
  auto const parameter = [&]<class G = F>([[maybe_unused]] std::size_t i) {
    if constexpr (traits_of<G>::takes_parameters) {
      auto const& value = static_cast<G&>(f).parameters[i];
      return settable ? X::from(traced<T>::settable(into, value)) : X(value);
    }
  };
  record<X, Arity>(into, variables, values_only,
                   [&](auto&... x) { return call_body<X, F>(detail::body_of(f), parameter, x...); });
  // The recurrence of a real power divides by the base, and a T that cannot be tested for zero has no guard against
  // that. So a whole power is right only if it is multiplied out, for which the trace must know the exponent. If that
  // may be a settable parameter, the callable is traced again with fixed parameters.
  if constexpr (traits_of<F>::takes_parameters && !testable_number<T>) {
    if (settable && into.has_unknown_exponent && !shaped_constant_for<typename traits_of<F>::values::value_type, T>) {
      run_time_payloads<T>* const payloads = into.payloads;
      into = {};
      *payloads = {};
      into.payloads = payloads;
      return detail::trace_object<X, Arity>(into, f, variables, values_only);
    }
  }
  finish_trace<F>(into);
  if (into.truncates) {
    fail<std::domain_error>("adomian: this power has no exact value: use rational or floating-point components");
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
