#pragma once

#include <adomian/formulas/derivation.hpp>
#include <adomian/formulas/ring.hpp>
#include <adomian/formulas/step.hpp>
#include <adomian/primitives/primitive.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <type_traits>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// Computes the value of a formula. Nothing is multiplied out, since that would cancel, as (u - 1)^20 does near 1. An
// operand becomes an atom of kind::subexpression instead, which has components of its own, as in the paper's Theorem 1.
template <class T>
class evaluation : public derivation<evaluation<T>, T> {
  using V = value_for<T>;
  // u_1^k and u_0^k may leave the range of V while their quotient does not.
  using wide = std::conditional_t<std::floating_point<V>, long double, V>;

 public:
  constexpr explicit evaluation(std::span<std::span<V const> const> components, std::size_t count)
      : components_(components), count_(count) {}

  constexpr V value(sum const& s) {
    if (s.size == 0) return detail::constant_like(0, like());
    wide total = value(this->term_at(s, 0));
    for (id i = 1; i < s.size; ++i) total = detail::plus(total, value(this->term_at(s, i)));
    return static_cast<V>(total);
  }

 private:
  friend derivation<evaluation, T>;

  struct result {
    V value{};
    bool known = false;
  };

  // A component, whose shape the constants take.
  [[nodiscard]] constexpr V const& like() const { return components_[0][0]; }

  // An atom for a, whose derivatives come from a and whose value comes from `value`.
  constexpr sum subexpression(sum const& a, sum const& value) { return this->symbol({kind::subexpression}, a, value); }

  // Whether a is ± one power of one atom.
  [[nodiscard]] constexpr bool is_simple(sum const& a) const {
    return a.size == 1 && abs(this->term_at(a, 0).coefficient.value) == 1 &&
           this->length(this->term_at(a, 0).monomial) <= 1;
  }

  constexpr sum as_factor(sum const& a) { return a.size == 0 || is_simple(a) ? a : subexpression(a, a); }

  // a as the operand of a function: a number, a component or a subexpression.
  constexpr sum as_argument(sum const& a) {
    if (this->is_number(a)) return a;
    if (is_simple(a)) {
      factor const f = this->factor_at(this->term_at(a, 0).monomial, 0);
      kind const what = this->atom_at(f.atom).op.what;
      if (f.power.is(1) && (what == kind::component || what == kind::subexpression)) return a;
    }
    return subexpression(a, a);
  }

  constexpr sum expand_groups(sum const& a) { return a; }
  constexpr sum head(sum const& a) { return this->symbol({kind::head}, a); }
  constexpr sum with_head(sum const& a, sum const& value) { return subexpression(a, value); }

  constexpr sum plus(sum const& a, sum const& b, fraction const& c) {
    return this->add(a, b.size > 1 ? subexpression(b, b) : b, c);
  }

  constexpr sum multiply(sum const& a, sum const& b) {
    sum const left = as_factor(a);
    return this->multiply_out(left, as_factor(b));
  }

  constexpr sum whole_power(sum const& a, std::int64_t n) {
    return this->raise(this->term_at(is_simple(a) ? a : subexpression(a, a), 0), n);
  }

  constexpr sum reciprocal(id at, steps<T> const& /*all*/, list<sum> const& done) { return whole_power(done[at], -1); }

  constexpr sum power(label<T> op, sum const& a, sum const& b) {
    if (this->is_number(b) && this->number_in(b).whole()) return whole_power(a, this->number_in(b).floor());
    op.what = kind::function;
    return function(op, a, b);
  }

  constexpr sum function(label<T> const& op, sum const& a, sum const& b) {
    sum const first = as_argument(a);
    if (op.rule->is_mask) return by_linearity(b, [&](sum const& inner) { return this->symbol(op, first, inner); });
    sum const arguments[] = {first, as_argument(b)};
    return op.rule->is_expanded ? this->expand(op.rule->expansion(), arguments) : this->symbol(op, first, arguments[1]);
  }

  constexpr sum linear(label<T> const& op, sum const& a) {
    return by_linearity(a, [&](sum const& inner) { return this->symbol(op, inner); });
  }

