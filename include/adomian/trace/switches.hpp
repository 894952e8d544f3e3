#pragma once

#include <adomian/functions/safeguards.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/trace/analysis.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/traced.hpp>
#include <cstddef>

// The switches of a graph: for each place where a branch is decided, a series whose first root ends that branch.
namespace ADOMIAN_NAMESPACE::detail {

namespace safeguards {

// At a tie, the least number on the side that was taken. If the series leaves on the other side, it has a root at once.
struct off_zero : on_scalars<off_zero> {
  template <class C>
  static constexpr C of(C const& gap, C const& truth) {
    C const least = limits_of<C>::min();
    return gap != 0 ? gap : truth > 0 ? least : C(-least);
  }
};

// Rule, on the part of its first operand that decides.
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

// Where each node is needed, given the branches that `where` takes: a constant that is 1 there and -1 elsewhere.
template <class T>
class demand {
 public:
  static constexpr node_id never = none;
  static constexpr node_id always = none - 1;

  constexpr explicit demand(graph<T>& of) : graph_(of), of_(of.nodes.size(), never), seen_(of.nodes.size(), none) {
    for (node_id const id : of.outputs) of_[id] = always;
    for (auto id = static_cast<node_id>(of_.size()); id-- > 0;) {
      if (of_[id] != never) pass_on(id);
    }
  }

  [[nodiscard]] constexpr node_id operator[](node_id id) const { return of_[id]; }

 private:
  constexpr node_id choose(node_id sign, node_id a, node_id b) {
    return graph_.make({code<primitives::choose>, false, 0, 0, {sign, a, b}});
  }

  constexpr void add(node_id id, node_id wanted) {
    node_id const old = of_[id];
    if (old == always || old == wanted) return;
    of_[id] = old == never || wanted == always ? wanted : choose(old, old, wanted);
  }

  constexpr void pass_on(node_id id) {
    node const user = graph_.nodes[id];
    bool const branches = detail::is_branch(user, graph_.nodes);
    for (std::size_t i = 0; i < shapes::of[user.op].arity; ++i) {
      node_id const operand = user.operand[i];
      if (operand > id) {
        pass_to_slope(id, operand);
      } else if (!branches || i == 0) {
        add(operand, of_[id]);
      } else if (shapes::of[graph_.nodes[operand].op].arity != 0) {
        node_id side = user.operand[0];
        if (i == 2) side = graph_.make({code<primitives::negate>, false, 0, 0, {side}});
        add(operand, of_[id] == always ? side : choose(of_[id], side, of_[id]));
      }
    }
  }

  // A slope is traced after the node that uses it, so the sweep has passed its nodes.
  constexpr void pass_to_slope(node_id user, node_id slope) {
    buffer<node_id, 16> pending(1, slope);
    while (pending.size() != 0) {
      node_id const id = pending.pop_back();
      if (id == user || seen_[id] == user) continue;
      seen_[id] = user;
      add(id, of_[user]);
      node const each = graph_.nodes[id];
      for (std::size_t i = 0; id > user && i < shapes::of[each.op].arity; ++i) pending.push_back(each.operand[i]);
    }
  }

  graph<T>& graph_;
  buffer<node_id> of_;
  buffer<node_id> seen_;
};

constexpr bool is_switch(node const& each) {
  return each.op == code<primitives::leading_sign> || each.op == code<primitives::guard_length>;
}

// A length, or the difference of the two sides of a comparison. It starts finite even where a bound is infinite.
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
constexpr void append_switches(graph<T>& into) {
  auto const count = static_cast<node_id>(into.nodes.size());
  bool any = false;
  for (node const& each : into.nodes) any |= is_switch(each);
  if (!any) return;
  buffer<node_id> decision(count, none);
  for (node_id id = 0; id < count; ++id) {
    if (into.nodes[id].op == code<primitives::decide>) decision[into.nodes[id].operand[0]] = id;
  }
  demand<T> const needed(into);
  for (node_id id = 0; id < count; ++id) {
    if (!is_switch(into.nodes[id]) || needed[id] == demand<T>::never) continue;
    traced<T> result = detail::switch_of(into, id, decision[id]);
    if (needed[id] != demand<T>::always) {
      result = detail::emit<primitives::choose>(traced<T>(into, needed[id]), result, traced<T>::series(1, into));
    }
    into.outputs.push_back(result.id(into));
  }
}

// Up to this size of its argument, the series of a function that saturates shows any change that a step could pass.
inline constexpr int saturation = 8;

// Makes the argument of each such function one more output.
template <class T>
constexpr void append_saturating(graph<T>& into) {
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
