#pragma once

#include <adomian/graph/plan.hpp>
#include <adomian/graph/schedule.hpp>
#include <adomian/graph/trace.hpp>
#include <adomian/support/index.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>

// The graph and the plan of a captureless callable, as constants.
namespace ADOMIAN_NAMESPACE::detail {

template <std::size_t Size, class Buffer>
constexpr auto freeze(Buffer const& from) {
  std::array<std::remove_cvref_t<decltype(from[0])>, Size> result{};
  auto* next = result.data();
  for (auto const& item : from) *next++ = item;
  return result;
}

struct graph_sizes {
  std::size_t nodes, outputs, literals, functions, comparisons, watched;
  bool truncates;
};

template <class X, class F, std::size_t Arity, bool ValuesOnly>
constexpr graph_sizes measure() {
  auto const traced = trace_type<X, F, Arity>(ValuesOnly);
  return {traced.nodes.size(), traced.outputs.size(), traced.literals.size(), traced.functions.size(),
          traced.comparisons,  traced.watched,        traced.truncates};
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

template <class Graph, std::size_t Lanes>
struct program {
  using graph_type = Graph;
  using number_type = typename Graph::number_type;

  static constexpr plan make() { return schedule(Graph::value.nodes, Graph::value.outputs, {.widest = Lanes}); }

  static constexpr std::array<std::size_t, 2> sizes = [] {
    plan const made = make();
    return std::array{made.instructions.size(), made.sources.size()};
  }();

  struct contents {
    std::array<instruction, sizes[0]> instructions;
    std::array<place, sizes[1]> sources;
    std::array<place, Graph::sizes.outputs> outputs;
    footprint cells;
  };

  static constexpr contents value = [] {
    plan const made = make();
    return contents{freeze<sizes[0]>(made.instructions), freeze<sizes[1]>(made.sources),
                    freeze<Graph::sizes.outputs>(made.outputs), made.cells};
  }();
};

// About how many arithmetic instructions orders 0..n take.
template <class Instructions>
constexpr std::size_t operation_count(Instructions const& instructions, std::size_t n) {
  std::size_t total = 0;
  for (instruction const& each : instructions) {
    shape const& form = shapes::of[each.op];
    if (each.op == code<primitives::compose>) {
      for (std::size_t k = 0; k <= n; ++k) total += k * (k + 2) / 2;  // near 2 p(k) where it matters, below 8
    } else if (form.convolution) {
      std::size_t reach = n;
      for (std::size_t i = 0; i < form.arity; ++i) {
        if (has_bit(form.history, i) && 2 * std::size_t{each.operand[i].degree} < reach)
          reach = 2 * each.operand[i].degree;
      }
      bool const symmetric = each.op == code<primitives::square> || each.op == code<primitives::root>;
      total += (n + 1) * (reach + 2) / (symmetric ? 4 : 2);
    } else if (!each.constant && form.arity != 0) {
      total += n + 1;
    }
  }
  return total;
}

}  // namespace ADOMIAN_NAMESPACE::detail
