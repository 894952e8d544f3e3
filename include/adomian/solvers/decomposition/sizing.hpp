#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <cstddef>
#include <limits>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>

// Norms of numbers, fields, series and functions, from which the solvers assess convergence. They are long double for
// every type, and `infinite` also stands for NaN.
namespace ADOMIAN_NAMESPACE::detail::sizing {

using size = long double;

inline constexpr size infinite = std::numeric_limits<size>::infinity();

constexpr size larger(size a, size b) { return a < b ? b : a; }

// The radius at which each variable of a nested series is measured, outermost first. It is 1 for those not listed.
using radii = std::span<size const>;

// Σ r^k term(k, inner radii) for k from `first` to before `last`.
template <class Term>
constexpr size power_sum(std::size_t first, std::size_t last, radii r, Term term) {
  size result = 0;
  for (std::size_t k = last; k-- > 0;) {
    size const each = k < first ? 0 : term(k, r.empty() ? r : r.subspan(1));
    if (each == infinite) return infinite;
    result = (r.empty() ? result : result * r[0]) + each;
  }
  return result;
}

// The largest element of a field, or the sum of the magnitudes of a function's known coefficients, which bounds its
// values. It is `infinite` for a NaN, and for a type whose size cannot be read.
template <class T>
constexpr size of(T const& x, [[maybe_unused]] radii r = {}) {
  size result = 0;
  if constexpr (complex_number<T>) {
    result = larger(sizing::of(x.real()), sizing::of(x.imag()));
  } else if constexpr (elementwise<T>) {
    for (std::size_t i = 0; i < element_count(x); ++i) result = larger(result, sizing::of(detail::element(x, i)));
  } else if constexpr (truncated_series<T>) {
    result = sizing::power_sum(0, x.known(), r, [&](std::size_t k, radii inner) { return sizing::of(x[k], inner); });
  } else if constexpr (has_coefficients<T>) {
    for (auto const& each : number_traits<T>::coefficients(x)) result += sizing::of(each);
  } else if constexpr (requires { static_cast<size>(x); }) {
    result = detail::magnitude(static_cast<size>(x));
  } else if constexpr (interval_number<T>) {
    result = larger(sizing::of(x.lower()), sizing::of(x.upper()));
  } else if constexpr (requires { x.numerator() / x.denominator(); }) {
    result = sizing::of(x.numerator()) / sizing::of(x.denominator());
  } else {
    return infinite;
  }
  return result < infinite ? result : infinite;
}

// Zero for exact numbers.
template <class T>
constexpr size epsilon() {
  if constexpr (exact_number<T>) {
    return 0;
  } else if constexpr (interval_number<real_t<T>>) {
    return sizing::epsilon<std::remove_cvref_t<decltype(std::declval<real_t<T>>().lower())>>();
  } else {
    return sizing::of(std::numeric_limits<real_t<T>>::epsilon());
  }
}

// √x for 0 < x <= 1, by Heron's method.
constexpr size square_root(size x) {
  size result = 1;
  for (size next = (1 + x) / 2; next < result; next = (next + x / next) / 2) result = next;
  return result;
}

// √ε, or zero for exact numbers.
template <class T>
constexpr size sqrt_epsilon() {
  size const rounding = sizing::epsilon<T>();
  return rounding > 0 && rounding < 1 ? square_root(rounding) : 0;
}

template <class T>
constexpr size tolerance_or_default(size asked) {
  if (!(asked >= 0 && asked < 1)) fail<std::invalid_argument>("adomian: the tolerance must be between 0 and 1");
  return asked > 0 ? asked : sizing::sqrt_epsilon<T>();
}

}  // namespace ADOMIAN_NAMESPACE::detail::sizing
