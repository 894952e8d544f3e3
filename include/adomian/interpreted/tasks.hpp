#pragma once

#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/graph.hpp>
#include <cstddef>
#include <cstdint>
#include <span>

// The first pass of the planner. It lists the *tasks* of each phase, which is order 0 or a later order. Nodes that only
// pass a value on are dropped, and a chain of linear operations becomes one weighted sum.
namespace ADOMIAN_NAMESPACE::detail {

enum phase : std::uint8_t { order_zero, later_orders };

// An operand, or ± weight · source in a sum. The weight is a constant.
struct term {
  node_id source;
  node_id weight;
  bool minus;
};

struct task {
  node_id node;
  std::uint8_t op;
  std::uint32_t first, count;  // its terms
  node_id factor;              // a constant that multiplies the whole sum, or `none`
};

// Users come before their operands, except for the late ones.
struct task_list {
  buffer<task> tasks;
  buffer<term, 256> terms;
};

// With Folds, chains of linear operations are folded into weighted sums. Without it, each stays a task of its own.
template <bool Folds>
class task_graph {
 public:
  // `zero` is a literal 0.
  [[gnu::noinline]] task_graph(std::span<node const> all, std::span<node_id const> results, node_id zero)
      : nodes(all.data()), size(all.size()), outputs(results), facts_(2 * size, {0, 0, none, false}) {
    at_[order_zero] = facts_.begin();
    at_[later_orders] = facts_.begin() + size;
    for (node_id id = 0; id < size; ++id) find_values(id, zero);
    for (node_id const id : outputs) {
      use(order_zero, id, true);
      use(later_orders, id, true);
    }
    while (pending_.size() != 0) {
      visit const next = pending_.pop_back();
      use_operands(next.when, next.id);
    }
    for (phase const when : {order_zero, later_orders}) {
      lists[when].tasks.reserve(size / 2);
      lists[when].terms.reserve(size);
      for (auto id = static_cast<node_id>(size); id-- > 0;) {
        if (at_[when][id].needed && shapes::of[nodes[id].op].arity != 0) add_task(when, id);
      }
    }
  }

  task_graph(task_graph const&) = delete;
  task_graph& operator=(task_graph const&) = delete;

  // The node that holds this one's value. At later orders that may be a constant, which is computed at order 0.
  [[nodiscard]] node_id value(phase when, node_id id) const { return at_[when][id].value; }

  // The task that computes it, or `none` if it is there from the start.
  [[nodiscard]] std::uint32_t task_of(phase when, node_id id) const { return at_[when][value(when, id)].task; }

  node const* nodes;
  std::size_t size;
  std::span<node_id const> outputs;
  task_list lists[2];

 private:
  struct facts {
    node_id value;
    std::uint32_t uses;
    std::uint32_t task;
    bool needed;  // as a number of its own, and not only as part of a sum
  };

  struct visit {
    node_id id;
    phase when;
  };

  void find_values(node_id id, node_id zero) {
    node const& of = nodes[id];
    start const from = shapes::of[of.op].from;
    at_[order_zero][id].value = from == start::computed ? id
                                : from == start::zero   ? zero
                                                        : value(order_zero, of.operand[from == start::second_operand]);
    at_[later_orders][id].value = of.constant                         ? id
                                  : of.degree == 0                    ? zero
                                  : of.op == code<primitives::rebase> ? value(later_orders, of.operand[0])
                                                                      : id;
  }

  [[gnu::noinline]] void use(phase when, node_id id, bool needed) {
    id = value(when, id);
    if (when == later_orders && nodes[id].constant) return use(order_zero, id, true);
    at_[when][id].needed |= needed;
    if (at_[when][id].uses++ == 0) pending_.push_back({id, when});
  }

  void use_operands(phase when, node_id id) {
    node const& of = nodes[id];
    shape const& form = shapes::of[of.op];
    bool const needed = !linear(when, of);
    for (std::size_t i = 0; i < form.arity; ++i) {
      use(when, of.operand[i], needed);
      if (when == later_orders && has_bit(form.history, i)) use(order_zero, of.operand[i], true);
    }
    if (when == later_orders && form.recursive) use(order_zero, id, true);
  }

