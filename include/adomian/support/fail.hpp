#pragma once

#include <adomian/support/inline.hpp>
#include <cstdio>
#include <cstdlib>

namespace ADOMIAN_NAMESPACE::detail {

// Not constexpr: reaching it in a constant expression is a compile error that shows the message.
template <class Exception>
[[noreturn, gnu::cold, gnu::noinline]] ADOMIAN_ANYWHERE void fail([[maybe_unused]] char const* message) {
#if defined(__CUDA_ARCH__)
  __trap();
#elif defined(__cpp_exceptions)
  throw Exception(message);
#else
  static_cast<void>(std::fprintf(stderr, "%s\n", message));
  std::abort();
#endif
}

// nvcc lets a constexpr function call the host's from a kernel, with an undefined result. So its pass for the device
// leaves such code out. This stands in its place, and stops the build if a kernel can get there.
#if defined(__CUDA_ARCH__)
inline constexpr bool for_device = true;
extern "C" __device__ void adomian_in_a_kernel_needs_a_callable_that_is_unrolled();
ADOMIAN_ANYWHERE inline void refuse_on_device() { adomian_in_a_kernel_needs_a_callable_that_is_unrolled(); }
#else
inline constexpr bool for_device = false;
#endif

}  // namespace ADOMIAN_NAMESPACE::detail
