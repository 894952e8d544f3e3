#pragma once

#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <type_traits>

// The user's callable runs on values of some algebra X, a type with overloaded operators: graph handles, truncated
// series, formulas. Every operator and function ends in X::apply(rule, operands...), where an operand is an X or a
// constant as the user wrote it.
namespace ADOMIAN_NAMESPACE::detail {

// A class that derives from a namespace's found_by_lookup gets its functions by argument-dependent lookup.

// The functions that only give an error. They are kept out of `using namespace adomian`, where they would compete with
// the user's own.
namespace unsupported {
struct found_by_lookup {};
}  // namespace unsupported

// The comparison operators. They are kept out of `using namespace adomian` too, which would offer them for every type.
namespace comparisons {
struct found_by_lookup : unsupported::found_by_lookup {};
}  // namespace comparisons

// The functions that callables use.
namespace functions {
struct found_by_lookup : comparisons::found_by_lookup {};
}  // namespace functions

// Whether the values of the algebra V may stand as constants in other algebras. Formulas do, so that a callable can
// capture a named parameter.
template <class V>
inline constexpr bool acts_as_constant = false;

template <class V, class X>
concept operand_of =
    algebra<X> && (std::same_as<V, X> || constant_for<V, typename X::number_type> || acts_as_constant<V>);

template <class A, class B>
concept operands = operand_of<A, B> || operand_of<B, A>;

// The algebra of an operation on an A and a B. It is specialised for any that acts_as_constant.
template <class A, class B>
struct common_algebra : std::conditional<algebra<A>, A, B> {};

template <class A, class B>
using algebra_of = typename common_algebra<A, B>::type;

// An algebra whose values are graph nodes, or hold one as their result().
template <class X>
concept makes_graph = algebra<X> && requires(X const& x) { x.result(); };

// The base of every algebra X, whose values stand for series with coefficients of type T.
template <class X, class T>
struct algebra_base : algebra_tag, functions::found_by_lookup {
  using number_type = T;

  // This conversion exists only to give a clear error. It is implicit only towards long double, which is enough to
  // catch std::sin(u) and leaves `flag ? u : 0.0` unambiguous.
  template <class U>
    requires std::same_as<U, bool> || std::same_as<U, long double> || (std::floating_point<U> && std::same_as<U, T>)
  constexpr explicit(!std::same_as<U, long double> || !std::floating_point<real_t<T>> ||
                     !std::same_as<T, scalar_t<T>>) operator U() const {
    static_assert(!std::same_as<U, bool>,
                  "adomian: the callable branches on a traced value: write where(u != 0, a, b)");
    static_assert(std::same_as<U, bool>,
                  "adomian: a traced value is not a plain number: write sin(u) instead of std::sin(u), and declare "
                  "variables and parameters auto");
    return U{};
  }

  template <operand_of<X> V>
  ADOMIAN_INLINE friend constexpr X& operator+=(X& x, V const& v) {
    return x = x + v;
  }
  template <operand_of<X> V>
  ADOMIAN_INLINE friend constexpr X& operator-=(X& x, V const& v) {
    return x = x - v;
  }
  template <operand_of<X> V>
  ADOMIAN_INLINE friend constexpr X& operator*=(X& x, V const& v) {
    return x = x * v;
  }
  template <operand_of<X> V>
  ADOMIAN_INLINE friend constexpr X& operator/=(X& x, V const& v) {
    return x = x / v;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {
using namespace detail::functions;
}  // namespace adomian
