#pragma once

#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/operation.hpp>
#include <adomian/formulas/ring.hpp>
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace adomian::detail::formulas {

// Takes a sum with named parameters from its normal form to the form in which papers print it. Every change is an
// identity, and one that does not shorten the sum, overflows or takes too long is left undone.
template <class T>
class factoring {
 public:
  explicit factoring(normal_form<T>& space) : space_(space) {}

  sum operator()(sum const& s) {
    if (!space_.dependence_of(s).parameters || exhausted()) return s;
    bool const trial = std::exchange(space_.trial, true);
    sum result = s;
    for (id const group : groups_in(s)) result = cancelled(result, group);
    result = with_coefficients(with_joined_powers(result));
    space_.trial = trial;
    return std::exchange(space_.overflowed, false) ? s : result;
  }

 private:
  // The other half of the allowance is for finishing.
  [[nodiscard]] bool exhausted() const { return space_.overflowed || space_.work() > max_terms / 2; }

  [[nodiscard]] bool is_tower(id atom) const { return is_rule<rules::pow>(space_.atom_at(atom).is); }
  [[nodiscard]] bool is_group(id atom) const { return space_.atom_at(atom).is.what == kind::group; }
  [[nodiscard]] sum operand(id atom) const { return space_.atom_at(atom).a; }

  [[nodiscard]] std::vector<term> terms_of(sum const& s) const {
    std::vector<term> all(s.size);
    for (id i = 0; i < s.size; ++i) all[i] = space_.term_at(s, i);
    return all;
  }

  [[nodiscard]] std::vector<factor> factors_of(id monomial) const {
    std::vector<factor> all(space_.length(monomial));
    for (id j = 0; j < all.size(); ++j) all[j] = space_.factor_at(monomial, j);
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

  id inverse(id monomial) { return space_.term_at(space_.raise({monomial, one}, -1), 0).monomial; }

  // The first term in lexicographic order, which multiplication preserves.
  term leading(sum const& s) {
    term first = space_.term_at(s, 0);
    for (term const& t : terms_of(s)) {
      id const ratio = space_.product(t.monomial, inverse(first.monomial));
      if (ratio != 0 && space_.factor_at(ratio, 0).power.value > 0) first = t;
    }
    return first;
  }

  // a / b, if it leaves no remainder. Powers may be negative, so long division would not end by itself: it stops at a
  // quotient of twice a's length, which allows for the gaps in m (m² - 1) (m² - 4).
  std::optional<sum> divided(sum a, sum const& b) {
    if (a.size < 2 || exhausted()) return {};
    sum const reciprocal = space_.raise(leading(b), -1);
    sum quotient;
    for (id left = 2 * a.size; left > 0 && a.size != 0 && !exhausted(); --left) {
      sum const next = space_.multiply_out(space_.alone(leading(a)), reciprocal);
      quotient = space_.add(quotient, next);
      a = space_.add(a, space_.multiply_out(next, b), minus_one);
    }
    if (std::exchange(space_.overflowed, false) || a.size != 0) return {};
    return quotient;
  }

  // Σ m f(m, c), where s = Σ m c over distinct monomials m, and c has the power inside(factor) of each factor.
  template <class Inside, class F>
  sum regrouped(sum const& s, Inside const& inside, F const& f) {
    std::vector<list<term>> cofactors;
    std::vector<id> monomials;
    hash_index index;
    for (term const& t : terms_of(s)) {
      id inner = 0;
      for (factor const& each : factors_of(t.monomial)) inner = space_.product(inner, each.atom, inside(each));
      id const outer = space_.product(t.monomial, inverse(inner));
      auto const next = static_cast<id>(monomials.size());
      id const at = index.find_or_add(mix(0, outer), next, [&](id earlier) { return monomials[earlier] == outer; });
      if (at == next) {
        monomials.push_back(outer);
        cofactors.emplace_back();
      }
      cofactors[at].push_back({inner, t.coefficient});
    }
    list<term> loose;
    for (id i = 0; i < monomials.size(); ++i) {
      space_.distribute(loose, {monomials[i], one}, f(monomials[i], space_.collect(cofactors[i])));
    }
    return space_.collect(loose);
  }

  // The sums that stand under a power, each as a group.
  std::vector<id> groups_in(sum const& s) {
    std::vector<id> all;
    for (id const atom : atoms_in(s)) {
      if ((!is_group(atom) && !is_tower(atom)) || operand(atom).size < 2) continue;
      id const group = space_.intern({kind::group}, operand(atom));
      if (std::find(all.begin(), all.end(), group) == all.end()) all.push_back(group);
    }
    return all;
  }

  // a / (b + u) - a u / (b + u)² is a b / (b + u)². Terms meet if they have the group, and differ only in its atoms.
  sum cancelled(sum const& s, id group) {
    sum const base = operand(group);
    list<term> with;
    list<term> without;
    for (term const& t : terms_of(s)) {
      std::vector<factor> const factors = factors_of(t.monomial);
      bool const has_group = std::any_of(factors.begin(), factors.end(), [&](factor const& f) {
        return f.atom == group || (is_tower(f.atom) && space_.equal(operand(f.atom), base));
      });
      (has_group ? with : without).push_back(t);
    }
    std::vector<id> const atoms = atoms_in(base);
    auto const inside = [&](factor const& f) {
      if (f.atom == group) return fraction{f.power.floor()};
      return std::binary_search(atoms.begin(), atoms.end(), f.atom) ? f.power : fraction{};
    };
    auto const shorten = [&](id /*outer*/, sum const& c) { return in_lowest_terms(c, group); };
    return space_.add(regrouped(space_.collect(with), inside, shorten), space_.collect(without));
  }

  // s over one power of the group, if that makes it shorter. It cannot where the powers are far apart.
  sum in_lowest_terms(sum const& s, id group) {
    std::int64_t lowest = INT64_MAX;
    for (term const& t : terms_of(s)) lowest = std::min(lowest, space_.power_in(t.monomial, group).floor());
    list<term> loose;
    for (term const& t : terms_of(s)) {
      std::int64_t const n = space_.power_in(t.monomial, group).floor();
      if (exhausted() || space_.total({n}, {-lowest}).value > s.size) return s;
      sum opened = space_.constant(one);
      for (std::int64_t k = lowest; k < n && !exhausted(); ++k) opened = space_.multiply_out(opened, operand(group));
      space_.distribute(loose, {space_.product(t.monomial, group, {-n}), t.coefficient}, opened);
    }
    if (exhausted()) return s;
    sum numerator = space_.collect(loose);
    for (; auto const quotient = divided(numerator, operand(group)); ++lowest) numerator = *quotient;
    return numerator.size < s.size ? space_.multiply_out(numerator, space_.power_of(group, {lowest})) : s;
  }

  // x^p x^q / x is x^(p + q - 1).
  id joined_powers(id monomial, id tower) {
    atom<T> const x = space_.atom_at(tower);
    sum exponent;
    id rest = 0;
    for (factor const& f : factors_of(monomial)) {
      if (is_tower(f.atom) && f.power.whole() && space_.equal(operand(f.atom), x.a)) {
        exponent = space_.add(exponent, sum(space_.atom_at(f.atom).b), f.power);
      } else if (space_.equal(is_group(f.atom) ? operand(f.atom) : space_.power_of(f.atom), x.a)) {
        exponent = space_.add(exponent, space_.constant(f.power));
      } else {
        rest = space_.product(rest, f.atom, f.power);
      }
    }
    return space_.is_number(exponent) ? monomial : space_.product(rest, space_.intern(x.is, x.a, exponent), one);
  }

  sum with_joined_powers(sum const& s) {
    list<term> loose;
    for (term t : terms_of(s)) {
      for (factor const& f : factors_of(t.monomial)) {
        if (is_tower(f.atom)) t.monomial = joined_powers(t.monomial, f.atom);
      }
      loose.push_back(t);
    }
    return space_.collect(loose);
  }

  // Terms that differ only in constants become one.
  sum with_coefficients(sum const& s) {
    auto const constant = [&](factor const& f) { return space_.dependence_at(f.atom).unknowns ? fraction{} : f.power; };
    return regrouped(s, constant, [&](id outer, sum const& c) {
      return outer != 0 && space_.dependence_of(c).parameters ? factorised(c, outer) : c;
    });
  }

  // The derivatives of x^p bring p (p - 1) (p - 2) ..., so the exponents in `outer` say which factors to try.
  sum factorised(sum c, id outer) {
    sum result = space_.constant(one);
    for (factor const& f : factors_of(outer)) {
      sum const exponent = space_.atom_at(f.atom).b;
      if (!is_tower(f.atom) || !space_.dependence_of(exponent).only_parameters()) continue;
      for (std::int64_t const stride : {1, -1}) {
        for (std::int64_t shift = stride > 0 ? 1 : 0; !exhausted(); shift += stride) {
          sum const candidate = space_.add(exponent, space_.constant({shift}));
          if (candidate.size < 2) continue;
          auto const quotient = divided(c, candidate);
          if (!quotient) break;
          c = *quotient;
          result = space_.multiply_out(result, bracketed(candidate));
        }
      }
    }
    return space_.multiply_out(result, bracketed(c));
  }

  // The lowest power of each atom, times the number that leaves whole, coprime coefficients. Decimals stay as typed.
  term common_factor(sum const& s) {
    std::vector<term> const terms = terms_of(s);
    term common{0, one};
    for (id const atom : atoms_in(s)) {
      fraction lowest = space_.power_in(terms[0].monomial, atom);
      for (term const& t : terms) {
        if (fraction const power = space_.power_in(t.monomial, atom); power.value < lowest.value) lowest = power;
      }
      common.monomial = space_.product(common.monomial, atom, lowest);
    }
    std::int64_t top = 0;
    fraction bottom = one;
    for (term const& t : terms) {
      if (t.coefficient.decimal && !t.coefficient.whole()) return common;
      top = std::gcd(top, t.coefficient.value.numerator);
      bottom = space_.times(bottom, {space_.times(bottom, {{1, t.coefficient.value.denominator}}).value.denominator});
    }
    common.coefficient = {{top, bottom.value.numerator}};
    return common;
  }

  // s as one term.
  sum bracketed(sum const& s) {
    if (s.size < 2) return s;
    term common = common_factor(s);
    std::vector<term> const terms = terms_of(s);
    if (std::all_of(terms.begin(), terms.end(), [](term const& t) { return t.coefficient.value < 0; })) {
      common.coefficient = space_.times(common.coefficient, minus_one);
    }
    id const group = space_.intern({kind::group}, space_.multiply_out(s, space_.raise(common, -1)));
    return space_.alone({space_.product(common.monomial, group, one), common.coefficient});
  }

  normal_form<T>& space_;
};

}  // namespace adomian::detail::formulas
