#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>

// floor and fmod of a real scalar of any type, also in constant expressions.
namespace ADOMIAN_NAMESPACE::detail::whole_parts {

template <class C>
constexpr bool is_unbounded([[maybe_unused]] C const& x) {
  if constexpr (exact_number<C>) {
    return false;
  } else {
    return !detail::is_finite(x);
  }
}

// a mod b for a >= b > 0, by long division in base 2. Each difference is exact in binary floating point.
template <class C>
constexpr C long_division(C a, C b) {
  std::size_t doublings = 0;
  for (; b <= C(a - b); ++doublings) b = b + b;
  for (;; --doublings) {
    if (b <= a) a = a - b;
    if (doublings == 0) return a;
    b = b / C(2);
  }
}

template <class C>
ADOMIAN_INLINE constexpr C remainder(C const& a, C const& b) {
  if constexpr (std::floating_point<C>) {
    if (!ADOMIAN_CONSTANT_EVALUATED) return std::fmod(a, b);
  }
  if constexpr (exact_number<C>) {
    if (detail::is_zero(b)) fail<std::domain_error>("adomian: fmod divides by zero");
  } else {
    if (is_unbounded(a) || detail::is_zero(b) || detail::is_nan(b)) return not_a_number<C>();
  }
  if (detail::magnitude(a) < detail::magnitude(b)) return a;
  C const rest = whole_parts::long_division(detail::magnitude(a), detail::magnitude(b));
  return a < 0 ? C(-rest) : rest;
}

template <class C>
ADOMIAN_INLINE constexpr C round_down(C const& x) {
  if constexpr (std::floating_point<C>) {
    if (!ADOMIAN_CONSTANT_EVALUATED) return std::floor(x);
  } else if constexpr (!exact_number<C> && requires { static_cast<C>(floor(x)); }) {
    return static_cast<C>(floor(x));
  }
  if (integer_number<C> || is_unbounded(x) || detail::is_zero(x)) return x;
  C const fraction = whole_parts::remainder(x, C(1));
  return C(C(x - fraction) - C(fraction < 0 ? 1 : 0));
}

}  // namespace ADOMIAN_NAMESPACE::detail::whole_parts