  static bool adds(node const& of) { return of.op == code<primitives::add> || of.op == code<primitives::subtract>; }

  // Whether this is a product with a weight, which must be known before the phase begins.
  [[nodiscard]] bool weighs(phase when, node const& of) const {
    return of.op == code<primitives::scale> &&
           (when == later_orders || nodes[value(when, of.operand[1])].op == code<primitives::literal>);
  }

  [[nodiscard]] bool linear(phase when, node const& of) const {
    return Folds && (adds(of) || of.op == code<primitives::negate> || weighs(when, of));
  }

  // Whether the phase computes this node, and does so by a linear operation.
  [[nodiscard]] bool foldable(phase when, node_id id) const {
    return (when == order_zero || !nodes[id].constant) && linear(when, nodes[id]);
  }

  // Adds a term, and folds negations and one constant factor into it. Two factors could overflow where the user's
  // products do not, and a factor spread over a sum would spoil its cancellation.
  [[gnu::noinline]] void add_term(phase when, term part) {
    for (; foldable(when, part.source); part.source = value(when, nodes[part.source].operand[0])) {
      node const& of = nodes[part.source];
      if (of.op == code<primitives::negate>) {
        part.minus = !part.minus;
      } else if (adds(of) || part.weight != none) {
        break;
      } else {
        part.weight = value(order_zero, of.operand[1]);
      }
    }
    if (when == order_zero || !nodes[part.source].constant) at_[when][part.source].needed = true;
    lists[when].terms.push_back(part);
  }

  // The sum that this term is, with its sign, if nothing else uses it. Otherwise a term without a source.
  [[nodiscard]] [[gnu::noinline]] term inner_sum(phase when, term part) const {
    while (foldable(when, part.source) && at_[when][part.source].uses == 1) {
      node const& of = nodes[part.source];
      if (adds(of)) return part;
      if (of.op != code<primitives::negate>) break;
      part = {value(when, of.operand[0]), none, !part.minus};
    }
    return {none, none, false};
  }

  // Lists the terms of a chain of additions, the last one first. The kernel adds them in the user's order. Returns the
  // factor of the whole sum.
  node_id add_terms(phase when, node_id id) {
    term const whole{id, none, false};
    bool const scaled = nodes[id].op == code<primitives::scale>;
    term sum = adds(nodes[id]) ? whole
                               : inner_sum(when, scaled ? term{value(when, nodes[id].operand[0]), none, false} : whole);
    if (sum.source == none) {
      add_term(when, whole);
      return none;
    }
    while (sum.source != none) {
      node const& of = nodes[sum.source];
      term const left{value(when, of.operand[0]), none, sum.minus};
      term const right{value(when, of.operand[1]), none, sum.minus != (of.op == code<primitives::subtract>)};
      sum = inner_sum(when, left);
      bool const goes_on_left = sum.source != none;
      if (!goes_on_left) sum = inner_sum(when, right);
      bool const goes_on_right = !goes_on_left && sum.source != none;
      add_term(when, goes_on_right ? left : right);
      if (sum.source == none) add_term(when, left);
    }
    return scaled ? value(order_zero, nodes[id].operand[1]) : none;
  }

  void add_task(phase when, node_id id) {
    node const& of = nodes[id];
    task_list& list = lists[when];
    auto const first = static_cast<std::uint32_t>(list.terms.size());
    bool const sum = linear(when, of);
    node_id const factor = sum ? add_terms(when, id) : none;
    for (std::size_t i = 0; !sum && i < shapes::of[of.op].arity; ++i)
      list.terms.push_back({of.operand[i], none, false});
    at_[when][id].task = static_cast<std::uint32_t>(list.tasks.size());
    list.tasks.push_back({id, sum ? code<primitives::sum> : of.op, first,
                          static_cast<std::uint32_t>(list.terms.size()) - first, factor});
  }

  buffer<facts, 256> facts_;
  facts* at_[2] = {};
  buffer<visit> pending_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
