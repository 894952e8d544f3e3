#pragma once

#include <adomian/graph/analysis.hpp>
#include <adomian/graph/plan.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/buffer.hpp>
#include <cstddef>
#include <cstdint>

namespace adomian::detail {

// visit(i) for each instruction, after its operands, in an order that puts like ones side by side. An interpreter then
// dispatches once for each run, and the instructions of a run do not wait for each other.
template <class Visit>
constexpr void in_runs(plan const& made, Visit visit) {
  auto const count = static_cast<std::uint32_t>(made.instructions.size());
  if (count < 64) {  // too few to repay the sorting
    for (std::uint32_t i = 0; i < count; ++i) visit(i);
    return;
  }
  std::size_t const first_cell[] = {0, made.cells.history, made.cells.history + made.cells.constants};
  buffer<std::uint32_t> depths(first_cell[2] + made.cells.scratch, 0);
  auto const depth_of = [&](place const& at) -> auto& {
    return depths[first_cell[static_cast<std::size_t>(at.kept)] + at.offset];
  };
  classes layers;  // they appear in rising order
  for (std::uint32_t i = 0; i < count; ++i) {
    instruction const& each = made.instructions[i];
    shape const& form = shapes::of[each.op];
    bool const gathers = each.op == code<primitives::gather>;
    std::uint32_t depth = 0;
    for (std::size_t j = 0; j < (gathers ? each.result.width : form.arity); ++j) {
      if (!gathers && has_bit(form.late, j)) continue;
      std::uint32_t const below = depth_of(gathers ? made.sources[each.payload + j] : each.operand[j]);
      if (below > depth) depth = below;
    }
    layers.add(depth_of(each.result) = depth + 1, i);
  }
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    auto const members = layers[layer];
    if (members.size() <= 2) {
      for (std::uint32_t const i : members) visit(i);
      continue;
    }
    classes kinds;
    for (std::uint32_t const i : members) {
      kinds.add(std::uint64_t{made.instructions[i].op} << 8U | made.instructions[i].result.width, i);
    }
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
      for (std::uint32_t const i : kinds[kind]) visit(i);
    }
  }
}

}  // namespace adomian::detail
