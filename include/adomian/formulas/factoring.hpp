#pragma once

#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/operation.hpp>
#include <adomian/formulas/ring.hpp>
#include <adomian/support/hash_index.hpp>
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// Exact quotients, common factors and cofactors of the sums of a ring, which must tolerate overflow meanwhile.
class division {
 public:
  explicit division(ring& of) : ring_(of) {}

  // It gives up at half of max_terms, to leave the rest for writing the result.
  [[nodiscard]] bool exhausted() const { return ring_.overflowed || ring_.work() > max_terms / 2; }

  [[nodiscard]] std::vector<term> terms_of(sum const& s) const {
    std::vector<term> all(s.size);
    for (id i = 0; i < s.size; ++i) all[i] = ring_.term_at(s, i);
    return all;
  }

  [[nodiscard]] std::vector<factor> factors_of(id monomial) const {
    std::vector<factor> all(ring_.length(monomial));
    for (id j = 0; j < all.size(); ++j) all[j] = ring_.factor_at(monomial, j);
    return all;
  }

  [[nodiscard]] std::vector<id> atoms_in(sum const& s) const {
    std::vector<id> all;
    for (term const& t : terms_of(s)) {
      for (factor const& f : factors_of(t.monomial)) all.push_back(f.atom);
    }
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  id inverse(id monomial) { return ring_.term_at(ring_.raise({monomial, one}, -1), 0).monomial; }

  // The first term in lexicographic order, which multiplication preserves.
  term leading(sum const& s) {
    term first = ring_.term_at(s, 0);
    for (term const& t : terms_of(s)) {
      id const ratio = ring_.product(t.monomial, inverse(first.monomial));
      if (ratio != 0 && ring_.factor_at(ratio, 0).power.value > 0) first = t;
    }
    return first;
  }

  // a / b, if it leaves no remainder. Powers may be negative, so long division would not end by itself: it stops at a
  // quotient of twice a's length, which allows for the gaps in m (m² - 1) (m² - 4).
  std::optional<sum> divided(sum a, sum const& b) {
    if (a.size < 2 || exhausted()) return {};
    sum const reciprocal = ring_.raise(leading(b), -1);
    sum quotient;
    for (id left = 2 * a.size; left > 0 && a.size != 0 && !exhausted(); --left) {
      sum const next = ring_.multiply_out(ring_.single_term(leading(a)), reciprocal);
      quotient = ring_.add(quotient, next);
      a = ring_.add(a, ring_.multiply_out(next, b), minus_one);
    }
    if (std::exchange(ring_.overflowed, false) || a.size != 0) return {};
    return quotient;
  }

  // Writes s = Σ m c with distinct monomials m, where the terms of c take the power inside(factor) of each factor, and
  // returns Σ m f(m, c).
  template <class Inside, class F>
  sum regrouped(sum const& s, Inside const& inside, F const& f) {
    std::vector<list<term>> cofactors;
    std::vector<id> monomials;
    hash_index index;
    for (term const& t : terms_of(s)) {
      id inner = 0;
      for (factor const& each : factors_of(t.monomial)) inner = ring_.product(inner, each.atom, inside(each));
      id const outer = ring_.product(t.monomial, inverse(inner));
      auto const next = static_cast<id>(monomials.size());
      id const at = index.find_or_add(mix(0, outer), next, [&](id earlier) { return monomials[earlier] == outer; });
      if (at == next) {
        monomials.push_back(outer);
        cofactors.emplace_back();
      }
      cofactors[at].push_back({inner, t.coefficient});
    }
    list<term> uncollected;
    for (id i = 0; i < monomials.size(); ++i) {
      ring_.distribute(uncollected, {monomials[i], one}, f(monomials[i], ring_.collect(cofactors[i])));
    }
    return ring_.collect(uncollected);
  }

  // The lowest power of each atom, times the number that leaves whole, coprime coefficients. Decimals stay as typed.
  term common_factor(sum const& s) {
    std::vector<term> const terms = terms_of(s);
    term common{0, one};
    for (id const atom : atoms_in(s)) {
      fraction lowest = ring_.power_in(terms[0].monomial, atom);
      for (term const& t : terms) {
        if (fraction const power = ring_.power_in(t.monomial, atom); power.value < lowest.value) lowest = power;
      }
      common.monomial = ring_.product(common.monomial, atom, lowest);
    }
    std::int64_t top = 0;
    fraction bottom = one;
    for (term const& t : terms) {
      if (t.coefficient.decimal && !t.coefficient.whole()) return common;
      top = std::gcd(top, t.coefficient.value.numerator);
      bottom = ring_.times(bottom, {ring_.times(bottom, {{1, t.coefficient.value.denominator}}).value.denominator});
    }
    common.coefficient = {{top, bottom.value.numerator}};
    return common;
  }

 private:
  ring& ring_;
};

// Takes a sum with named parameters from its normal form to the form in which papers print it. Every change is an
// identity, and one that does not shorten the sum, overflows or takes too long is left undone.
template <class T>
class factoring : division {
 public:
  explicit factoring(normal_form<T>& sums) : division(sums), sums_(sums) {}

