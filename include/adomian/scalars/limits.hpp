#pragma once

#include <adomian/scalars/number_traits.hpp>
#include <cmath>
#include <concepts>
#include <limits>

// The range and precision of a real type, also where std::numeric_limits does not give them.
namespace ADOMIAN_NAMESPACE::detail {

// A float like GMP's, which has neither NaN nor infinity. Leaving the domain of a function throws.
template <class T>
concept float_without_nan = !std::numeric_limits<T>::has_quiet_NaN && !integer_number<T> && !exact_number<T> &&
                            std::same_as<T, real_t<T>> && variable_precision<T>;

// Floating-point scalars that can be tested for zero, with or without a NaN.
template <class T>
concept testable_number = floating_number<T> || float_without_nan<T>;

template <class T>
struct limits_of : std::numeric_limits<T> {};

// std::numeric_limits is not specialised for GMP's floats of variable precision, so it gives zero for everything.
template <float_without_nan T>
  requires(!std::numeric_limits<T>::is_specialized)
struct limits_of<T> : std::numeric_limits<T> {
  static T epsilon() { return power_of_two(-static_cast<int>(std::ceil(T::default_precision() * std::log2(10.0)))); }
  static T min() { return power_of_two(-widest_exponent); }
  static T max() { return power_of_two(widest_exponent); }

 private:
  static constexpr int widest_exponent = 1 << 30;  // as for MPFR

  static T power_of_two(int exponent) { return ldexp(T(1), exponent); }
};

// Infinity, or the largest number of a type that has none.
template <class T>
constexpr T no_limit() {
  return limits_of<T>::has_infinity ? limits_of<T>::infinity() : limits_of<T>::max();
}

// The e for which 2^(e-1) <= |x| < 2^e.
template <class T>
int binary_exponent(T const& x) {
  using std::frexp;
  int exponent = 0;
  static_cast<void>(T(frexp(x, &exponent)));
  return exponent;
}

// The number of bits after the binary point. For a class it comes from epsilon, because numeric_limits::digits may
// count decimal digits, or may not follow a precision that is set at run time.
template <class T>
int precision_bits() {
  if constexpr (std::floating_point<T>) {
    return limits_of<T>::digits - 1;
  } else {
    return 1 - detail::binary_exponent<T>(limits_of<T>::epsilon());
  }
}

// x with at least the default precision. A function of a number of variable precision has only as many digits as its
// argument.
template <class T>
constexpr T at_full_precision(T const& x) {
  if constexpr (variable_precision<T>) return T(x + T(0));
  return x;
}

}  // namespace ADOMIAN_NAMESPACE::detail
