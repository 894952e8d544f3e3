#pragma once

#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/trace/analysis.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/unrolled/plan.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

inline constexpr std::size_t max_lanes = 16;

// Nodes that share a vector. Spare lanes repeat the last node, so that they compute nothing out of the ordinary.
struct bundle {
  std::size_t width = 0;
  node_id at[max_lanes] = {};
};

// Turns nodes into instructions on demand, each after its operands. Until finish(), a place's offset is its row.
class emitter {
 public:
  constexpr explicit emitter(std::span<node const> nodes)
      : nodes_(nodes.data()), homes_(nodes.size(), {none, none, 0}) {}

  // Where a node is kept on its own or as one lane. A loop, because a sum of many terms is a deep graph.
  constexpr place scalar(node_id wanted) {
    if (homes_[wanted].row == none) pending_.push_back(wanted);
    while (pending_.size() != 0) {
      node_id const id = pending_.pop_back();
      if (homes_[id].row != none) continue;
      if (node_id const missing = first_missing(nodes_[id]); missing != none) {
        pending_.push_back(id);
        pending_.push_back(missing);
      } else {
        node const& from = nodes_[id];
        instruction made = start(from);
        for (std::size_t i = 0; i < early_operands(from); ++i) made.operand[i] = place_of(from.operand[i]);
        add(made, &id, 1);
      }
    }
    return place_of(wanted);
  }

  // One instruction for nodes of one kind.
  constexpr place together(bundle const& lanes) {
    node const& first = nodes_[lanes.at[0]];
    instruction made = start(first);
    for (std::size_t i = 0; i < early_operands(first); ++i) made.operand[i] = vector(operands(lanes, i));
    return add(made, lanes.at, lanes.width);
  }

  // The vector that most recently took this node into a lane, or `none`.
  [[nodiscard]] constexpr std::uint32_t vector_holding(node_id id) const { return homes_[id].vector; }

  constexpr plan finish(std::span<node_id const> outputs) && {
    for (node_id const id : outputs) plan_.outputs.push_back(scalar(id));
    for (std::size_t i = 0; i < plan_.instructions.size(); ++i) attach_late_operands(i);
    lay_out();
    return std::move(plan_);
  }

 private:
  static constexpr std::size_t max_depth = 6;

  struct home {
    std::uint32_t row, vector;
    std::uint8_t lane;
  };

  // Row i is the result of instruction i.
  struct row {
    std::uint32_t members;
    bool literal;
  };

  static constexpr instruction start(node const& from) { return {from.op, from.constant, from.payload, {}, {}}; }

  [[nodiscard]] constexpr node_id first_missing(node const& of) const {
    for (std::size_t i = 0, count = early_operands(of); i < count; ++i) {
      if (homes_[of.operand[i]].row == none) return of.operand[i];
    }
    return none;
  }

  [[nodiscard]] constexpr place place_of(node_id id) const {
    place result = plan_.instructions[homes_[id].row].result;
    result.lane = homes_[id].lane;
    return result;
  }

  [[nodiscard]] constexpr bundle operands(bundle lanes, std::size_t i) const {
    for (std::size_t lane = 0; lane < lanes.width; ++lane) lanes.at[lane] = nodes_[lanes.at[lane]].operand[i];
    return lanes;
  }

  constexpr place add(instruction made, node_id const* members, std::size_t width) {
    auto const number = static_cast<std::uint32_t>(rows_.size());
    row fresh{static_cast<std::uint32_t>(members_.size()), true};
    made.result = {number, 0, storage::scratch, static_cast<std::uint8_t>(width), 0};
    for (std::size_t lane = 0; lane < width; ++lane) {
      node const& member = nodes_[members[lane]];
      home& its = homes_[members[lane]];
      if (its.row == none) its.row = number, its.lane = static_cast<std::uint8_t>(lane);
      if (width > 1) its.vector = number;
      if (member.degree > made.result.degree) made.result.degree = member.degree;
      fresh.literal = fresh.literal && member.op == code<primitives::literal>;
      members_.push_back(members[lane]);
    }
    rows_.push_back(fresh);
    plan_.instructions.push_back(made);
    return made.result;
  }

  // A row with exactly these lanes, or `none`.
  [[nodiscard]] constexpr std::uint32_t find(bundle const& lanes) const {
    home const& first = homes_[lanes.at[0]];
    for (std::uint32_t const number : {first.vector, first.row}) {
      bool same = number != none && plan_.instructions[number].result.width == lanes.width;
      for (std::size_t i = 0; same && i < lanes.width; ++i) same = members_[rows_[number].members + i] == lanes.at[i];
      if (same) return number;
    }
    return none;
  }

