#pragma once

#include <adomian/primitives/convolution.hpp>
#include <adomian/primitives/shape.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail::primitives {

// The series s a_j.
template <class A>
struct scaled_terms {
  using value_type = value_t<A>;
  static constexpr std::size_t degree = A::degree;
  A a;
  value_type s;
  ADOMIAN_INLINE constexpr value_type operator[](std::size_t j) const { return detail::times(s, a[j]); }
};

// The series s (2 p_j + r_j).
template <class P, class R>
struct excess_terms {
  using value_type = value_t<P>;
  static constexpr std::size_t degree = unbounded;
  P p;
  R r;
  value_type s;
  ADOMIAN_INLINE constexpr value_type operator[](std::size_t j) const {
    return detail::times(s, detail::plus(detail::plus(p[j], p[j]), r[j]));
  }
};

// r = √(p² + q²) - p for q_0 = 0 and s = 1 / p_0, from r (2 p + r) = q². The root of p² + q² would cancel p² and
// amplify the rounding by p_0^-k where q is small. Each term here is on the scale of r, so no square leaves the range.
struct excess : analytic_primitive {
  static constexpr shape form{.degree = growth::full,
                              .arity = 3,
                              .history = 0b011,
                              .recursive = true,
                              .convolution = true,
                              .from = start::zero};
  template <class P, class Q, class R>
  ADOMIAN_INLINE static constexpr value_t<P> step(auto k, R r, P p, Q q, auto s) {
    if (k < 2) return detail::constant_like(0, p[0]);
    scaled_terms<Q> const sq{q, s[0]};
    auto twice = detail::convolve<terms{.from = 1, .half = true}>(k, sq, q);
    twice = detail::plus(twice, twice);
    if (k % 2 == 0) detail::add_product(twice, sq[k / 2], q[k / 2]);
    auto const known = detail::convolve<terms{.from = 1, .until = 1}>(k, excess_terms<P, R>{p, r, s[0]}, r);
    return detail::over_integer(detail::minus(twice, known), 2);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::primitives
