#pragma once

#include <ginac/ginac.h>

#include <adomian/adapters/ginac/symbols.hpp>
#include <map>

// A term as a number times powers of distinct bases. GiNaC itself leaves t^a t^b and e^a e^b apart.
namespace ADOMIAN_NAMESPACE::detail::closed_forms {

// The base of exp.
inline ex const& euler() {
  static ex const e = GiNaC::exp(ex(1));
  return e;
}

inline bool is_sum(ex const& e) { return is_a<GiNaC::add>(e); }
inline bool is_integer(ex const& e) { return is_a<numeric>(e) && ex_to<numeric>(e).is_integer(); }
inline bool is_real(ex const& e) { return e.conjugate().is_equal(e); }
inline bool is_natural(ex const& e) { return is_a<numeric>(e) && ex_to<numeric>(e).is_nonneg_integer(); }

template <class... Serials>
bool is_call(ex const& e) {
  return (GiNaC::is_the_function<Serials>(e) || ...);
}

inline GiNaC::exvector terms_of(ex const& e) {
  if (is_sum(e)) return {e.begin(), e.end()};
  return e.is_zero() ? GiNaC::exvector{} : GiNaC::exvector{e};
}

inline ex sum_of(GiNaC::exvector const& terms) { return GiNaC::add(terms); }

inline ex raised(ex const& base, ex const& exponent) {
  return base.is_equal(euler()) ? ex(GiNaC::exp(exponent)) : GiNaC::pow(base, exponent);
}

struct monomial {
  numeric coefficient = 1;
  GiNaC::exmap powers;

  monomial() = default;

  explicit monomial(ex const& term) {
    take(term);
    for (auto const& [base, exponent] : powers) {
      if (is_sum(base) && !is_integer(exponent)) take_whole_powers_of(base);
    }
    std::erase_if(powers, [](auto const& each) { return each.second.is_zero(); });
  }

  [[nodiscard]] ex exponent_of(ex const& base) const {
    auto const found = powers.find(base);
    return found == powers.end() ? ex(0) : found->second;
  }

  [[nodiscard]] ex product() const {
    GiNaC::exvector factors{coefficient};
    for (auto const& [base, exponent] : powers) factors.push_back(raised(base, exponent));
    return GiNaC::mul(factors);
  }

 private:
  // Multiplies by factor^n. Since n is whole, it may go inside any power.
  void take(ex const& factor, numeric const& n = 1) {
    if (is_a<numeric>(factor)) {
      coefficient *= ex_to<numeric>(factor).power(n);
    } else if (is_a<GiNaC::mul>(factor)) {
      for (ex const& each : factor) take(each, n);
    } else if (is_call<GiNaC::exp_SERIAL>(factor)) {
      powers[euler()] += factor.op(0) * n;
    } else if (!is_a<GiNaC::power>(factor)) {
      powers[factor] += n;
    } else if (ex const base = factor.op(0); is_integer(factor.op(1))) {
      take(base, ex_to<numeric>(factor.op(1)) * n);
    } else if (is_call<GiNaC::exp_SERIAL>(base) && is_real(base.op(0))) {
      powers[euler()] += (base.op(0) * factor.op(1) * n).expand();
    } else {
      powers[base] += factor.op(1) * n;
    }
  }

  // GiNaC takes a number out of a sum under a whole power, with a sign that varies from run to run, but not out of one
  // under a root. This joins the two forms of one sum again.
  void take_whole_powers_of(ex const& sum) {
    monomial inverse;
    inverse.take(GiNaC::pow(sum, -1));
    auto const normalised = powers.find(inverse.powers.begin()->first);
    if (normalised == powers.end() || normalised->first.is_equal(sum) || !is_integer(normalised->second)) return;
    coefficient *= inverse.coefficient.power(ex_to<numeric>(normalised->second));
    powers[sum] += normalised->second;
    normalised->second = 0;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
