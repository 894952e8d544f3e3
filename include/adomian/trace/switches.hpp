#pragma once

#include <adomian/functions/safeguards.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/trace/analysis.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/traced.hpp>
#include <cstddef>

// Further outputs of a graph, which tell a solver how far its series hold. A *switch* is a series whose first root ends
// the branch that a comparison took: for x > y it is x - y. A function *saturates* if it is nearly constant for large
// arguments, as tanh is. Its series there does not show that the argument is on its way back.
namespace ADOMIAN_NAMESPACE::detail {

namespace safeguards {

// Order 0 of a switch. At a tie, where that is zero, it becomes the smallest normal number with the sign of the branch
// that was taken. A series that moves to the other side then has a root at once.
struct off_zero : on_scalars<off_zero> {
  template <class C>
  static constexpr C of(C const& gap, C const& truth) {
    C const least = limits_of<C>::min();
    return gap != 0 ? gap : truth > 0 ? least : C(-least);
  }
};

// Applies Rule to the primal part of a dual number or the like, and keeps the other parts.
template <class Rule>
struct on_primal {
  template <class T, class... Rest>
  ADOMIAN_INLINE static constexpr T value(T x, Rest const&... y) {
    if constexpr (has_primal<T>) {
      x.set_primal(Rule::value(x.primal(), y.primal()...));
      return x;
    } else {
      return Rule::value(x, y...);
    }
  }
};

}  // namespace safeguards

// The path condition of each node: whether the outputs need it, given the branches that each `where` takes. It is
// `never`, `always`, or a new constant node that is positive if the node is needed and negative if not.
template <class T>
class path_conditions {
 public:
  static constexpr node_id never = none;
  static constexpr node_id always = none - 1;

  ADOMIAN_COLD constexpr explicit path_conditions(graph<T>& of)
      : graph_(of), conditions_(of.nodes.size(), never), seen_(of.nodes.size(), none) {
    for (node_id const id : of.outputs) conditions_[id] = always;
    for (auto id = static_cast<node_id>(conditions_.size()); id-- > 0;) {
      if (conditions_[id] != never) pass_on(id);
    }
  }

  [[nodiscard]] constexpr node_id operator[](node_id id) const { return conditions_[id]; }

 private:
  constexpr node_id choose(node_id sign, node_id a, node_id b) {
    return graph_.make({code<primitives::choose>, false, 0, 0, {sign, a, b}});
  }

  // The node is needed where it was before, or where `wanted` holds.
  constexpr void add(node_id id, node_id wanted) {
    node_id const old = conditions_[id];
    if (old == always || old == wanted) return;
    conditions_[id] = old == never || wanted == always ? wanted : choose(old, old, wanted);
  }

  // Propagates the path condition of a node to its operands.
  ADOMIAN_COLD constexpr void pass_on(node_id id) {
    node const user = graph_.nodes[id];
    bool const branches = detail::is_branch(user, graph_.nodes);
    for (std::size_t i = 0; i < shapes::of[user.op].arity; ++i) {
      node_id const operand = user.operand[i];
      if (operand > id) {
        pass_to_slope(id, operand);
      } else if (!branches || i == 0) {
        add(operand, conditions_[id]);
      } else if (shapes::of[graph_.nodes[operand].op].arity != 0) {
        node_id side = user.operand[0];
        if (i == 2) side = graph_.make({code<primitives::negate>, false, 0, 0, {side}});
        add(operand, conditions_[id] == always ? side : choose(conditions_[id], side, conditions_[id]));
      }
    }
  }

  // A slope is a late operand. It comes after its user, so the backward sweep has already passed its nodes.
  constexpr void pass_to_slope(node_id user, node_id slope) {
    buffer<node_id, 16> pending(1, slope);
    while (pending.size() != 0) {
      node_id const id = pending.pop_back();
      if (id == user || seen_[id] == user) continue;
      seen_[id] = user;
      add(id, conditions_[user]);
      node const each = graph_.nodes[id];
      for (std::size_t i = 0; id > user && i < shapes::of[each.op].arity; ++i) pending.push_back(each.operand[i]);
    }
  }

  graph<T>& graph_;
  buffer<node_id> conditions_;
  buffer<node_id> seen_;  // the last user whose slope reached each node
};

constexpr bool is_switch(node const& each) {
  return each.op == code<primitives::leading_sign> || each.op == code<primitives::guard_length>;
}

// The switch of a node: the length for a hypot, or else the difference of the two sides of a comparison. `decision` is
// the node that turns the comparison into a truth value, or `none`. Order 0 is finite even if one side is infinite.
template <class T>
constexpr traced<T> switch_of(graph<T>& in, node_id id, [[maybe_unused]] node_id decision) {
  node const each = in.nodes[id];
  if (each.op == code<primitives::guard_length>) return {in, id};
  traced<T> gap(in, each.operand[0]);
  if (decision == none) gap = gap - traced<T>(in, each.operand[1]);
  if constexpr ((testable_number<T> && ordered_number<T>) || has_primal<T>) {
    using safeguards::on_primal;
    traced<T> first = detail::call<on_primal<safeguards::bounded>>(gap);
    if (decision != none) first = detail::call<on_primal<safeguards::off_zero>>(first, traced<T>(in, decision));
    return detail::with_head(gap, first);
  }
  return gap;
}

// Makes each switch one more output. In a branch that is not taken it is the constant 1.
template <class T>
[[gnu::noinline]] constexpr void append_switches(graph<T>& into) {
  auto const count = static_cast<node_id>(into.nodes.size());
  bool any = false;
  for (node const& each : into.nodes) any |= is_switch(each);
  if (!any) return;
  buffer<node_id> decision(count, none);
  for (node_id id = 0; id < count; ++id) {
    if (into.nodes[id].op == code<primitives::decide>) decision[into.nodes[id].operand[0]] = id;
  }
  path_conditions<T> const needed(into);
  for (node_id id = 0; id < count; ++id) {
    if (!is_switch(into.nodes[id]) || needed[id] == path_conditions<T>::never) continue;
    traced<T> result = detail::switch_of(into, id, decision[id]);
    if (needed[id] != path_conditions<T>::always) {
      result = detail::emit<primitives::choose>(traced<T>(into, needed[id]), result, traced<T>::series(1, into));
    }
    into.outputs.push_back(result.id(into));
  }
}

// A function counts as saturated past this size of its argument. Below it, the function's own coefficients are large
// enough to limit a solver's step.
inline constexpr int saturation = 8;

// Makes the argument of each function that saturates one more output.
template <class T>
[[gnu::noinline]] constexpr void append_saturating(graph<T>& into) {
  if (into.saturating_calls.size() == 0) return;
  auto const facts = analyse({into.nodes.begin(), into.nodes.size()}, {into.outputs.begin(), into.outputs.size()});
  buffer<bool> known(into.nodes.size(), false);
  for (auto const& [argument, result] : into.saturating_calls) {
    if (!facts[result].live || known[argument]) continue;
    known[argument] = true;
    into.outputs.push_back(argument);
    ++into.saturating;
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
