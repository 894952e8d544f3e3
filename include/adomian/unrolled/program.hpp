#pragma once

#include <adomian/support/index.hpp>
#include <adomian/trace/static_graph.hpp>
#include <adomian/unrolled/plan.hpp>
#include <adomian/unrolled/schedule.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>

// The plan of a constant graph, as a constant.
namespace ADOMIAN_NAMESPACE::detail {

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
