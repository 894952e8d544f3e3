#pragma once

#include <adomian/support/target.hpp>

// Unrolled code becomes straight-line code only if every function down to the arithmetic is inlined. Unoptimised builds
// keep the calls, because forced inlining would only make them slow to compile.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define ADOMIAN_INLINE_LAMBDA __attribute__((always_inline))
#define ADOMIAN_FLATTEN __attribute__((flatten))
#else
#define ADOMIAN_FLATTEN
#define ADOMIAN_INLINE_LAMBDA
#endif

// For code that runs once for each callable. Compiled for size, it takes a fraction of the compiler's time.
#define ADOMIAN_COLD __attribute__((cold, noinline))

// Keeps g++ from cloning a large function for each constant argument that it is called with.
#if defined(__clang__)
#define ADOMIAN_ONE_COPY __attribute__((noinline))
#else
#define ADOMIAN_ONE_COPY __attribute__((noinline, noclone))
#endif

#define ADOMIAN_INLINE ADOMIAN_INLINE_LAMBDA inline

// For a function that a CUDA kernel reaches, and that is not constexpr.
#if defined(__CUDACC__)
#define ADOMIAN_ANYWHERE __host__ __device__
#else
#define ADOMIAN_ANYWHERE
#endif

// Unrolls the next loop. nvcc shares no such pragma with its host compiler, and unrolls a short loop by itself.
#if defined(__NVCC__)
#define ADOMIAN_UNROLL(count)
#else
#define ADOMIAN_PRAGMA(text) _Pragma(#text)
#define ADOMIAN_UNROLL(count) ADOMIAN_PRAGMA(GCC unroll count)
#endif

// Declares a specialisation that <adomian/src.hpp> defines, so that no other unit of the program compiles it. Compilers
// still instantiate an inline or constexpr function, so the entry points of such code are defined outside their class.
#if defined(ADOMIAN_SEPARATE_COMPILATION)
#define ADOMIAN_COMPILED(...) extern template __VA_ARGS__
#else
#define ADOMIAN_COMPILED(...) static_assert(true)
#endif

// std::is_constant_evaluated(). g++ 12 folds the builtin at once, but the function only after inlining both branches.
#define ADOMIAN_CONSTANT_EVALUATED __builtin_is_constant_evaluated()

namespace ADOMIAN_NAMESPACE::detail {
#if defined(__OPTIMIZE__)
constexpr bool optimising = true;
#else
constexpr bool optimising = false;
#endif
}  // namespace ADOMIAN_NAMESPACE::detail
