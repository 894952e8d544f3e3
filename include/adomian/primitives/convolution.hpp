#pragma once

#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>
#include <utility>

// A series here is anything with a value_type, a static degree past which it is zero, and operator[].
namespace ADOMIAN_NAMESPACE::detail {

// The degree of a series that does not end.
inline constexpr std::uint32_t unbounded = std::uint32_t{1} << 30U;

// Which terms a_j b_(k-j) to add: those with skip_first <= j <= k - skip_last, and with `half` only j < k - j.
struct terms {
  std::size_t skip_first = 0;
  std::size_t skip_last = 0;
  bool half = false;
};

struct term_range {
  std::size_t first, count;
};

ADOMIAN_INLINE constexpr term_range range_of(terms which, std::size_t k, std::size_t a_degree, std::size_t b_degree) {
  std::size_t const first = b_degree != unbounded && k > b_degree + which.skip_first ? k - b_degree : which.skip_first;
  std::size_t end = which.half ? (k + 1) / 2 : k + 1 - which.skip_last;
  if (a_degree != unbounded && end > a_degree + 1) end = a_degree + 1;
  return {first, end > first ? end - first : 0};
}

// Adds from the middle outwards, on two accumulators. The end terms hold the newest coefficients, so they come last.
template <std::size_t K, std::size_t First, std::size_t Count, class A, class B>
ADOMIAN_INLINE constexpr auto unrolled_sum(A a, B b) {
  constexpr std::size_t down = First + Count / 2 - 1;
  constexpr std::size_t up = First + Count - Count / 2;
  auto low = detail::times(a[down], b[K - down]);
  auto high = detail::times(a[up], b[K - up]);
  if constexpr (Count % 2 == 1) detail::add_product(low, a[down + 1], b[K - down - 1]);
  // A loop compiles faster than a fold expression, whose terms would be inlined and optimised one by one.
  ADOMIAN_UNROLL(32)
  for (std::size_t i = 1; i < Count / 2; ++i) {
    detail::add_product(low, a[down - i], b[K - down + i]);
    detail::add_product(high, a[up + i], b[K - up - i]);
  }
  return detail::plus(low, high);
}

// The same order of terms in a loop. A long sum uses four accumulators.
template <class A, class B>
ADOMIAN_INLINE constexpr auto looped_sum(std::size_t k, term_range range, A a, B b) {
  std::size_t left = range.count / 2 - 1;
  std::size_t down = range.first + left;
  std::size_t up = range.first + range.count - 1 - left;
  auto low = detail::times(a[down], b[k - down]);
  auto high = detail::times(a[up], b[k - up]);
  if (range.count % 2 == 1) detail::add_product(low, a[down + 1], b[k - down - 1]);
  auto const add_next_pair = [&](auto& below, auto& above) ADOMIAN_INLINE_LAMBDA {
    --left;
    --down;
    ++up;
    detail::add_product(below, a[down], b[k - down]);
    detail::add_product(above, a[up], b[k - up]);
  };
  if constexpr (cheap_number<typename A::value_type>) {
    constexpr std::size_t long_sum = 12;  // pairs of terms; fewer do not repay two more accumulators
    if (left >= long_sum) {
      auto second_low = detail::constant_like(0, low);
      auto second_high = second_low;
      while (left >= 2) {
        add_next_pair(second_low, second_high);
        add_next_pair(low, high);
      }
      low = detail::plus(low, second_low);
      high = detail::plus(high, second_high);
    }
  }
  ADOMIAN_UNROLL(1)
  while (left != 0) add_next_pair(low, high);
  return detail::plus(low, high);
}

// An order k > 0 of a convolution that is called for every order in turn. It may leave a partial sum at `carry` for
// the next order.
template <class T>
struct carrying_order {
  std::size_t at;
  T* carry;
  ADOMIAN_INLINE constexpr operator std::size_t() const { return at; }
};

// The speed of a long sum is limited by its loads. So an odd order uses each load twice: it also adds up those terms of
// the next order that are already known, and the even order then adds only its end terms. The newest terms come last.
template <terms Which, class T, class A, class B, class V = typename A::value_type>
ADOMIAN_INLINE constexpr V carried_sum(carrying_order<T> k, A a, B b) {
  V sum{};
  if (k % 2 == 1) {
    V next{};
    if (std::size_t const last = Which.half ? k / 2 : k - 1; last >= 2) {
      auto const add = [&](V& now, V& then, std::size_t j, V const& newer, V const& older) ADOMIAN_INLINE_LAMBDA {
        V const term = a[j];
        now += term * older;
        if constexpr (requires { a.at_next_order(j, term); }) {
          then += a.at_next_order(j, term) * newer;
        } else {
          then += term * newer;
        }
      };
      V other_sum{};
      V other_next{};
      V newer = b[k - 2];
      std::size_t j = 3;
      for (; j < last; j += 2) {
        V const between = b[k - j];
        add(sum, next, j, newer, between);
        newer = b[k - j - 1];
        add(other_sum, other_next, j + 1, between, newer);
      }
      if (Which.half && j == last) add(sum, next, j, newer, b[k - j]);
      sum += other_sum;
      next += other_next;
      add(sum, next, 2, b[k - 1], b[k - 2]);
    }
    detail::store_pack(k.carry, next);
  } else if (k > 2) {
    sum = detail::load_pack<V>(k.carry);
    if constexpr (!Which.half) sum += a[k - 1] * b[1];
  }
  if (k > (Which.half ? 2 : 1)) sum += a[1] * b[k - 1];
  if constexpr (Which.skip_first == 0) sum += a[0] * b[k];
  if constexpr (Which.skip_last == 0 && !Which.half) sum += a[k] * b[0];
  return sum;
}

template <terms Which, class A, class B>
ADOMIAN_INLINE constexpr bool has_terms(std::size_t k, A const& /*a*/, B const& /*b*/) {
  return range_of(Which, k, A::degree, B::degree).count != 0;
}

// Σ a_j b_(k-j). An empty sum is a zero in the shape of b_0.
template <terms Which = terms{}, class K, class A, class B>
ADOMIAN_INLINE constexpr typename A::value_type convolve([[maybe_unused]] K k, [[maybe_unused]] A a, B b) {
  if constexpr (static_index<K>) {
    constexpr term_range range = range_of(Which, K::value, A::degree, B::degree);
    if constexpr (range.count == 0) {
      return detail::constant_like(0, b[0]);
    } else if constexpr (range.count == 1) {
      return detail::times(a[range.first], b[K::value - range.first]);
    } else {
      return unrolled_sum<K::value, range.first, range.count>(a, b);
    }
  } else if constexpr (requires { k.carry; }) {
    return detail::carried_sum<Which>(k, a, b);
  } else {
    term_range const range = range_of(Which, k, A::degree, B::degree);
    if (range.count == 0) return detail::constant_like(0, b[0]);
    if (range.count == 1) return detail::times(a[range.first], b[k - range.first]);
    return detail::looped_sum(k, range, a, b);
  }
}

// (a a)_k without its first From and last From terms, by symmetry.
template <std::size_t From, class K, class A>
ADOMIAN_INLINE constexpr typename A::value_type convolve_self(K k, A a) {
  constexpr terms lower_half{.skip_first = From, .half = true};
  if (k % 2 == 0 && !has_terms<lower_half>(k, a, a)) return detail::times(a[k / 2], a[k / 2]);
  auto sum = convolve<lower_half>(k, a, a);
  sum = detail::plus(sum, sum);
  if (k % 2 == 0) detail::add_product(sum, a[k / 2], a[k / 2]);
  return sum;
}

// Coefficients that lie one after another.
template <class T>
struct dense_series {
  using value_type = T;
  static constexpr std::size_t degree = unbounded;
  T const* data;
  constexpr T const& operator[](std::size_t j) const { return data[j]; }
};

}  // namespace ADOMIAN_NAMESPACE::detail
