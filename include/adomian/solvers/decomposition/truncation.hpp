#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <cstddef>

// The error from the coefficients that a series has lost to derivatives.
//
// With orders M and N, x^j t^k is at most the larger of x^(M+1) and t^(N+1) if its weighted degree j/(M+1) + k/(N+1) is
// at least 1, by the weighted AM-GM inequality. Losing such a term is no worse than the truncation that the user chose,
// so it is minor, and is set to zero. Any other lost term is an error. The argument `degree` is the part of the
// weighted degree that comes from the outer variables.
namespace ADOMIAN_NAMESPACE::detail::truncation {

using sizing::size;

// A starting degree that makes no loss minor, since no depth of nesting brings it up to 1.
inline constexpr size no_minor_losses = -1024;

template <class S>
constexpr size degree_at(std::size_t k, size degree) {
  return degree + static_cast<size>(k) / (S::order + 1);
}

constexpr bool is_minor(size degree) { return degree > 1 - 0x1p-40L; }  // a sum of fractions may round below 1

template <class T>
constexpr T without_minor_losses(T x, [[maybe_unused]] size degree = 0) {
  if constexpr (truncated_series<T>) {
    for (std::size_t k = 0; k <= T::order; ++k) {
      if (k >= x.known()) {
        if (is_minor(degree_at<T>(k, degree))) x[k] = detail::constant_like(0, x[k]);
      } else if constexpr (truncated_series<typename T::value_type>) {
        x[k] = truncation::without_minor_losses(x[k], degree_at<T>(k, degree));
      }
    }
  }
  return x;
}

// An estimate of the lost coefficients. They are assumed to be no larger than the last quarter of the known ones, or
// than the last two that are not zero. If all known ones are zero, the estimate is zero where they are most of the
// series, and otherwise infinite.
template <class S>
constexpr size tail_of(S const& x, sizing::radii r) {
  auto const term = [&](std::size_t k, sizing::radii inner) { return sizing::of(x[k], inner); };
  std::size_t first = x.known();
  std::size_t found = 0;
  while (first > 0 && (found < 2 || 4 * first > 3 * x.known())) found += sizing::of(x[--first]) != 0 ? 1U : 0U;
  return found == 0 && 2 * x.known() <= S::order ? sizing::infinite : sizing::power_sum(first, S::order + 1, r, term);
}

// An estimate of the error from lost terms.
template <class T>
constexpr size loss([[maybe_unused]] T const& x, [[maybe_unused]] sizing::radii r = {},
                    [[maybe_unused]] size degree = 0) {
  if constexpr (truncated_series<T>) {
    size const inside = sizing::power_sum(0, x.known(), r, [&](std::size_t k, sizing::radii inner) {
      return truncation::loss(x[k], inner, degree_at<T>(k, degree));
    });
    return x.known() > T::order || is_minor(degree_at<T>(x.known(), degree)) ? inside : inside + tail_of(x, r);
  } else {
    return 0;
  }
}

// The advice that names the order to raise, or null if nothing is lost.
template <class T>
constexpr char const* advice([[maybe_unused]] T const& x, [[maybe_unused]] size degree = 0) {
  if constexpr (truncated_series<T>) {
    constexpr char const* by_axis[] = {"derivatives have used up the series in x: raise its order",
                                       "derivatives have used up the series in y: raise its order",
                                       "derivatives have used up the series in z: raise its order",
                                       "derivatives have used up the outer series: raise its order"};
    constexpr std::size_t axis = number_traits<T>::default_axis;
    if (x.known() <= T::order && !is_minor(degree_at<T>(x.known(), degree))) return by_axis[axis < 3 ? axis : 3];
    for (std::size_t k = 0; k < x.known(); ++k) {
      if (char const* const inner = truncation::advice(x[k], degree_at<T>(k, degree))) return inner;
    }
  }
  return nullptr;
}

}  // namespace ADOMIAN_NAMESPACE::detail::truncation
