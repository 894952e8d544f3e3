#pragma once

#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cmath>
#include <type_traits>

// Comparisons, signs and sizes. V is a real number, or a vector of them, which std::max and std::abs do not take.
namespace ADOMIAN_NAMESPACE::detail {

template <class V>
ADOMIAN_INLINE constexpr V larger(V const& a, V const& b) {
  return a < b ? b : a;
}

template <class V>
ADOMIAN_INLINE constexpr V smaller(V const& a, V const& b) {
  return b < a ? b : a;
}

template <class V>
ADOMIAN_INLINE V absolute(V const& x) {
  if constexpr (std::is_floating_point_v<V>) {
    return std::abs(x);
  } else {
    return detail::larger<V>(x, -x);
  }
}

// The largest measure(x) in a range, or zero. A NaN is ignored.
template <class Range, class Measure>
constexpr auto largest_of(Range const& all, Measure measure) {
  decltype(measure(*std::begin(all))) result{};
  for (auto const& each : all) result = detail::larger(result, measure(each));
  return result;
}

template <class V>
ADOMIAN_INLINE scalar_t<V> largest_lane(V const& x) {
  if constexpr (sizeof(V) == 2 * sizeof(x[0])) {
    return detail::larger(x[0], x[1]);
  } else {
    using half = pack<scalar_t<V>, sizeof(V) / sizeof(x[0]) / 2>;
    auto const halves = __builtin_bit_cast(std::array<half, 2>, x);
    return detail::largest_lane(detail::larger(halves[0], halves[1]));
  }
}

template <class T>
constexpr int sign_of(T const& x) {
  return x > 0 ? 1 : x < 0 ? -1 : 0;
}

// The largest power of two that is at most x.
template <class T>
T power_of_two_below(T const& x) {
  using std::ldexp;
  return ldexp(T(1), detail::binary_exponent(x) - 1);
}

// Whether a comparison of numbers or of vectors holds in every lane.
template <class Mask>
ADOMIAN_INLINE bool everywhere(Mask const& mask) {
  if constexpr (std::is_same_v<Mask, bool>) {
    return mask;
  } else {
    return !detail::any_lane(~mask);
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
