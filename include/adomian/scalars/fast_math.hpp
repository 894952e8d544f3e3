#pragma once

#include <adomian/support/inline.hpp>
#include <type_traits>

// Which parts of -ffast-math are on, and the guards against them.
namespace ADOMIAN_NAMESPACE::detail {

// Whether the compiler assumes that there is no NaN and no infinity.
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
inline constexpr bool assumes_finite = true;
#else
inline constexpr bool assumes_finite = false;
#endif

// Whether it may reassociate sums and products. ADOMIAN_BEGIN_HEADER forbids that to clang.
#if defined(__ASSOCIATIVE_MATH__) && !defined(__clang__)
inline constexpr bool reassociates = true;
#else
inline constexpr bool reassociates = false;
#endif

// Whether exp(log x) may become x, and √a √b become √(ab), even outside the domain. Older versions of clang do so in
// spite of ADOMIAN_BEGIN_HEADER, and have no macro that tells.
#if defined(__clang__) && __clang_major__ < 19
inline constexpr bool simplifies_functions = true;
#else
inline constexpr bool simplifies_functions = reassociates || assumes_finite;
#endif

// An optimisation barrier: returns x, and hides from the compiler how it was computed.
template <class V>
ADOMIAN_ANYWHERE ADOMIAN_INLINE V opaque(V x) {
#if !defined(__CUDA_ARCH__)
  if constexpr (!std::is_class_v<V>) asm("" : "+m"(x));
#endif
  return x;
}

// Returns x, a sum or a product whose rounding matters, and keeps the compiler from reassociating it with what follows.
template <class V>
ADOMIAN_INLINE V rounded(V const& x) {
  if constexpr (reassociates) return detail::opaque(x);
  return x;
}

#define ADOMIAN_NEEDS_NAN                                                                         \
  "adomian: this call finds its failures by NaN and infinity, which the build assumes away: add " \
  "-fno-finite-math-only after -ffast-math or -Ofast"

// A variable, so that the assertion is reported once however many calls make it.
template <bool Refused>
inline constexpr bool finite_math_assertion = [] {
  static_assert(!Refused, ADOMIAN_NEEDS_NAN);
  return Refused;
}();

#if defined(__clang__)
[[gnu::error(ADOMIAN_NEEDS_NAN)]] void finite_math_is_refused();
#endif

// Stops the build if it assumes that numbers are finite. Every call that gives a status, a verdict or an error estimate
// calls this. clang's -fno-honor-nans and -fno-honor-infinities define no macro, so they are detected by asking whether
// the optimiser can fold a test for NaN or infinity of an unknown number.
template <class T>
ADOMIAN_INLINE constexpr void refuse_finite_math() {
  // The condition depends on T, so that it is checked at a call and not when the header is included.
  static_cast<void>(finite_math_assertion<(assumes_finite && !std::is_void_v<T>)>);
#if defined(__clang__) && defined(__OPTIMIZE__)
  if (assumes_finite || ADOMIAN_CONSTANT_EVALUATED) return;
  double const x = detail::opaque(0.0);
  bool const is_nan = x != x;
  bool const is_infinite = x == __builtin_inf();
  if (__builtin_constant_p(is_nan) || __builtin_constant_p(is_infinite)) finite_math_is_refused();
#endif
}

}  // namespace ADOMIAN_NAMESPACE::detail