  sum operator()(sum const& s) {
    if (!sums_.dependence_of(s).parameters || exhausted()) return s;
    bool const tolerates_overflow = std::exchange(sums_.tolerates_overflow, true);
    sum result = s;
    for (id const group : groups_in(s)) result = cancelled(result, group);
    result = with_coefficients(with_joined_powers(result));
    sums_.tolerates_overflow = tolerates_overflow;
    return std::exchange(sums_.overflowed, false) ? s : result;
  }

 private:
  [[nodiscard]] bool is_general_power(id atom) const { return is_rule<rules::pow>(sums_.atom_at(atom).op); }
  [[nodiscard]] bool is_group(id atom) const { return sums_.atom_at(atom).op.what == kind::group; }
  [[nodiscard]] sum operand(id atom) const { return sums_.atom_at(atom).a; }

  // The sums that stand under a power, each as a group.
  std::vector<id> groups_in(sum const& s) {
    std::vector<id> all;
    for (id const atom : atoms_in(s)) {
      if ((!is_group(atom) && !is_general_power(atom)) || operand(atom).size < 2) continue;
      id const group = sums_.intern({kind::group}, operand(atom));
      if (std::find(all.begin(), all.end(), group) == all.end()) all.push_back(group);
    }
    return all;
  }

  // a / (b + u) - a u / (b + u)² is a b / (b + u)². Terms are combined if they contain the group, and differ only in
  // it and its atoms.
  sum cancelled(sum const& s, id group) {
    sum const base = operand(group);
    list<term> with;
    list<term> without;
    for (term const& t : terms_of(s)) {
      std::vector<factor> const factors = factors_of(t.monomial);
      bool const has_group = std::any_of(factors.begin(), factors.end(), [&](factor const& f) {
        return f.atom == group || (is_general_power(f.atom) && sums_.equal(operand(f.atom), base));
      });
      (has_group ? with : without).push_back(t);
    }
    std::vector<id> const atoms = atoms_in(base);
    auto const inside = [&](factor const& f) {
      if (f.atom == group) return fraction{f.power.floor()};
      return std::binary_search(atoms.begin(), atoms.end(), f.atom) ? f.power : fraction{};
    };
    auto const shorten = [&](id /*outer*/, sum const& c) { return in_lowest_terms(c, group); };
    return sums_.add(regrouped(sums_.collect(with), inside, shorten), sums_.collect(without));
  }

