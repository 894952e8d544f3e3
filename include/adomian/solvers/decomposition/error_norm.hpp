#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/solvers/decomposition/nonlinearity.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <algorithm>
#include <array>
#include <cstddef>

// In the plain size of a sum, a large unknown hides a small one, and the last coefficients of a growing series hide the
// first. So an error is also measured in a weighted norm: relative to each unknown's own size, at a radius where its
// series does not grow.
namespace ADOMIAN_NAMESPACE::detail::sizing {

struct error_size {
  size absolute = 0;
  size weighted = 0;  // the largest error relative to its own unknown, times the size of the whole state

  friend constexpr error_size operator+(error_size a, error_size b) {
    return {a.absolute + b.absolute, a.weighted + b.weighted};
  }
  friend constexpr error_size operator*(size factor, error_size a) {
    return {factor * a.absolute, factor * a.weighted};
  }
  friend constexpr error_size larger(error_size a, error_size b) {
    return {std::max(a.absolute, b.absolute), std::max(a.weighted, b.weighted)};
  }
};

// An unknown is weighted by its own size only if it has a nonzero component among this many. One that starts later, at
// the end of a chain of equations, has too few terms to be accurate relative to itself.
constexpr std::size_t early_orders(std::size_t order) { return order / 4 + 1; }

// The size of the lower or the upper half of the coefficients, at nesting depth `level` of a series.
template <class T>
constexpr size size_of_half(T const& x, std::size_t level, bool upper, radii r) {
  if constexpr (truncated_series<T>) {
    std::size_t const middle = level == 0 ? std::min(T::order / 2 + 1, x.known()) : 0;
    bool const lower = level == 0 && !upper;
    return sizing::power_sum(lower ? 0 : middle, lower ? middle : x.known(), r, [&](std::size_t k, radii inner) {
      return level == 0 ? sizing::of(x[k], inner) : sizing::size_of_half(x[k], level - 1, upper, inner);
    });
  } else {
    return 0;
  }
}

template <class State>
class error_norm {
  using layout = unknowns<State>;

 public:
  // `early` is the size of the early components of each unknown.
  constexpr error_norm([[maybe_unused]] nonlinearity<State>& g, State const& f, State const& sum,
                       state_sizes<State> const& early)
      : scale_(detail::state_size(sum)), term_size_(larger(scale_, detail::state_size(f))), weights_(early) {
    radii_.fill(1);
    for (auto const& each : layout::all(sum)) shrink_radii(each);
    auto const weights = layout::all(weights_);
    for (std::size_t j = 0; j < weights.size(); ++j) {
      weights[j] = larger(sizing::of(layout::all(sum)[j], radii_), sizing::of(layout::all(f)[j], radii_));
    }
    size const largest = std::ranges::max(weights);
    // Unknowns within this factor of each other need no weights, which would gain about one digit at most.
    constexpr size similar_ratio = 16;
    bool const unequal = similar_ratio * std::ranges::min(weights) < largest && largest < infinite;
    auto terms = layout::filled(sum, size(0));
    if constexpr (floating_number<scalar_t<unknown_t<State>>>) {
      if (unequal) terms = rounding::term_sizes(g, sum, radii_);
    }
    for (std::size_t j = 0; j < weights.size(); ++j) {
      size const own = larger(weights[j], layout::all(terms)[j]);
      weights[j] = unequal && layout::all(early)[j] != 0 && own < largest ? own : largest;
    }
  }

  [[nodiscard]] constexpr size scale() const { return scale_; }          // the size of the sum
  [[nodiscard]] constexpr size term_size() const { return term_size_; }  // the larger of that and the size of f

  // The norm of x, where size_of(x_j, radii) measures one unknown.
  template <class SizeOf>
  [[nodiscard]] constexpr error_size measure(State const& x, SizeOf size_of) const {
    error_size result;
    for (std::size_t j = 0; auto const& each : layout::all(x)) {
      size const absolute = size_of(each, radii{});
      size const weight = layout::all(weights_)[j++];
      if (absolute == infinite) return {infinite, infinite};
      size const at_radii = radii_.empty() ? absolute : size_of(each, radii_);
      result.absolute = larger(result.absolute, absolute);
      result.weighted =
          larger(result.weighted,
                 weight > 0 && weight < infinite ? larger(absolute, at_radii * (term_size_ / weight)) : absolute);
    }
    return result;
  }

  [[nodiscard]] constexpr error_size of(State const& state) const {
    return measure(state, [](auto const& x, radii r) { return sizing::of(x, r); });
  }
  [[nodiscard]] constexpr error_size between(State const& a, State const& b) const {
    return of(detail::state_difference(a, b));
  }
  [[nodiscard]] constexpr error_size shadow_error(State const& state) const {
    return measure(state, [](auto const& x, radii r) { return rounding::shadow_error(x, r); });
  }

 private:
  // Halves each radius until the upper half of the coefficients is no larger than the lower half.
  constexpr void shrink_radii(unknown_t<State> const& x) {
    for (std::size_t level = radii_.size(); level-- > 0;) {
      for (;; radii_[level] /= 2) {
        size const lower = sizing::size_of_half(x, level, false, radii_);
        size const upper = sizing::size_of_half(x, level, true, radii_);
        if (!(0 < lower && lower < upper && upper < infinite)) break;
      }
    }
  }

  size scale_;
  size term_size_;
  state_sizes<State> weights_;
  std::array<size, series_depth<unknown_t<State>>> radii_{};
};

}  // namespace ADOMIAN_NAMESPACE::detail::sizing
