#pragma once

#include <adomian/primitives/convolution.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/primitives/zero_base.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/cmath_values.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>

// One coefficient of a^p for a series p, where exp(p log a) cannot be trusted.
namespace ADOMIAN_NAMESPACE::detail::zero_base {

template <class C>
constexpr bool lacks_logarithm(C const& a) {
  return is_zero(a) || (!complex_number<C> && zero_base::real_part(a) < 0);
}

// Whether coefficient k of a^p is that of a^(p_0). With p - p_0 = O(λ^j) and a = O(λ^m), they part at the term
// λ^(m p_0 + j) log a, which has no Taylor coefficient unless log a_0 is finite.
template <class C>
constexpr bool exponent_is_idle(std::size_t k, scratch<C> const& a, scratch<C> const& p) {
  std::size_t j = 1;
  while (j <= k && is_zero(p[j])) ++j;
  if (j > k) return true;
  std::size_t m = 0;
  while (m <= k && is_zero(a[m])) ++m;
  if (m > k) return real_part(p[0]) > 0;
  bool const in_domain = complex_number<C> || real_part(a[m]) > 0;
  return m > 0 && in_domain && real_part(p[0]) * real_t<C>(m) > real_t<C>(k - j);
}

// exp((p - p_0) log a) up to order k.
template <class C>
ADOMIAN_COLD constexpr scratch<C> exponent_factor(std::size_t k, scratch<C> const& a, scratch<C> p) {
  C const one(1);
  C const inverse = over(one, a[0]);
  scratch<C> rate(k + 1, C(0));
  scratch<C> logarithm = rate;
  scratch<C> result(k + 1, one);
  scratch<C> w = rate;
  for (std::size_t j = 1; j < k; ++j) {
    w[j] = times_integer(a[j], static_cast<std::int64_t>(j));
    rate[j] = primitives::chain_quotient::step(j, view<C>(rate), view<C>(w), view<C>(a), dense_series<C>{&inverse},
                                               dense_series<C>{&one});
    logarithm[j] = over_integer(rate[j], static_cast<std::int64_t>(j));
  }
  logarithm[0] = evaluate<values::log>(a[0]);
  p[0] = C(0);
  for (std::size_t j = 1; j <= k; ++j) {
    w[j] = times_integer(convolve<terms{.from = 1}>(j, view<C>(p), view<C>(logarithm)), static_cast<std::int64_t>(j));
    result[j] = over_integer(primitives::chain::step(j, 0, view<C>(w), view<C>(result)), static_cast<std::int64_t>(j));
  }
  return result;
}

// a^(p_0) exp((p - p_0) log a). In exp(p log a), terms of the size a_0^(p_0 - k) would have to cancel.
template <class C>
ADOMIAN_COLD constexpr C varying_power(std::size_t k, scratch<C> const& a, scratch<C> const& p) {
  scratch<C> r = zero_base::exponent_factor<C>(k, a, p);
  std::int32_t n = zero_base::natural(p[0]);
  if (n < 0) {
    C sum(0);
    for (std::size_t j = 0; j <= k; ++j) add_product(sum, zero_base::power<C>(j, a, p[0]), r[k - j]);
    return sum;
  }
  for (scratch<C> factor = a; n != 0; n /= 2) {
    if (n % 2 == 1) zero_base::multiply<C>(k, r, factor);
    if (n > 1) zero_base::multiply<C>(k, factor, factor);
  }
  return r[k];
}

}  // namespace ADOMIAN_NAMESPACE::detail::zero_base
