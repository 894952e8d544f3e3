#pragma once

#include <adomian/support/inline.hpp>
#include <cstddef>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// An order, which is the index k of a coefficient, is an index<K> where code is unrolled, and a std::size_t or a
// bounded<Limit> where it loops. std::integral_constant would not do: its conversion is not always inlined, so g++
// would learn too late that the addresses which depend on it are constants.
template <std::size_t K>
struct index {
  static constexpr std::size_t value = K;
  ADOMIAN_INLINE constexpr operator std::size_t() const { return K; }
};

// An order that is known only at run time, and is at most Limit.
template <std::size_t Limit>
struct bounded {
  static constexpr std::size_t limit = Limit;
  std::size_t at;
  constexpr operator std::size_t() const { return at; }
};

template <class K>
concept static_index = requires { typename index<K::value>; };

template <class F, std::size_t... I>
ADOMIAN_INLINE constexpr void repeat(F&& f, std::index_sequence<I...> /*indices*/) {
  using in_order = int[];  // clang limits a fold to 256 operands
  static_cast<void>(in_order{0, (f(index<I>{}), 0)...});
}

// f(index<0>{}), ..., f(index<Count - 1>{}), inlined whatever their size.
template <std::size_t Count, class F>
ADOMIAN_INLINE constexpr void repeat(F&& f) {
  detail::repeat(f, std::make_index_sequence<Count>{});
}

#define ADOMIAN_DETAIL_CASE(k)                         \
  case (k):                                            \
    if constexpr ((k) < Count) return f(index<(k)>{}); \
    break;
#define ADOMIAN_DETAIL_4_CASES(k) \
  ADOMIAN_DETAIL_CASE(k) ADOMIAN_DETAIL_CASE((k) + 1) ADOMIAN_DETAIL_CASE((k) + 2) ADOMIAN_DETAIL_CASE((k) + 3)
#define ADOMIAN_DETAIL_16_CASES(k) \
  ADOMIAN_DETAIL_4_CASES(k)        \
  ADOMIAN_DETAIL_4_CASES((k) + 4) ADOMIAN_DETAIL_4_CASES((k) + 8) ADOMIAN_DETAIL_4_CASES((k) + 12)

// f(index<k>{}) if k < Count, or else otherwise(). This is a single switch, unlike mp_with_index or a fold, so that in
// a loop which counts k up, g++ jumps straight from each case to the next.
template <std::size_t Count, class F, class Otherwise>
  requires(Count <= 65)
ADOMIAN_INLINE constexpr void with_index(std::size_t k, F const& f, Otherwise const& otherwise) {
  switch (k) {
    ADOMIAN_DETAIL_16_CASES(0)
    ADOMIAN_DETAIL_16_CASES(16)
    ADOMIAN_DETAIL_16_CASES(32)
    ADOMIAN_DETAIL_16_CASES(48)
    ADOMIAN_DETAIL_CASE(64)
    default:
      break;
  }
  otherwise();
}

#undef ADOMIAN_DETAIL_16_CASES
#undef ADOMIAN_DETAIL_4_CASES
#undef ADOMIAN_DETAIL_CASE

}  // namespace ADOMIAN_NAMESPACE::detail
