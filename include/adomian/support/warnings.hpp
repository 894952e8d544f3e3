#pragma once

// Round each public header: a user's global `x` or `g` is shadowed by every local of that name in the library.
#if defined(__GNUC__)
#define ADOMIAN_BEGIN_HEADER _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wshadow\"")
#define ADOMIAN_END_HEADER _Pragma("GCC diagnostic pop")
#else
#define ADOMIAN_BEGIN_HEADER
#define ADOMIAN_END_HEADER
#endif
