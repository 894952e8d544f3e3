#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/formulas/expression.hpp>
#include <adomian/formulas/formula.hpp>
#include <adomian/formulas/recursive.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <utility>

// symbolic<n>(). Its result keeps the callable, so that it can be evaluated on components of any type.
namespace ADOMIAN_NAMESPACE::detail::formulas {

struct formula_operators;

template <class A, class B>
concept formula_pair = std::convertible_to<A, formula> && std::convertible_to<B, formula> &&
                       (std::derived_from<A, formula_operators> || std::derived_from<B, formula_operators>);

// Gives a result of symbolic() the operators of the formula that it converts to.
struct formula_operators {
  using number_type = untyped;

  template <class A, class B>
    requires formula_pair<A, B>
  friend constexpr bool operator==(A const& a, B const& b) {
    return convert(a) == convert(b);
  }
  template <class A, class B>
    requires formula_pair<A, B>
  friend constexpr formula operator+(A const& a, B const& b) {
    return convert(a) + convert(b);
  }
  template <class A, class B>
    requires formula_pair<A, B>
  friend constexpr formula operator-(A const& a, B const& b) {
    return convert(a) - convert(b);
  }
  template <class A, class B>
    requires formula_pair<A, B>
  friend constexpr formula operator*(A const& a, B const& b) {
    return convert(a) * convert(b);
  }
  template <class A, class B>
    requires formula_pair<A, B>
  friend constexpr formula operator/(A const& a, B const& b) {
    return convert(a) / convert(b);
  }
  template <std::derived_from<formula_operators> A>
  friend constexpr formula operator-(A const& a) {
    return 0 - a;
  }

 private:
  template <class A>
  static constexpr formula convert(A const& a) {
    return a;
  }
};

// A_Order of one output of F.
template <std::size_t Order, std::size_t Arity, class F>
class polynomial_formula : public formula_operators {
  using X = expression<untyped>;

 public:
  constexpr polynomial_formula(F const& f, std::size_t output) : f_(f), output_(output) {}

  constexpr operator formula() const {
    X chosen;
    std::size_t next = 0;
    trace([&](X const& output) {
      if (next++ == output_) chosen = output;
    });
    return formula::join({.what = kind::polynomial, .order = Order}, chosen);
  }

  // As formula::with. It takes the parameters of all the outputs, so that one list serves them all.
  [[nodiscard]] constexpr formula with(assignments<formula> values) const {
    X all;
    trace([&](X const& output) { all += output; });
    formulas::check_assignments(steps_of(all), values);
    formula const own = *this;
    return formula(formulas::substituted(steps_of(own), values));
  }

  // Its value by the recurrences, which are faster than the terms of the formula, and right at ties and zero bases.
  template <components... U>
    requires(number<component_t<U>> && ...)
  [[nodiscard]] constexpr auto operator()(U const&... u) const {
    static_assert(sizeof...(U) == Arity, "adomian: pass the components of each variable of the formula");
    if constexpr (sizeof...(U) == Arity) {
      auto const all = adomian::polynomial<Order>(F(f_), u...);
      if constexpr (outputs_of<F, X, Arity>.single) {
        return all;
      } else {
        return all[output_];
      }
    }
  }

 private:
  template <class Visit>
  constexpr void trace(Visit const& visit) const {
    F f = f_;
    for_each_output<X>(formulas::order_zero<X, Arity>(f, Arity), visit);
  }

  F f_;
  std::size_t output_;
};

template <std::size_t Order, std::size_t Arity>
struct general_formula : formula_operators {
  constexpr operator formula() const {
    return []<std::size_t... I>(std::index_sequence<I...>) {
      return formula::join({.what = kind::polynomial, .order = Order}, symbols::N<(0 * I)...>);
    }(std::make_index_sequence<Arity>{});
  }

  // `given` is the array N(u_0), N'(u_0), ..., or adomian::partial_derivatives.
  template <class Given, components... U>
  [[nodiscard]] constexpr auto operator()(Given const& given, U const&... u) const {
    static_assert(sizeof...(U) == Arity, "adomian: a general N takes its derivatives at u_0, then the components");
    if constexpr (sizeof...(U) == Arity) return adomian::polynomial<Order>(method::partition, given, u...);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas

namespace adomian {

// A_Order of f as a formula; a std::array of them if f has several outputs.
template <std::size_t Order, std::size_t Arity = 1, std::copy_constructible F>
[[nodiscard]] constexpr auto symbolic(F f) {
  using X = detail::formulas::expression<detail::formulas::untyped>;
  using result = detail::formulas::polynomial_formula<Order, Arity, F>;
  constexpr bool fixed = Arity != 0 && Arity != detail::dynamic;
  static_assert(fixed, "adomian: a formula needs at least one variable");
  if constexpr (!fixed || !detail::check_callable<F, X, fixed ? Arity : 1>()) {
    return formula{};
  } else if constexpr (detail::outputs_of<F, X, Arity>.single) {
    return result(f, 0);
  } else {
    return [&]<std::size_t... I>(std::index_sequence<I...>) {
      return std::array<result, sizeof...(I)>{result(f, I)...};
    }(std::make_index_sequence<detail::outputs_of<F, X, Arity>.count>{});
  }
}

// A_Order of a general N, in its derivatives at u_0.
template <std::size_t Order, std::size_t Arity = 1>
[[nodiscard]] constexpr auto symbolic() {
  static_assert(Arity >= 1 && Arity <= detail::formulas::max_general_variables,
                "adomian: a general N has 1 to 8 variables");
  static_assert(Order <= detail::formulas::max_recursive_order,
                "adomian: a general N goes up to A_20, past which its coefficients overflow");
  return detail::formulas::general_formula<Order, Arity>{};
}

}  // namespace adomian
