#pragma once

#include <adomian/interpreted/tasks.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/hash_index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/graph.hpp>
#include <bit>
#include <cstddef>
#include <cstdint>

// The second pass of the planner, which vectorises. It sorts the tasks of one phase into *blocks* that share a vector,
// and finds an order for those. A user's loop leaves the same pattern of tasks at each iteration. Tasks that have the
// same place in that pattern form a *family*. All families are cut into blocks in the same way, so that the operand of
// a block is mostly another whole block.
namespace ADOMIAN_NAMESPACE::detail {

// A block of one task is scalar. The spare lanes of any other repeat its last task.
struct block {
  std::uint32_t first, count;  // its members
  std::uint32_t depth;         // blocks of one depth do not wait for each other
};

struct block_list {
  buffer<std::uint32_t> members;  // tasks
  buffer<block> blocks;           // those of a family side by side
  buffer<std::uint32_t> order;    // blocks, each after its operands
};

// The primitives that have a kernel for vectors. The others are rare, or decide lane by lane.
constexpr bool runs_in_lanes(std::uint8_t op) {
  return op != code<primitives::excess> &&
         (shapes::of[op].convolution || shapes::of[op].termwise || op == code<primitives::sum> ||
          op == code<primitives::call> || op == code<primitives::inverse> || op == code<primitives::leading_sign> ||
          op == code<primitives::choose>);
}

// So few tasks would fill no vector but by chance.
inline constexpr std::size_t too_few_for_blocks = 16;

// Each task on its own, in the order of the trace.
[[gnu::noinline]] void make_scalar_blocks(auto const& list, auto& into) {
  for (auto i = static_cast<std::uint32_t>(list.tasks.size()), next = 0U; i-- > 0; ++next) {
    into.members.push_back(i);
    into.blocks.push_back({next, 1, next});
    into.order.push_back(next);
  }
}

template <std::uint32_t Lanes>
class vectoriser {
 public:
  [[gnu::noinline]] vectoriser(task_graph<true> const& graph, phase when, block_list& into)
      : graph_(graph),
        when_(when),
        list_(graph.lists[when]),
        made_(into),
        storage_(list_.tasks.size(), {}),
        facts_(storage_.begin()) {
    find_roles();
    find_families();
    cut(true);
    find_leftovers();
    cut(false);
    find_order();
  }

 private:
  // A longer sum comes from a loop, so all its terms have the same role.
  static constexpr std::uint32_t longest_pattern = 4;

  // A *tile* takes a slice of every family, and runs to its end before the next tile starts. The histories of this many
  // convolutions fit in the first-level cache at the orders of an integrator.
  static constexpr std::uint32_t convolutions_in_tile = 24;

  struct facts {
    std::uint64_t role = 0;  // a hash of the way from here through the first users to an output or a long sum
    std::uint32_t depth = 0;
    std::uint32_t family = 0;
    std::uint32_t block = none;
  };

  struct position {
    std::uint32_t tile;
    float progress;  // the share of its family that comes before the block
  };

  struct keyed {
    std::uint32_t key, item;
  };

  // The task that this term waits for within one order, or `none`.
  [[nodiscard]] std::uint32_t operand(task const& of, std::uint32_t i) const {
    if (i < max_operands && has_bit(shapes::of[of.op].late, i)) return none;
    return graph_.task_of(when_, list_.terms[of.first + i].source);
  }

  // A task that is only a late operand keeps the role 0, and does not change the roles of its operands.
  void find_roles() {
    for (node_id const id : graph_.outputs) {
      if (std::uint32_t const t = graph_.task_of(when_, id); t != none) facts_[t].role = 1;
    }
    for (std::uint32_t t = 0; t < storage_.size(); ++t) {
      task const& user = list_.tasks[t];
      for (std::uint32_t i = 0; facts_[t].role != 0 && i < user.count; ++i) {
        if (std::uint32_t const used = operand(user, i); used != none) {
          facts_[used].role = user.count > longest_pattern ? 1 : mix(facts_[t].role, user.op * longest_pattern + i);
        }
      }
    }
  }

  // Tasks can share a vector if this is equal. Sums of unequal length are padded, to less than twice the length.
  [[nodiscard]] std::uint64_t kind(std::uint32_t t) const {
    task const& of = list_.tasks[t];
    std::uint64_t const variant = of.op == code<primitives::sum>
                                      ? 2 * static_cast<std::uint32_t>(std::bit_width(of.count)) + (of.factor != none)
                                      : graph_.nodes[of.node].payload & 0xffffffU;
    return std::uint64_t{facts_[t].depth} << 32U | variant << 8U | of.op;
  }

  // Puts the task into the family of its kind that has this hash.
  [[gnu::noinline]] void join(hash_index& known, std::uint32_t t, std::uint64_t hash) {
    std::uint64_t const wanted = kind(t);
    std::uint32_t const first_member =
        known.find_or_add(mix(hash, wanted), t, [&](std::uint32_t other) { return kind(other) == wanted; });
    facts_[t].family = first_member == t ? families_++ : facts_[first_member].family;
    waiting_.push_back({facts_[t].family, t});
  }

  void find_families() {
    hash_index known;
    for (auto t = static_cast<std::uint32_t>(storage_.size()); t-- > 0;) {
      task const& of = list_.tasks[t];
      std::uint64_t hash = facts_[t].role;
      for (std::uint32_t i = 0; i < of.count; ++i) {
        std::uint32_t const used = operand(of, i);
        if (used != none && facts_[used].depth >= facts_[t].depth) facts_[t].depth = facts_[used].depth + 1;
        if (of.count <= longest_pattern || i == 0) hash = mix(hash, used == none ? none : facts_[used].family);
      }
      join(known, t, hash);
    }
  }

