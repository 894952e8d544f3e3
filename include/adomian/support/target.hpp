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
#define ADOMIAN_NAMESPACE adomian::inline ADOMIAN_JOIN(ADOMIAN_INSTRUCTIONS, ADOMIAN_ARITHMETIC)
