#pragma once

#include <adomian/scalars/number_traits.hpp>
#include <algorithm>
#include <concepts>
#include <cstddef>

namespace adomian {

template <number T, std::size_t Order>
class series;

}  // namespace adomian

// The extent of a series says how many of its coefficients are right. It is the n of its O(t^n), or else says that the
// series is an exact polynomial.
namespace ADOMIAN_NAMESPACE::detail {

// How many series are nested in S.
template <class S>
inline constexpr std::size_t series_depth = 0;
template <class T, std::size_t Order>
inline constexpr std::size_t series_depth<series<T, Order>> = 1 + series_depth<T>;

struct extent {
  static constexpr std::size_t all = std::size_t{1} << 30U;

  std::size_t known = all;  // the leading coefficients that are right, or `all` for an exact polynomial
  std::size_t length = 0;   // of an exact polynomial: its degree plus one

  [[nodiscard]] constexpr bool exact() const { return known == all; }
  [[nodiscard]] constexpr bool zero() const { return exact() && length == 0; }
  [[nodiscard]] constexpr bool constant() const { return exact() && length <= 1; }

  // The extent after the terms from t^capacity on are dropped. within() keeps a polynomial exact if it fits, and cut()
  // never does.
  [[nodiscard]] constexpr extent within(std::size_t capacity) const {
    return exact() && length <= capacity ? *this : cut(capacity);
  }
  [[nodiscard]] constexpr extent cut(std::size_t capacity) const { return {std::min(known, capacity), 0}; }

  [[nodiscard]] constexpr extent derivative() const {
    return exact() ? extent{all, length - (length > 0 ? 1 : 0)} : extent{known - (known > 0 ? 1 : 0), 0};
  }
  [[nodiscard]] constexpr extent antiderivative() const {
    return exact() ? extent{all, length + (length > 0 ? 1 : 0)} : extent{known + 1, 0};
  }

  // The extent of a sum.
  friend constexpr extent operator+(extent a, extent b) {
    return {std::min(a.known, b.known), std::max(a.length, b.length)};
  }

  // t^m O(t^n) = O(t^(m+n)), so the leading zeros of each factor add to the known terms of the other.
  static constexpr extent product(extent a, std::size_t a_zeros, extent b, std::size_t b_zeros) {
    if (a.zero() || b.zero()) return {};
    if (a.exact() && b.exact()) return {all, a.length + b.length - 1};
    return {std::min(a.known + b_zeros, b.known + a_zeros), 0};
  }
};

// An adomian::series, which has an extent. The integrator's detail::truncated has none.
template <class T>
concept truncated_series = requires(T const& x) { extent_of(x).known; };

// Whether x is certainly zero. False for a type that cannot say.
template <class T>
constexpr bool vanishes(T const& x) {
  if constexpr (custom_zero_test<T>) {
    return number_traits<T>::is_zero(x);
  } else if constexpr (elementwise<T>) {
    for (std::size_t i = 0; i < detail::element_count(x); ++i) {
      if (!detail::vanishes(detail::element(x, i))) return false;
    }
    return true;
  } else if constexpr (interval_number<T>) {
    return x.lower() == 0 && x.upper() == 0;
  } else if constexpr (std::same_as<T, scalar_t<T>> && std::equality_comparable<T>) {
    return x == T(0);
  } else {
    return false;
  }
}

// The extent of coefficients c that were built as a polynomial of length `built`. A user may have written more since,
// and those may be the start of an infinite series: they count as a polynomial only if they end in a run of zeros
// longer than any between them.
template <class Coefficients>
constexpr extent polynomial_extent(Coefficients const& c, std::size_t built) {
  std::size_t length = c.size();
  while (length > 0 && detail::vanishes(c[length - 1])) --length;
  if (length <= built) return {extent::all, length};
  std::size_t gap = 0;
  for (std::size_t k = 0, zeros = 0; k < length; ++k) {
    zeros = detail::vanishes(c[k]) ? zeros + 1 : 0;
    gap = std::max(gap, zeros);
  }
  return c.size() - length > gap ? extent{extent::all, length} : extent{c.size(), 0};
}

}  // namespace ADOMIAN_NAMESPACE::detail
