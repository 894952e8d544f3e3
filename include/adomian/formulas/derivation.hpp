#pragma once

#include <adomian/formulas/operation.hpp>
#include <adomian/formulas/ring.hpp>
#include <adomian/formulas/step.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/hash_index.hpp>
#include <climits>
#include <cstdint>
#include <stdexcept>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// An indeterminate of the polynomial ring: a symbol, or a function of the sums a and b.
template <class T>
struct atom {
  label<T> op;
  sum a;
  sum b;
  sum log_derivative{};  // T(atom) / atom, once it is known
  bool has_log_derivative = false;
};

// What a value depends on, besides numbers. The image under a linear operator counts as an unknown: ∫ 1 is no constant.
struct dependence {
  bool parameters = false;
  bool unknowns = false;

  [[nodiscard]] constexpr bool only_parameters() const { return parameters && !unknowns; }
  constexpr dependence operator|(dependence other) const {
    return {parameters || other.parameters, unknowns || other.unknowns};
  }
};

// Turns steps into sums, and applies the operator T to them. T stands for d/dλ on u = Σ u_k λ^k: it is linear, obeys
// the product and chain rules, and has T(u_k) = (k + 1) u_(k+1). So A_n = T(A_(n-1)) / n. The numbers of equations and
// propositions in this folder are those of the paper that docs/paper.md follows.
//
// Self supplies plus, multiply, power, function and the like, and so decides how far products are multiplied out.
template <class Self, class T>
class derivation : public ring {
 public:
  // Decimals stay symbols, as in 0.123^9, instead of joining the coefficients.
  bool keeps_decimals = false;

  [[nodiscard]] constexpr atom<T> const& atom_at(id i) const { return atoms_[i]; }
  [[nodiscard]] constexpr id atom_count() const { return static_cast<id>(atoms_.size()); }

  // The id of this atom, which is added if it is new.
  constexpr id intern(label<T> const& op, sum const& a = {}, sum const& b = {}) {
    std::uint64_t const name = (std::uint64_t{op.index} << CHAR_BIT) + static_cast<id>(op.what);
    id const found = index_.find_or_add(mix(mix(a.hash + 3 * b.hash, op.order), name), atom_count(), [&](id earlier) {
      return atoms_[earlier].op.is(op) && equal(atoms_[earlier].a, a) && equal(atoms_[earlier].b, b);
    });
    if (found == atom_count()) atoms_.push_back({op, a, b});
    return found;
  }

  // An atom is made of earlier ones, so filling the list in order needs no deep recursion.
  constexpr dependence dependence_at(id i) {
    while (dependences_.size() <= i) {
      atom<T> const& x = atoms_[dependences_.size()];
      dependence const own{x.op.what == kind::parameter,
                           x.op.what == kind::component || x.op.what == kind::general || x.op.what == kind::linear};
      dependences_.push_back(own | dependence_of(x.a) | dependence_of(x.b));
    }
    return dependences_[i];
  }

  constexpr dependence dependence_of(term const& t) {
    dependence all;
    for (id j = 0; j < length(t.monomial); ++j) all = all | dependence_at(factor_at(t.monomial, j).atom);
    return all;
  }

  constexpr dependence dependence_of(sum const& s) {
    dependence all;
    for (id i = 0; i < s.size; ++i) all = all | dependence_of(term_at(s, i));
    return all;
  }

  // The sum for the last of the steps. `arguments` are the values of any steps of kind::argument.
  constexpr sum expand(steps<T> const& all, sum const* arguments = nullptr) {
    list<sum> done;
    for (step<T> const& each : all) done.push_back(expand_step(each, all, done, arguments));
    return done.pop_back();
  }

  // T(s) / n. T is linear and obeys the product rule: Proposition 1 (iii) to (v).
  constexpr sum apply_t(sum const& s, std::int64_t n = 1) {
    fraction const one_over_n{rational(1, n)};
    list<term> uncollected;
    for (id i = 0; i < s.size; ++i) {
      term const t = term_at(s, i);
      fraction const coefficient = times(t.coefficient, one_over_n);
      for (id j = 0, count = length(t.monomial); j < count; ++j) {
        factor const f = factor_at(t.monomial, j);
        distribute(uncollected, {t.monomial, times(coefficient, f.power)}, log_derivative(f.atom));
      }
    }
    return self().expand_groups(collect(uncollected));
  }

  // Call these before and after a recursion into an atom's operands, so that it cannot exhaust the stack.
  constexpr void descend() {
    if (++depth_ > max_depth) {
      fail<std::length_error>("adomian: the formula is nested too deeply: use method::recurrence");
    }
  }
  constexpr void ascend() { --depth_; }

 protected:
  constexpr sum symbol(label<T> const& op, sum const& a = {}, sum const& b = {}) { return power_of(intern(op, a, b)); }

