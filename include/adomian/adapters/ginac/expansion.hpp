#pragma once

#include <ginac/ginac.h>

#include <adomian/adapters/ginac/monomial.hpp>
#include <adomian/adapters/ginac/printer.hpp>
#include <adomian/adapters/ginac/symbols.hpp>
#include <algorithm>
#include <cstddef>
#include <optional>

// The form in which the recurrences work: GiNaC's expansion, and the few identities that it lacks and without which
// like terms would not be collected.
namespace ADOMIAN_NAMESPACE::detail::closed_forms {

inline ex expanded(ex const& e);

inline bool is_circular(ex const& e) { return is_call<GiNaC::sin_SERIAL, GiNaC::cos_SERIAL>(e); }
inline bool is_hyperbolic(ex const& e) { return is_call<GiNaC::sinh_SERIAL, GiNaC::cosh_SERIAL>(e); }

// Makes numbers exact, expands arguments, writes tangents as quotients, and takes a leading minus out of the argument
// of a sine or cosine.
class leaf_normaliser : public GiNaC::map_function {
 public:
  ex operator()(ex const& e) override {
    if (is_a<numeric>(e)) return exact(ex_to<numeric>(e));
    if (!is_a<GiNaC::function>(e) && !is_a<GiNaC::power>(e)) return e.map(*this);
    auto const [at, fresh] = seen_.try_emplace(e);
    if (fresh) at->second = is_a<GiNaC::power>(e) ? of_power(e.op(0), expanded(e.op(1))) : of_call(e.map(expanded));
    return at->second;
  }

 private:
  ex of_power(ex const& base, ex const& exponent) {
    return GiNaC::pow(is_natural(exponent) ? (*this)(base) : expanded(base), exponent);
  }

  ex of_call(ex const& e) {
    if (is_call<GiNaC::tan_SERIAL>(e)) return of_call(GiNaC::sin(e.op(0))) / of_call(GiNaC::cos(e.op(0)));
    if (is_call<GiNaC::tanh_SERIAL>(e)) return of_call(GiNaC::sinh(e.op(0))) / of_call(GiNaC::cosh(e.op(0)));
    if (!(is_circular(e) || is_hyperbolic(e)) || !starts_with_minus(e.op(0))) return e;
    ex const mirrored = GiNaC::function(ex_to<GiNaC::function>(e).get_serial(), -e.op(0));
    return is_call<GiNaC::sin_SERIAL, GiNaC::sinh_SERIAL>(e) ? -mirrored : mirrored;
  }

  GiNaC::exmap seen_;
};

// One rewriting by c² - k s² = 1, where k is -1 for sin and cos, and 1 for sinh and cosh. Repeated, it leaves terms
// s^(0 or 1) c^n and c^(0 or 1) / s^n.
inline std::optional<ex> by_pythagoras(monomial const& m, ex const& s, ex const& c, int k) {
  if (!is_integer(m.exponent_of(s)) || !is_integer(m.exponent_of(c))) return {};
  numeric const sines = ex_to<numeric>(m.exponent_of(s));
  numeric const cosines = ex_to<numeric>(m.exponent_of(c));
  if (sines >= 2) return m.product() / (s * s) * k * (c * c - 1);
  if (sines < 0 && cosines >= 2) return m.product() / (c * c) * (1 + k * s * s);
  if (sines < 0 && cosines < 0) return m.product() * (c * c - k * s * s);
  return {};
}

// Twice the product of two sines or cosines, as a sum.
inline ex as_sum(ex const& f, ex const& g) {
  ex const a = f.op(0);
  ex const b = g.op(0);
  bool const first_is_sine = is_call<GiNaC::sin_SERIAL>(f);
  if (first_is_sine == is_call<GiNaC::sin_SERIAL>(g)) {
    return GiNaC::cos(a - b) + (first_is_sine ? -1 : 1) * GiNaC::cos(a + b);
  }
  return GiNaC::sin(a + b) + (first_is_sine ? 1 : -1) * GiNaC::sin(a - b);
}

// Whether a product of sines of a and b is to become a sum: sin x cos 2x is, and sin x sin y is not.
inline bool related(ex const& a, ex const& b) {
  return is_a<numeric>(a / b) || std::ranges::any_of(axes, [&](auto* v) { return a.has(*v) && b.has(*v); });
}

// A sine or cosine with a related one in the denominator is no term of a Fourier series.
inline bool has_related_denominator(monomial const& m, ex const& sinusoid) {
  return std::ranges::any_of(m.powers, [&](auto const& each) {
    return is_circular(each.first) && is_natural(-each.second) && related(each.first.op(0), sinusoid.op(0));
  });
}

// One rewriting towards a Fourier series: a product of two related sines or cosines becomes a sum.
inline std::optional<ex> by_product_to_sum(monomial const& m) {
  GiNaC::exvector sinusoids;
  for (auto const& [base, exponent] : m.powers) {
    if (!is_circular(base) || !is_natural(exponent) || has_related_denominator(m, base)) continue;
    sinusoids.insert(sinusoids.end(), exponent.is_equal(1) ? 1 : 2, base);
  }
  if (sinusoids.size() > 2) std::ranges::sort(sinusoids, {}, [](ex const& each) { return print(each).text; });
  for (std::size_t i = 0; i < sinusoids.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (related(sinusoids[i].op(0), sinusoids[j].op(0))) {
        return m.product() / (2 * sinusoids[i] * sinusoids[j]) * as_sum(sinusoids[i], sinusoids[j]);
      }
    }
  }
  return {};
}

// An equal expression that is one step nearer to the expanded form, or nothing if m is in that form.
inline std::optional<ex> rewritten(monomial const& m) {
  for (auto const& [base, exponent] : m.powers) {
    std::optional<ex> step;
    if (is_natural(exponent) && (is_sum(base) || is_a<GiNaC::mul>(base)))
      step = m.product();  // as from √(a + b) √(a + b)
    if (is_hyperbolic(base)) step = by_pythagoras(m, GiNaC::sinh(base.op(0)), GiNaC::cosh(base.op(0)), 1);
    if (is_circular(base) && has_related_denominator(m, base))
      step = by_pythagoras(m, GiNaC::sin(base.op(0)), GiNaC::cos(base.op(0)), -1);
    if (step) return step;
  }
  return by_product_to_sum(m);
}

inline ex expanded(ex const& e) {
  leaf_normaliser leaves;
  if (e.nops() == 0) return leaves(e);
  GiNaC::exvector done;
  for (ex rest = e; !rest.is_zero();) {
    GiNaC::exvector again;
    for (ex const& term : terms_of(leaves(rest).expand())) {
      monomial const m(term);
      std::optional<ex> const step = rewritten(m);
      if (step) {
        again.push_back(*step);
      } else {
        done.push_back(m.product());
      }
    }
    rest = sum_of(again);
  }
  return sum_of(done);
}

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
