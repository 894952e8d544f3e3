#pragma once

#include <adomian/formulas/division.hpp>
#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/operation.hpp>
#include <adomian/formulas/ring.hpp>
#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// Takes a sum with named parameters from its normal form to the form in which papers print it. Every change is an
// identity, and one that does not shorten the sum, overflows or takes too long is left undone.
template <class T>
class factoring : division {
 public:
  explicit factoring(normal_form<T>& space) : division(space), space_(space) {}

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
  [[nodiscard]] bool is_tower(id atom) const { return is_rule<rules::pow>(space_.atom_at(atom).is); }
  [[nodiscard]] bool is_group(id atom) const { return space_.atom_at(atom).is.what == kind::group; }
  [[nodiscard]] sum operand(id atom) const { return space_.atom_at(atom).a; }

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
        exponent = space_.add(exponent, space_.atom_at(f.atom).b, f.power);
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

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
