#pragma once

#include <adomian/primitives/convolution.hpp>
#include <adomian/primitives/primitive.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>
#include <type_traits>

// Primitives that convolve. Those that divide take the reciprocal of the leading coefficient as a constant.
namespace ADOMIAN_NAMESPACE::detail::primitives {

// r_k = Σ a_j b_(k-j).
struct product : primitive {
  static constexpr shape form{.degree = growth::sum, .arity = 2, .history = 0b11, .convolution = true};
  ADOMIAN_INLINE static constexpr auto step(auto k, auto /*r*/, auto a, auto b) { return detail::convolve(k, a, b); }
};

struct square : primitive {
  static constexpr shape form{.degree = growth::sum, .history = 0b1, .convolution = true};
  ADOMIAN_INLINE static constexpr auto step(auto k, auto /*r*/, auto a) { return detail::convolve_self<0>(k, a); }
};

// r = a / b: r_k = (a_k - Σ_(j>0) b_j r_(k-j)) / b_0.
struct quotient : dividing_primitive {
  static constexpr shape form{
      .degree = growth::full, .arity = 3, .history = 0b010, .recursive = true, .convolution = true};
  template <class A>
  ADOMIAN_INLINE static constexpr value_t<A> step(auto k, auto r, A a, auto b, auto inverse) {
    if (k == 0) return detail::over(a[0], b[0]);
    auto const sum = detail::convolve<terms{.skip_first = 1}>(k, b, r);
    if (k > A::degree) return detail::times(sum, detail::negated(inverse[0]));
    return detail::times(detail::minus(a[k], sum), inverse[0]);
  }
};

// r = √a: r_k = (a_k - Σ_(0<j<k) r_j r_(k-j)) / 2 r_0.
struct root : analytic_primitive {
  static constexpr shape form{
      .degree = growth::full, .arity = 3, .recursive = true, .convolution = true, .from = start::second_operand};
  template <class A>
  ADOMIAN_INLINE static constexpr value_t<A> step(auto k, auto r, A a, auto value, auto half_inverse) {
    if (k == 0) return value[0];
    if (k == 1) return detail::times(a[k], half_inverse[0]);
    return detail::times(detail::minus(a[k], detail::convolve_self<1>(k, r)), half_inverse[0]);
  }
};

// The series (p j - (k - j)) b_j.
template <class B>
struct power_terms {
  using value_type = value_t<B>;
  static constexpr std::size_t degree = B::degree;
  B b;
  value_type p;
  std::size_t k;
  ADOMIAN_INLINE constexpr value_type operator[](std::size_t j) const {
    auto const whole = [&](std::size_t n)
                           ADOMIAN_INLINE_LAMBDA { return detail::constant_like(static_cast<std::int64_t>(n), p); };
    if constexpr (vector_pack<value_type> || std::is_floating_point_v<value_type>) {  // one conversion for each term
      return (p * whole(j) - (whole(k) - whole(j))) * b[j];
    } else {
      return detail::times(detail::minus(detail::times_integer(p, static_cast<std::int64_t>(j)), whole(k - j)), b[j]);
    }
  }

  // Term j for k + 1, from the same term for k.
  ADOMIAN_INLINE constexpr value_type at_next_order(std::size_t j, value_type const& term) const { return term - b[j]; }
};

// r = a^p from b = a / a_0, which keeps each term on the scale of r: k r_k = Σ_(j>0) (p j - (k - j)) b_j r_(k-j).
struct power : analytic_primitive {
  static constexpr shape form{.degree = growth::full,
                              .arity = 3,
                              .history = 0b001,
                              .recursive = true,
                              .convolution = true,
                              .from = start::second_operand};
  template <class B>
  ADOMIAN_INLINE static constexpr value_t<B> step(auto k, auto r, B b, auto value, auto p) {
    if (k == 0) return value[0];
    auto const sum = detail::convolve<terms{.skip_first = 1}>(k, power_terms<B>{b, p[0], k}, r);
    return detail::over_integer(sum, static_cast<std::int64_t>(std::size_t{k}));
  }
};

// The chain rule: r = λ g(a)' = w g'(a), from w = λ a' and the series of g'(a). `unweighted` turns r into g(a).
struct chain : analytic_primitive {
  static constexpr shape form{
      .degree = growth::full, .arity = 2, .history = 0b11, .late = 0b10, .convolution = true, .from = start::zero};
  template <class W>
  ADOMIAN_INLINE static constexpr value_t<W> step(auto k, auto /*r*/, W w, auto slope) {
    return k == 0 ? w[0] : detail::convolve<terms{.skip_first = 1}>(k, w, slope);
  }
};

// The same for -w. In the interpreted engine, cos then shares its w with sin.
struct negated_chain : chain {
  template <class W>
  ADOMIAN_INLINE static constexpr value_t<W> step(auto k, auto r, W w, auto slope) {
    return detail::negated(chain::step(k, r, w, slope));
  }
};

// The same for g' = c / b, in one convolution instead of two: r = c w / b with r_0 = w_0 = 0.
struct chain_quotient : analytic_primitive {
  static constexpr shape form{.degree = growth::full,
                              .arity = 4,
                              .history = 0b0010,
                              .late = 0b1110,
                              .recursive = true,
                              .convolution = true,
                              .from = start::zero};
  template <class W>
  ADOMIAN_INLINE static constexpr value_t<W> step(auto k, auto r, W w, auto b, auto inverse, auto c) {
    if (k == 0) return w[0];
    if (k == 1) return detail::times(detail::times(w[k], c[0]), inverse[0]);
    auto const sum = detail::convolve<terms{.skip_first = 1, .skip_last = 1}>(k, b, r);
    if (k > W::degree) return detail::times(sum, detail::negated(inverse[0]));
    return detail::times(detail::minus(detail::times(w[k], c[0]), sum), inverse[0]);
  }
};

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

// The excess of a hypotenuse over its leg, r = √(p² + q²) - p, for q_0 = 0 and s = 1 / p_0. It follows from
// r (2 p + r) = q². Taking the root of p² + q² instead would cancel p², and amplify rounding errors by p_0^-k where q
// is small. Each term here is on the scale of r, so no square overflows or underflows.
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
    auto twice = detail::convolve<terms{.skip_first = 1, .half = true}>(k, sq, q);
    twice = detail::plus(twice, twice);
    if (k % 2 == 0) detail::add_product(twice, sq[k / 2], q[k / 2]);
    auto const known = detail::convolve<terms{.skip_first = 1, .skip_last = 1}>(k, excess_terms<P, R>{p, r, s[0]}, r);
    return detail::over_integer(detail::minus(twice, known), 2);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::primitives
