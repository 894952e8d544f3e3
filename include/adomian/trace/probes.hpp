#pragma once

#include <adomian/support/hash_index.hpp>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>

// A *probe* is an object of a callable's type that exists at compile time, with made-up numbers for its captures or
// members. It is cast from bytes, which works if the type holds no pointer, reference or union. It is not known which
// member a byte belongs to. So each *word* of four bytes is chosen to be harmless as a float, as an int and as the
// upper half of a double.
namespace ADOMIAN_NAMESPACE::detail {

// Larger states are tables, whose graphs are too large to unroll.
inline constexpr std::size_t max_probe_bytes = 4096;

// Probes come in pairs. The styles are tried in this order, until the callable does the same on both of a pair.
enum class probe_style : std::uint8_t {
  rising,        // doubles rise through (1/2, 1); a bool differs between the two, and so may be used as a number
  falling,       // doubles fall, for sqrt(a - b); a bool is true in both, and so may be branched on
  low_integers,  // small ints in every other word, so that n * n does not overflow
  integers,      // small ints in every word
  extended,      // the long double of x86
  none_fits,
};

template <class F>
using bytes_of = std::array<unsigned char, sizeof(F)>;

template <class F>
constexpr bool casts(std::size_t begin, std::size_t end) {
  bytes_of<F> bytes{};
  while (begin < end) bytes[begin++] = 2;
  static_cast<void>(__builtin_bit_cast(F, bytes));
  return true;
}

// Whether an F can be cast at compile time from bytes that are 2 from Begin to End, and 0 elsewhere.
template <class F, std::size_t Begin = 0, std::size_t End = 0>
concept bit_castable = std::is_trivially_copyable_v<F> && sizeof(F) <= max_probe_bytes &&
                       requires { typename std::bool_constant<casts<F>(Begin, End)>; };

// Whether this byte belongs to a bool, and so must be 0 or 1. clang refuses any other value for a bool, so bisection
// finds those. g++ reads the lowest bit of a bool, and takes any byte.
template <class F, std::size_t Begin = 0, std::size_t End = sizeof(F)>
constexpr bool is_bool_byte([[maybe_unused]] std::size_t at) {
  if constexpr (bit_castable<F, Begin, End>) {
    return false;
  } else if constexpr (constexpr std::size_t middle = (Begin + End) / 2; middle == Begin) {
    return true;
  } else {
    return at < middle ? is_bool_byte<F, Begin, middle>(at) : is_bool_byte<F, middle, End>(at);
  }
}

// Word i of `count`. Each word has an interval of values to itself, with one half for each probe and a random place in
// that. So no two words are equal, nor any of their differences, and a constant that depends on one differs between the
// probes.
constexpr std::uint32_t probe_word(probe_style style, bool second, std::uint32_t i, std::uint32_t count) {
  auto const random = static_cast<std::uint32_t>(mix(mix(0, i), second) >> 32U);
  bool const low = (i % 2 == 0) == (std::endian::native == std::endian::little);
  if (style == probe_style::integers || (style == probe_style::low_integers && low)) {
    return 3 + 8 * i + (second ? 4 : 0) + (random & 2U);
  }
  // Two words of significand with the leading bit set, the exponent of 1/2, and padding.
  if (style == probe_style::extended) return i % 4 < 2 ? random | 0x80000000U : i % 4 == 2 ? 0x3ffe : 0;
  std::uint32_t const half = (1U << 16U) / count;
  std::uint32_t const place = (2 * (style == probe_style::rising ? i : count - 1 - i) + second) * half + random % half;
  // The 17 bits of the place skip the lowest bit of each byte, which is what g++ reads of a bool.
  std::uint32_t const spread = (place >> 14U) << 17U | (place >> 7U & 0x7fU) << 9U | (place & 0x7fU) << 1U;
  std::uint32_t const flags = style == probe_style::rising && second ? 0 : 0x010101;
  constexpr std::uint32_t one_half = 0x3fe00000U;  // the upper word of the double 0.5
  return one_half | spread | flags;
}

template <bit_castable F>
constexpr F probe(probe_style style, bool second) {
  constexpr std::uint32_t count = (sizeof(F) + 3) / 4;
  bytes_of<F> bytes{};
  for (std::uint32_t i = 0; i < count; ++i) {
    auto const word = std::bit_cast<std::array<unsigned char, 4>>(probe_word(style, second, i, count));
    for (std::size_t j = 0, at = std::size_t{4} * i; j < 4 && at < sizeof(F); ++j, ++at) {
      bool const flag = style != probe_style::extended && is_bool_byte<F>(at);
      bytes[at] = flag ? style != probe_style::rising || !second : word[j];
    }
  }
  return __builtin_bit_cast(F, bytes);
}

}  // namespace ADOMIAN_NAMESPACE::detail
