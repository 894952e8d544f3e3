#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/rule_contract.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/primitives/guards.hpp>
#include <adomian/primitives/substitution.hpp>
#include <adomian/primitives/zero_base.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <type_traits>

// Wraps a user's rule that gives the Taylor coefficients of g(x), or of g(p, x) in x. For a scalar x, one call of the
// rule gives them all. For a series, a chebyshev or a dual, each is found as the value of the function g^(m) at x.
namespace ADOMIAN_NAMESPACE::detail {

// Asks Rule, which has P = 0 or 1 parameters, for its coefficients at a scalar, in the widest type that it takes.
template <class Rule, std::size_t P>
struct taylor_of {
  // c_0..c_n at x. They are all NaN if c_0 is not finite.
  template <class C, class W>
  static constexpr void coefficients(substitution<W>& into, std::size_t n, C const& p, C const& x) {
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

  // The same for g^(m). The factor (1 + t)^exponent is multiplied into the coefficients, and h is rescaled to 1.
  template <class C, class W>
  static constexpr void derivative_coefficients(substitution<W>& into, std::size_t n, std::size_t m, C const& p,
                                                C const& x) {
    coefficients(into, n + m, p, x);
    buffer<W, 0>& c = into.c;
    for (std::size_t k = n + m; into.has_factor && k > 0; --k) {
      W binomial(1);
      for (std::size_t j = 1; j <= k; ++j) {
        binomial = binomial * (into.exponent - from_integer<W>(j - 1)) / from_integer<W>(j);
        c[k] = c[k] + binomial * c[k - j];
      }
    }
    W weight(1);  // (m + k)! / (k! h^(m + k))
    for (std::size_t j = 1; j <= m; ++j) weight = weight * from_integer<W>(j) / into.unit;
    for (std::size_t k = 0; k <= n; ++k) {
      c[k] = weight * c[m + k];
      weight = weight * from_integer<W>(m + k + 1) / from_integer<W>(k + 1) / into.unit;
    }
    while (c.size() > n + 1) c.pop_back();
    into.unit = W(1);
    into.has_factor = false;
  }

 private:
  template <class W>
  static constexpr W from_integer(std::size_t n) {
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
      into.unit = W(1);
      into.has_factor = false;
    } else {
      auto const unit_and_exponent = taylor();
      into.unit = W(C(unit_and_exponent.first));
      into.exponent = W(C(unit_and_exponent.second));
      into.has_factor = !is_zero(into.exponent);
    }
  }
};

// The order m of g^(m) is passed as a number like x. It is rounded here, since a solver may have perturbed it.
template <class C>
constexpr std::size_t derivative_order(C const& m) {
  real_t<C> const real = zero_base::real_part(m);
  std::size_t order = 0;
  while (to_scalar<real_t<C>>(static_cast<std::int64_t>(2 * order + 1)) < real + real) ++order;
  return order;
}

// A series that is zero if p is constant, and otherwise NaN from the first order at which p varies.
template <class X>
constexpr X nan_if_varying(X const& p) {
  using real = real_t<typename X::number_type>;
  if constexpr (has_testable_values<X>) {
    // (-1)^p has no series where p varies, so its guard gives that NaN. No fast-math flag can fold its tests away.
    X const zero = X::series(0, p);
    return detail::emit<primitives::guard_exponent>(zero, X(1), X::series(-1, p), detail::with_head(p, X(0)));
  } else if constexpr (floating_number<real>) {
    X const largest = limits_of<real>::max();  // its cube times any nonzero number overflows
    return detail::with_head(p * largest * largest * largest * 0, X(0));
  } else {
    fail<std::invalid_argument>("adomian: the first argument of this function must be a constant");
  }
}

// What formulas print for g^(m)(x): the name of g, and "_derivative".
template <class Rule>
struct derivative_name {
  static constexpr auto text = [] {
    constexpr char suffix[] = "_derivative";
    constexpr std::size_t longest = 63;  // of the part that is kept
    struct {
      char letters[longest + sizeof suffix] = {};
    } made;
    char const* const name = name_of<Rule>();
    std::size_t size = 0;
    for (; size < longest && name[size] != 0; ++size) made.letters[size] = name[size];
    for (char const letter : suffix) made.letters[size++] = letter;
    return made;
  }();
  static constexpr char const* value = text.letters;
};

namespace rules {

template <class Rule, std::size_t P>
struct nth_derivative;

// The steps of primitives::substitute for Self, which is g or g^(m). Self::at(m, p, x) is its value.
template <class Self, class Rule, std::size_t P>
struct substituting {
  // The operands before x are parameters.
  static constexpr bool parametric = true;

  // Coefficient k of the result, where x is order 0 of the argument and x_k is its order k.
  template <class T>
  static constexpr T step(std::size_t k, T const& x, T const& x_k, T const& p, T const& m, substitutions<T>* state) {
    if (k == 0) return Self::at(m, p, x);
    if (state->elements.size() != detail::element_count(x)) state->elements.assign(detail::element_count(x), {});
    if constexpr (made_of_scalars<T>) {
      return detail::generate(x, [&](std::size_t i) {
        return step_scalar(k, element(x, i), element(x_k, i), element(p, i), element(m, i), state->elements[i],
                           state->capacity);
      });
    } else {
      return step_indivisible(k, x, x_k, p, m, state->elements[0]);
    }
  }

