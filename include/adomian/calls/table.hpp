#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <stdexcept>
#include <type_traits>

// The caller's memory as rows of one length: one contiguous range with row after row, or a range of such ranges.
namespace ADOMIAN_NAMESPACE::detail {

template <class R>
struct cell_of : std::type_identity<component_t<R>> {};
template <nested_components R>
struct cell_of<R> : std::type_identity<component_t<component_t<R>>> {};

template <components R>
using cell_t = typename cell_of<R>::type;

template <class R, class T>
concept table_of = components<R> && std::same_as<cell_t<R>, T>;

template <class R>
ADOMIAN_INLINE constexpr auto row_at(R& table, std::size_t i, [[maybe_unused]] std::size_t length) {
  if constexpr (nested_components<R>) {
    return std::data(std::data(table)[i]);
  } else {
    return std::data(table) + i * length;
  }
}

template <class R, class T>
concept writable_table_of = table_of<R, T> && std::same_as<decltype(detail::row_at(std::declval<R&>(), 0, 0)), T*>;

// The length of the rows if there are that many and all are alike, and otherwise zero.
template <class R>
ADOMIAN_INLINE constexpr std::size_t row_length(R const& table, std::size_t rows) {
  if constexpr (nested_components<R>) {
    if (rows == 0 || std::size(table) != rows) return 0;
    std::size_t const length = std::size(*std::data(table));
    for (auto const& each : table) {
      if (std::size(each) != length) return 0;
    }
    return length;
  } else {
    return rows != 0 && std::size(table) % rows == 0 ? std::size(table) / rows : 0;
  }
}

// Refuses output that shares memory with an input or with itself. It keeps its memory for the next call.
class overlap_check {
 public:
  overlap_check() = default;
  explicit overlap_check(std::size_t rows) : extents_(rows, {}) {}

  template <class Output, class... Inputs>
  ADOMIAN_INLINE void operator()(Output const& output, Inputs const&... inputs) {
    if constexpr (nested_components<Output> || (nested_components<Inputs> || ...)) {
      extents_.assign(0, {});
      add(output, true);
      (add(inputs, false), ...);
      sweep();
    } else {
      extent const written = extent_of(output, true);
      for (extent const& read : {extent_of(inputs, false)...})
        refuse(read.begin < written.end && written.begin < read.end);
    }
  }

 private:
  struct extent {
    std::uintptr_t begin, end;
    bool written;
  };

  template <class R>
  static extent extent_of(R const& range, bool written) {
    auto const begin = reinterpret_cast<std::uintptr_t>(std::data(range));
    return {begin, begin + std::span(range).size_bytes(), written};
  }

  template <class R>
  void add(R const& table, bool written) {
    if constexpr (nested_components<R>) {
      for (auto const& each : table) add(each, written);
    } else {
      extents_.push_back(extent_of(table, written));
    }
  }

  void sweep() {
    std::sort(extents_.begin(), extents_.end(), [](extent const& a, extent const& b) { return a.begin < b.begin; });
    std::uintptr_t used = 0;
    std::uintptr_t written = 0;
    for (extent const& each : extents_) {
      refuse(each.begin < (each.written ? used : written));
      used = std::max(used, each.end);
      if (each.written) written = each.end;
    }
  }

  static void refuse(bool overlaps) {
    if (overlaps)
      fail<std::invalid_argument>("adomian: the output overlaps an input or itself: give it its own memory");
  }

  buffer<extent, 64> extents_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
