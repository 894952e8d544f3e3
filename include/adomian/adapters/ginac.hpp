#pragma once

// Components in closed form, as GiNaC::ex. GiNaC is under the GNU General Public License.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <ginac/ginac.h>

#include <adomian/adapters/ginac/expansion.hpp>
#include <adomian/adapters/ginac/integrals.hpp>
#include <adomian/adapters/ginac/printer.hpp>
#include <adomian/adapters/ginac/simplify.hpp>
#include <adomian/adapters/ginac/symbols.hpp>
#include <adomian/functions/calculus.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/solvers/decomposition/decompose.hpp>
#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <string>

namespace ADOMIAN_NAMESPACE::detail::closed_forms {

// A symbol, a number or the result of sin(x), which GiNaC gives types of their own.
template <class E>
concept node = std::derived_from<E, GiNaC::basic>;

template <class E>
concept expression = node<E> || std::same_as<E, ex>;

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms

template <>
struct adomian::number_traits<GiNaC::ex> {
 private:
  using ex = GiNaC::ex;

 public:
  template <std::integral V>
  static ex constant(V v) {
    return +v;
  }
  template <std::floating_point V>
  static ex constant(V v) {
    return detail::closed_forms::exact(v);
  }
  template <detail::complex_number V>
  static ex constant(V const& v) {
    return constant(v.real()) + GiNaC::I * constant(v.imag());
  }
  static ex constant(detail::closed_forms::expression auto const& e) { return simplify(e); }

  static ex simplify(ex const& e) { return detail::closed_forms::simplified(e); }

  static ex add(ex const& a, ex const& b) { return a + b; }
  static ex subtract(ex const& a, ex const& b) { return a - b; }
  static ex multiply(ex const& a, ex const& b) { return detail::closed_forms::expanded(a * b); }
  static ex divide(ex const& a, ex const& b) {
    ex const divisor = detail::closed_forms::tested_for_zero(b);
    if (divisor.is_zero()) {
      detail::closed_forms::refuse(
          "the callable divides by zero, or has no derivative at u_0, as abs(u), sqrt(u) and pow(u, m) have none at 0");
    }
    return multiply(a, 1 / divisor);
  }

  static ex conj(ex const& e) { return detail::closed_forms::expanded(e).conjugate(); }
  static ex real(ex const& e) { return divide(e + conj(e), 2); }
  static ex imag(ex const& e) { return divide(e - conj(e), 2 * GiNaC::I); }

  static ex compare(ex const& a, ex const& b) { return detail::closed_forms::sign_of(a - b); }
  static ex select(ex const& sign, ex const& negative, ex const& zero, ex const& positive) {
    int const s = detail::closed_forms::known_sign(sign);
    return s < 0 ? negative : s > 0 ? positive : zero;
  }

  static ex sqrt(ex const& e) { return GiNaC::sqrt(detail::closed_forms::with_repeated_factors(simplify(e))); }

  // The real cube root, which GiNaC lacks. The other functions that it lacks come from their identities.
  static ex cbrt(ex const& e) {
    int const sign = detail::closed_forms::known_sign(compare(e, 0));
    return sign * GiNaC::pow(sign * e, GiNaC::numeric(1, 3));
  }

  // The axes are x, y, z and t.
  static constexpr std::size_t default_axis = 3;

  template <std::size_t Axis>
    requires(Axis <= default_axis)
  static ex differentiate(ex const& e) {
    GiNaC::symbol const& variable = *detail::closed_forms::axes[Axis];
    detail::closed_forms::refuse_other_symbol_named_as(e, variable);
    return detail::closed_forms::expanded(detail::closed_forms::expanded(e).diff(variable));
  }

  template <std::size_t Axis>
    requires(Axis <= default_axis)
  static ex integrate(ex const& e) {
    return detail::closed_forms::integral(e, *detail::closed_forms::axes[Axis]);
  }
};

namespace ADOMIAN_NAMESPACE::detail {

template <closed_forms::node E>
struct known_term<E> {
  static GiNaC::ex of(E const& f) { return f; }
};

template <closed_forms::node E, std::size_t Count>
struct known_term<std::array<E, Count>> {
  static std::array<GiNaC::ex, Count> of(std::array<E, Count> const& f) {
    std::array<GiNaC::ex, Count> result;
    std::ranges::copy(f, result.begin());
    return result;
  }
};

namespace functions {

// An expression may be complex, and has no sign to choose a branch by.
template <argument X>
  requires std::same_as<typename X::number_type, GiNaC::ex>
X abs(X const& x) {
  return functions::sqrt(functions::norm(x));
}

// Lookup would find GiNaC's own, which take anything and then fail inside.
template <argument X>
  requires std::same_as<typename X::number_type, GiNaC::ex>
X tgamma(X const& x) {
  static_assert(!argument<X>, "adomian: tgamma and lgamma of an unknown have no closed form here: use adomian::series");
  return x;
}

template <argument X>
  requires std::same_as<typename X::number_type, GiNaC::ex>
X lgamma(X const& x) {
  return functions::tgamma(x);
}

// For integrate(sin(t)) and the like.
GiNaC::ex dx(closed_forms::node auto const& e) { return functions::dx(GiNaC::ex(e)); }
GiNaC::ex dy(closed_forms::node auto const& e) { return functions::dy(GiNaC::ex(e)); }
GiNaC::ex dz(closed_forms::node auto const& e) { return functions::dz(GiNaC::ex(e)); }

template <std::size_t Axis = default_axis<GiNaC::ex>(), closed_forms::node E>
GiNaC::ex differentiate(E const& e) {
  return functions::differentiate<Axis>(GiNaC::ex(e));
}

template <std::size_t Axis = default_axis<GiNaC::ex>(), closed_forms::node E>
GiNaC::ex integrate(E const& e) {
  return functions::integrate<Axis>(GiNaC::ex(e));
}

}  // namespace functions

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

using detail::functions::integrate;

// In the syntax of SymPy, with ^ for powers. It is the same at every run, unlike what GiNaC prints.
[[nodiscard]] std::string to_string(detail::closed_forms::expression auto const& e) {
  return detail::closed_forms::print(detail::closed_forms::simplified(e)).text;
}

// For math mode. It needs no package.
[[nodiscard]] std::string to_latex(detail::closed_forms::expression auto const& e) {
  return detail::closed_forms::print(detail::closed_forms::simplified(e)).latex;
}

namespace ginac {

// Argument-dependent lookup finds these only for the unknowns.
using detail::functions::differentiate;
using detail::functions::dx;
using detail::functions::dy;
using detail::functions::dz;
using detail::functions::integrate;

// The Riemann–Liouville integral in t of that order, as a linear operator.
[[nodiscard]] inline auto fractional_integral(GiNaC::ex const& order) {
  linear_operator const integral("J", detail::closed_forms::fractional_integral(order));
  return [integral]<class X>(X const& operand) {
    if constexpr (detail::algebra<X>) {
      return integral(operand);
    } else {
      return integral(number_traits<GiNaC::ex>::constant(operand));
    }
  };
}

}  // namespace ginac

}  // namespace adomian

ADOMIAN_END_HEADER
