#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/elementwise.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <cstddef>
#include <limits>

// Sizes of components, from which solvers judge convergence.
namespace adomian::detail::sizing {

using size = long double;

inline constexpr size unknown = std::numeric_limits<size>::infinity();

constexpr size larger(size a, size b) { return a < b ? b : a; }

// The largest element of a field, or the sum over the coefficients of a function, which bounds its values.
// Infinite for a NaN and for a type that shows none of these.
template <class T>
constexpr size of(T const& x) {
  size result = 0;
  if constexpr (complex_number<T>) {
    result = larger(sizing::of(x.real()), sizing::of(x.imag()));
  } else if constexpr (elementwise<T>) {
    for (std::size_t i = 0; i < element_count(x); ++i) result = larger(result, sizing::of(detail::element(x, i)));
  } else if constexpr (requires { x.coefficients(); }) {
    for (auto const& each : x.coefficients()) result += sizing::of(each);
  } else if constexpr (requires { static_cast<size>(x); }) {
    result = detail::magnitude(static_cast<size>(x));
  } else if constexpr (requires { x.upper() - x.lower(); }) {
    result = larger(sizing::of(x.lower()), sizing::of(x.upper()));
  } else if constexpr (requires { x.numerator() / x.denominator(); }) {
    result = sizing::of(x.numerator()) / sizing::of(x.denominator());
  } else {
    return unknown;
  }
  return result < unknown ? result : unknown;
}

// Zero for exact numbers.
template <class T>
constexpr size epsilon() {
  if constexpr (exact_number<T>) {
    return 0;
  } else if constexpr (requires { typename real_t<T>::base_type; }) {  // an interval
    return sizing::epsilon<typename real_t<T>::base_type>();
  } else {
    return sizing::of(std::numeric_limits<real_t<T>>::epsilon());
  }
}

}  // namespace adomian::detail::sizing
