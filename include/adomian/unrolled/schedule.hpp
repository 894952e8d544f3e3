#pragma once

#include <adomian/support/buffer.hpp>
#include <adomian/support/hash_index.hpp>
#include <adomian/trace/analysis.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/static_graph.hpp>
#include <adomian/unrolled/emitter.hpp>
#include <adomian/unrolled/plan.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

// Schedules a graph at compile time. Convolutions do nearly all the work, so they are what is vectorised: level by
// level, independent ones of one kind go into one SIMD vector (superword-level parallelism). The emitter adds whatever
// else they and the outputs need.
namespace ADOMIAN_NAMESPACE::detail {

// `lanes` is the width of the widest vector.
class scheduler {
 public:
  constexpr scheduler(std::span<node const> nodes, std::span<node_id const> outputs, std::size_t lanes)
      : nodes_(nodes), outputs_(outputs), lanes_(lanes), facts_(analyse(nodes, outputs)), emitter_(nodes) {}
  constexpr ~scheduler() {}  // NOLINT(modernize-use-equals-default): nvcc 13 takes the implicit one as not constexpr

  constexpr plan run() && {
    grouping levels;  // they appear in rising order, because a level's first node follows one of the level below
    for (node_id id = 0; id < nodes_.size(); ++id) {
      if (facts_[id].live && shapes::of[nodes_[id].op].convolution) levels.add(facts_[id].level, id);
    }
    for (std::size_t i = 0; i < levels.size(); ++i) emit_level(levels[i]);
    return std::move(emitter_).finish(outputs_);
  }

 private:
  constexpr void emit_level(buffer<node_id> const& members) {
    if (lanes_ == 1 || members.size() < 2) return emit_scalars(members, 0);
    grouping kinds;
    for (node_id const id : members) kinds.add(kind(nodes_[id]), id);
    for (std::size_t i = 0; i < kinds.size(); ++i) emit_kind(kinds[i]);
  }

  // The primitive, and the degrees of its first two operands, which decide the terms of its sum.
  [[nodiscard]] constexpr std::uint64_t kind(node const& of) const {
    std::uint64_t key = of.op;
    for (std::size_t i = 0; i < 2 && i < shapes::of[of.op].arity; ++i) {
      std::uint32_t const degree = nodes_[of.operand[i]].degree;
      key = key << 24U | (degree < 0xffffff ? degree : 0xffffff);
    }
    return key;
  }

  // Nodes form a family if their operands already share a vector, or else if they have the same role
  // (trace/analysis.hpp). A family that fills more than half a vector, and is more than a pair, gets vectors of its
  // own. The rest are packed as they come.
  constexpr void emit_kind(buffer<node_id> const& members) {
    grouping families;
    for (node_id const id : members) {
      std::uint32_t const vector = emitter_.vector_holding(nodes_[id].operand[0]);
      families.add(vector != none ? vector : facts_[id].role, id);
    }
    for (std::size_t i = 0; i < families.size(); ++i) {
      auto const family = families[i];
      if (family.size() < 3 || 2 * family.size() <= lanes_) continue;
      emit_vectors(family);
      for (node_id const id : family) facts_[id].live = false;  // so that the loop below skips it
    }
    buffer<node_id> rest;
    for (node_id const id : members) {
      if (facts_[id].live) rest.push_back(id);
    }
    emit_vectors(rest);
  }

  constexpr void emit_vectors(buffer<node_id> const& members) {
    std::size_t done = 0;
    while (members.size() - done >= 2) {
      std::size_t const count = members.size() - done < lanes_ ? members.size() - done : lanes_;
      bundle lanes{2};
      while (lanes.width < count) lanes.width *= 2;
      for (std::size_t i = 0; i < lanes.width; ++i) lanes.at[i] = members[done + (i < count ? i : count - 1)];
      emitter_.as_vector(lanes);
      done += count;
    }
    emit_scalars(members, done);
  }

  constexpr void emit_scalars(buffer<node_id> const& members, std::size_t from) {
    for (std::size_t i = from; i < members.size(); ++i) emitter_.as_scalar(members[i]);
  }

  std::span<node const> nodes_;
  std::span<node_id const> outputs_;
  std::size_t lanes_;
  buffer<node_facts> facts_;
  emitter emitter_;
};

struct plan_sizes {
  std::size_t instructions, sources;
};

// A *program* is the plan of a static_graph, as a compile-time constant. No memory from the heap outlives a constant
// expression, so the plan is made twice: once to find its sizes, and once to fill arrays of those sizes.
template <class Graph, std::size_t Lanes>
struct program {
  using graph_type = Graph;
  using number_type = typename Graph::number_type;

  static constexpr plan make() { return scheduler(Graph::value.nodes, Graph::value.outputs, Lanes).run(); }

  static constexpr plan_sizes sizes = [] {
    plan const made = make();
    return plan_sizes{made.instructions.size(), made.sources.size()};
  }();

  struct contents {
    std::array<instruction, sizes.instructions> instructions;
    std::array<place, sizes.sources> sources;
    std::array<place, Graph::sizes.outputs> outputs;
    footprint cells;
  };

  static constexpr contents value = [] {
    plan const made = make();
    return contents{copy_to_array<sizes.instructions>(made.instructions), copy_to_array<sizes.sources>(made.sources),
                    copy_to_array<Graph::sizes.outputs>(made.outputs), made.cells};
  }();
};

// About how many arithmetic instructions orders 0..n take.
template <class Instructions>
constexpr std::size_t operation_count(Instructions const& instructions, std::size_t n) {
  std::size_t total = 0;
  for (instruction const& each : instructions) {
    shape const& form = shapes::of[each.op];
    if (each.op == code<primitives::compose>) {
      for (std::size_t k = 0; k <= n; ++k) total += k * (k + 2) / 2;  // about twice the number of partitions, for k < 8
    } else if (form.convolution) {
      std::size_t reach = n;  // twice the mean number of terms, which an operand of finite degree limits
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
