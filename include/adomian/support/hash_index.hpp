#pragma once

#include <adomian/support/buffer.hpp>
#include <cstddef>
#include <cstdint>

namespace ADOMIAN_NAMESPACE::detail {

// Combines a hash with one more value.
constexpr std::uint64_t mix(std::uint64_t seed, std::uint64_t value) {
  std::uint64_t const product = (seed ^ value ^ (value >> 32U)) * 0x9e3779b97f4a7c15U;
  return (product ^ (product >> 29U)) + 1;
}

// A hash table of indices into a list that the caller keeps. It probes linearly, and is at most half full.
class hash_index {
 public:
  // The index of an item with this hash for which same(index) holds. If there is none, adds `fresh` and returns it.
  template <class Same>
  constexpr std::uint32_t find_or_add(std::uint64_t hash, std::uint32_t fresh, Same same) {
    if (2 * count_ >= cells_.size()) grow();
    auto const key = static_cast<std::uint32_t>(hash);
    std::size_t const mask = cells_.size() - 1;
    for (std::size_t at = key & mask;; at = (at + 1) & mask) {
      cell& here = cells_[at];
      if (here.item == vacant) {
        here = {key, fresh};
        ++count_;
        return fresh;
      }
      if (here.key == key && same(here.item)) return here.item;
    }
  }

 private:
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};

  struct cell {
    std::uint32_t key, item;
  };

  [[gnu::noinline]] constexpr void grow() {
    auto const old = std::move(cells_);
    std::size_t const size = old.size() == 0 ? 64 : 4 * old.size();
    cells_.assign(size, {0, vacant});
    for (cell const& moved : old) {
      if (moved.item == vacant) continue;
      std::size_t at = moved.key & (size - 1);
      while (cells_[at].item != vacant) at = (at + 1) & (size - 1);
      cells_[at] = moved;
    }
  }

  buffer<cell, 256> cells_;
  std::size_t count_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
