#pragma once

#include <adomian/support/target.hpp>
#include <cstddef>

#if defined(_OPENMP)
#include <exception>
#endif

namespace ADOMIAN_NAMESPACE::detail {

// Calls work(begin, end) on ranges that cover 0..count. If the user builds with OpenMP, ranges of `chunk` items go to
// several threads, and an exception in one of them is thrown again in the caller.
template <class Work>
void share_out(std::size_t count, [[maybe_unused]] std::size_t chunk, Work const& work) {
#if defined(_OPENMP)
  if (count >= 2 * chunk) {
    std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic)
    for (std::size_t begin = 0; begin < count; begin += chunk) {
      std::size_t const end = count - begin > chunk ? begin + chunk : count;
#if defined(__cpp_exceptions)
      try {
        work(begin, end);
      } catch (...) {
#pragma omp critical(adomian_failure)
        failure = std::current_exception();
      }
#else
      work(begin, end);
#endif
    }
    if (failure) std::rethrow_exception(failure);
    return;
  }
#endif
  if (count != 0) work(0, count);
}

}  // namespace ADOMIAN_NAMESPACE::detail
