#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/elementwise.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <limits>
#include <type_traits>

// Decisions as numbers, so that each element of a batch takes its own.
namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept ordered_number =
    custom_order<T> || (std::totally_ordered<scalar_t<T>> && (elementwise<T> || std::same_as<T, scalar_t<T>>));

// The sign of a - b: -1, 0, 1, or NaN if they have no order.
template <ordered_number T>
ADOMIAN_INLINE constexpr T compare(T const& a, T const& b) {
  if constexpr (custom_order<T>) {
    return number_traits<T>::compare(a, b);
  } else if constexpr (elementwise<T>) {
    return transform_elements([](auto const&... x) { return detail::compare(x...); }, a, b);
  } else {
    if constexpr (assumes_finite && std::is_floating_point_v<T>) {
      if (detail::is_nan(a) || detail::is_nan(b)) return not_a_number<T>();
    }
    return a > b ? T(1) : a < b ? T(-1) : a == b ? T(0) : std::numeric_limits<T>::quiet_NaN();
  }
}

// The argument that a result of compare() picks; NaN picks NaN.
template <ordered_number T>
ADOMIAN_INLINE constexpr T select(T const& sign, T const& negative, T const& zero, T const& positive) {
  if constexpr (custom_order<T>) {
    return number_traits<T>::select(sign, negative, zero, positive);
  } else if constexpr (elementwise<T>) {
    return transform_elements([](auto const&... x) { return detail::select(x...); }, sign, negative, zero, positive);
  } else {
    if (assumes_finite && detail::is_nan(sign)) return sign;
    return sign > T(0) ? positive : sign < T(0) ? negative : sign == T(0) ? zero : sign;
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