  // Whether these nodes are the lanes of one vector in another order, which is one shuffle.
  [[nodiscard]] constexpr bool permuted(bundle const& lanes) const {
    std::uint32_t const number = homes_[lanes.at[0]].row;
    bool same = number != none && plan_.instructions[number].result.width == lanes.width;
    for (std::size_t i = 1; same && i < lanes.width; ++i) same = homes_[lanes.at[i]].row == number;
    return same;
  }

  // Whether these nodes follow from existing vectors by term-wise steps, so that nothing need be gathered.
  [[nodiscard]] constexpr bool aligned(bundle const& lanes, std::size_t depth) const {
    if (find(lanes) != none || (depth < max_depth && permuted(lanes))) return true;
    node const& first = nodes_[lanes.at[0]];
    shape const& form = shapes::of[first.op];
    if (depth == 0 || !form.termwise || first.constant) return false;
    for (std::size_t lane = 1; lane < lanes.width; ++lane) {
      if (nodes_[lanes.at[lane]].op != first.op || nodes_[lanes.at[lane]].constant) return false;
    }
    for (std::size_t i = 0; i < form.arity; ++i) {
      if (!nodes_[first.operand[i]].constant && !aligned(operands(lanes, i), depth - 1)) return false;
    }
    return true;
  }

  constexpr place vector(bundle const& lanes) {
    if (std::uint32_t const number = find(lanes); number != none) return plan_.instructions[number].result;
    if (aligned(lanes, max_depth)) return together(lanes);
    for (std::size_t lane = 0; lane < lanes.width; ++lane) scalar(lanes.at[lane]);
    auto const first_source = static_cast<std::uint32_t>(plan_.sources.size());
    for (std::size_t lane = 0; lane < lanes.width; ++lane) plan_.sources.push_back(place_of(lanes.at[lane]));
    return add({code<primitives::gather>, nodes_[lanes.at[0]].constant, first_source, {}, {}}, lanes.at, lanes.width);
  }

  // Late operands are read from the next order on, so whatever they still need goes to the end of this one.
  constexpr void attach_late_operands(std::size_t number) {
    shape const& form = shapes::of[plan_.instructions[number].op];
    if (form.late == 0) return;
    bundle lanes{plan_.instructions[number].result.width};
    for (std::size_t lane = 0; lane < lanes.width; ++lane) lanes.at[lane] = members_[rows_[number].members + lane];
    for (std::size_t i = early_operands(nodes_[lanes.at[0]]); i < form.arity; ++i) {
      bundle const late = operands(lanes, i);
      place const found = late.width == 1 ? scalar(late.at[0]) : vector(late);
      plan_.instructions[number].operand[i] = found;
    }
  }

  // Literals are scratch: made anew at each order, they stay visible to the compiler's constant folding.
  constexpr void choose_storage() {
    instruction* const all = plan_.instructions.begin();
    for (std::size_t number = 0; number < rows_.size(); ++number) {
      if (all[number].constant && !rows_[number].literal) all[number].result.kept = storage::constant;
    }
    for (instruction& user : plan_.instructions) {
      shape const& form = shapes::of[user.op];
      if (form.recursive) user.result.kept = storage::history;
      for (std::size_t i = 0; i < form.arity; ++i) {
        if (has_bit(form.history, i)) all[user.operand[i].offset].result.kept = storage::history;
      }
    }
  }

  // The widest rows come first, so that each vector is aligned.
  constexpr void lay_out() {
    choose_storage();
    buffer<place> final(rows_.size(), {});
    std::size_t used[3] = {};
    for (std::size_t width = max_lanes; width != 0; width /= 2) {
      for (instruction const& each : plan_.instructions) {
        if (each.result.width != width) continue;
        std::size_t& taken = used[static_cast<std::size_t>(each.result.kept)];
        (final[each.result.offset] = each.result).offset = static_cast<std::uint32_t>(taken);
        taken += width;
      }
    }
    plan_.cells = {used[0], used[1], used[2]};
    auto const settle = [&](place& at) {
      at.kept = final[at.offset].kept;
      at.offset = final[at.offset].offset;
    };
    for (instruction& each : plan_.instructions) {
      settle(each.result);
      if (each.op == code<primitives::substitute>) each.operand[3].offset = plan_.cells.substitutions++;
      for (std::size_t i = 0; i < shapes::of[each.op].arity; ++i) settle(each.operand[i]);
    }
    for (place& each : plan_.sources) settle(each);
    for (place& each : plan_.outputs) settle(each);
  }

  node const* nodes_;
  buffer<home> homes_;
  buffer<row> rows_;
  buffer<node_id> members_;
  buffer<node_id> pending_;
  plan plan_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
