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

inline constexpr std::size_t max_lanes = 16;  // of float, with AVX-512

// Nodes that share a vector. Spare lanes repeat the last node, so that they make no NaN or subnormal of their own.
struct bundle {
  std::size_t width = 0;
  node_id at[max_lanes] = {};
};

// Turns nodes into instructions on demand, each after its operands. Until finish() has laid out the storage, the offset
// of a place is the number of the instruction that computes it.
class emitter {
 public:
  constexpr explicit emitter(std::span<node const> nodes)
      : nodes_(nodes.data()), locations_(nodes.size(), {none, none, 0}) {}

  // The place of a node, which is computed as a scalar unless it has a place already. A loop, because a sum of many
  // terms is a deep graph.
  constexpr place as_scalar(node_id wanted) {
    if (locations_[wanted].first == none) pending_.push_back(wanted);
    while (pending_.size() != 0) {
      node_id const id = pending_.pop_back();
      if (locations_[id].first != none) continue;
      if (node_id const missing = first_missing(nodes_[id]); missing != none) {
        pending_.push_back(id);
        pending_.push_back(missing);
      } else {
        node const& from = nodes_[id];
        instruction made = instruction_for(from);
        for (std::size_t i = 0; i < early_operands(from); ++i) made.operand[i] = place_of(from.operand[i]);
        add(made, &id, 1);
      }
    }
    return place_of(wanted);
  }

  // One vector instruction for nodes of one kind.
  constexpr place as_vector(bundle const& lanes) {
    node const& first = nodes_[lanes.at[0]];
    instruction made = instruction_for(first);
    for (std::size_t i = 0; i < early_operands(first); ++i) made.operand[i] = operand_vector(operands(lanes, i));
    return add(made, lanes.at, lanes.width);
  }

  // The vector that most recently took this node into a lane, or `none`.
  [[nodiscard]] constexpr std::uint32_t vector_holding(node_id id) const { return locations_[id].vector; }

  constexpr plan finish(std::span<node_id const> outputs) && {
    for (node_id const id : outputs) plan_.outputs.push_back(as_scalar(id));
    for (std::size_t i = 0; i < plan_.instructions.size(); ++i) attach_late_operands(i);
    lay_out();
    return std::move(plan_);
  }

 private:
  // follows_from_vectors() looks through this many operations. Its search branches, and runs at compile time.
  static constexpr std::size_t max_depth = 6;

  // The instructions that compute a node, or `none`.
  struct location {
    std::uint32_t first;
    std::uint32_t vector;  // the latest that is a vector
    std::uint8_t lane;     // in the first
  };

  // The nodes in the lanes of an instruction.
  struct contents {
    std::uint32_t members;  // where they begin in members_
    bool literal;           // all of them are literals
  };

  static constexpr instruction instruction_for(node const& from) {
    return {from.op, from.constant, from.payload, {}, {}};
  }

  [[nodiscard]] constexpr node_id first_missing(node const& of) const {
    for (std::size_t i = 0, count = early_operands(of); i < count; ++i) {
      if (locations_[of.operand[i]].first == none) return of.operand[i];
    }
    return none;
  }

  [[nodiscard]] constexpr place place_of(node_id id) const {
    place result = plan_.instructions[locations_[id].first].result;
    result.lane = locations_[id].lane;
    return result;
  }

  [[nodiscard]] constexpr bundle operands(bundle lanes, std::size_t i) const {
    for (std::size_t lane = 0; lane < lanes.width; ++lane) lanes.at[lane] = nodes_[lanes.at[lane]].operand[i];
    return lanes;
  }

  constexpr place add(instruction made, node_id const* members, std::size_t width) {
    auto const number = static_cast<std::uint32_t>(contents_.size());
    contents fresh{static_cast<std::uint32_t>(members_.size()), true};
    made.result = {number, 0, storage::scratch, static_cast<std::uint8_t>(width), 0};
    for (std::size_t lane = 0; lane < width; ++lane) {
      node const& member = nodes_[members[lane]];
      location& its = locations_[members[lane]];
      if (its.first == none) {
        its.first = number;
        its.lane = static_cast<std::uint8_t>(lane);
      }
      if (width > 1) its.vector = number;
      if (member.degree > made.result.degree) made.result.degree = member.degree;
      fresh.literal = fresh.literal && member.op == code<primitives::literal>;
      members_.push_back(members[lane]);
    }
    contents_.push_back(fresh);
    plan_.instructions.push_back(made);
    return made.result;
  }

  // An instruction with exactly these lanes, or `none`.
  [[nodiscard]] constexpr std::uint32_t find(bundle const& lanes) const {
    location const& known = locations_[lanes.at[0]];
    for (std::uint32_t const number : {known.vector, known.first}) {
      bool same = number != none && plan_.instructions[number].result.width == lanes.width;
      for (std::size_t i = 0; same && i < lanes.width; ++i)
        same = members_[contents_[number].members + i] == lanes.at[i];
      if (same) return number;
    }
    return none;
  }

