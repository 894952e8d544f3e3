#pragma once

#include <malloc.h>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>

// Counts the bytes on the heap, for one unit of a program with one thread.
namespace bench {

inline struct heap_count {
  std::size_t in_use = 0, peak = 0;

  void* take(void* block) {
    if (block == nullptr) throw std::bad_alloc();
    peak = std::max(peak, in_use += malloc_usable_size(block));
    return block;
  }

  void give(void* block) {
    in_use -= malloc_usable_size(block);
    std::free(block);
  }
} heap;

}  // namespace bench

// NOLINTBEGIN(misc-definitions-in-headers): replacements may not be inline
[[gnu::noinline]] void* operator new(std::size_t size) { return bench::heap.take(std::malloc(size + 1)); }
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t to) {
  return bench::heap.take(memalign(static_cast<std::size_t>(to), size + 1));
}
[[gnu::noinline]] void operator delete(void* block) noexcept { bench::heap.give(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept { bench::heap.give(block); }
[[gnu::noinline]] void operator delete(void* block, std::align_val_t /*to*/) noexcept { bench::heap.give(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*to*/) noexcept {
  bench::heap.give(block);
}
// NOLINTEND(misc-definitions-in-headers)
