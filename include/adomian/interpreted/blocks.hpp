#pragma once

#include <adomian/interpreted/tasks.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/hash_index.hpp>
#include <adomian/support/inline.hpp>
#include <bit>
#include <cstddef>
#include <cstdint>

// Sorts the tasks of one phase into blocks that share a vector, and finds an order for those. A user's loop leaves the
// same pattern of tasks at each turn. Tasks that play the same part in it form a family, and families are cut into
// blocks alike, so that the operand of a block is mostly another whole block.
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
[[gnu::noinline]] constexpr void one_by_one(task_list const& list, block_list& into) {
  for (auto i = static_cast<std::uint32_t>(list.tasks.size()), next = 0U; i-- > 0; ++next) {
    into.members.push_back(i);
    into.blocks.push_back({next, 1, next});
    into.order.push_back(next);
  }
}

class blocker {
 public:
  [[gnu::noinline]] blocker(task_graph const& graph, phase when, std::uint32_t lanes, block_list& into)
      : graph_(graph),
        when_(when),
        list_(graph.lists[when]),
        lanes_(lanes),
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
  // The terms of a longer sum are those of a loop, and all play the same part.
  static constexpr std::uint32_t longest_pattern = 4;

  // A tile is a share of every family, and goes through all its depths before the next one starts. This many
  // convolutions keep their histories in the first cache at the orders of an integrator.
  static constexpr std::uint32_t convolutions_in_tile = 24;

  struct facts {
    std::uint64_t role = 0;  // a hash of the way from here through the first users to an output or a long sum
    std::uint32_t depth = 0;
    std::uint32_t family = 0;
    std::uint32_t block = none;
  };

  struct position {
    std::uint32_t tile;
    float progress;  // through its family
  };

  struct keyed {
    std::uint32_t key, item;
  };

  // The task that this term waits for within one order, or `none`.
  [[nodiscard]] std::uint32_t operand(task const& of, std::uint32_t i) const {
    if (i < max_operands && has_bit(shapes::of[of.op].late, i)) return none;
    return graph_.task_of(when_, list_.terms[of.first + i].source);
  }

  // A task that serves only as a slope has no role, and no say in those of its operands.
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

  // Puts the task among those of its kind that have this hash.
  [[gnu::noinline]] void join(hash_index& known, std::uint32_t t, std::uint64_t hash) {
    std::uint64_t const wanted = kind(t);
    std::uint32_t const founder =
        known.find_or_add(mix(hash, wanted), t, [&](std::uint32_t other) { return kind(other) == wanted; });
    facts_[t].family = founder == t ? families_++ : facts_[founder].family;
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

  // What did not fill a block joins whatever else is of its kind.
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

  // A vector repays gathering its operands from this many tasks on: sooner where each does more work.
  [[nodiscard]] std::uint32_t fewest(std::uint8_t op) const {
    bool const heavy = when_ == later_orders ? shapes::of[op].convolution : op == code<primitives::call>;
    return !runs_in_lanes(op) ? none : heavy && lanes_ > 4 ? 3 : lanes_ / 2 + 1;
  }

  [[gnu::noinline]] void cut(bool may_leave) {
    sort(waiting_, families_);
    keyed const* const all = waiting_.begin();
    for (std::uint32_t begin = 0, end = 0; begin < waiting_.size(); begin = end) {
      while (end < waiting_.size() && all[end].key == all[begin].key) ++end;
      std::uint8_t const op = list_.tasks[all[begin].item].op;
      for (std::uint32_t at = begin; at < end;) {
        std::uint32_t count = end - at < lanes_ ? end - at : lanes_;
        if (may_leave && 2 * count <= lanes_) break;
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

  task_graph const& graph_;
  phase when_;
  task_list const& list_;
  std::uint32_t lanes_;
  block_list& made_;
  buffer<facts> storage_;
  facts* facts_;
  buffer<keyed> waiting_;
  buffer<position> positions_;
  std::uint32_t families_ = 0;
  std::uint32_t convolutions_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
