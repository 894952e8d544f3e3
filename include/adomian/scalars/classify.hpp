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

// Tests and comparisons of real and complex numbers, which also work in constant expressions and under -ffast-math.
namespace ADOMIAN_NAMESPACE::detail {

// A compiler that assumes finite numbers folds x != x to false, so then the bits are tested.
template <class C>
constexpr bool is_nan(C const& x) {
  if constexpr (assumes_finite && std::is_floating_point_v<C>) {
    if (!ADOMIAN_CONSTANT_EVALUATED) {
      auto const bits = detail::opaque(__builtin_bit_cast(std::uint64_t, static_cast<double>(detail::opaque(x))));
      constexpr std::uint64_t infinity = 0x7ff0000000000000U;
      return bits << 1U > infinity << 1U;  // the shift drops the sign
    }
  }
  return x != x;
}

template <class C>
constexpr bool is_zero(C const& x) {
  return x == C(0) && !(assumes_finite && detail::is_nan(x));
}

// |x|, or for a complex number the larger magnitude of its two parts.
template <class C>
constexpr real_t<C> magnitude(C const& x) {
  if constexpr (complex_number<C>) {
    auto const re = detail::magnitude(x.real());
    auto const im = detail::magnitude(x.imag());
    return re < im || detail::is_nan(im) ? im : re;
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
  // Reassociation would turn 3 u < min into u < min / 3, which is false for u = 0 if subnormals are flushed to zero.
  if constexpr (reassociates) {
    if (!ADOMIAN_CONSTANT_EVALUATED) size = detail::opaque(size);
  }
  return size < limits_of<real_t<C>>::min() && !(assumes_finite && detail::is_nan(x));
}

// Like ==, but a NaN is identical to itself, and 0 is not identical to -0. C or its parts are built-in types.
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
      constexpr std::uint32_t quiet_nan = 0x7fc00000U;
      if (!ADOMIAN_CONSTANT_EVALUATED) return C(real_t<C>(__builtin_bit_cast(float, detail::opaque(quiet_nan))));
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

// These three report errors in constant expressions. They are not constexpr, so the compiler stops at a call of one,
// and prints its name and that of Function.
template <class Function>
ADOMIAN_ANYWHERE void domain_error_in() {}

template <class Function>
ADOMIAN_ANYWHERE void overflow_or_pole_in() {}

template <class Function>
ADOMIAN_ANYWHERE void no_finite_derivative_of() {}

// A comparison gives a number and not a bool, so that each element of a batch can take its own branch.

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

// `negative`, `zero` or `positive`, according to a result of compare(). NaN if that is NaN.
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
