#pragma once

#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/hash_index.hpp>
#include <adomian/trace/graph.hpp>
#include <cstddef>
#include <cstdint>
#include <span>

// Finds the nodes that the outputs need, and the convolutions that are independent and alike, which can share a SIMD
// vector. It takes time linear in the graph.
namespace ADOMIAN_NAMESPACE::detail {

struct node_facts {
  bool live;  // an output needs it
  // The number of convolutions on the longest path to this node within one order. Those of one level are independent.
  std::uint32_t level;
  // A hash of the path from this node to the next convolution. In x² + y² + z² it tells x² from y², and it is equal for
  // the x² of two such sums.
  std::uint64_t role;
};

[[gnu::noinline]] constexpr buffer<node_facts> analyse(std::span<node const> graph_nodes,
                                                       std::span<node_id const> outputs) {
  node const* const nodes = graph_nodes.data();
  buffer<node_facts> result(graph_nodes.size(), {false, 0, 0});
  node_facts* const facts = result.begin();

  buffer<node_id> pending;
  for (node_id const id : outputs) pending.push_back(id);
  while (pending.size() != 0) {
    node_id const id = pending.pop_back();
    if (facts[id].live) continue;
    facts[id].live = true;
    for (std::size_t i = 0; i < shapes::of[nodes[id].op].arity; ++i) pending.push_back(nodes[id].operand[i]);
  }

  for (std::size_t id = 0, count = graph_nodes.size(); id < count; ++id) {
    shape const& form = shapes::of[nodes[id].op];
    for (std::size_t i = 0; i < form.arity && !has_bit(form.late, i); ++i) {
      if (auto const level = facts[nodes[id].operand[i]].level; level > facts[id].level) facts[id].level = level;
    }
    if (form.convolution) ++facts[id].level;
  }

  // Backwards, so that the role of a node comes from its first user.
  for (std::size_t id = graph_nodes.size(); id-- > 0;) {
    if (!facts[id].live) continue;
    shape const& form = shapes::of[nodes[id].op];
    for (std::size_t i = 0; i < form.arity && !has_bit(form.late, i); ++i) {
      facts[nodes[id].operand[i]].role = mix(form.convolution ? 0 : facts[id].role, nodes[id].op * max_operands + i);
    }
  }
  return result;
}

// Sorts items into groups by a key. The items of a group stay in order, and so do the groups, by their first item.
class grouping {
 public:
  constexpr void add(std::uint64_t key, std::uint32_t item) {
    auto const fresh = static_cast<std::uint32_t>(lists_.size());
    auto const link = static_cast<std::uint32_t>(links_.size());
    auto const found = index_.find_or_add(mix(0, key), fresh, [&](std::uint32_t i) { return lists_[i].key == key; });
    links_.push_back({item, none});
    if (found == fresh) return lists_.push_back({key, link, link});
    links_[lists_[found].last].next = link;
    lists_[found].last = link;
  }

  [[nodiscard]] constexpr std::size_t size() const { return lists_.size(); }

  [[nodiscard]] constexpr buffer<std::uint32_t> operator[](std::size_t i) const {
    buffer<std::uint32_t> items;
    for (std::uint32_t at = lists_[i].first; at != none; at = links_[at].next) items.push_back(links_[at].item);
    return items;
  }

 private:
  struct list {
    std::uint64_t key;
    std::uint32_t first, last;
  };
  struct chained {
    std::uint32_t item, next;
  };

  hash_index index_;
  buffer<list> lists_;
  buffer<chained> links_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
