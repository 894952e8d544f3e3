#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/support/utility.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace ADOMIAN_NAMESPACE::detail {

// Counts and coefficients are positive, so 0 can stand for an overflow: it survives every later product.
constexpr std::int64_t product_or_zero(std::int64_t a, std::int64_t b) {
  std::int64_t product = 0;
  return mul_overflows(a, b, product) ? 0 : product;
}

// The binomial coefficient of n and k. The intermediate values fit for n <= 60.
constexpr std::int64_t choose(std::size_t n, std::size_t k) {
  std::size_t const fewer = k < n - k ? k : n - k;
  std::uint64_t result = 1;
  for (std::size_t i = 1; i <= fewer; ++i) result = result * (n - fewer + i) / i;
  return static_cast<std::int64_t>(result);
}

// The number of ways to write N as the sum of M partitions, where partition i has no part above largest_i, or 0 if it
// overflows. It is the coefficient of x^N in Π_i Π_(j <= largest_i) 1 / (1 - x^j).
template <std::size_t N, std::size_t M>
constexpr std::uint64_t count_partitions(std::array<std::size_t, M> const& largest) {
  std::array<std::uint64_t, N + 1> counts{1};
  std::uint64_t* const count = counts.data();
  for (std::size_t const bound : largest) {
    for (std::size_t j = 1; j <= bound; ++j) {
      for (std::size_t n = j; n <= N; ++n) {
        count[n] += count[n - j];
        if (count[n] < count[n - j]) return 0;  // the sum has wrapped round
      }
    }
  }
  return count[N];
}

template <std::size_t N>
constexpr std::uint64_t checked_partition_count() {
  static_assert(N <= 416, "adomian::partition_count<n>: p(n) overflows 64 bits past n = 416");
  if constexpr (N <= 416) return count_partitions<N, 1>({N});
  return 0;
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// p(N), without building the partitions.
template <std::size_t N>
inline constexpr std::uint64_t partition_count = detail::checked_partition_count<N>();

}  // namespace adomian

ADOMIAN_END_HEADER
