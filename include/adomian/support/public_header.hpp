#pragma once

#include <adomian/support/target.hpp>

// ADOMIAN_BEGIN_HEADER and ADOMIAN_END_HEADER enclose each public header. They turn off -Wshadow, because the library's
// locals would shadow a user's global `x` or `g`. They also forbid clang to reorder arithmetic whatever the flags are,
// because it has no macro that tells whether it may.
// clang-format off
#if defined(__NVCC__)
// nvcc warns of long double in device code, though only constant expressions use it there. The warning comes after the
// end of the header, so it must stay off.
#pragma nv_diag_suppress 20208
#define ADOMIAN_BEGIN_HEADER _Pragma("nv_diagnostic push") _Pragma("nv_diag_suppress 2361, 3060")
#define ADOMIAN_END_HEADER _Pragma("nv_diagnostic pop")
#elif defined(__clang__)
#define ADOMIAN_BEGIN_HEADER                                       \
  _Pragma("clang diagnostic push")                                 \
  _Pragma("clang diagnostic ignored \"-Wshadow\"")                 \
  _Pragma("clang diagnostic ignored \"-Wunknown-warning-option\"") \
  _Pragma("clang diagnostic ignored \"-Wnan-infinity-disabled\"")  \
  _Pragma("clang diagnostic ignored \"-Wignored-pragmas\"")        \
  _Pragma("float_control(push)")                                   \
  _Pragma("clang fp reassociate(off)")                             \
  ADOMIAN_EXACT_DIVISION
#define ADOMIAN_END_HEADER _Pragma("float_control(pop)") _Pragma("clang diagnostic pop")
#if __clang_major__ >= 18
#define ADOMIAN_EXACT_DIVISION _Pragma("clang fp reciprocal(off)")
#else
#define ADOMIAN_EXACT_DIVISION
#endif
#elif defined(__GNUC__)
#define ADOMIAN_BEGIN_HEADER _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wshadow\"")
#define ADOMIAN_END_HEADER _Pragma("GCC diagnostic pop")
#else
#define ADOMIAN_BEGIN_HEADER
#define ADOMIAN_END_HEADER
#endif
// clang-format on
