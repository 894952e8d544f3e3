#pragma once

#include <adomian/formulas/ring.hpp>
#include <adomian/support/hash_index.hpp>
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// Takes the sums of a ring apart: exact quotients, common factors and cofactors. The ring must be in a trial.
class division {
 public:
  explicit division(ring& of) : ring_(of) {}

  // The other half of the allowance is for finishing.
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
      sum const next = ring_.multiply_out(ring_.alone(leading(a)), reciprocal);
      quotient = ring_.add(quotient, next);
      a = ring_.add(a, ring_.multiply_out(next, b), minus_one);
    }
    if (std::exchange(ring_.overflowed, false) || a.size != 0) return {};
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
    list<term> loose;
    for (id i = 0; i < monomials.size(); ++i) {
      ring_.distribute(loose, {monomials[i], one}, f(monomials[i], ring_.collect(cofactors[i])));
    }
    return ring_.collect(loose);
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

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