  // The tasks that did not fill a block form new families, by their kind alone.
  void find_leftovers() {
    hash_index known;
    families_ = 0;
    for (auto t = static_cast<std::uint32_t>(storage_.size()); t-- > 0;) {
      if (facts_[t].block == none) join(known, t, 0);
    }
  }

  // A stable counting sort. The keys are below `limit`.
  [[gnu::noinline]] static void sort(buffer<keyed>& items, std::size_t limit) {
    buffer<std::uint32_t> next(limit + 1, 0);
    buffer<keyed> const unsorted = items;
    for (keyed const& each : unsorted) ++next[each.key + 1];
    for (std::size_t i = 1; i < limit; ++i) next[i] += next[i - 1];
    for (keyed const& each : unsorted) items[next[each.key]++] = each;
  }

  // The fewest tasks for which a vector repays the gathering of its operands. It takes fewer if each does more work.
  [[nodiscard]] std::uint32_t fewest(std::uint8_t op) const {
    bool const heavy = when_ == later_orders ? shapes::of[op].convolution : op == code<primitives::call>;
    return !runs_in_lanes(op) ? none : heavy && Lanes > 4 ? 3 : Lanes / 2 + 1;
  }

  // Cuts the waiting families into blocks. With `may_leave`, a rest of half a vector or less is left over.
  [[gnu::noinline]] void cut(bool may_leave) {
    sort(waiting_, families_);
    keyed const* const all = waiting_.begin();
    for (std::uint32_t begin = 0, end = 0; begin < waiting_.size(); begin = end) {
      while (end < waiting_.size() && all[end].key == all[begin].key) ++end;
      std::uint8_t const op = list_.tasks[all[begin].item].op;
      for (std::uint32_t at = begin; at < end;) {
        std::uint32_t count = end - at < Lanes ? end - at : Lanes;
        if (may_leave && 2 * count <= Lanes) break;
        if (count < fewest(op)) count = 1;
        float const progress = may_leave ? static_cast<float>(at - begin) / static_cast<float>(end - begin) : 0;
        positions_.push_back({0, progress});
        made_.blocks.push_back({static_cast<std::uint32_t>(made_.members.size()), count, facts_[all[at].item].depth});
        convolutions_ += shapes::of[op].convolution && count > 1;
        for (; count != 0; --count, ++at) {
          facts_[all[at].item].block = static_cast<std::uint32_t>(made_.blocks.size() - 1);
          made_.members.push_back(all[at].item);
        }
      }
    }
    waiting_.assign(0, {});
  }

  // By tile, and then by depth. A block moves on to the last tile that it waits for.
  void find_order() {
    std::uint32_t const tiles = convolutions_ / convolutions_in_tile + 1;
    for (std::uint32_t b = 0; b < positions_.size(); ++b) waiting_.push_back({made_.blocks[b].depth, b});
    sort(waiting_, storage_.size());
    for (keyed& each : waiting_) {
      std::uint32_t& tile = positions_[each.item].tile;
      tile = static_cast<std::uint32_t>(positions_[each.item].progress * static_cast<float>(tiles));
      block const& lanes = made_.blocks[each.item];
      for (std::uint32_t lane = 0; tiles > 1 && lane < lanes.count; ++lane) {
        task const& of = list_.tasks[made_.members[lanes.first + lane]];
        for (std::uint32_t i = 0; i < of.count; ++i) {
          std::uint32_t const used = operand(of, i);
          if (used != none && positions_[facts_[used].block].tile > tile) tile = positions_[facts_[used].block].tile;
        }
      }
      each.key = tile;
    }
    sort(waiting_, tiles + 1);
    for (keyed const& each : waiting_) made_.order.push_back(each.item);
  }

  task_graph<true> const& graph_;
  phase when_;
  task_list const& list_;
  block_list& made_;
  buffer<facts> storage_;
  facts* facts_;
  buffer<keyed> waiting_;
  buffer<position> positions_;
  std::uint32_t families_ = 0;
  std::uint32_t convolutions_ = 0;
};

// Variables often come in *records*, such as the position and velocity of each body. If they are renumbered field by
// field, those that one vector needs lie side by side.

// Longer strides are more likely the rows of a grid, whose neighbours are best left adjacent.
inline constexpr std::uint32_t longest_record = 16;

// The most common distance between the inputs that neighbouring lanes read. An operand that is no input counts as far
// from any that is.
template <bool Folds>
[[gnu::noinline]] std::size_t find_record_length(task_graph<Folds> const& graph, block_list const& list) {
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

// The new number of each of `count` variables. Those past the last whole record keep theirs, and so does the very last.
template <class Places>
void number_by_fields(std::size_t count, std::size_t length, Places& into) {
  into.assign(count, 0);
  std::size_t const records = count / length;
  for (std::size_t i = 0; i < count; ++i) {
    into[i] = static_cast<std::uint32_t>(i < records * length ? i % length * records + i / length : i);
  }
}

// Renumbers the inputs, and the first `fed` outputs with them.
template <class T>
void renumber(graph<T>& traced, auto const& places, std::size_t fed) {
  for (node& each : traced.nodes) {
    if (each.op == code<primitives::input>) each.payload = places[each.payload];
  }
  auto const outputs = traced.outputs;
  for (std::size_t i = 0; i < fed; ++i) traced.outputs[places[i]] = outputs[i];
}

}  // namespace ADOMIAN_NAMESPACE::detail
