#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <array>
#include <concepts>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept bell_argument = std::semiregular<T> && requires(T const x) {
  T(1);
  T(x + x);
  T(x * x);
};

// B_n = Σ_j binomial(n - 1, j - 1) x_j b_(n-j) for j = 1..last. `pascal` is row n - 1 of Pascal's triangle.
template <class T>
constexpr T bell_step(T const* pascal, T const* x, T const* b, std::size_t n, std::size_t last) {
  T sum(0);
  for (std::size_t j = 1; j <= last; ++j) sum = T(sum + T(T(pascal[j - 1] * x[j - 1]) * b[n - j]));
  return sum;
}

// Turns row n - 1 of Pascal's triangle into row n, in its first `size` places.
template <class T>
constexpr void next_pascal_row(T* pascal, std::size_t n, std::size_t size) {
  for (std::size_t j = n < size ? n : size - 1; j > 0; --j) pascal[j] = j == n ? T(1) : T(pascal[j] + pascal[j - 1]);
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// B_(N,K)(x_1, ..., x_(N-K+1)), where x[j - 1] is x_j. All arithmetic is done in T, so no table can overflow.
template <std::size_t N, std::size_t K, detail::bell_argument T, std::size_t Size>
constexpr T partial_bell(std::array<T, Size> const& x) {
  static_assert(K == 0 || Size + K > N, "adomian::partial_bell<n, k>(x): x must hold x_1..x_(n-k+1)");
  if constexpr (K == 0 || K > N) {
    return T(N == K ? 1 : 0);
  } else {
    constexpr std::size_t width = N - K + 1;
    std::array<std::array<T, N + 1>, K + 1> b{};  // b[k][n] is B_(n,k)
    std::array<T, width> pascal{T(1)};
    for (std::size_t n = 1; n <= N; ++n) {
      detail::next_pascal_row(pascal.data(), n - 1, width);
      if (n <= width) b[1][n] = x[n - 1];
      for (std::size_t k = n > width ? n - width + 1 : 2; k <= K && k <= n; ++k) {
        b[k][n] = detail::bell_step(pascal.data(), x.data(), b[k - 1].data(), n, n - k + 1);
      }
    }
    return b[K][N];
  }
}

// B_N(x_1, ..., x_N), where x[j - 1] is x_j.
template <std::size_t N, detail::bell_argument T, std::size_t Size>
constexpr T complete_bell(std::array<T, Size> const& x) {
  static_assert(Size >= N, "adomian::complete_bell<n>(x): x must hold x_1..x_n");
  std::array<T, N + 1> b{T(1)};
  std::array<T, N + 1> pascal{T(1)};
  for (std::size_t n = 1; n <= N; ++n) {
    detail::next_pascal_row(pascal.data(), n - 1, N);
    b[n] = detail::bell_step(pascal.data(), x.data(), b.data(), n, n);
  }
  return b[N];
}

}  // namespace adomian

ADOMIAN_END_HEADER
