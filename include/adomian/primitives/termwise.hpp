#pragma once

#include <adomian/primitives/primitive.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>

// Primitives that take constant time at each order.
namespace ADOMIAN_NAMESPACE::detail::primitives {

struct add : primitive {
  static constexpr shape form{.arity = 2, .termwise = true};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto a, auto b) {
    return detail::plus(a[k], b[k]);
  }
};

struct subtract : primitive {
  static constexpr shape form{.arity = 2, .termwise = true};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto a, auto b) {
    return detail::minus(a[k], b[k]);
  }
};

struct negate : primitive {
  static constexpr shape form{.termwise = true};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto a) { return detail::negated(a[k]); }
};

// a c, for a constant c.
struct scale : primitive {
  static constexpr shape form{.arity = 2, .termwise = true};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto a, auto c) {
    return detail::times(a[k], c[0]);
  }
};

// a / c, for a constant c.
struct divide_by_constant : dividing_primitive {
  static constexpr shape form{.arity = 2, .termwise = true};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto a, auto c) {
    return detail::over(a[k], c[0]);
  }
};

// a_0 as a constant.
struct head : primitive {
  static constexpr shape form{.degree = growth::constant, .from = start::first_operand};
  ADOMIAN_INLINE static constexpr auto step(std::size_t /*k*/, auto /*r*/, auto a) { return a[0]; }
};

// The series c, 0, 0, ...
struct lift : head {
  static constexpr shape form{.degree = growth::zero, .from = start::first_operand};
};

// The series a_0 + λ. Coefficient k of N(a_0 + λ) is N^(k)(a_0) / k!.
struct seed : primitive {
  static constexpr shape form{.degree = growth::linear, .from = start::first_operand};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto a) {
    return k == 0 ? a[0] : detail::constant_like(1, a[0]);
  }
};

// The series c, a_1, a_2, ...
struct rebase : primitive {
  static constexpr shape form{.arity = 2, .termwise = true, .from = start::second_operand};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto a, auto c) { return k == 0 ? c[0] : a[k]; }
};

// λ a': the series k a_k.
struct weighted : primitive {
  static constexpr shape form{.termwise = true, .from = start::zero};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto a) {
    return k == 0 ? detail::constant_like(0, a[k]) : detail::times_integer(a[k], static_cast<std::int64_t>(k));
  }
};

// The inverse of `weighted`: the series c, m_1, m_2 / 2, m_3 / 3, ..., which has λ r' = m.
struct unweighted : analytic_primitive {
  static constexpr shape form{.arity = 2, .termwise = true, .from = start::second_operand};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto m, auto c) {
    return k == 0 ? c[0] : detail::over_integer(m[k], static_cast<std::int64_t>(k));
  }
};

struct ordered_primitive {
  template <class T>
  static constexpr bool works_on = ordered_number<T>;
};

// The sign of a - b as λ → 0 from above, as far as order k can tell: the first coefficient that differs decides.
struct leading_sign : ordered_primitive {
  static constexpr shape form{.degree = growth::full, .arity = 2, .recursive = true};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto r, auto a, auto b) {
    auto const here = detail::compare(a[k], b[k]);
    return k == 0 ? here : detail::select(r[k - 1], r[k - 1], here, r[k - 1]);
  }
};

// Whether x > 0, as the constant 1 or 0, from the sign of x_0. At a tie, where x_0 = 0, it is 0 unless the engine has
// an answer from an earlier run (trace/ties.hpp). The payload is the number of the comparison.
struct decide : ordered_primitive {
  static constexpr shape form{.degree = growth::constant};
  template <class T>
  ADOMIAN_INLINE static constexpr T truth(T const& sign, T const* answers, std::size_t which) {
    T const no = detail::constant_like(0, sign);
    return detail::select(sign, no, answers == nullptr ? no : answers[which], detail::constant_like(1, sign));
  }
};

// a where the sign is positive or still undecided, b where it is negative.
struct choose : ordered_primitive {
  static constexpr shape form{.arity = 3};
  ADOMIAN_INLINE static constexpr auto step(std::size_t k, auto /*r*/, auto sign, auto a, auto b) {
    return detail::select(sign[k], b[k], a[k], a[k]);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::primitives
