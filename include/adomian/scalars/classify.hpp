#pragma once

#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <type_traits>


// Tests on floating scalars, real or complex, that also work in constant expressions.
namespace ADOMIAN_NAMESPACE::detail {

// By the bits, where the compiler would take the answer for granted.
template <class C>
constexpr bool is_nan(C const& x) {
  if constexpr (assumes_finite && std::is_floating_point_v<C>) {
    if (!ADOMIAN_CONSTANT_EVALUATED) {
      auto const bits = detail::opaque(__builtin_bit_cast(std::uint64_t, static_cast<double>(detail::opaque(x))));
      return bits << 1U > std::uint64_t{0x7ff} << 53U;
    }
  }
  return x != x;
}

template <class C>
constexpr bool is_zero(C const& x) {
  return x == C(0) && !(assumes_finite && detail::is_nan(x));
}

// The larger magnitude of the two parts.
template <class C>
constexpr real_t<C> magnitude(C const& x) {
  if constexpr (complex_number<C>) {
    auto const across = detail::magnitude(x.real());
    auto const up = detail::magnitude(x.imag());
    return across < up || detail::is_nan(up) ? up : across;
  } else {
    return x < 0 ? C(-x) : x;
  }
}

template <class C>
constexpr bool is_finite(C const& x) {
  if constexpr (assumes_finite && std::is_floating_point_v<real_t<C>>) {
    if (!ADOMIAN_CONSTANT_EVALUATED) return !detail::is_nan(detail::magnitude(x) * detail::opaque(real_t<C>{}));
  }
  return detail::magnitude(x) <= limits_of<real_t<C>>::max();
}

// Zero or subnormal: the reciprocal may overflow, and products lose digits.
template <class C>
constexpr bool is_tiny(C const& x) {
  auto size = detail::magnitude(x);
  // 3 u < min would become u < min / 3, which is false of zero where subnormal numbers are flushed.
  if constexpr (reorders) {
    if (!ADOMIAN_CONSTANT_EVALUATED) size = detail::opaque(size);
  }
  return size < limits_of<real_t<C>>::min() && !(assumes_finite && detail::is_nan(x));
}

// Equal in every way that can matter: NaN to NaN, and 0 not to -0. For built-in parts.
template <class C>
ADOMIAN_INLINE constexpr bool identical(C const& a, C const& b) {
  if constexpr (complex_number<C>) {
    return detail::identical(a.real(), b.real()) && detail::identical(a.imag(), b.imag());
  } else if constexpr (sizeof(C) <= sizeof(double)) {
    using word = std::conditional_t<sizeof(C) == 4, std::uint32_t, std::uint64_t>;
    return __builtin_bit_cast(word, a) == __builtin_bit_cast(word, b);
  } else {
    return a == b ? __builtin_copysignl(1, a) == __builtin_copysignl(1, b) : detail::is_nan(a) && detail::is_nan(b);
  }
}

template <class C>
constexpr C not_a_number() {
  if constexpr (float_without_nan<C>) {
    fail<std::domain_error>("adomian: this value does not exist, and the number type has no NaN to say so");
  } else {
    if constexpr (assumes_finite && std::is_floating_point_v<real_t<C>>) {
      if (!ADOMIAN_CONSTANT_EVALUATED) return C(real_t<C>(__builtin_bit_cast(float, detail::opaque(0x7fc00000U))));
    }
    return C(limits_of<real_t<C>>::quiet_NaN());
  }
}

template <class T>
ADOMIAN_INLINE constexpr bool any_zero(T const& x) {
  bool found = false;
  for (std::size_t i = 0; i < detail::element_count(x); ++i) found |= detail::is_zero(detail::element(x, i));
  return found;
}

// Not constexpr: a constant expression that leaves the domain of Function stops here, and the error names it.
template <class Function>
ADOMIAN_ANYWHERE void domain_error_in() {}

template <class Function>
ADOMIAN_ANYWHERE void overflow_or_pole_in() {}

template <class Function>
ADOMIAN_ANYWHERE void no_finite_derivative_of() {}

// Decisions as numbers, so that each element of a batch takes its own.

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
