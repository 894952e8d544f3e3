#pragma once

#include <adomian/scalars/constants.hpp>
#include <adomian/scalars/elementwise.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/overflow.hpp>
#include <concepts>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <type_traits>

// T with T gives T, whatever expression templates T has. Built-in integers are checked for overflow. Complex
// numbers go by their parts, because std::complex calls a library routine to multiply and is not constexpr in clang.
namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept custom_arithmetic = requires(T const& x) { number_traits<T>::add(x, x); };

// Unlike std::signed_integral, it holds for 128 bits in the strict dialects.
template <class T>
concept signed_built_in =
    !std::is_class_v<T> && std::numeric_limits<T>::is_integer && std::numeric_limits<T>::is_signed;

ADOMIAN_INLINE constexpr void refuse_overflow(bool overflowed) {
  if (overflowed) fail<std::overflow_error>("adomian: integer overflow: use wider or multiprecision components");
}

template <class T>
ADOMIAN_INLINE constexpr T plus(T const& a, T const& b) {
  if constexpr (varies_in_shape<T>) detail::check_shapes(a, b);
  if constexpr (custom_arithmetic<T>) {
    return number_traits<T>::add(a, b);
  } else if constexpr (complex_number<T>) {
    return T(a.real() + b.real(), a.imag() + b.imag());
  } else if constexpr (signed_built_in<T>) {
    T result{};
    refuse_overflow(detail::add_overflows(a, b, result));
    return result;
  } else {
    return static_cast<T>(a + b);
  }
}

template <class T>
ADOMIAN_INLINE constexpr T minus(T const& a, T const& b) {
  if constexpr (varies_in_shape<T>) detail::check_shapes(a, b);
  if constexpr (custom_arithmetic<T>) {
    return number_traits<T>::subtract(a, b);
  } else if constexpr (complex_number<T>) {
    return T(a.real() - b.real(), a.imag() - b.imag());
  } else if constexpr (signed_built_in<T>) {
    T result{};
    refuse_overflow(detail::sub_overflows(a, b, result));
    return result;
  } else {
    return static_cast<T>(a - b);
  }
}

template <class T>
ADOMIAN_INLINE constexpr T negated(T const& a) {
  if constexpr (complex_number<T>) {
    return T(-a.real(), -a.imag());
  } else if constexpr (signed_built_in<T>) {
    return detail::minus(T{}, a);
  } else {
    return static_cast<T>(-a);
  }
}

template <class T>
ADOMIAN_INLINE constexpr T times(T const& a, T const& b) {
  if constexpr (varies_in_shape<T>) detail::check_shapes(a, b);
  if constexpr (custom_arithmetic<T>) {
    return number_traits<T>::multiply(a, b);
  } else if constexpr (complex_number<T>) {
    return T(a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real());
  } else if constexpr (signed_built_in<T>) {
    T result{};
    refuse_overflow(detail::mul_overflows(a, b, result));
    return result;
  } else {
    return static_cast<T>(a * b);
  }
}

template <class T>
ADOMIAN_INLINE constexpr T over(T const& a, T const& b) {
  if constexpr (varies_in_shape<T>) detail::check_shapes(a, b);
  if constexpr (complex_number<T> && cheap_number<T>) {
    if (ADOMIAN_CONSTANT_EVALUATED) {  // Smith's method: divide through by the larger part of b
      bool const wide = (b.real() < 0 ? -b.real() : b.real()) >= (b.imag() < 0 ? -b.imag() : b.imag());
      T const turn = wide ? T(1, -b.imag() / b.real()) : T(b.real() / b.imag(), -1);
      T const top = detail::times(a, turn);
      auto const bottom = detail::times(b, turn).real();
      return T(top.real() / bottom, top.imag() / bottom);
    }
  }
  if constexpr (custom_arithmetic<T>) {
    return number_traits<T>::divide(a, b);
  } else {
    return static_cast<T>(a / b);
  }
}

// sum += a b, in one expression so that compilers fuse it by default.
template <class T>
ADOMIAN_INLINE constexpr void add_product(T& sum, T const& a, T const& b) {
  if constexpr (!custom_arithmetic<T> && !complex_number<T> && !signed_built_in<T> && requires { sum += a * b; }) {
    if constexpr (varies_in_shape<T>) detail::check_shapes(a, b), detail::check_shapes(a, sum);
    sum += a * b;
  } else {
    sum = detail::plus(sum, detail::times(a, b));
  }
}

template <class T>
ADOMIAN_INLINE constexpr T times_integer(T const& a, std::int64_t n) {
  if constexpr (complex_number<T>) {
    auto const factor = to_scalar<real_t<T>>(n);
    return T(a.real() * factor, a.imag() * factor);
  } else {
    return detail::times(a, detail::constant_like(n, a));
  }
}

// Built-in floating point multiplies by 1 / n, a constant in unrolled code. Other types keep a true quotient.
template <class T>
ADOMIAN_INLINE constexpr T over_integer(T const& a, std::int64_t n) {
  if constexpr (!std::floating_point<real_t<T>>) {
    return detail::over(a, detail::constant_like(n, a));
  } else if constexpr (complex_number<T>) {
    return T(detail::over_integer(a.real(), n), detail::over_integer(a.imag(), n));
  } else {
    return detail::times(a, detail::broadcast(scalar_t<T>(1 / static_cast<real_t<T>>(n)), a));
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
