#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/primitives/termwise.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/inline.hpp>

// + - * /. A constant changes only order 0 of a sum, and is never convolved.
namespace ADOMIAN_NAMESPACE::detail {

namespace rules {

struct negate : exact_rule {
  static constexpr char const* name = "-";
  static constexpr auto value(auto const& a) { return detail::negated(a); }
  template <class X>
  static constexpr X expand(X const& a) {
    return detail::emit<primitives::negate>(a);
  }
};

struct add : exact_rule {
  static constexpr char const* name = "+";
  static constexpr auto value(auto const& a, auto const& b) { return detail::plus(a, b); }
  template <class X>
  static constexpr X expand(X const& a, X const& b) {
    if (a.equals(0)) return b;
    if (b.equals(0)) return a;
    if (a.is_constant() == b.is_constant()) return detail::emit<primitives::add>(a, b);
    return detail::with_head(a.is_constant() ? b : a, detail::head(a) + detail::head(b));
  }
};

struct subtract : exact_rule {
  static constexpr char const* name = "-";
  static constexpr auto value(auto const& a, auto const& b) { return detail::minus(a, b); }
  template <class X>
  static constexpr X expand(X const& a, X const& b) {
    if (a.equals(0)) return -b;
    if (b.equals(0)) return a;
    if (a.is_constant() == b.is_constant()) return detail::emit<primitives::subtract>(a, b);
    return detail::with_head(a.is_constant() ? -b : a, detail::head(a) - detail::head(b));
  }
};

struct multiply : exact_rule {
  static constexpr char const* name = "*";
  static constexpr auto value(auto const& a, auto const& b) { return detail::times(a, b); }
  template <class X>
  static constexpr X expand(X const& a, X const& b) {
    if (a.equals(1)) return b;
    if (b.equals(1)) return a;
    if (b.is_constant()) return detail::emit<primitives::scale>(a, b);
    if (a.is_constant()) return detail::emit<primitives::scale>(b, a);
    return a.is(b) ? detail::emit<primitives::square>(a) : detail::emit<primitives::product>(a, b);
  }
};

struct divide : exact_rule {
  static constexpr char const* name = "/";
  static constexpr auto value(auto const& a, auto const& b) { return detail::over(a, b); }
  template <class X>
  static constexpr X expand(X const& a, X const& b) {
    if (b.equals(1)) return a;
    if (b.is_constant()) return detail::emit<primitives::divide_by_constant>(a, b);
    return detail::emit<primitives::quotient>(X::series(a, b), b, detail::inverse<divide>(b));
  }
};

}  // namespace rules

template <algebra X>
ADOMIAN_INLINE constexpr X operator+(X const& x) {
  return x;
}

template <algebra X>
ADOMIAN_INLINE constexpr X operator-(X const& x) {
  return X::apply(rules::negate{}, x);
}

template <class A, class B>
  requires operands<A, B>
ADOMIAN_INLINE constexpr algebra_of<A, B> operator+(A const& a, B const& b) {
  return algebra_of<A, B>::apply(rules::add{}, a, b);
}

template <class A, class B>
  requires operands<A, B>
ADOMIAN_INLINE constexpr algebra_of<A, B> operator-(A const& a, B const& b) {
  return algebra_of<A, B>::apply(rules::subtract{}, a, b);
}

template <class A, class B>
  requires operands<A, B>
ADOMIAN_INLINE constexpr algebra_of<A, B> operator*(A const& a, B const& b) {
  return algebra_of<A, B>::apply(rules::multiply{}, a, b);
}

template <class A, class B>
  requires operands<A, B>
ADOMIAN_INLINE constexpr algebra_of<A, B> operator/(A const& a, B const& b) {
  static_assert(!integer_number<typename algebra_of<A, B>::number_type>,
                "adomian: a quotient of integers would truncate: use rational or floating-point components");
  return algebra_of<A, B>::apply(rules::divide{}, a, b);
}

template <algebra X>
constexpr X square(X const& x) {
  return x * x;
}

}  // namespace ADOMIAN_NAMESPACE::detail
