#pragma once

#include <ginac/ginac.h>

#include <adomian/adapters/ginac/expansion.hpp>
#include <adomian/adapters/ginac/monomial.hpp>
#include <adomian/adapters/ginac/printer.hpp>
#include <adomian/adapters/ginac/simplify.hpp>
#include <adomian/adapters/ginac/symbols.hpp>
#include <map>
#include <stdexcept>
#include <string>

// Integrals from 0, by two rules: one for powers, and one for a polynomial times an exponential times a sine or cosine.
namespace ADOMIAN_NAMESPACE::detail::closed_forms {

inline ex integral(ex const& e, GiNaC::symbol const& v);

// Σ c rule(f) over the terms c f of e, where f holds all that depends on v.
template <class Rule>
ex by_linearity(ex const& e, GiNaC::symbol const& v, Rule rule) {
  refuse_other_symbol_named_as(e, v);
  std::map<ex, GiNaC::exvector, GiNaC::ex_is_less> groups;
  for (ex const& term : terms_of(expanded(simplified(e)))) {  // a denominator with v may cancel
    monomial constant(term);
    monomial varying;
    for (auto& [base, exponent] : constant.powers) {
      for (ex const& part : terms_of(exponent)) {
        if (!base.has(v) && !part.has(v)) continue;
        varying.powers[base] += part;
        exponent -= part;
      }
    }
    groups[varying.product()].push_back(constant.product());
  }
  GiNaC::exvector result;
  for (auto const& [f, constants] : groups) result.push_back(sum_of(constants) * rule(f));
  return expanded(sum_of(result));
}

// Whether f is v^p. It refuses one whose integral from 0 diverges.
inline bool is_power_of(ex const& f, GiNaC::symbol const& v) {
  monomial const m(f);
  ex const p = m.exponent_of(v);
  if (m.powers.size() != (p.is_zero() ? 0 : 1) || p.has(v)) return false;
  if (never_positive(p + 1)) refuse("the integral of " + print(f).text + " diverges at " + v.get_name() + " = 0");
  return true;
}

inline ex as_exponentials(ex const& sinusoid) {
  ex const unit = is_circular(sinusoid) ? ex(GiNaC::I) : ex(1);
  ex const rising = GiNaC::exp(unit * sinusoid.op(0));
  ex const falling = GiNaC::exp(-unit * sinusoid.op(0));
  return is_call<GiNaC::sin_SERIAL, GiNaC::sinh_SERIAL>(sinusoid) ? (rising - falling) / (2 * unit)
                                                                  : (rising + falling) / 2;
}

// g = e^(a v) sin(b v + c) has g'' - 2a g' + (a² + b²) g = 0, so that (2a g - g') / (a² + b²) is an antiderivative, and
// is of the same kind. Integration by parts then takes v^n down.
inline ex integral_of_term(ex const& f, GiNaC::symbol const& v) {
  monomial const m(f);
  ex const n = m.exponent_of(v);
  if (is_power_of(f, v)) return GiNaC::pow(v, n + 1) / (n + 1);

  auto const require = [&](bool holds) {
    if (holds) return;
    refuse("integrate has no rule for " + print(f).text + " in " + v.get_name() +
           ": it takes powers, and polynomials times exp, sin, cos, sinh and cosh of linear arguments. Replace the "
           "function with its Taylor polynomial, or use adomian::series");
  };
  auto const rate_of = [&](ex const& argument) {
    ex const rate = expanded(argument.diff(v));
    require(!rate.has(v));
    return rate;
  };
  require(is_natural(n));
  ex a = 0;
  ex b = 0;
  GiNaC::exmap circular;
  GiNaC::exmap hyperbolic;
  for (auto const& [base, exponent] : m.powers) {
    if (!base.has(v)) {
      a += rate_of(exponent) * GiNaC::log(base);
    } else if (!base.is_equal(v)) {
      require(is_circular(base) ? circular.empty() && exponent.is_equal(1)
                                : is_hyperbolic(base) && is_natural(exponent));
      b = rate_of(base.op(0));
      (is_circular(base) ? circular : hyperbolic)[base] = as_exponentials(base);
    }
  }
  if (!hyperbolic.empty()) return integral(f.subs(hyperbolic), v);
  ex const divisor = tested_for_zero(a * a + b * b);
  if (divisor.is_zero()) {  // as for e^(i v) cos v, which has a constant part
    return circular.empty() ? GiNaC::pow(v, n + 1) / (n + 1) : integral(f.subs(circular), v);
  }
  ex g = monomial(f / GiNaC::pow(v, n)).product();
  ex const inverse = circular.empty() ? 1 / tested_for_zero(a) : 1 / divisor;
  ex result = 0;
  for (ex polynomial = GiNaC::pow(v, n); !polynomial.is_zero(); polynomial = -polynomial.diff(v)) {
    g = expanded(circular.empty() ? g : 2 * a * g - g.diff(v)) * inverse;
    result += polynomial * g;
  }
  return result - result.subs(v == 0);
}

inline ex integral(ex const& e, GiNaC::symbol const& v) {
  return by_linearity(e, v, [&](ex const& f) { return integral_of_term(f, v); });
}

// The Riemann–Liouville integral: J^q t^p = Γ(p + 1) / Γ(p + q + 1) t^(p + q).
class fractional_integral {
 public:
  explicit fractional_integral(ex const& order) : order_(expanded(order)) {
    refuse_other_symbol_named_as(order_, ginac::t);
    if (never_positive(order_) || order_.has(ginac::t)) {
      fail<std::invalid_argument>("adomian: the order of fractional_integral must be positive, and not depend on t");
    }
  }

  ex operator()(ex const& e) const {
    return by_linearity(e, ginac::t, [&](ex const& f) {
      if (!is_power_of(f, ginac::t)) {
        refuse("fractional_integral has no rule for " + print(f).text +
               ": it takes powers of t. Replace the function with its Taylor polynomial");
      }
      ex const p = monomial(f).exponent_of(ginac::t);
      return GiNaC::tgamma(p + 1) / GiNaC::tgamma(p + order_ + 1) * GiNaC::pow(ginac::t, p + order_);
    });
  }

 private:
  ex order_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
