#pragma once

#include <adomian/support/buffer.hpp>
#include <adomian/support/hash_index.hpp>
#include <adomian/trace/analysis.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/unrolled/emitter.hpp>
#include <adomian/unrolled/plan.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

// Finds the lanes: level by level, independent convolutions of one kind go into one vector.
namespace ADOMIAN_NAMESPACE::detail {

class scheduler {
 public:
  constexpr scheduler(std::span<node const> nodes, std::span<node_id const> outputs, lane_options options)
      : nodes_(nodes), outputs_(outputs), options_(options), facts_(analyse(nodes, outputs)), emit_(nodes) {}
  constexpr ~scheduler() {}  // NOLINT(modernize-use-equals-default): nvcc 13 takes the implicit one as not constexpr

  constexpr plan run() && {
    classes levels;  // they appear in rising order, because a level's first node follows one of the level below
    for (node_id id = 0; id < nodes_.size(); ++id) {
      if (facts_[id].live && shapes::of[nodes_[id].op].convolution) levels.add(facts_[id].level, id);
    }
    for (std::size_t i = 0; i < levels.size(); ++i) level(levels[i]);
    return std::move(emit_).finish(outputs_);
  }

 private:
  constexpr void level(buffer<node_id> const& members) {
    if (options_.widest == 1 || members.size() < options_.fewest) return alone(members, 0);
    classes kinds;
    for (node_id const id : members) kinds.add(kind(nodes_[id]), id);
    for (std::size_t i = 0; i < kinds.size(); ++i) alike(kinds[i]);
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

  // Nodes whose operands already share a vector, or whose results go the same way, stay together if they are many.
  constexpr void alike(buffer<node_id> const& members) {
    classes families;
    for (node_id const id : members) {
      std::uint32_t const vector = emit_.vector_holding(nodes_[id].operand[0]);
      families.add(vector != none ? vector : facts_[id].role, id);
    }
    for (std::size_t i = 0; i < families.size(); ++i) {
      auto const family = families[i];
      if (family.size() < 3 || 2 * family.size() <= options_.widest) continue;
      in_vectors(family);
      for (node_id const id : family) facts_[id].live = false;
    }
    buffer<node_id> rest;
    for (node_id const id : members) {
      if (facts_[id].live) rest.push_back(id);
    }
    in_vectors(rest);
  }

  constexpr void in_vectors(buffer<node_id> const& members) {
    std::size_t done = 0;
    while (members.size() - done >= options_.fewest) {
      std::size_t const count = members.size() - done < options_.widest ? members.size() - done : options_.widest;
      bundle lanes{options_.narrowest};
      while (lanes.width < count) lanes.width *= 2;
      for (std::size_t i = 0; i < lanes.width; ++i) lanes.at[i] = members[done + (i < count ? i : count - 1)];
      emit_.together(lanes);
      done += count;
    }
    alone(members, done);
  }

  constexpr void alone(buffer<node_id> const& members, std::size_t from) {
    for (std::size_t i = from; i < members.size(); ++i) emit_.scalar(members[i]);
  }

  std::span<node const> nodes_;
  std::span<node_id const> outputs_;
  lane_options options_;
  buffer<node_facts> facts_;
  emitter emit_;
};

constexpr plan schedule(std::span<node const> nodes, std::span<node_id const> outputs, lane_options options) {
  return scheduler(nodes, outputs, options).run();
}

}  // namespace ADOMIAN_NAMESPACE::detail
