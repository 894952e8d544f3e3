#pragma once

// What a unit is compiled for. One program may hold units for several instruction sets, or with several rules of
// arithmetic. The linker would keep one copy of each inline function for all of them, though their layouts and
// instructions differ. So the library's functions, and all of `detail`, are in ADOMIAN_NAMESPACE, an inline namespace
// that is named after the target. The public types of data are not, and can pass from one unit to another.

#if defined(__CUDACC__)  // the host's and the device's pass must agree on each layout
#define ADOMIAN_INSTRUCTIONS cuda
#define ADOMIAN_VECTOR_BYTES 0
#elif defined(__AVX512VL__)
#define ADOMIAN_INSTRUCTIONS avx512vl
#define ADOMIAN_VECTOR_BYTES 64
#elif defined(__AVX512F__)
#define ADOMIAN_INSTRUCTIONS avx512
#define ADOMIAN_VECTOR_BYTES 64
#elif defined(__AVX2__) && defined(__FMA__)
#define ADOMIAN_INSTRUCTIONS avx2_fma
#define ADOMIAN_VECTOR_BYTES 32
#elif defined(__AVX2__)
#define ADOMIAN_INSTRUCTIONS avx2
#define ADOMIAN_VECTOR_BYTES 32
#elif defined(__FMA__)
#define ADOMIAN_INSTRUCTIONS avx_fma
#define ADOMIAN_VECTOR_BYTES 32
#elif defined(__AVX__)
#define ADOMIAN_INSTRUCTIONS avx
#define ADOMIAN_VECTOR_BYTES 32
#elif defined(__SSE4_1__)
#define ADOMIAN_INSTRUCTIONS sse4
#define ADOMIAN_VECTOR_BYTES 16
#elif defined(__SSE2__)
#define ADOMIAN_INSTRUCTIONS sse2
#define ADOMIAN_VECTOR_BYTES 16
#elif defined(__ARM_FEATURE_SVE)
#define ADOMIAN_INSTRUCTIONS sve
#define ADOMIAN_VECTOR_BYTES 16
#elif defined(__ARM_NEON)
#define ADOMIAN_INSTRUCTIONS neon
#define ADOMIAN_VECTOR_BYTES 16
#else
#define ADOMIAN_INSTRUCTIONS scalar
#define ADOMIAN_VECTOR_BYTES 0
#endif

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#define ADOMIAN_ARITHMETIC _finite
#elif defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
#define ADOMIAN_ARITHMETIC _reordered
#else
#define ADOMIAN_ARITHMETIC _exact
#endif

#define ADOMIAN_PASTE(a, b) a##b
#define ADOMIAN_JOIN(a, b) ADOMIAN_PASTE(a, b)
#define ADOMIAN_TARGET ADOMIAN_JOIN(ADOMIAN_INSTRUCTIONS, ADOMIAN_ARITHMETIC)

#if !defined(ADOMIAN_SEPARATE_COMPILATION)

#define ADOMIAN_NAMESPACE adomian::inline ADOMIAN_TARGET

#else

// The compiled part serves only units that agree with it on each layout and each rule of arithmetic. So the name of the
// namespace also spells out every such setting that a header can see, and a unit with other settings fails to link.

#include <version>

#define ADOMIAN_VERSION_NAME _v0_3_0

#if defined(__clang__)
#define ADOMIAN_COMPILER ADOMIAN_JOIN(_clang, __clang_major__)
#else
#define ADOMIAN_COMPILER ADOMIAN_JOIN(_gcc, __GNUC__)
#endif

#if defined(_LIBCPP_ABI_VERSION)
#define ADOMIAN_LIBRARY ADOMIAN_JOIN(_libcxx_abi, _LIBCPP_ABI_VERSION)
#elif defined(_GLIBCXX_DEBUG)
#define ADOMIAN_LIBRARY ADOMIAN_JOIN(_libstdcxx_debug_abi, _GLIBCXX_USE_CXX11_ABI)
#elif defined(_GLIBCXX_USE_CXX11_ABI)
#define ADOMIAN_LIBRARY ADOMIAN_JOIN(_libstdcxx_abi, _GLIBCXX_USE_CXX11_ABI)
#else
#define ADOMIAN_LIBRARY _other_library
#endif