  // Whether these nodes are the lanes of one vector in another order, which is one shuffle.
  [[nodiscard]] constexpr bool permuted(bundle const& lanes) const {
    std::uint32_t const number = locations_[lanes.at[0]].first;
    bool same = number != none && plan_.instructions[number].result.width == lanes.width;
    for (std::size_t i = 1; same && i < lanes.width; ++i) same = locations_[lanes.at[i]].first == number;
    return same;
  }

  // Whether these nodes follow from existing vectors by term-wise steps, so that nothing need be gathered.
  [[nodiscard]] constexpr bool follows_from_vectors(bundle const& lanes, std::size_t depth) const {
    if (find(lanes) != none || (depth < max_depth && permuted(lanes))) return true;
    node const& first = nodes_[lanes.at[0]];
    shape const& form = shapes::of[first.op];
    if (depth == 0 || !form.termwise || first.constant) return false;
    for (std::size_t lane = 1; lane < lanes.width; ++lane) {
      if (nodes_[lanes.at[lane]].op != first.op || nodes_[lanes.at[lane]].constant) return false;
    }
    for (std::size_t i = 0; i < form.arity; ++i) {
      if (!nodes_[first.operand[i]].constant && !follows_from_vectors(operands(lanes, i), depth - 1)) return false;
    }
    return true;
  }

  // These nodes as one vector: one that exists, one computed from such, or else a gather of scalars.
  constexpr place operand_vector(bundle const& lanes) {
    if (std::uint32_t const number = find(lanes); number != none) return plan_.instructions[number].result;
    if (follows_from_vectors(lanes, max_depth)) return as_vector(lanes);
    for (std::size_t lane = 0; lane < lanes.width; ++lane) as_scalar(lanes.at[lane]);
    auto const first_source = static_cast<std::uint32_t>(plan_.sources.size());
    for (std::size_t lane = 0; lane < lanes.width; ++lane) plan_.sources.push_back(place_of(lanes.at[lane]));
    return add({code<primitives::gather>, nodes_[lanes.at[0]].constant, first_source, {}, {}}, lanes.at, lanes.width);
  }

  // Late operands are read from the next order on, so whatever they still need goes to the end of this one.
  constexpr void attach_late_operands(std::size_t number) {
    shape const& form = shapes::of[plan_.instructions[number].op];
    if (form.late == 0) return;
    bundle lanes{plan_.instructions[number].result.width};
    for (std::size_t lane = 0; lane < lanes.width; ++lane) lanes.at[lane] = members_[contents_[number].members + lane];
    for (std::size_t i = early_operands(nodes_[lanes.at[0]]); i < form.arity; ++i) {
      bundle const late = operands(lanes, i);
      place const found = late.width == 1 ? as_scalar(late.at[0]) : operand_vector(late);
      plan_.instructions[number].operand[i] = found;
    }
  }

  // A literal stays in scratch and is written anew at each order, so that the compiler sees it and folds it.
  constexpr void choose_storage() {
    instruction* const all = plan_.instructions.begin();
    for (std::size_t number = 0; number < contents_.size(); ++number) {
      if (all[number].constant && !contents_[number].literal) all[number].result.stored_in = storage::constant;
    }
    for (instruction& user : plan_.instructions) {
      shape const& form = shapes::of[user.op];
      if (form.recursive) user.result.stored_in = storage::history;
      for (std::size_t i = 0; i < form.arity; ++i) {
        if (has_bit(form.history, i)) all[user.operand[i].offset].result.stored_in = storage::history;
      }
    }
  }

  // The widest results come first, so that each vector is aligned.
  constexpr void lay_out() {
    choose_storage();
    buffer<place> placed(contents_.size(), {});
    std::size_t used[3] = {};
    for (std::size_t width = max_lanes; width != 0; width /= 2) {
      for (instruction const& each : plan_.instructions) {
        if (each.result.width != width) continue;
        std::size_t& taken = used[static_cast<std::size_t>(each.result.stored_in)];
        placed[each.result.offset] = each.result;
        placed[each.result.offset].offset = static_cast<std::uint32_t>(taken);
        taken += width;
      }
    }
    plan_.cells = {used[0], used[1], used[2]};
    auto const relocate = [&](place& at) {
      at.stored_in = placed[at.offset].stored_in;
      at.offset = placed[at.offset].offset;
    };
    for (instruction& each : plan_.instructions) {
      relocate(each.result);
      // A substitution has three operands, so the fourth is free to number its table.
      if (each.op == code<primitives::substitute>) each.operand[3].offset = plan_.cells.substitutions++;
      for (std::size_t i = 0; i < shapes::of[each.op].arity; ++i) relocate(each.operand[i]);
    }
    for (place& each : plan_.sources) relocate(each);
    for (place& each : plan_.outputs) relocate(each);
  }

  node const* nodes_;
  buffer<location> locations_;  // by node
  buffer<contents> contents_;   // by instruction
  buffer<node_id> members_;
  buffer<node_id> pending_;
  plan plan_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
