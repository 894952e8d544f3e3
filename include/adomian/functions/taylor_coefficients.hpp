#pragma once

#include <adomian/functions/rule_contract.hpp>
#include <adomian/primitives/substitution.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/buffer.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

// Asks a user's rule for its Taylor coefficients at a scalar, in the widest type that it takes.
namespace ADOMIAN_NAMESPACE::detail {

// Rule, with P = 0 or 1 parameters.
template <class Rule, std::size_t P>
struct taylor_of {
  // c_0..c_n at x. They are all NaN if c_0 is not finite.
  template <class C, class W>
  static constexpr void ask(substitution<W>& into, std::size_t n, C const& p, C const& x) {
    if constexpr (gives_taylor_on<Rule, W, P>) {
      into.c.assign(n + 1, W(0));
      fill(into, W(p), W(x), std::span<W>(into.c.begin(), n + 1));
    } else {
      static_assert(gives_taylor_on<Rule, C, P>,
                    "adomian: this rule's taylor() does not take the component type: make it a template");
      buffer<C, 0> narrow(n + 1, C(0));
      fill(into, p, x, std::span<C>(narrow.begin(), n + 1));
      into.c.assign(0, W(0));
      for (C const& each : narrow) into.c.push_back(each);
    }
    if constexpr (floating_number<W>) {
      if (!is_finite(into.c[0])) into.c.assign(n + 1, not_a_number<W>());
    }
  }

  // The same for g^(m), as a plain series: with h = 1 and no factor.
  template <class C, class W>
  static constexpr void ask_derivative(substitution<W>& into, std::size_t n, std::size_t m, C const& p, C const& x) {
    ask(into, n + m, p, x);
    buffer<W, 0>& c = into.c;
    for (std::size_t k = n + m; into.factored && k > 0; --k) {
      W binomial(1);
      for (std::size_t j = 1; j <= k; ++j) {
        binomial = binomial * (into.exponent - whole<W>(j - 1)) / whole<W>(j);
        c[k] = c[k] + binomial * c[k - j];
      }
    }
    W weight(1);  // (m + k)! / (k! h^(m + k))
    for (std::size_t j = 1; j <= m; ++j) weight = weight * whole<W>(j) / into.unit;
    for (std::size_t k = 0; k <= n; ++k) {
      c[k] = weight * c[m + k];
      weight = weight * whole<W>(m + k + 1) / whole<W>(k + 1) / into.unit;
    }
    while (c.size() > n + 1) c.pop_back();
    into.unit = W(1), into.factored = false;
  }

 private:
  template <class W>
  static constexpr W whole(std::size_t n) {
    return to_scalar<W>(static_cast<std::int64_t>(n));
  }

  template <class C, class W>
  static constexpr void fill(substitution<W>& into, [[maybe_unused]] C const& p, C const& x, std::span<C> c) {
    auto const taylor = [&] {
      if constexpr (P == 0) return Rule::taylor(x, c);
      if constexpr (P == 1) return Rule::taylor(p, x, c);
    };
    static_assert(taylor_result<decltype(taylor()), C>,
                  "adomian: a rule's taylor() returns nothing, or std::pair{unit, exponent}");
    if constexpr (std::is_void_v<decltype(taylor())>) {
      taylor();
      into.unit = W(1), into.factored = false;
    } else {
      auto const form = taylor();
      into.unit = W(C(form.first)), into.exponent = W(C(form.second)), into.factored = !is_zero(into.exponent);
    }
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