  // s over a single power of the group as common denominator, if that has fewer terms. It is not tried where the powers
  // differ by more than the number of terms.
  sum in_lowest_terms(sum const& s, id group) {
    std::int64_t lowest = INT64_MAX;
    for (term const& t : terms_of(s)) lowest = std::min(lowest, sums_.power_in(t.monomial, group).floor());
    list<term> uncollected;
    for (term const& t : terms_of(s)) {
      std::int64_t const n = sums_.power_in(t.monomial, group).floor();
      if (exhausted() || sums_.add_fractions({n}, {-lowest}).value > s.size) return s;
      sum expanded = sums_.constant(one);
      for (std::int64_t k = lowest; k < n && !exhausted(); ++k) expanded = sums_.multiply_out(expanded, operand(group));
      sums_.distribute(uncollected, {sums_.product(t.monomial, group, {-n}), t.coefficient}, expanded);
    }
    if (exhausted()) return s;
    sum numerator = sums_.collect(uncollected);
    while (auto const quotient = divided(numerator, operand(group))) {
      numerator = *quotient;
      ++lowest;
    }
    return numerator.size < s.size ? sums_.multiply_out(numerator, sums_.power_of(group, {lowest})) : s;
  }

  // x^p x^q / x is x^(p + q - 1).
  id joined_powers(id monomial, id general_power) {
    atom<T> const x = sums_.atom_at(general_power);
    sum exponent;
    id rest = 0;
    for (factor const& f : factors_of(monomial)) {
      if (is_general_power(f.atom) && f.power.whole() && sums_.equal(operand(f.atom), x.a)) {
        exponent = sums_.add(exponent, sums_.atom_at(f.atom).b, f.power);
      } else if (sums_.equal(is_group(f.atom) ? operand(f.atom) : sums_.power_of(f.atom), x.a)) {
        exponent = sums_.add(exponent, sums_.constant(f.power));
      } else {
        rest = sums_.product(rest, f.atom, f.power);
      }
    }
    return sums_.is_number(exponent) ? monomial : sums_.product(rest, sums_.intern(x.op, x.a, exponent), one);
  }

  sum with_joined_powers(sum const& s) {
    list<term> uncollected;
    for (term t : terms_of(s)) {
      for (factor const& f : factors_of(t.monomial)) {
        if (is_general_power(f.atom)) t.monomial = joined_powers(t.monomial, f.atom);
      }
      uncollected.push_back(t);
    }
    return sums_.collect(uncollected);
  }

  // Terms that differ only in constants become one.
  sum with_coefficients(sum const& s) {
    auto const constant = [&](factor const& f) { return sums_.dependence_at(f.atom).unknowns ? fraction{} : f.power; };
    return regrouped(s, constant, [&](id outer, sum const& c) {
      return outer != 0 && sums_.dependence_of(c).parameters ? factorised(c, outer) : c;
    });
  }

  // The derivatives of x^p bring p (p - 1) (p - 2) ..., so the exponents in `outer` say which factors to try.
  sum factorised(sum c, id outer) {
    sum result = sums_.constant(one);
    for (factor const& f : factors_of(outer)) {
      sum const exponent = sums_.atom_at(f.atom).b;
      if (!is_general_power(f.atom) || !sums_.dependence_of(exponent).only_parameters()) continue;
      for (std::int64_t const stride : {1, -1}) {
        for (std::int64_t shift = stride > 0 ? 1 : 0; !exhausted(); shift += stride) {
          sum const candidate = sums_.add(exponent, sums_.constant({shift}));
          if (candidate.size < 2) continue;
          auto const quotient = divided(c, candidate);
          if (!quotient) break;
          c = *quotient;
          result = sums_.multiply_out(result, bracketed(candidate));
        }
      }
    }
    return sums_.multiply_out(result, bracketed(c));
  }

  // s as one term: its common factor times a group.
  sum bracketed(sum const& s) {
    if (s.size < 2) return s;
    term common = common_factor(s);
    std::vector<term> const terms = terms_of(s);
    if (std::all_of(terms.begin(), terms.end(), [](term const& t) { return t.coefficient.value < 0; })) {
      common.coefficient = sums_.times(common.coefficient, minus_one);
    }
    id const group = sums_.intern({kind::group}, sums_.multiply_out(s, sums_.raise(common, -1)));
    return sums_.single_term({sums_.product(common.monomial, group, one), common.coefficient});
  }

  normal_form<T>& sums_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
