#pragma once

#include <adomian/interpreted/blocks.hpp>
#include <adomian/interpreted/tasks.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/trace/graph.hpp>
#include <cstddef>
#include <cstdint>

// Variables often come in records, such as the six of a body. Renumbered field by field, those that one vector needs
// lie side by side.
namespace ADOMIAN_NAMESPACE::detail {

// Longer strides are more likely the rows of a grid, whose neighbours are best left adjacent.
inline constexpr std::uint32_t longest_record = 16;

// The most common distance between the inputs that neighbouring lanes read.
[[gnu::noinline]] inline std::size_t record_length(task_graph const& graph, block_list const& list) {
  std::size_t votes[longest_record + 1] = {};
  task_list const& later = graph.lists[later_orders];
  auto const input = [&](task const& of, std::uint32_t i) {
    node const& source = graph.nodes[graph.value(later_orders, later.terms[of.first + i].source)];
    return source.op == code<primitives::input> ? source.payload : none / 2;
  };
  for (block const& each : list.blocks) {
    if (each.count == 1) continue;
    task const& left = later.tasks[list.members[each.first]];
    task const& right = later.tasks[list.members[each.first + 1]];
    for (std::uint32_t i = 0; i < left.count && i < right.count; ++i) {
      if (std::uint32_t const gap = input(right, i) - input(left, i); gap <= longest_record) ++votes[gap];
    }
  }
  std::size_t best = 1;
  for (std::size_t gap = 2; gap <= longest_record; ++gap) best = votes[gap] > votes[best] ? gap : best;
  return best;
}

// The new number of each of `count` variables. Those past the last whole record keep theirs, and so does the last.
constexpr void number_by_fields(std::size_t count, std::size_t length, buffer<std::uint32_t, 16>& into) {
  into.assign(count, 0);
  std::size_t const records = count / length;
  for (std::size_t i = 0; i < count; ++i) {
    into[i] = static_cast<std::uint32_t>(i < records * length ? i % length * records + i / length : i);
  }
}

// Renumbers the inputs, and the first `fed` outputs with them.
template <class T>
void renumber(graph<T>& traced, buffer<std::uint32_t, 16> const& places, std::size_t fed) {
  for (node& each : traced.nodes) {
    if (each.op == code<primitives::input>) each.payload = places[each.payload];
  }
  auto const outputs = traced.outputs;
  for (std::size_t i = 0; i < fed; ++i) traced.outputs[places[i]] = outputs[i];
}

}  // namespace ADOMIAN_NAMESPACE::detail
