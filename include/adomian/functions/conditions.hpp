#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <type_traits>

// Comparisons and `where`. All reduce to the test x > 0 as λ → 0 from above. Its result, the truth, is a constant: 1,
// 0, or NaN if x is NaN.
namespace ADOMIAN_NAMESPACE::detail {

namespace rules {

// A rule whose value may jump. If each component is itself a series, it selects one branch for that whole series.
struct jumping_rule : exact_rule {
  static constexpr bool nonsmooth = true;

  template <class T>
  static constexpr auto check_order() {
    static_assert(ordered_number<T>,
                  "adomian: comparisons, sign, floor, ceil, fmod and tables need components that have an order");
  }
};

struct positive : jumping_rule {
  static constexpr char const* name = "> 0";
  static constexpr bool reads_sign = true;

  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x) {
    check_order<T>();
    T const zero = detail::constant_like(0, x);
    return detail::select(detail::compare(x, zero), zero, zero, detail::constant_like(1, x));
  }

  template <class X>
  static constexpr X expand(X const& x) {
    check_order<typename X::number_type>();
    if (x.is_constant()) return detail::call<positive>(x);
    return detail::emit<primitives::decide>(detail::emit<primitives::leading_sign>(x, X::series(0, x)));
  }
};

struct where : jumping_rule {
  static constexpr char const* name = "where";

  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& truth, T const& a, T const& b) {
    return detail::select(detail::minus(detail::plus(truth, truth), detail::constant_like(1, truth)), b, a, a);
  }

  template <class X>
  static constexpr X expand(X const& truth, X const& a, X const& b) {
    if (truth.is_known()) return truth.equals(0) ? b : a;
    X const side = detail::head(truth) + detail::head(truth) - 1;
    if (a.is_constant() && b.is_constant()) return detail::emit<primitives::choose>(side, a, b);
    return detail::emit<primitives::choose>(side, X::series(a, b), X::series(b, a));
  }
};

}  // namespace rules

// 1 where x > 0 and 0 elsewhere, for a traced value or a number.
template <class X>
ADOMIAN_INLINE constexpr X positive(X const& x) {
  if constexpr (algebra<X>) {
    return X::apply(rules::positive{}, x);
  } else {
    return rules::positive::value(x);
  }
}

// a where the truth is 1 and b where it is 0, for traced values or numbers.
template <class X, class A, class B>
ADOMIAN_INLINE constexpr X chosen(X const& truth, A const& a, B const& b) {
  if constexpr (algebra<X>) {
    return X::apply(rules::where{}, truth, a, b);
  } else {
    return rules::where::value(truth, detail::to_number<X>(a, truth), detail::to_number<X>(b, truth));
  }
}

// The result of comparing traced values, or numbers that stand for functions. && and || use their right side only where
// the left does not decide, so that a NaN there does no harm, as in `u > 0 && log(u) < 1`.
template <class X>
class condition : functions::found_by_lookup {
 public:
  ADOMIAN_INLINE constexpr explicit condition(X const& truth) : truth_(truth) {}

  // From a condition on the named parameters of a formula.
  template <operand_of<X> Other>
  constexpr condition(condition<Other> const& other) : truth_(other.choose(1, 0)) {}

  template <class A, class B>
  [[nodiscard]] ADOMIAN_INLINE constexpr X choose(A const& a, B const& b) const {
    return detail::chosen(truth_, a, b);
  }

  // It exists only to give a clear error for `if (u > 0)`.
  template <std::same_as<bool> Bool>
  constexpr explicit operator Bool() const {
    static_assert(!std::same_as<Bool, bool>,
                  "adomian: the callable branches on a traced value: write where(u > 0, a, b) instead of `if` or `?:`, "
                  "and min(u, v) or max(u, v) without std::");
    return false;
  }

  ADOMIAN_INLINE friend constexpr condition operator!(condition const& a) { return condition(1 - a.truth_); }
  ADOMIAN_INLINE friend constexpr condition operator&&(condition const& a, condition const& b) {
    return condition(a.choose(b.truth_, 0));
  }
  ADOMIAN_INLINE friend constexpr condition operator||(condition const& a, condition const& b) {
    return condition(a.choose(1, b.truth_));
  }

