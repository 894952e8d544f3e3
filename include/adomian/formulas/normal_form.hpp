#pragma once

#include <adomian/formulas/derivation.hpp>
#include <adomian/formulas/ring.hpp>
#include <adomian/formulas/step.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// Formulas as they are printed and compared: multiplied out, by identities that hold for complex components too.
// It is a template only so that a unit without formulas does not compile it.
template <class T = untyped>
class normal_form : public derivation<normal_form<T>, T> {
 public:
  // Whether s is zero once it is brought over a common denominator.
  constexpr bool vanishes(sum s) {
    for (id group = this->atom_count(); group-- > 0 && s.size > 1;) {
      if (this->atom_at(group).op.what != kind::group) continue;
      std::int64_t lowest = 0;
      for (id i = 0; i < s.size; ++i) {
        lowest = std::min(lowest, this->power_in(this->term_at(s, i).monomial, group).floor());
      }
      s = expand_groups(this->multiply_out(s, this->power_of(group, {-lowest})), group);
    }
    return s.size == 0;
  }

 private:
  friend derivation<normal_form, T>;
  static constexpr id no_atom = ~id{0};
  // How deep reciprocal() follows the products in a denominator. Each level could double the work.
  static constexpr int max_product_depth = 8;

  constexpr sum plus(sum const& a, sum const& b, fraction const& c) { return this->add(a, b, c); }
  constexpr sum multiply(sum const& a, sum const& b) { return expand_groups(this->multiply_out(a, b)); }
  constexpr sum as_factor(sum const& a) { return a; }
  constexpr sum head(sum const& a) { return a; }
  constexpr sum with_head(sum const& a, sum const& /*value*/) { return a; }

  // Multiplies out each group whose power has become whole, as in √x √x, and the whole part of any power of `forced`.
  constexpr sum expand_groups(sum const& s, id forced = no_atom) {
    if (!has_groups_) return s;
    list<term> uncollected;
    bool changed = false;
    for (id i = 0; i < s.size; ++i) {
      term t = this->term_at(s, i);
      sum rest = this->constant(one);
      for (id j = 0, monomial = t.monomial; j < this->length(monomial); ++j) {
        factor const f = this->factor_at(monomial, j);
        if (this->atom_at(f.atom).op.what != kind::group) continue;
        sum const base = this->atom_at(f.atom).a;
        std::int64_t const n = f.power.floor();
        bool const expandable = n > 0 || base.size == 1;
        if (n == 0 || !expandable || !(f.power.whole() || f.atom == forced || this->is_number(base))) continue;
        t.monomial = this->product(t.monomial, f.atom, {-n});
        rest = multiply(rest, exact_power(base, {n}));
        changed = true;
      }
      this->distribute(uncollected, t, rest);
    }
    return changed ? expand_groups(this->collect(uncollected), forced) : s;
  }

  constexpr sum group(sum const& base, fraction const& p) {
    has_groups_ = true;
    return expand_groups(this->power_of(this->intern({kind::group}, base), p));
  }

  // The square root of n > 0 if that is whole, and otherwise 0.
  static constexpr std::int64_t square_root(std::int64_t n) {
    std::int64_t root = n;
    while (root > n / root) root = n / root + (root - n / root) / 2;
    return root * root == n ? root : 0;
  }

  constexpr sum exact_power(sum const& base, fraction const& p) {
    if (p.is(0)) return this->constant(one);
    if (base.size == 0) {
      if (p.value < 0 && !this->overflowed) fail<std::domain_error>("adomian: the formula divides by zero");
      return {};
    }
    if (base.size == 1)
      return p.whole() ? expand_groups(this->raise(this->term_at(base, 0), p.floor())) : root(base, p);
    if (!p.whole() || p.value < 0) return group(base, p);
    sum result = base;
    for (std::int64_t n = 1; n < p.floor() && result.size != 0; ++n) result = multiply(result, base);
    return result;
  }

  // (c m)^p = c^p m^p for c > 0. (x^q)^p = x^(q p) for -1 < q <= 1 only: √(x²) is not x.
  constexpr sum root(sum const& base, fraction const& p) {
    term const t = this->term_at(base, 0);
    rational const c = t.coefficient.value;
    if (c > 0 && c != 1 && p.value.denominator == 2) {
      std::int64_t const top = square_root(c.numerator);
      std::int64_t const bottom = square_root(c.denominator);
      if (top != 0 && bottom != 0) {
        sum const outside = this->raise({0, {{top, bottom}, t.coefficient.decimal}}, p.value.numerator);
        return multiply(outside, root(this->single_term({t.monomial, one}), p));
      }
    }
    if (c != 1 || this->length(t.monomial) > 1) return group(base, p);
    if (t.monomial == 0) return base;
    factor const f = this->factor_at(t.monomial, 0);
    return f.power.value > -1 && f.power.value <= 1 ? expand_groups(this->power_of(f.atom, this->times(f.power, p)))
                                                    : group(base, p);
  }

  // An exponent with 4.0 / 3 read as 4/3.
  constexpr sum with_fractions(sum const& s) {
    if (this->keeps_decimals) return s;
    list<term> uncollected;
    for (id i = 0; i < s.size; ++i) {
      term t = this->term_at(s, i);
      for (id j = 0, monomial = t.monomial; j < this->length(monomial); ++j) {
        factor const f = this->factor_at(monomial, j);
        label<T> const& op = this->atom_at(f.atom).op;
        if (op.what != kind::literal || !f.power.is(1)) continue;
        if (rational const exact = small_fraction(op.number); exact != 0) {
          t = {this->product(t.monomial, f.atom, minus_one), this->times(t.coefficient, {exact})};
        }
      }
      uncollected.push_back(t);
    }
    return this->collect(uncollected);
  }