#define ADOMIAN_LONG_DOUBLE ADOMIAN_JOIN(_long_double, __LDBL_MANT_DIG__)

// Each of the following is empty unless a flag changes the compiler's default.
#if defined(__cpp_exceptions)
#define ADOMIAN_EXCEPTIONS
#else
#define ADOMIAN_EXCEPTIONS _no_exceptions
#endif

#if defined(__cpp_rtti)
#define ADOMIAN_RTTI
#else
#define ADOMIAN_RTTI _no_rtti
#endif

// The x87 evaluates float and double in long double.
#if defined(__FLT_EVAL_METHOD__) && (__FLT_EVAL_METHOD__ == 2 || __FLT_EVAL_METHOD__ < 0)
#define ADOMIAN_PRECISION _excess_precision
#else
#define ADOMIAN_PRECISION
#endif

// clang shows -ffast-math -fno-finite-math-only by __NO_MATH_ERRNO__ alone.
#if defined(__FAST_MATH__)
#define ADOMIAN_FAST_MATH _fast_math
#elif defined(__NO_MATH_ERRNO__)
#define ADOMIAN_FAST_MATH _no_errno
#else
#define ADOMIAN_FAST_MATH
#endif

#if defined(__ASSOCIATIVE_MATH__)
#define ADOMIAN_SUMS _associative
#elif defined(__NO_SIGNED_ZEROS__)  // which associative math implies
#define ADOMIAN_SUMS _no_signed_zeros
#else
#define ADOMIAN_SUMS
#endif

#if defined(__RECIPROCAL_MATH__)
#define ADOMIAN_QUOTIENTS _reciprocal
#else
#define ADOMIAN_QUOTIENTS
#endif

#if defined(__ROUNDING_MATH__)
#define ADOMIAN_ROUNDING _rounding_math
#else
#define ADOMIAN_ROUNDING
#endif

// g++ lowers this for every flag that departs from IEEE 754, -fcx-limited-range among them.
#if defined(__GCC_IEC_559_COMPLEX) && __GCC_IEC_559_COMPLEX == 0
#define ADOMIAN_CONFORMANCE _not_ieee
#else
#define ADOMIAN_CONFORMANCE
#endif

#define ADOMIAN_JOIN_4(a, b, c, d) ADOMIAN_JOIN(ADOMIAN_JOIN(a, b), ADOMIAN_JOIN(c, d))
#define ADOMIAN_TOOLCHAIN ADOMIAN_JOIN_4(ADOMIAN_VERSION_NAME, ADOMIAN_COMPILER, ADOMIAN_LIBRARY, ADOMIAN_LONG_DOUBLE)
#define ADOMIAN_LANGUAGE ADOMIAN_JOIN_4(ADOMIAN_EXCEPTIONS, ADOMIAN_RTTI, ADOMIAN_PRECISION, ADOMIAN_ROUNDING)
#define ADOMIAN_MATH ADOMIAN_JOIN_4(ADOMIAN_FAST_MATH, ADOMIAN_SUMS, ADOMIAN_QUOTIENTS, ADOMIAN_CONFORMANCE)
#define ADOMIAN_NAMESPACE \
  adomian::inline ADOMIAN_JOIN_4(ADOMIAN_TARGET, ADOMIAN_TOOLCHAIN, ADOMIAN_LANGUAGE, ADOMIAN_MATH)

namespace ADOMIAN_NAMESPACE::detail {

// Only <adomian/src.hpp> defines this, and every unit refers to it. So a mismatch is found whatever the unit calls, and
// the linker's message names the cure.
template <class = void>
void link_the_compiled_part_built_with_the_same_flags() {}

extern template void link_the_compiled_part_built_with_the_same_flags<>();

[[gnu::used]] inline constexpr auto* compiled_part = &link_the_compiled_part_built_with_the_same_flags<>;

}  // namespace ADOMIAN_NAMESPACE::detail

#endif