  template <std::same_as<bool> Bool>
  ADOMIAN_INLINE friend constexpr condition operator&&(condition const& a, Bool b) {
    return a && known(b);
  }
  template <std::same_as<bool> Bool>
  ADOMIAN_INLINE friend constexpr condition operator&&(Bool a, condition const& b) {
    return known(a) && b;
  }
  template <std::same_as<bool> Bool>
  ADOMIAN_INLINE friend constexpr condition operator||(condition const& a, Bool b) {
    return a || known(b);
  }
  template <std::same_as<bool> Bool>
  ADOMIAN_INLINE friend constexpr condition operator||(Bool a, condition const& b) {
    return known(a) || b;
  }

 private:
  ADOMIAN_INLINE static constexpr condition known(bool holds) { return condition(X(holds ? 1 : 0)); }

  X truth_;
};

// The library's own numbers, series and chebyshev, compare as traced values do.
template <class X>
concept function_valued =
    std::is_class_v<X> && std::is_base_of_v<functions::found_by_lookup, X> && number<X> && ordered_number<X>;

template <class V, class X>
concept compares_with = operand_of<V, X> || (function_valued<X> && !algebra<V> && constant_for<V, X>);

template <class A, class B>
concept comparable = compares_with<B, A> || compares_with<A, B>;

template <class A, class B>
using condition_on = condition<std::conditional_t<compares_with<B, A>, A, B>>;

namespace comparisons {

template <class A, class B>
  requires comparable<A, B>
ADOMIAN_INLINE constexpr condition_on<A, B> operator>(A const& a, B const& b) {
  return condition_on<A, B>(detail::positive(a - b));
}

template <class A, class B>
  requires comparable<A, B>
ADOMIAN_INLINE constexpr condition_on<A, B> operator<(A const& a, B const& b) {
  return b > a;
}

template <class A, class B>
  requires comparable<A, B>
ADOMIAN_INLINE constexpr condition_on<A, B> operator<=(A const& a, B const& b) {
  return !(a > b);
}

template <class A, class B>
  requires comparable<A, B>
ADOMIAN_INLINE constexpr condition_on<A, B> operator>=(A const& a, B const& b) {
  return !(b > a);
}

}  // namespace comparisons

// Between formulas, == asks whether they are the same formula.
template <class A, class B>
concept compared_by_value = operands<A, B> && !requires { requires algebra_of<A, B>::compares_as_formula; };

template <class A, class B>
  requires compared_by_value<A, B>
ADOMIAN_INLINE constexpr condition<algebra_of<A, B>> operator!=(A const& a, B const& b) {
  return a > b || b > a;
}

template <class A, class B>
  requires compared_by_value<A, B>
ADOMIAN_INLINE constexpr condition<algebra_of<A, B>> operator==(A const& a, B const& b) {
  return !(a != b);
}

// The result type and the implementation of where(), for a condition or a plain bool.
template <class... Operands>
struct choice {};

template <class X, compares_with<X> A, compares_with<X> B>
struct choice<condition<X>, A, B> {
  using type = X;
  ADOMIAN_INLINE static constexpr X of(condition<X> const& holds, A const& a, B const& b) { return holds.choose(a, b); }
};

template <class A, class B>
struct common_operand : std::common_type<A, B> {};

template <class A, class B>
  requires operands<A, B>
struct common_operand<A, B> : std::type_identity<algebra_of<A, B>> {};

template <class A, class B>
  requires requires { typename common_operand<A, B>::type; }
struct choice<bool, A, B> {
  using type = typename common_operand<A, B>::type;
  ADOMIAN_INLINE static constexpr type of(bool holds, A const& a, B const& b) {
    return holds ? static_cast<type>(a) : static_cast<type>(b);
  }
};

namespace functions {

// where(condition, a, b). It takes a parameter pack, so that a function of the user's with this name is the better
// match.
template <class... Operands>
ADOMIAN_INLINE constexpr typename choice<Operands...>::type where(Operands const&... operands) {
  return choice<Operands...>::of(operands...);
}

}  // namespace functions

}  // namespace ADOMIAN_NAMESPACE::detail
