#pragma once

#include <adomian/support/target.hpp>
#include <cstdio>
#include <cstdlib>

namespace adomian::detail {

// Not constexpr: reaching it in a constant expression is a compile error that shows the message.
template <class Exception>
[[noreturn, gnu::cold, gnu::noinline]] void fail(char const* message) {
#if defined(__cpp_exceptions)
  throw Exception(message);
#else
  static_cast<void>(std::fprintf(stderr, "%s\n", message));
  std::abort();
#endif
}

}  // namespace adomian::detail
