#pragma once

#include <adomian/trace/trace.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>

// The graph of a callable without state, as a constant.
namespace ADOMIAN_NAMESPACE::detail {

template <std::size_t Size, class Buffer>
constexpr auto freeze(Buffer const& from) {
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
constexpr graph_sizes measure() {
  auto const traced = trace_type<X, F, Arity>(ValuesOnly);
  return {traced.nodes.size(), traced.outputs.size(), traced.literals.size(), traced.functions.size(),
          traced.comparisons,  traced.saturating,     traced.truncates};
}

template <graph_sizes>
struct measured {};

template <class F>
concept stateless = (std::is_empty_v<F> || requires { requires F::is_stateless; }) && std::default_initializable<F>;

// Fails quietly for a callable that reads a variable or calls a function that is not constexpr, or is too large.
template <class X, class F, std::size_t Arity, bool ValuesOnly>
concept statically_traceable = Arity != dynamic && stateless<typename traits_of<F>::body> &&
                               requires { typename measured<measure<X, F, Arity, ValuesOnly>()>; };

template <class X, class F, std::size_t Arity, bool ValuesOnly>
struct static_graph {
  using number_type = typename X::number_type;
  static constexpr graph_sizes sizes = measure<X, F, Arity, ValuesOnly>();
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
    return contents{freeze<sizes.nodes>(traced.nodes), freeze<sizes.outputs>(traced.outputs),
                    freeze<sizes.literals>(traced.literals), freeze<sizes.functions>(traced.functions)};
  }();
};

}  // namespace ADOMIAN_NAMESPACE::detail
