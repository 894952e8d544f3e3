#pragma once

#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/utility.hpp>
#include <concepts>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <type_traits>

// Constants and the four operations, for every kind of number.
namespace ADOMIAN_NAMESPACE::detail {

template <class C>
concept custom_constants = requires { number_traits<C>::constant(1); };

template <class V, class C>
concept makes_scalar = (!custom_constants<C> && std::is_constructible_v<C, V const&>) ||
                       requires(V const& v) { number_traits<C>::constant(v); };

// V may be a constant in a callable whose components are T's: it is a built-in number, or makes a T or a scalar of T.
template <class V, class T>
concept constant_for = !algebra<V> && (std::is_arithmetic_v<V> || makes_scalar<V, scalar_t<T>> ||
                                       (!std::same_as<T, scalar_t<T>> && std::convertible_to<V const&, T>));

// A constant that has T's own shape: a captured field, batch or series.
template <class V, class T>
concept shaped_constant_for = constant_for<V, T> && !std::same_as<T, scalar_t<T>> && !std::is_arithmetic_v<V> &&
                              (std::same_as<V, T> || !makes_scalar<V, scalar_t<T>>);

// A floating-point constant as an exact fraction, for a type of rationals whose size is bounded.
template <class C>
constexpr C exact_fraction(long double x) {
  constexpr std::int32_t bound = std::int32_t{1} << 30U;
  for (std::int32_t denominator = 1; denominator < bound && -bound < x && x < bound; denominator *= 2, x *= 2) {
    auto const numerator = static_cast<std::int32_t>(x);
    if (numerator == x) return C(numerator) / C(denominator);
  }
  fail<std::domain_error>("adomian: this floating-point constant is no small fraction: write it as a rational");
}

template <class C, class V>
concept takes_without_narrowing = requires(V v) { C{v}; };

template <class V, class C>
concept narrowed_by = std::is_class_v<C> && std::is_arithmetic_v<V> && !takes_without_narrowing<C, V>;

// The widest built-in type that a constructor of C takes. A constant that the constructor would narrow is converted to
// this type first, which checks that nothing is lost.
template <class C>
using widest_argument = std::conditional_t<
    takes_without_narrowing<C, double>, double,
    std::conditional_t<takes_without_narrowing<C, float>, float,
                       std::conditional_t<takes_without_narrowing<C, std::int64_t>, std::int64_t, int>>>;

// A constant with the full precision of C.
template <class C, class V>
ADOMIAN_INLINE constexpr C to_scalar(V const& v) {
  if constexpr (std::same_as<C, V>) {
    return v;
  } else if constexpr (custom_constants<C>) {
    return number_traits<C>::constant(v);
  } else if constexpr (complex_number<C> && complex_number<V>) {
    return C(to_scalar<real_t<C>>(v.real()), to_scalar<real_t<C>>(v.imag()));
  } else if constexpr (complex_number<C>) {
    return C(to_scalar<real_t<C>>(v), to_scalar<real_t<C>>(0));
  } else if constexpr (integer_number<C> && !std::is_integral_v<V> && !std::is_convertible_v<V, C>) {
    static_assert(!integer_number<C>, "adomian: this constant would be truncated: use rational components");
  } else if constexpr (std::floating_point<V> && exact_number<C>) {
    static_assert(!integer_number<C>,
                  "adomian: integer components would truncate a floating-point constant: write it as an integer, "
                  "or use rational or floating-point components");
    if constexpr (std::is_constructible_v<C, V> && !std::numeric_limits<C>::is_bounded &&
                  std::numeric_limits<C>::is_specialized) {
      return C(v);
    } else {
      return exact_fraction<C>(v);
    }
  } else if constexpr (std::is_integral_v<C>) {
    auto const narrowed = static_cast<C>(v);
    if (static_cast<V>(narrowed) != v || (narrowed < 0) != (v < V{1} && v != V{})) {
      fail<std::overflow_error>("adomian: an integer constant does not fit the components: use a wider type");
    }
    return narrowed;
  } else if constexpr (narrowed_by<V, C>) {
    return C(to_scalar<widest_argument<C>>(v));
  } else {
    return static_cast<C>(v);
  }
}

// The scalar c as a T of the same shape as `like`.
template <class T>
ADOMIAN_INLINE constexpr T broadcast(scalar_t<T> const& c, [[maybe_unused]] T const& like) {
  if constexpr (requires { number_traits<T>::broadcast(c, like); }) {
    return number_traits<T>::broadcast(c, like);
  } else {
    static_assert(
        !std::same_as<T, scalar_t<T>> || !requires { like.size(); },
        "adomian: T(1) would be a size and not a value: include <adomian/adapters/eigen.hpp>, or give "
        "adomian::number_traits the members scalar and broadcast");
    static_assert(custom_order<T> || !interval_number<T>,
                  "adomian: for intervals include <adomian/adapters/boost_interval.hpp>");
    static_assert(
        !std::same_as<T, scalar_t<T>> || !requires { typename T::batch_bool_type; },
        "adomian: xsimd batches must hold float or double, and need <adomian/adapters/xsimd.hpp>");
    return T(c);
  }
}

// A constant as a T, in the shape of `like` unless it has its own.
template <class T, constant_for<T> V>
ADOMIAN_INLINE constexpr T to_number(V const& v, [[maybe_unused]] T const& like = T{}) {
  if constexpr (shaped_constant_for<V, T>) {
    return v;
  } else {
    return detail::broadcast(to_scalar<scalar_t<T>>(v), like);
  }
}

// The integer n as a T of the same shape as `like`.
template <class T>
ADOMIAN_INLINE constexpr T constant_like(std::int64_t n, T const& like) {
  return detail::broadcast(to_scalar<scalar_t<T>>(n), like);
}

// The operations below return a T, even if T's operators return expression templates. Built-in integers are checked for
// overflow. Complex numbers are handled by their parts, because std::complex calls a library routine to multiply, and
// is not constexpr in clang.

template <class T>
concept custom_arithmetic = requires(T const& x) { number_traits<T>::add(x, x); };

// Unlike std::signed_integral, this holds for __int128 under -std=c++20 too.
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
      auto const size = [](auto part) { return part < 0 ? -part : part; };
      T const factor = size(b.real()) >= size(b.imag()) ? T(1, -b.imag() / b.real()) : T(b.real() / b.imag(), -1);
      T const numerator = detail::times(a, factor);
      auto const denominator = detail::times(b, factor).real();
      return T(numerator.real() / denominator, numerator.imag() / denominator);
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
    if constexpr (varies_in_shape<T>) {
      detail::check_shapes(a, b);
      detail::check_shapes(a, sum);
    }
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

// a / n. Built-in floating-point types multiply by 1 / n, which is a constant in unrolled code. Other types divide.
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
