#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <cstddef>

// The coefficients that derivatives have taken from a series.
//
// With orders M and N, x^j t^k is at most the larger of x^(M+1) and t^(N+1) if j / (M + 1) + k / (N + 1) >= 1, by the
// inequality of the means. To lose such a term is no worse than the truncation that the user chose, so it is dropped
// as well. Any other lost term is an error. `share` is the part of that sum which the outer variables have.
namespace ADOMIAN_NAMESPACE::detail::truncation {

using sizing::size;

// For a series in which every lost term counts: no depth of nesting brings this up to 1.
inline constexpr size no_share = -1024;

template <class S>
constexpr size share_at(std::size_t k, size share) {
  return share + static_cast<size>(k) / (S::order + 1);
}

constexpr bool is_minor(size share) { return share > 1 - 0x1p-40L; }  // a sum of fractions may round below 1

template <class T>
constexpr T without_minor_losses(T x, [[maybe_unused]] size share = 0) {
  if constexpr (truncated_series<T>) {
    for (std::size_t k = 0; k <= T::order; ++k) {
      if (k >= x.known()) {
        if (is_minor(share_at<T>(k, share))) x[k] = detail::constant_like(0, x[k]);
      } else if constexpr (truncated_series<typename T::value_type>) {
        x[k] = truncation::without_minor_losses(x[k], share_at<T>(k, share));
      }
    }
  }
  return x;
}

// The true coefficients past the known ones are taken to be no larger than the last quarter of those, or than the last
// two that are not zero. Zeros alone count only if they are most of the series.
template <class S>
constexpr size tail_of(S const& x, sizing::radii r) {
  auto const term = [&](std::size_t k, sizing::radii inner) { return sizing::of(x[k], inner); };
  std::size_t first = x.known();
  std::size_t found = 0;
  while (first > 0 && (found < 2 || 4 * first > 3 * x.known())) found += sizing::of(x[--first]) != 0 ? 1U : 0U;
  return found == 0 && 2 * x.known() <= S::order ? sizing::unknown : sizing::power_sum(first, S::order + 1, r, term);
}

// An estimate of the error from lost terms.
template <class T>
constexpr size loss([[maybe_unused]] T const& x, [[maybe_unused]] sizing::radii r = {},
                    [[maybe_unused]] size share = 0) {
  if constexpr (truncated_series<T>) {
    size const inside = sizing::power_sum(0, x.known(), r, [&](std::size_t k, sizing::radii inner) {
      return truncation::loss(x[k], inner, share_at<T>(k, share));
    });
    return x.known() > T::order || is_minor(share_at<T>(x.known(), share)) ? inside : inside + tail_of(x, r);
  } else {
    return 0;
  }
}

// Names the order to raise, or is null if nothing is lost.
template <class T>
constexpr char const* advice([[maybe_unused]] T const& x, [[maybe_unused]] size share = 0) {
  if constexpr (truncated_series<T>) {
    constexpr char const* by_axis[] = {"derivatives have used up the series in x: raise its order",
                                       "derivatives have used up the series in y: raise its order",
                                       "derivatives have used up the series in z: raise its order",
                                       "derivatives have used up the outer series: raise its order"};
    constexpr std::size_t axis = number_traits<T>::default_axis;
    if (x.known() <= T::order && !is_minor(share_at<T>(x.known(), share))) return by_axis[axis < 3 ? axis : 3];
    for (std::size_t k = 0; k < x.known(); ++k) {
      if (char const* const inner = truncation::advice(x[k], share_at<T>(k, share))) return inner;
    }
  }
  return nullptr;
}

}  // namespace ADOMIAN_NAMESPACE::detail::truncation