 protected:
  template <class X>
  static constexpr X record(X const& m, X const& p, X const& x) {
    X const y = X::template substitute<Self>(x, p, m);
    return P == 0 || p.is_constant() ? y : y + detail::nan_if_varying(p);
  }

 private:
  // This many coefficients are asked for at first, and then twice as many each time, since a stream may stop early.
  static constexpr std::size_t first_batch = 64;

  template <class C, class W>
  static constexpr C step_scalar(std::size_t k, C const& x, C const& x_k, [[maybe_unused]] C const& p,
                                 [[maybe_unused]] C const& m, substitution<W>& state, std::size_t capacity) {
    if (k == 1 || k >= state.c.size()) {
      std::size_t const batch = k == 1 ? first_batch : 2 * k;
      std::size_t const n = batch < capacity ? batch : capacity - 1;
      if constexpr (std::same_as<Self, nth_derivative<Rule, P>>) {
        taylor_of<Rule, P>::derivative_coefficients(state, n, detail::derivative_order(m), p, x);
      } else {
        taylor_of<Rule, P>::coefficients(state, n, p, x);
      }
      state.reserve(n);
    }
    return static_cast<C>(state.next(k, detail::over(W(x_k), state.unit)));
  }

  // The step for a number that is not made of scalars, with c_k = g^(m + k)(x) / k!. The sum does not read c_0.
  template <class T>
  static constexpr T step_indivisible(std::size_t k, T const& x, T const& x_k, T const& p, T const& m,
                                      substitution<T>& state) {
    T c = nth_derivative<Rule, P>::at(detail::plus(m, detail::constant_like(static_cast<std::int64_t>(k), x)), p, x);
    scalar_t<T> factorial(1);
    for (std::size_t j = 2; j <= k; ++j) factorial = detail::times_integer(factorial, static_cast<std::int64_t>(j));
    if (k == 1) state.c.assign(1, x);
    while (state.c.size() > k) state.c.pop_back();
    state.c.push_back(detail::times(c, detail::broadcast(detail::over(scalar_t<T>(1), factorial), x)));
    return state.next(k, x_k);
  }
};

// g^(m)(x) of (m, x), or g^(m)(p, x) of (m, p, x).
template <class Rule, std::size_t P>
struct nth_derivative : substituting<nth_derivative<Rule, P>, Rule, P> {
  static constexpr char const* name = derivative_name<Rule>::value;

  template <class C>
    requires std::same_as<C, scalar_t<C>>
  static constexpr C value(C const& m, C const& p, C const& x) {
    substitution<widened<C>> at;
    taylor_of<Rule, P>::derivative_coefficients(at, 0, detail::derivative_order(m), p, x);
    return static_cast<C>(at.c[0]);
  }

  template <class C>
    requires std::same_as<C, scalar_t<C>>
  static constexpr C value(C const& m, C const& x) {
    return value(m, x, x);
  }

  template <class T>
  static constexpr T at(T const& m, [[maybe_unused]] T const& p, T const& x) {
    if constexpr (P == 0) return detail::number_value<nth_derivative>(m, x);
    if constexpr (P == 1) return detail::number_value<nth_derivative>(m, p, x);
  }

  template <class X>
  static constexpr X expand(X const& m, X const& p, X const& x) {
    return nth_derivative::record(m, p, x);
  }

  template <class X>
  static constexpr X expand(X const& m, X const& x) {
    return nth_derivative::record(m, m, x);
  }

  template <class X>
  static constexpr X partial(bool second, X const& m, X const& x, X const& /*y*/) {
    return second ? X::apply(nth_derivative{}, m + 1, x) : X(0);
  }
};

// g itself. Its `partial` serves only formulas.
template <class Rule, std::size_t P>
struct by_taylor : adapted<Rule, P + 1>, substituting<by_taylor<Rule, P>, Rule, P> {
  template <class T>
  static constexpr T at(T const& /*m*/, [[maybe_unused]] T const& p, T const& x) {
    if constexpr (P == 0) return detail::number_value<by_taylor>(x);
    if constexpr (P == 1) return detail::number_value<by_taylor>(p, x);
  }

  template <class X>
  static constexpr X expand(X const& x) {
    return x.is_constant() ? detail::call<by_taylor>(x) : by_taylor::record(X(0), X(0), x);
  }

  template <class X>
  static constexpr X expand(X const& p, X const& x) {
    return x.is_constant() && p.is_constant() ? detail::call<by_taylor>(p, x) : by_taylor::record(X(0), p, x);
  }

  template <class X>
  static constexpr X partial([[maybe_unused]] bool second, X const& a, [[maybe_unused]] X const& b,
                             [[maybe_unused]] X const& y) {
    if constexpr (P == 1) {
      static_assert(
          requires { Rule::derivative(a, b); },
          "adomian: for formulas, a rule with taylor(p, x, c) also needs derivative(p, x)");
      if (!second) fail<std::invalid_argument>("adomian: the first argument of this function must be a constant");
      return Rule::derivative(a, b);
    } else if constexpr (requires { Rule::derivative(a); } || requires { Rule::derivative(a, y); }) {
      return derivative_of<Rule>(a, y);
    } else {
      return X::apply(nth_derivative<Rule, 0>{}, 1, a);
    }
  }
};

}  // namespace rules

}  // namespace ADOMIAN_NAMESPACE::detail
