#pragma once

#include <adomian/support/inline.hpp>
#include <type_traits>

// What the library does about the parts of -ffast-math.
namespace ADOMIAN_NAMESPACE::detail {

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
inline constexpr bool assumes_finite = true;
#else
inline constexpr bool assumes_finite = false;
#endif

// clang is kept from it by ADOMIAN_BEGIN_HEADER.
#if defined(__ASSOCIATIVE_MATH__) && !defined(__clang__)
inline constexpr bool reorders = true;
#else
inline constexpr bool reorders = false;
#endif

// Whether exp(log x) may become x, and √a √b become √(ab), also outside the domain. The pragma does not stop clang 14.
#if defined(__clang__) && __clang_major__ < 19
inline constexpr bool merges_functions = true;
#else
inline constexpr bool merges_functions = reorders || assumes_finite;
#endif

// x, of which the compiler then knows nothing.
template <class V>
ADOMIAN_ANYWHERE ADOMIAN_INLINE V opaque(V x) {
#if !defined(__CUDA_ARCH__)
  if constexpr (!std::is_class_v<V>) asm("" : "+m"(x));
#endif
  return x;
}

// A sum or a product whose rounding matters, and which must not be merged with what follows.
template <class V>
ADOMIAN_INLINE V rounded(V const& x) {
  if constexpr (reorders) return detail::opaque(x);
  return x;
}

#define ADOMIAN_NEEDS_NAN                                                                         \
  "adomian: this call finds its failures by NaN and infinity, which the build assumes away: add " \
  "-fno-finite-math-only after -ffast-math or -Ofast"

template <bool Refused>
inline constexpr bool is_refused_once = [] {
  static_assert(!Refused, ADOMIAN_NEEDS_NAN);
  return Refused;
}();

#if defined(__clang__)
[[gnu::error(ADOMIAN_NEEDS_NAN)]] void finite_math_is_refused();
#endif

// In each call that gives a status, a verdict or an error estimate for numbers like T. clang's -fno-honor-nans and
// -fno-honor-infinities define no macro, but show in what the optimiser knows.
template <class T>
ADOMIAN_INLINE constexpr void refuse_finite_math() {
  static_cast<void>(is_refused_once<(assumes_finite && !std::is_void_v<T>)>);  // depends on T, so that only a call asks
#if defined(__clang__) && defined(__OPTIMIZE__)
  if (assumes_finite || ADOMIAN_CONSTANT_EVALUATED) return;
  double const x = detail::opaque(0.0);
  bool const is_nan = x != x;
  bool const is_infinite = x == __builtin_inf();
  if (__builtin_constant_p(is_nan) || __builtin_constant_p(is_infinite)) finite_math_is_refused();
#endif
}

}  // namespace ADOMIAN_NAMESPACE::detail
