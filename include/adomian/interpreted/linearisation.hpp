#pragma once

#include <adomian/interpreted/tasks.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>

// Past order 0, coefficient k of every task is linear in coefficient k of its operands and in sums of old terms,
// Σ a_j b_(k-j) over 0 < j < k, with weights that order 0 fixes. This lists those sums and weights.
//
// A series λ x' has *grade* 1, and its coefficient counts here divided by k. Then no weight depends on k.
namespace ADOMIAN_NAMESPACE::detail {

// offset + factor · x · y, or with `divides` offset + factor · x / y, from order 0 of two nodes. `none` stands for 1.
struct path_weight {
  float factor = 1;
  node_id x = none, y = none;
  float offset = 0;
  bool divides = false;
};

template <class Tasks>
class linearisation {
 public:
  // A slot is an input, a task or a sum of old terms, numbered in that order.
  struct dependence {
    std::uint32_t slot, on;
    path_weight weight;
  };

  // With `graded`, a_j counts j times and the sum is divided by k.
  struct old_terms {
    std::uint32_t a, b;  // slots, or `none` for a series that ends at order 0
    bool graded;
  };

  buffer<dependence, 256> dependences;  // each after those of the slot that it is on
  buffer<old_terms> sums;
  buffer<node_id> decisions;  // the weights hold only if none of these is zero at order 0
  std::uint32_t longest = 1;  // the most factors that meet in one product along a path
  bool valid = true;          // every task has a linear form
  std::uint32_t first_sum;
  bool subtracts_inputs = false;  // some sum has two terms that are linear in the inputs, and so may cancel exactly

  [[gnu::noinline]] linearisation(Tasks const& graph, std::uint32_t inputs)
      : first_sum(inputs + static_cast<std::uint32_t>(graph.lists[later_orders].tasks.size())),
        graph_(graph),
        list_(graph.lists[later_orders]),
        inputs_(inputs),
        facts_(first_sum, {}) {
    for (now_ = first_sum; valid && now_-- > inputs_;) describe(list_.tasks[now_ - inputs_]);
    for (node_id id = 0; valid && id < sums.size(); ++id) valid = grade(sums[id].b) == 0 || sums[id].b == none;
  }

  [[nodiscard]] [[gnu::noinline]] std::uint32_t slot(node_id id) const {
    if (std::uint32_t const t = graph_.task_of(later_orders, id); t != none) return inputs_ + t;
    node const& leaf = graph_.nodes[graph_.value(later_orders, id)];
    return leaf.constant ? none : leaf.payload;
  }

  [[nodiscard]] int grade(std::uint32_t of) const { return of == none ? 0 : facts_[of].grade; }

 private:
  struct facts {
    int grade = 0;
    std::uint32_t factors = 0;
    bool rounded = false;  // it depends on a sum of old terms
  };

  [[gnu::noinline]] void depend(std::uint32_t on, path_weight const& weight) {
    if (on == none) return;
    dependences.push_back({now_, on, weight});
    std::uint32_t const factors = (on < first_sum ? facts_[on].factors : 0) + (weight.x != none) + (weight.y != none);
    if (factors > facts_[now_].factors) facts_[now_].factors = factors;
    if (factors > longest) longest = factors;
  }

  [[gnu::noinline]] void add_sum(std::uint32_t a, std::uint32_t b, bool graded, path_weight const& weight) {
    facts_[now_].rounded = true;
    if (a == none || b == none) return;
    depend(first_sum + static_cast<std::uint32_t>(sums.size()), weight);
    sums.push_back({a, b, graded});
  }

  // The present task depends on this operand. Its grade is the operand's plus `regrade`, and all operands must agree.
  [[gnu::noinline]] void pass(std::uint32_t on, path_weight const& weight, int regrade = 0) {
    if (on == none) return;
    int const result = grade(on) + regrade;
    bool const another = dependences.size() != 0 && dependences[dependences.size() - 1].slot == now_;
    valid &= (result == 0 || result == 1) && (!another || result == grade(now_));
    facts_[now_].grade = result;
    facts_[now_].rounded |= facts_[on].rounded;
    depend(on, weight);
  }

  void describe_sum(task const& of) {
    std::uint32_t exact = 0;
    for (std::uint32_t i = 0; i < of.count; ++i) {
      term const& part = list_.terms[of.first + i];
      std::uint32_t const on = slot(part.source);
      pass(on, {part.minus ? -1.0F : 1.0F, part.weight, of.factor});
      exact += on != none && !facts_[on].rounded;
      for (std::uint32_t j = 0; j < i; ++j) subtracts_inputs |= list_.terms[of.first + j].source == part.source;
    }
    subtracts_inputs |= exact > 1;
  }

  // Each case restates a recurrence of primitives/recurrences.hpp, with its end terms apart.
  void describe(task const& of) {
    using namespace primitives;
    if (of.op == code<sum>) return describe_sum(of);
    node_id const* const x = graph_.nodes[of.node].operand;
    std::uint32_t const a = slot(x[0]);
    std::uint32_t const b = shapes::of[of.op].arity > 1 ? slot(x[1]) : a;
    std::uint32_t const r = now_;
    float const sign = of.op == code<negated_chain> ? -1 : 1;
    switch (of.op) {
      case code<divide_by_constant>:
        return pass(a, {.y = x[1], .divides = true});
      case code<weighted>:
        return pass(a, {}, 1);
      case code<unweighted>:
        return pass(a, {}, -1);
      case code<product>:
        pass(a, {1, x[1]}, grade(b));
        pass(b, {1, x[0]}, grade(a));
        return add_sum(grade(b) == 0 ? a : b, grade(b) == 0 ? b : a, grade(r) == 1, {});
      case code<primitives::square>:
        pass(a, {2, x[0]}, grade(a));
        return add_sum(a, a, false, {});
      case code<quotient>:
        pass(a, {1, x[2]});
        pass(b, {-1, x[2], of.node});
        return add_sum(b, r, false, {-1, x[2]});
      case code<root>:
        pass(a, {1, x[2]});
        return add_sum(r, r, false, {-1, x[2]});
      case code<power>:
        pass(a, {1, x[2], of.node});
        add_sum(a, r, true, {1, x[2]});
        return add_sum(r, a, true, {-1});
      case code<chain>:
      case code<negated_chain>:
        pass(a, {sign, x[1]});
        facts_[r].grade = 1;
        return add_sum(a, b, true, {sign});
      case code<chain_quotient>:
        pass(a, {1, x[2], x[3]});
        facts_[r].grade = 1;
        return add_sum(r, b, true, {-1, x[2]});
      case code<excess>:
        add_sum(b, b, false, {0.5, x[2]});
        add_sum(a, r, false, {-1, x[2]});
        return add_sum(r, r, false, {-0.5, x[2]});
      case code<primitives::leading_sign>:
        return decisions.push_back(of.node);
      case code<primitives::choose>:
        pass(b, {.factor = 0.5, .x = x[0], .offset = 0.5});
        return pass(slot(x[2]), {.factor = -0.5, .x = x[0], .offset = 0.5});
      case code<guard_power>:
      case code<guard_length>:
        decisions.push_back(x[1]);
        return pass(a, {});
      default:
        valid = false;
    }
  }

  Tasks const& graph_;
  task_list const& list_;
  std::uint32_t inputs_;
  buffer<facts> facts_;
  std::uint32_t now_ = 0;  // the slot of the task that is being described
};

}  // namespace ADOMIAN_NAMESPACE::detail
