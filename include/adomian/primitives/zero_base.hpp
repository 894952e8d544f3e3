#pragma once

#include <adomian/primitives/convolution.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>

// One coefficient of pow or hypot where the recurrence would divide by a zero or tiny leading coefficient. These
// functions run on scalars, start afresh at each order, and give NaN where u_0..u_k determine no coefficient.
namespace ADOMIAN_NAMESPACE::detail::zero_base {

// Coefficients 0..k. For built-in numbers up to order 64 they need no allocation.
template <class C>
using scratch = buffer<C, cheap_number<C> ? 65 : 0>;

template <class C>
constexpr dense_series<C> view(scratch<C> const& a, std::size_t from = 0) {
  return {a.begin() + from};
}

// x if it is one of 0, 1, 2, ..., 2^30; otherwise -1.
template <class C>
constexpr std::int32_t natural(C const& x) {
  if constexpr (complex_number<C>) {
    return x.imag() == 0 ? zero_base::natural(x.real()) : -1;
  } else {
    if (!(x >= 0 && x <= (1 << 30))) return -1;
    auto const n = static_cast<std::int32_t>(x);
    return C(n) == x ? n : -1;
  }
}

template <class C>
constexpr real_t<C> real_part(C const& x) {
  if constexpr (complex_number<C>) {
    return x.real();
  } else {
    return x;
  }
}

// r *= factor, up to order k. They may be the same object.
template <class C>
constexpr void multiply(std::size_t k, scratch<C>& r, scratch<C> const& factor) {
  for (std::size_t i = k + 1; i-- > 0;) r[i] = detail::convolve(i, view<C>(r), view<C>(factor));
}

// a^n by repeated squaring. The recurrence of a natural power has a spurious solution that grows like a_0^-k.
template <class C>
constexpr C natural_power(std::size_t k, scratch<C> const& a, std::int32_t n) {
  if (n == 0) return C(k == 0 ? 1 : 0);
  if (n == 1) return a[k];
  scratch<C> r = a;
  std::int32_t bit = 1;
  while (bit <= (n - 1) / 2) bit *= 2;
  while ((bit /= 2) != 0) {
    zero_base::multiply<C>(k, r, r);
    if (((n - 1) & bit) != 0) zero_base::multiply<C>(k, r, a);
  }
  return detail::convolve(k, view<C>(r), view<C>(a));
}

// For size < 1, the least q for which the substitution λ → size^q λ makes every |a_j| at most `size`. It is rounded to
// a binary fraction of few bits, so that q k is exact. Zero if q would be too large for that.
template <class C, class R = real_t<C>>
constexpr R scaling_exponent(std::size_t k, dense_series<C> a, R const& size) {
  R largest(0);
  for (std::size_t j = 1; j <= k; ++j) {
    if (is_zero(a[j]) || !is_finite(a[j])) continue;
    R const q = (1 - evaluate<values::log>(magnitude(a[j])) / evaluate<values::log>(size)) / R(j);
    if (q > largest) largest = q;
  }
  constexpr std::int32_t denominator = 1 << 12;
  constexpr std::int32_t limit = 1 << 16;  // so that the numerator fits 32 bits
  return largest < limit ? R(R(static_cast<std::int32_t>(R(largest * denominator))) / denominator) : R(0);
}

// Divides each part by itself. Unlike complex division, that keeps the signs of zeros and takes a subnormal divisor.
template <class C>
constexpr C over_real(C const& x, real_t<C> const& divisor) {
  if constexpr (complex_number<C>) {
    return C(x.real() / divisor, x.imag() / divisor);
  } else {
    return x / divisor;
  }
}

// a^p for a_0 other than zero. If a_0^p underflows, the recurrence runs in a rescaled λ, and the result is scaled back.
template <class C, class R = real_t<C>>
ADOMIAN_COLD constexpr C regular_power(std::size_t k, dense_series<C> a, C const& p) {
  C value = evaluate<values::pow>(a[0], p);
  if (k == 0 || !is_finite(value)) return value;
  R const size = magnitude(a[0]);
  C const direction = zero_base::over_real(a[0], size);
  C step(1);           // λ is multiplied by the square of this
  C root_of_scale(1);  // the square root of the factor that scales back, since that factor may be out of range
  if (size < 1 && (is_tiny(value) || is_tiny(size))) {
    R const q = zero_base::scaling_exponent(k, a, size);
    step = C(evaluate<values::pow>(size, R(q / 2)));
    value = evaluate<values::pow>(direction, p);
    root_of_scale = evaluate<values::pow>(C(size), over_real(minus(p, C(R(q * R(k)))), R(2)));
  }
  scratch<C> b(k + 1, C(1));
  scratch<C> r(k + 1, C(1));
  for (std::size_t j = 1; j <= k; ++j) {
    // a_j / size comes first unless it could overflow.
    b[j] = magnitude(a[j]) * limits_of<R>::min() < size ? times(over_real(a[j], size), step)
                                                        : over_real(times(a[j], step), size);
    b[j] = over(b[j], direction);
    for (std::size_t i = 1; i < 2 * j; ++i) b[j] = detail::times(b[j], step);
    r[j] = primitives::power::step(j, view<C>(r), view<C>(b), view<C>(r), dense_series<C>{&p});
  }
  return is_zero(r[k]) ? r[k] : times(times(times(r[k], value), root_of_scale), root_of_scale);
}

// Coefficient k of a^p for a constant p. With a = λ^m (a_m + ...), a^p = λ^(m p) (a_m + ...)^p.
template <class C>
constexpr C power(std::size_t k, scratch<C> const& a, C const& p) {
  if (auto const n = zero_base::natural(p); n >= 0) return zero_base::natural_power<C>(k, a, n);
  std::size_t m = 0;
  while (m <= k && is_zero(a[m])) ++m;
  C const leading_order = detail::times_integer(p, static_cast<std::int64_t>(m));
  bool const in_domain = m > k || complex_number<C> || real_part(a[m]) > 0;
  if (m > 0 && in_domain && real_part(leading_order) > real_t<C>(k)) return C(0);
  auto const shift = zero_base::natural(leading_order);
  if (shift < 0 || static_cast<std::size_t>(shift) < m || static_cast<std::size_t>(shift) > k) return not_a_number<C>();
  return zero_base::regular_power(k - static_cast<std::size_t>(shift), view<C>(a, m), p);
}

// √(|a|² + |b|²).
template <class C>
constexpr C modulus(C const& a, C const& b) {
  if constexpr (complex_number<C>) {
    return C(zero_base::modulus(zero_base::modulus(a.real(), a.imag()), zero_base::modulus(b.real(), b.imag())));
  } else {
    return evaluate<values::hypot>(a, b);
  }
}

// hypot(a, b). If both are O(λ^m), it is λ^m times that of the shifted series. Those are rotated so that the leading
// coefficient of the second is zero, as `excess` needs.
template <class C, class R = real_t<C>>
ADOMIAN_COLD constexpr C hypot_coefficient(std::size_t k, scratch<C> const& a, scratch<C> const& b) {
  std::size_t m = 0;
  while (m < k && is_zero(a[m]) && is_zero(b[m])) ++m;
  C const first = zero_base::modulus(a[m], b[m]);
  if (m == k) return first;
  R const unit = is_tiny(first) ? limits_of<R>::min() : R(1);
  C const size = zero_base::modulus(over_real(a[m], unit), over_real(b[m], unit));
  C const cosine = over(over_real(a[m], unit), size);
  C const sine = over(over_real(b[m], unit), size);
  C const along = plus(times(cosine, a[k]), times(sine, b[k]));
  if (k == m + 1) return along;
  C const s = over(C(1), size);
  scratch<C> p(k - m + 1, C(0));
  scratch<C> q = p;
  scratch<C> r = p;
  for (std::size_t j = 1; j <= k - m; ++j) {
    r[j] = primitives::excess::step(j, view<C>(r), view<C>(p), view<C>(q), dense_series<C>{&s});
    p[j] = over_real(plus(times(cosine, a[m + j]), times(sine, b[m + j])), unit);
    q[j] = over_real(minus(times(cosine, b[m + j]), times(sine, a[m + j])), unit);
  }
  return plus(along, times(r[k - m], C(unit)));
}

// The rest of this file finds a^p for a series p, where exp(p log a) cannot be trusted.

template <class C>
constexpr bool lacks_logarithm(C const& a) {
  return is_zero(a) || (!complex_number<C> && zero_base::real_part(a) < 0);
}

// Whether coefficient k of a^p is that of a^(p_0). With p - p_0 = O(λ^j) and a = O(λ^m), they first differ in the term
// λ^(m p_0 + j) log a, which has no Taylor coefficient unless log a_0 is finite.
template <class C>
constexpr bool exponent_acts_as_constant(std::size_t k, scratch<C> const& a, scratch<C> const& p) {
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
    w[j] = times_integer(convolve<terms{.skip_first = 1}>(j, view<C>(p), view<C>(logarithm)),
                         static_cast<std::int64_t>(j));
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