  // x^(p + q) = x^p x^q, and x^(n p) = (x^p)^n for a whole n. These rules split numbers and parameters off an
  // exponent, so that like terms can be collected.
  constexpr sum power(label<T> op, sum const& a, sum const& exponent) {
    sum const b = this->is_number(exponent) ? exponent : with_fractions(exponent);
    if (this->is_number(b)) return exact_power(a, this->number_in(b));
    op.what = kind::function;
    if (a.size == 0) return this->symbol(op, a, b);
    sum result = this->constant(one);
    list<term> rest;
    for (id i = 0; i < b.size; ++i) {
      term const t = this->term_at(b, i);
      fraction const c = t.coefficient;
      if (t.monomial == 0 && (c.whole() || this->dependence_of(b).parameters)) {
        result = multiply(result, exact_power(a, c));
      } else if (this->dependence_of(t).only_parameters()) {
        id const unit = this->intern(op, a, this->single_term({t.monomial, {{1, c.value.denominator}, c.decimal}}));
        result = multiply(result, this->power_of(unit, {c.value.numerator}));
      } else {
        rest.push_back(t);
      }
    }
    return rest.size() == 0 ? result : multiply(result, this->symbol(op, a, this->collect(rest)));
  }

  // 1 over the value of step `at`. A product is inverted factor by factor, so a denominator is not multiplied out.
  constexpr sum reciprocal(id at, steps<T> const& all, list<sum> const& done, int depth = 0) {
    step<T> const& s = all[at];
    if (done[at].size > 1 && s.op.what == kind::multiply && depth < max_product_depth) {
      sum const left = reciprocal(s.a, all, done, depth + 1);
      return multiply(left, reciprocal(s.b, all, done, depth + 1));
    }
    if (s.op.what == kind::power && this->is_number(done[s.b])) {
      return exact_power(done[s.a], this->times(this->number_in(done[s.b]), minus_one));
    }
    return exact_power(done[at], minus_one);
  }

  constexpr sum function(label<T> const& op, sum const& a, sum const& b) {
    sum const arguments[] = {a, b};
    if (op.rule->has_identity) return this->expand(op.rule->identity(), arguments);
    if (is_rule<rules::sqrt>(op)) return exact_power(a, {{1, 2}});
    if (is_rule<rules::atan>(op) && this->is_number(a, 1)) {
      return this->add({}, this->symbol({kind::pi}), {{1, 4}});
    }
    return this->symbol(op, a, b);
  }

  // Whether L(c m) = c L(m) for the atom c. A parameter may be complex, so it stays under conj, real and imag.
  constexpr bool commutes_with(label<T> const& op, id c) {
    if (kind const what = this->atom_at(c).op.what; what == kind::literal || what == kind::pi) return true;
    return !is_rule<rules::conj>(op) && !is_rule<rules::real>(op) && !is_rule<rules::imag>(op) &&
           this->dependence_at(c).only_parameters();
  }

  // Takes constant factors out of a linear operator. Conjugation is also distributed over products.
  constexpr sum linear(label<T> const& op, sum const& a) {
    this->descend();
    list<term> uncollected;
    for (id i = 0; i < a.size; ++i) {
      term outside{0, this->term_at(a, i).coefficient};
      id inside = 0;
      for (id j = 0, monomial = this->term_at(a, i).monomial; j < this->length(monomial); ++j) {
        factor const f = this->factor_at(monomial, j);
        id& side = commutes_with(op, f.atom) ? outside.monomial : inside;
        side = this->product(side, f.atom, f.power);
      }
      this->distribute(uncollected, outside, is_rule<rules::conj>(op) ? conjugate(op, inside) : image(op, inside));
    }
    this->ascend();
    return expand_groups(this->collect(uncollected));
  }

  // The linear operator on one monomial. On 1, real gives 1, and imag and the derivatives give 0.
  constexpr sum image(label<T> const& op, id monomial) {
    if (monomial != 0 || !op.rule->built_in) return this->symbol(op, this->single_term({monomial, one}));
    return is_rule<rules::real>(op) ? this->constant(one) : sum{};
  }

  constexpr sum conjugate(label<T> const& op, id monomial) {
    sum result = this->constant(one);
    for (id j = 0; j < this->length(monomial); ++j) {
      factor const f = this->factor_at(monomial, j);
      atom<T> const x = this->atom_at(f.atom);
      sum const self = this->power_of(f.atom, f.power);
      if (x.op.what == kind::group && this->is_number(x.a) && f.power.value.denominator == 2) {
        result = multiply(result, this->add({}, self, this->number_in(x.a).value < 0 ? minus_one : one));
      } else if (!f.power.whole()) {
        result = multiply(result, this->symbol(op, self));
      } else {
        bool const twice = x.op.what == kind::linear && is_rule<rules::conj>(x.op);
        sum const inner = x.op.what == kind::group ? linear(op, x.a) : this->symbol(op, this->power_of(f.atom));
        result = multiply(result, exact_power(twice ? x.a : inner, f.power));
      }
    }
    return result;
  }

  bool has_groups_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
