#pragma once

#include <adomian/rules/convolution.hpp>
#include <adomian/rules/evaluate.hpp>
#include <adomian/rules/recurrences.hpp>
#include <adomian/rules/values.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/buffer.hpp>
#include <cstddef>
#include <cstdint>

// One coefficient of a power or a length whose recurrence would divide by a zero or tiny leading coefficient.
// These run on scalars, start afresh at each order, and give NaN where u_0..u_k determine no coefficient.
namespace adomian::detail::zero_base {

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
    if (!(x >= 0 && x <= 0x40000000)) return -1;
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

// By multiplication: the recurrence of a natural power has a spurious solution that grows like a_0^-k.
template <class C>
constexpr C natural_power(std::size_t k, scratch<C> const& a, std::int32_t n) {
  if (n == 0) return C(k == 0 ? 1 : 0);
  if (n == 1) return a[k];
  scratch<C> r = a;
  auto const multiply = [&](scratch<C> const& factor) {
    for (std::size_t i = k + 1; i-- > 0;) r[i] = detail::convolve(i, view<C>(r), view<C>(factor));
  };
  std::int32_t bit = 1;
  while (bit <= (n - 1) / 2) bit *= 2;
  while ((bit /= 2) != 0) {
    multiply(r);
    if (((n - 1) & bit) != 0) multiply(a);
  }
  return detail::convolve(k, view<C>(r), view<C>(a));
}

// The q, a multiple of 1/4096 so that q k is exact, for which λ → a_0^q λ makes every |a_j| at most a_0 < 1.
template <class C>
constexpr C stretch(std::size_t k, dense_series<C> a) {
  C largest(0);
  for (std::size_t j = 1; j <= k; ++j) {
    if (is_zero(a[j]) || !is_finite(a[j])) continue;
    C const q = (1 - evaluate<values::log>(magnitude(a[j])) / evaluate<values::log>(a[0])) / C(j);
    if (q > largest) largest = q;
  }
  return largest < 0x10000 ? C(C(static_cast<std::int32_t>(C(largest * 4096))) / 4096) : C(0);
}

// For a_0 other than zero. If a_0^p underflows, the recurrence runs in a stretched λ and is scaled back at the end.
template <class C>
constexpr C regular_power(std::size_t k, dense_series<C> a, C const& p) {
  C value = evaluate<values::pow>(a[0], p);
  if (k == 0 || !is_finite(value)) return value;
  C step(1);
  if constexpr (!complex_number<C>) {
    if (a[0] > 0 && a[0] < 1 && (is_tiny(value) || is_tiny(a[0]))) {
      C const q = zero_base::stretch(k, a);
      step = evaluate<values::pow>(a[0], C(q / 2));
      value = evaluate<values::pow>(a[0], C(p - q * C(k)));
    }
  }
  scratch<C> b(k + 1, C(1));
  scratch<C> r(k + 1, C(1));
  for (std::size_t j = 1; j <= k; ++j) {
    b[j] = detail::over(detail::times(a[j], step), a[0]);
    for (std::size_t i = 1; i < 2 * j; ++i) b[j] = detail::times(b[j], step);
    r[j] = primitives::power::step(j, view<C>(r), view<C>(b), view<C>(r), dense_series<C>{&p});
  }
  return is_zero(r[k]) ? r[k] : detail::times(r[k], value);
}

// With a = λ^m (a_m + ...), a^p = λ^(m p) (a_m + ...)^p.
template <class C>
constexpr C power(std::size_t k, scratch<C> const& a, C const& p) {
  if (auto const n = zero_base::natural(p); n >= 0) return zero_base::natural_power<C>(k, a, n);
  std::size_t m = 0;
  while (m <= k && is_zero(a[m])) ++m;
  C const lead = detail::times_integer(p, static_cast<std::int64_t>(m));
  bool const in_domain = m > k || complex_number<C> || real_part(a[m]) > 0;
  if (m > 0 && in_domain && real_part(lead) > real_t<C>(k)) return C(0);
  auto const shift = zero_base::natural(lead);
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

// With a and b both O(λ^m), the length is λ^m times that of the shifted series. h holds h_0..h_(k-1).
template <class C>
constexpr C length(std::size_t k, scratch<C> a, scratch<C> b, scratch<C> h) {
  std::size_t m = 0;
  while (m < k && is_zero(a[m]) && is_zero(b[m])) ++m;
  if (m == k) return zero_base::modulus(a[k], b[k]);
  C const unit = h[m];
  for (std::size_t j = m; j <= k; ++j) a[j] = over(a[j], unit), b[j] = over(b[j], unit), h[j] = over(h[j], unit);
  C const squares = plus(convolve_self<0>(k - m, view<C>(a, m)), convolve_self<0>(k - m, view<C>(b, m)));
  C const rest = k == m + 1 ? squares : minus(squares, convolve_self<1>(k - m, view<C>(h, m)));
  return times(over_integer(rest, 2), unit);
}

}  // namespace adomian::detail::zero_base
