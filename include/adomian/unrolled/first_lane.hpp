#pragma once

#include <adomian/scalars/pack.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstring>

// Reads the first lane of a row of pairs of doubles. g++ 12 does that through the stack if the pair is in one of the
// upper registers of AVX-512, which costs a small ODE a tenth of its speed.
namespace ADOMIAN_NAMESPACE::detail {

#if defined(__AVX512VL__) && !defined(__clang__) && __GNUC__ < 13
template <class Row>
struct first_lane_row : Row {
  ADOMIAN_INLINE constexpr double operator[](std::size_t k) const {
    if (ADOMIAN_CONSTANT_EVALUATED) return Row::operator[](k);
    pack<double, 2> pair;
    std::memcpy(&pair, &Row::operator[](k), sizeof pair);
    double first;
    asm("" : "=v"(first) : "0"(pair));
    return first;
  }
};
#else
template <class Row>
using first_lane_row = Row;
#endif

}  // namespace ADOMIAN_NAMESPACE::detail
