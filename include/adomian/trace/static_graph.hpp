#pragma once

#include <adomian/trace/trace.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

// The graph of a callable without state, traced at compile time. No memory from the heap outlives a constant
// expression, so the callable is traced twice: once to find the sizes, and once to fill arrays of those sizes.
namespace ADOMIAN_NAMESPACE::detail {

template <std::size_t Size, class Buffer>
constexpr auto copy_to_array(Buffer const& from) {
  std::array<std::remove_cvref_t<decltype(from[0])>, Size> result{};
  auto* next = result.data();
  for (auto const& item : from) *next++ = item;
  return result;
}

struct graph_sizes {
  std::size_t nodes, outputs, literals, functions, comparisons, saturating;
  bool truncates;
};

template <class X, class F, std::size_t Arity, bool ValuesOnly>
constexpr graph_sizes measure_graph() {
  auto const traced = trace_type<X, F, Arity>(ValuesOnly);
  return {traced.nodes.size(), traced.outputs.size(), traced.literals.size(), traced.functions.size(),
          traced.comparisons,  traced.saturating,     traced.truncates};
}

// In a requires-expression, this type is valid only if its argument is a constant expression. The parameter is not
// `auto`, because nvcc 13 then rejects a large graph.
template <graph_sizes>
struct constant_graph_sizes {};

// It is false, with no error, for a callable that reads a variable or calls a function that is not constexpr, or is too
// large.
template <class X, class F, std::size_t Arity, bool ValuesOnly>
concept statically_traceable = Arity != dynamic && stateless<typename traits_of<F>::body> &&
                               requires { typename constant_graph_sizes<measure_graph<X, F, Arity, ValuesOnly>()>; };

// With ValuesOnly no derivative is traced, so the graph computes only order 0.
template <class X, class F, std::size_t Arity, bool ValuesOnly>
struct static_graph {
  using number_type = typename X::number_type;
  static constexpr graph_sizes sizes = measure_graph<X, F, Arity, ValuesOnly>();
  static_assert(!sizes.truncates, "adomian: this power has no exact value: use rational or floating-point components");
  static constexpr std::size_t results = sizes.outputs - sizes.comparisons;

  struct contents {
    std::array<node, sizes.nodes> nodes;
    std::array<node_id, sizes.outputs> outputs;
    std::array<scalar_t<number_type>, sizes.literals> literals;
    std::array<function_entry<number_type> const*, sizes.functions> functions;
  };

  static constexpr contents value = [] {
    auto const traced = trace_type<X, F, Arity>(ValuesOnly);
    return contents{copy_to_array<sizes.nodes>(traced.nodes), copy_to_array<sizes.outputs>(traced.outputs),
                    copy_to_array<sizes.literals>(traced.literals), copy_to_array<sizes.functions>(traced.functions)};
  }();
};

}  // namespace ADOMIAN_NAMESPACE::detail
