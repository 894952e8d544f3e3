#pragma once

#include <adomian/support/inline.hpp>
#include <cstdio>
#include <cstdlib>

namespace ADOMIAN_NAMESPACE::detail {

// Throws, or aborts in a build without exceptions. It is not constexpr, so a constant expression that reaches it is a
// compile error that shows the message.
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

// nvcc lets a kernel call host code through a constexpr function, with an undefined result. So when it compiles for the
// device, such code is replaced by refuse_on_device(). That calls a function which is never defined, so the build
// fails, with this name in the message, if a kernel can reach it.
#if defined(__CUDA_ARCH__)
inline constexpr bool for_device = true;
extern "C" __device__ void adomian_in_a_kernel_needs_a_callable_that_is_unrolled();
ADOMIAN_ANYWHERE inline void refuse_on_device() { adomian_in_a_kernel_needs_a_callable_that_is_unrolled(); }
#else
inline constexpr bool for_device = false;
#endif

}  // namespace ADOMIAN_NAMESPACE::detail
