#pragma once

#include <ginac/ginac.h>

#include <adomian/adapters/ginac/expansion.hpp>
#include <adomian/adapters/ginac/monomial.hpp>
#include <adomian/adapters/ginac/printer.hpp>
#include <adomian/adapters/ginac/symbols.hpp>
#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// The form in which papers print a component: one term for each function of t, over one denominator, with the common
// factors in front. GiNaC's own normal() would multiply the denominators out, and its factor() has no bound on its
// time.
namespace ADOMIAN_NAMESPACE::detail::closed_forms {

// A term as rational powers of generators {base, unit}, each of which stands for base^unit: e^(2x + t/2) has the
// degree 2 in {e, x}, and 1/2 in {e, t}.
using degrees = std::map<ex, numeric, GiNaC::ex_is_less>;

inline degrees degrees_of(ex const& term) {
  degrees result;
  monomial const m(term);
  for (auto const& [base, exponent] : m.powers) {
    for (ex const& part : terms_of(exponent)) {
      numeric const c = monomial(part).coefficient;
      if (!c.real().is_zero()) result[GiNaC::lst{base, part / c}] = c.real();
      if (!c.imag().is_zero()) result[GiNaC::lst{base, part / c * GiNaC::I}] = c.imag();
    }
  }
  return result;
}

inline ex power_of(ex const& generator, numeric const& degree) {
  return raised(generator.op(0), generator.op(1) * degree);
}

inline ex product_of(degrees const& all) {
  ex result = 1;
  for (auto const& [generator, degree] : all) result *= power_of(generator, degree);
  return monomial(result).product();
}

// For each generator of a sum other than zero, pick(generator, its lowest degree, its highest).
template <class Pick>
degrees pick_degrees(ex const& sum, Pick pick) {
  std::vector<degrees> rows;
  degrees result;
  for (ex const& term : terms_of(sum)) rows.push_back(degrees_of(term));
  for (degrees const& row : rows) result.insert(row.begin(), row.end());
  for (auto& [generator, degree] : result) {
    numeric high = degree;
    for (degrees& row : rows) {
      degree = std::min(degree, row[generator]);
      high = std::max(high, row[generator]);
    }
    degree = pick(generator, degree, high);
  }
  return result;
}

// The highest degree at which a division is tried. GiNaC divides degree by degree, and e^x beside e^(0.123457 x) has a
// million of them.
inline constexpr int max_degree = 1000;

// Writes sums as polynomials in new symbols, for GiNaC to divide.
class polynomial_ring {
 public:
  explicit polynomial_ring(GiNaC::exvector const& sums) {
    for (ex const& sum : sums) {
      for (ex const& term : terms_of(sum)) {
        for (auto const& [generator, degree] : degrees_of(term)) {
          roots_[generator].order = GiNaC::lcm(roots_[generator].order, degree.denom());
        }
      }
    }
  }

  // The sum divided by the product of `lowest`, as a polynomial, or nothing if a degree is too high.
  [[nodiscard]] std::optional<ex> into(ex const& sum, degrees const& lowest) const {
    GiNaC::exvector result;
    for (ex const& term : terms_of(sum)) {
      numeric const c = monomial(term).coefficient;
      degrees own = degrees_of(term);
      result.push_back(c.real() + c.imag() * i_);
      for (auto const& [generator, least] : lowest) {
        numeric const degree = (own[generator] - least) * roots_.at(generator).order;
        if (degree > max_degree) return {};
        result.back() *= GiNaC::pow(roots_.at(generator).name, degree);
      }
    }
    return sum_of(result);
  }

  [[nodiscard]] ex out_of(ex const& polynomial) const {
    GiNaC::exmap values{{i_, GiNaC::I}};
    for (auto const& [generator, each] : roots_) values[each.name] = power_of(generator, each.order.inverse());
    return polynomial.subs(values, GiNaC::subs_options::no_pattern);
  }