  // f(a) for a linear f. The coefficient of a single term is taken out of f, so that the factor k + 1 of T(u_k) cancels
  // exactly against the 1 / n of A_n.
  template <class F>
  constexpr sum by_linearity(sum const& a, F const& f) {
    if (a.size != 1) return a.size == 0 ? a : f(subexpression(a, a));
    term const t = this->term_at(a, 0);
    return this->add({}, f(as_argument(this->single_term({t.monomial, one}))), t.coefficient);
  }

  template <class W>
  static constexpr W quotient([[maybe_unused]] W const& a, [[maybe_unused]] W const& b) {
    if constexpr (dividing_primitive::works_on<W>) {
      return detail::over(a, b);
    } else {
      fail<std::domain_error>("adomian: these components cannot be divided: use rational or floating-point ones");
    }
  }

  constexpr wide value(term const& t) {
    using scalar = scalar_t<wide>;
    rational const c = t.coefficient.value;
    auto coefficient = to_scalar<scalar>(c.numerator);
    if (c.denominator != 1) coefficient = quotient(coefficient, to_scalar<scalar>(c.denominator));
    // A constant term is rounded to V, so that u_0 - 0.7 is exactly zero for u_0 = 0.7. Otherwise a comparison would
    // miss a tie, and a function the edge of its domain.
    if constexpr (std::floating_point<V>) {
      if (this->length(t.monomial) == 0) return static_cast<V>(coefficient);
    }
    wide total = detail::broadcast<wide>(coefficient, like());
    for (id j = 0; j < this->length(t.monomial); ++j) {
      factor const f = this->factor_at(t.monomial, j);
      wide base = value_of_atom(f.atom);
      for (std::int64_t n = f.power.floor(); n != 0; n /= 2) {
        if (n % 2 != 0) total = n < 0 ? quotient(total, base) : detail::times(total, base);
        if (n / 2 != 0) base = detail::times(base, base);
      }
    }
    return total;
  }

  constexpr V value_of_atom(id i) {
    while (results_.size() <= i) results_.push_back({});
    if (!results_[i].known) {
      this->descend();
      V const found = compute(atom<T>(this->atom_at(i)));
      this->ascend();
      results_[i] = {found, true};
    }
    return results_[i].value;
  }

  constexpr V compute(atom<T> const& x) {
    if constexpr (typed<T>) {
      if (x.op.what == kind::held) {
        return x.op.held->has_shape ? x.op.held->shaped : detail::broadcast(x.op.held->scalar, like());
      }
      if (x.op.what == kind::linear && x.op.index != 0) return x.op.held->action(value(x.a));
    } else if (x.op.what == kind::literal) {
      return static_cast<V>(x.op.number.rounded);
    }
    switch (x.op.what) {
      case kind::component:
        if (x.op.index >= components_.size() || x.op.order >= components_[x.op.index].size()) {
          fail<std::out_of_range>("adomian: the formula needs more variables or components than were passed");
        }
        return components_[x.op.index][static_cast<std::size_t>(x.op.order)];
      case kind::subexpression:
        return value(x.b);
      case kind::head:
        return value(x.a);
      case kind::parameter:
        refuse_name("adomian: a parameter has no value: give it one, as in a.with({{\"m\", 2.5}})(u)",
                    x.op.parameter.text());
      case kind::general:
        fail<std::invalid_argument>("adomian: a formula in a general N is evaluated through symbolic<n>()");
      default: {
        V const first = x.op.rule->reads_sign ? leading_sign(x.a) : value(x.a);
        if constexpr (ordered_number<V> && !custom_order<V> && !elementwise<V>) {
          if (x.op.rule->is_mask && is_zero(first)) return first;  // the other operand may have no value
        }
        return x.op.rule->value(first, value(x.b));
      }
    }
  }

  // The sign of s as λ → 0 from above.
  constexpr V leading_sign(sum s) {
    V const zero = detail::constant_like(0, like());
    V found = zero;
    if constexpr (ordered_number<V>) {
      for (std::size_t n = 0; n < count_; ++n) {
        if (n != 0) s = this->apply_t(s, static_cast<std::int64_t>(n));
        found = detail::select(found, found, detail::compare(value(s), zero), found);
        if constexpr (std::is_arithmetic_v<V>) {
          if (found != 0) break;
        }
      }
    }
    return found;
  }

  std::span<std::span<V const> const> components_;
  std::size_t count_;
  list<result> results_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
