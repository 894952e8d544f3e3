#pragma once

#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cmath>
#include <cstddef>

// Kernels unrolled by hand, one problem each: what "no overhead" is measured against.
namespace by_hand {

template <int Count, class F>
ADOMIAN_INLINE void repeat(F const& f) {
  adomian::detail::repeat<Count>([&](auto i) ADOMIAN_INLINE_LAMBDA { f(std::integral_constant<int, int{i}>{}); });
}

// From the middle outwards: the end terms hold the newest coefficients, so they come last.
template <int First, int Last, class F>
ADOMIAN_INLINE auto sum(F const& term) {
  constexpr int count = Last - First + 1;
  constexpr int half = count / 2;
  if constexpr (count == 1) {
    return term(First);
  } else {
    auto low = term(First + half - 1);
    auto high = term(Last - half + 1);
    if constexpr (count % 2 == 1) low += term(First + half);
#pragma GCC unroll 64
    for (int j = half - 2; j >= 0; --j) {
      low += term(First + j);
      high += term(Last - j);
    }
    return low + high;
  }
}

// Σ a_j b_(K-j) for j = First..Last.
template <int K, int First = 0, int Last = K, class T>
ADOMIAN_INLINE T product(T const* a, T const* b) {
  return sum<First, Last>([&](int j) ADOMIAN_INLINE_LAMBDA { return a[j] * b[K - j]; });
}

template <int K, class T>
ADOMIAN_INLINE T square(T const* a) {
  if constexpr (K == 0) {
    return a[0] * a[0];
  } else {
    T s = product<K, 0, (K - 1) / 2>(a, a);
    s += s;
    if constexpr (K % 2 == 0) s += a[K / 2] * a[K / 2];
    return s;
  }
}

template <int N>
void exp_sin(double const* __restrict u, double* __restrict out) {
  double s[N + 1], c[N + 1], ku[N + 1], ks[N + 1], a[N + 1];
  repeat<N + 1>([&](auto order) ADOMIAN_INLINE_LAMBDA {
    constexpr int k = order;
    if constexpr (k == 0) {
      s[0] = std::sin(u[0]), c[0] = std::cos(u[0]), a[0] = std::exp(s[0]);
    } else {
      ku[k] = k * u[k];
      ks[k] = product<k, 1>(ku, c);
      s[k] = ks[k] * (1.0 / k);
      c[k] = product<k, 1>(ku, s) * (-1.0 / k);
      a[k] = product<k, 1>(ks, a) * (1.0 / k);
    }
    out[k] = a[k];
  });
}

// The same as a solver's author would write it.
inline void exp_sin_loops(int n, double const* __restrict u, double* __restrict s, double* __restrict c,
                          double* __restrict a) {
  s[0] = std::sin(u[0]), c[0] = std::cos(u[0]), a[0] = std::exp(s[0]);
  for (int k = 1; k <= n; ++k) {
    double sine = 0;
    double cosine = 0;
    for (int j = 1; j <= k; ++j) sine += j * u[j] * c[k - j], cosine -= j * u[j] * s[k - j];
    s[k] = sine / k, c[k] = cosine / k;
    double sum = 0;
    for (int j = 1; j <= k; ++j) sum += j * s[j] * a[k - j];
    a[k] = sum / k;
  }
}

template <int N>
void cube(double const* __restrict u, double* __restrict out) {
  double s[N + 1];
  repeat<N + 1>([&](auto k) ADOMIAN_INLINE_LAMBDA {
    s[k] = square<k>(u);
    out[k] = product<k>(u, s);
  });
}

// 1 / (1 + u²).
template <int N>
void bell_curve(double const* __restrict u, double* __restrict out) {
  double s[N + 1], a[N + 1];
  repeat<N + 1>([&](auto k) ADOMIAN_INLINE_LAMBDA {
    s[k] = square<k>(u);
    if constexpr (k == 0) {
      a[0] = 1 / (1 + s[0]);
    } else {
      a[k] = -a[0] * product<k, 1>(s, a);
    }
    out[k] = a[k];
  });
}

template <int N>
void logarithm(double const* __restrict u, double* __restrict out) {
  double ka[N + 1];
  out[0] = std::log(u[0]);
  double const inverse = 1 / u[0];
  repeat<N>([&](auto before) ADOMIAN_INLINE_LAMBDA {
    constexpr int k = before + 1;
    if constexpr (k == 1) {
      ka[1] = u[1] * inverse;
    } else {
      ka[k] = (k * u[k] - product<k, 1, k - 1>(u, ka)) * inverse;
    }
    out[k] = ka[k] * (1.0 / k);
  });
}

// u v + exp(w) / v.
template <int N>
void three_variables(double const* __restrict u, double const* __restrict v, double const* __restrict w,
                     double* __restrict out) {
  double kw[N + 1], e[N + 1], q[N + 1];
  double const inverse = 1 / v[0];
  repeat<N + 1>([&](auto order) ADOMIAN_INLINE_LAMBDA {
    constexpr int k = order;
    if constexpr (k == 0) {
      e[0] = std::exp(w[0]);
      q[0] = e[0] * inverse;
    } else {
      kw[k] = k * w[k];
      e[k] = product<k, 1>(kw, e) * (1.0 / k);
      q[k] = (e[k] - product<k, 1>(v, q)) * inverse;
    }
    out[k] = product<k>(u, v) + q[k];
  });
}

}  // namespace by_hand