 private:
  // Deeper than any formula that a person would read, and within the usual 8 MB of stack even without optimisation.
  static constexpr int max_depth = 500;

  constexpr sum multiple(std::uint64_t n, sum const& s) { return add({}, s, {n}); }
  constexpr Self& self() { return static_cast<Self&>(*this); }

  constexpr sum number(literal c) {
    if (keeps_decimals && c.exact.decimal) {
      c = {c.exact.value < 0 ? minus_one : one, static_cast<double>(abs(c.exact.value)), sizeof(double)};
    }
    return c.width == 0 ? constant(c.exact) : add({}, symbol({.number = {one, c.rounded, c.width}}), c.exact);
  }

  constexpr sum expand_step(step<T> const& s, steps<T> const& all, list<sum> const& done, sum const* arguments) {
    sum a = has_operands(s.op.what) ? done[s.a] : sum{};
    sum const b = has_operands(s.op.what) ? done[s.b] : sum{};
    switch (s.op.what) {
      case kind::literal:
        return number(s.op.number);
      case kind::argument:
        return arguments[s.op.index];
      case kind::linear:
        return self().linear(s.op, a);
      case kind::head:
        return self().head(a);
      case kind::apply_t:
        return apply_t(a);
      case kind::polynomial:  // (4.14)
        for (std::uint64_t n = 1; n <= s.op.order && a.size != 0; ++n) a = apply_t(a, static_cast<std::int64_t>(n));
        return a;
      case kind::add:
      case kind::subtract:
        return self().plus(a, b, s.op.what == kind::add ? one : minus_one);
      case kind::multiply:
        return self().multiply(a, b);
      case kind::divide:
        return self().multiply(a, self().reciprocal(s.b, all, done));
      case kind::power:
        return self().power(s.op, a, b);
      case kind::function:
        return self().function(s.op, a, s.op.rule->binary ? b : sum{});
      case kind::with_head:
        return self().with_head(a, b);
      default:
        return symbol(s.op);
    }
  }

  // T(atom) / atom, with which T(m) = m Σ power · T(atom) / atom for a monomial m.
  constexpr sum log_derivative(id i) {
    if (atoms_[i].has_log_derivative) return atoms_[i].log_derivative;
    descend();
    sum const derivative = t_of_atom(i);
    ascend();
    sum const ratio = multiply_out(derivative, power_of(i, minus_one));
    atoms_[i].has_log_derivative = true;
    atoms_[i].log_derivative = ratio;
    return ratio;
  }

  constexpr sum t_of_atom(id i) {
    atom<T> const x = atoms_[i];
    label<T> next = x.op;
    ++next.order;
    switch (x.op.what) {
      case kind::component:  // T(u_k) = (k + 1) u_(k+1)
        return multiple(next.order, symbol(next));
      case kind::subexpression: {
        sum const definition = apply_t(x.a, static_cast<std::int64_t>(next.order));
        return definition.size == 0 ? sum{} : multiple(next.order, symbol(next, definition, definition));
      }
      case kind::general:
        return t_of_general(x.op);
      case kind::linear:
        return self().linear(x.op, apply_t(x.a));
      case kind::group:
        return apply_t(x.a);
      case kind::function:
        return x.op.rule->is_mask ? self().function(x.op, x.a, apply_t(x.b)) : chain(x, i);
      default:
        return {};
    }
  }

  // T(N^(k)(u_0)) = u_1 N^(k+1)(u_0), summed over the variables.
  constexpr sum t_of_general(label<T> const& op) {
    sum result;
    for (id variable = 0; variable < op.index; ++variable) {
      if (order_in(variable, op.order) == max_general_derivative) {
        fail<std::length_error>("adomian: N has 255 derivatives at most");
      }
      label<T> next = op;
      next.order += unit_order(variable);
      sum const first = symbol({.what = kind::component, .index = variable, .order = 1});
      result = add(result, multiply_out(first, symbol(next)));
    }
    return result;
  }

  // Out of line, to keep the steps of the derivative off the stack of the recursion.
  [[gnu::noinline]] constexpr sum derivative_at(label<T> const& op, bool second, sum const* arguments) {
    return self().as_factor(expand(op.rule->derivative(second), arguments));
  }

  // T of the function x, which is atom i, by the chain rule.
  constexpr sum chain(atom<T> const& x, id i) {
    sum const arguments[] = {x.a, x.b, power_of(i)};
    sum result;
    for (id operand = 0; operand < 2; ++operand) {
      sum const inner = apply_t(arguments[operand]);
      if (inner.size == 0) continue;
      result = add(result, multiply_out(inner, derivative_at(x.op, operand == 1, arguments)));
    }
    return result;
  }

  list<atom<T>> atoms_;
  list<dependence> dependences_;  // of the first atoms
  hash_index index_;
  int depth_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
