#pragma once

#include <adomian/support/target.hpp>
#include <cstddef>
#include <exception>

namespace ADOMIAN_NAMESPACE::detail {

// work(begin, end) on runs that cover 0..count, in threads if the user builds with OpenMP. An exception in a thread is
// thrown again in the caller.
template <class Work>
void share_out(std::size_t count, [[maybe_unused]] std::size_t run, Work const& work) {
#if defined(_OPENMP)
  if (count >= 2 * run) {
    std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic)
    for (std::size_t begin = 0; begin < count; begin += run) {
      std::size_t const end = count - begin > run ? begin + run : count;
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