 private:
  struct root {
    GiNaC::symbol name;
    numeric order = 1;
  };
  std::map<ex, root, GiNaC::ex_is_less> roots_;
  GiNaC::symbol i_;
};

// a / b, if it leaves no remainder.
inline std::optional<ex> exact_quotient(ex const& a, ex const& b) {
  if (!is_sum(a)) return {};
  auto const lowest = [](ex const& /*generator*/, numeric const& low, numeric const& /*high*/) { return low; };
  degrees const of_a = pick_degrees(a, lowest);
  degrees const of_b = pick_degrees(b, lowest);
  polynomial_ring const ring({a, b});
  std::optional<ex> const top = ring.into(a, of_a);
  std::optional<ex> const bottom = ring.into(b, of_b);
  ex quotient;
  if (!top || !bottom || !GiNaC::divide(top->expand(), bottom->expand(), quotient)) return {};
  return expanded(ring.out_of(quotient) * product_of(of_a) / product_of(of_b));
}

// (1 - a)³ for 1 - 3a + 3a² - a³. The greatest common divisors that this takes are slow in many symbols.
inline ex with_repeated_factors(ex const& sum) {
  constexpr std::size_t max_symbols = 3;
  if (!is_sum(sum)) return sum;
  if (!sum.info(GiNaC::info_flags::rational_polynomial)) {
    ex const over_i = sum / GiNaC::I;
    return over_i.info(GiNaC::info_flags::rational_polynomial) ? GiNaC::I * with_repeated_factors(over_i) : sum;
  }
  std::multimap<std::string, ex> by_name;
  auto const highest = [](ex const& /*generator*/, numeric const& /*low*/, numeric const& high) { return high; };
  for (auto const& [generator, degree] : pick_degrees(sum, highest)) {
    if (!is_a<GiNaC::symbol>(generator.op(0)) || degree > max_degree) return sum;
    by_name.emplace(print(generator.op(0)).text, generator.op(0));
  }
  if (by_name.size() > max_symbols) return sum;
  GiNaC::lst symbols;
  for (auto const& [name, each] : by_name) symbols.append(each);
  monomial const factored(GiNaC::sqrfree(sum, symbols));
  bool const repeats = std::ranges::any_of(factored.powers, [](auto const& each) { return !each.second.is_equal(1); });
  return repeats ? factored.product() : sum;
}

// Takes the common factor out of a sum. Powers of symbols are cleared from the denominators. Those of functions are
// not, so 1 - tanh x stays as it is.
inline ex with_common_factor(ex const& sum) {
  if (!is_sum(sum)) return sum;
  ex const common = product_of(pick_degrees(sum, [](ex const& generator, numeric const& low, numeric const& high) {
    return low > 0 || (is_a<GiNaC::symbol>(generator.op(0)) && generator.op(1).is_equal(1))
               ? low
               : std::min(high, numeric(0));
  }));
  GiNaC::exvector rest = terms_of(sum);
  for (ex& each : rest) each = monomial(each / common).product();
  return common * with_repeated_factors(sum_of(rest));
}

// `prefactor` times the sum of the terms, over one denominator. Any sum that is a factor of a term has a whole
// exponent.
inline ex over_one_denominator(ex const& prefactor, GiNaC::exvector terms) {
  GiNaC::exmap outside;
  for (ex const& term : terms) {
    monomial const m(term);
    for (auto const& [base, exponent] : m.powers) {
      if (is_sum(base) && ex_to<numeric>(exponent) < ex_to<numeric>(outside[base])) outside[base] = exponent;
    }
  }
  for (ex& term : terms) {
    monomial m(term);
    for (auto const& [base, exponent] : outside) m.powers[base] -= exponent;
    term = m.product();
  }
  monomial result(prefactor);
  for (auto const& [base, exponent] : outside) result.powers[base] += exponent;
  ex numerator = expanded(sum_of(terms));
  for (auto& [base, exponent] : result.powers) {
    if (!is_sum(base)) continue;
    while (std::optional<ex> const quotient = exact_quotient(numerator, base)) {
      numerator = *quotient;
      exponent += 1;
    }
  }
  return monomial(result.product() * with_common_factor(numerator)).product();
}

// The largest whole number in the constant term of an exponent.
inline numeric whole_part(ex const& exponent) {
  for (ex const& each : terms_of(exponent)) {
    if (!is_a<numeric>(each)) continue;
    numeric const n = ex_to<numeric>(each).real();
    return (n.numer() - GiNaC::mod(n.numer(), n.denom())) / n.denom();
  }
  return 0;
}

inline ex simplified(ex const& e) {
  std::vector<monomial> all;
  for (ex const& term : terms_of(expanded(e))) all.emplace_back(term);
  auto const has_sum_in_t = [](monomial const& m) {
    return std::ranges::any_of(m.powers,
                               [](auto const& each) { return is_sum(each.first) && each.first.has(ginac::t); });
  };
  // A sum with t may be a denominator that t cancels against, so then the terms are not grouped by t.
  bool const group_by_t = std::ranges::none_of(all, has_sum_in_t);

  std::map<ex, GiNaC::exvector, GiNaC::ex_is_less> groups;
  for (monomial& m : all) {
    monomial prefactor;
    for (auto& [base, exponent] : m.powers) {
      if (is_sum(base)) {
        prefactor.powers[base] = exponent - whole_part(exponent);
        exponent = whole_part(exponent);
      } else if (is_call<GiNaC::tgamma_SERIAL>(base) ||
                 (group_by_t && (base.has(ginac::t) || exponent.has(ginac::t)))) {
        prefactor.powers[base] = std::exchange(exponent, 0);
      }
    }
    groups[prefactor.product()].push_back(m.product());
  }
  GiNaC::exvector result;
  for (auto const& [prefactor, group] : groups) result.push_back(over_one_denominator(prefactor, group));
  return sum_of(result);
}

// What is known of the sign of an expression, for all values of its symbols.

// The simplified form, which is 0 if the value is. It refuses a sum of numbers that is too near zero to tell, as
// √6 - √2 √3 is.
inline ex tested_for_zero(ex const& e) {
  constexpr double rounding = 1e-13;  // of terms with 17 digits, with a wide margin
  ex const simple = simplified(e);
  monomial const m(simple);
  for (auto const& [base, exponent] : m.powers) {
    ex const value = base.evalf();
    if (!is_sum(base) || !is_a<numeric>(value)) continue;
    numeric sizes = 0;
    for (ex const& term : base) sizes += GiNaC::abs(ex_to<numeric>(term.evalf()));
    if (GiNaC::abs(ex_to<numeric>(value)) <= sizes * rounding) {
      refuse("cannot tell whether " + print(base).text + " is zero: write equal numbers in the same way");
    }
  }
  return simple;
}

// Whether Re e > 0 is known to fail. Where that depends on the symbols, it is left to the user.
inline bool never_positive(ex const& e) {
  ex const value = tested_for_zero(e).evalf();
  if (is_a<numeric>(value)) return !ex_to<numeric>(value).real().is_positive();
  return (-e).info(GiNaC::info_flags::nonnegative) || (-e).info(GiNaC::info_flags::positive);
}

// -1, 0 or 1, or else an unevaluated sign(e), which is an error only if known_sign() is asked for it.
inline ex sign_of(ex const& e) {
  ex const simple = tested_for_zero(e);
  if (!simplified(simple - simple.conjugate()).is_zero()) {
    refuse("only real values have a sign, and " + print(simple).text + " may be complex: declare a GiNaC::realsymbol");
  }
  if (ex const value = simple.evalf(); is_a<numeric>(value)) return ex_to<numeric>(value).real().csgn();
  if (simple.info(GiNaC::info_flags::positive)) return 1;
  if ((-simple).info(GiNaC::info_flags::positive)) return -1;
  return GiNaC::csgn(simple).hold();
}

inline int known_sign(ex const& sign) {
  if (is_integer(sign)) return ex_to<numeric>(sign).csgn();
  refuse("cbrt, min, max and comparisons need the sign of " + print(is_plain_call(sign) ? sign.op(0) : sign).text +
         ", which is not known: declare a GiNaC::possymbol, or write the branch that you mean");
}

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
