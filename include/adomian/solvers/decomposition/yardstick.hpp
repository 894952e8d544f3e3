#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <algorithm>
#include <array>
#include <cstddef>

// In the size of a sum, a large unknown hides a small one, and the last coefficients of a growing series hide the
// first. An error is therefore also measured against each unknown alone, at a radius where its series does not grow.
namespace ADOMIAN_NAMESPACE::detail::sizing {

struct amount {
  size plain = 0;
  size strict = 0;  // what the plain size would be if the worst of those ratios held throughout

  friend constexpr amount operator+(amount a, amount b) { return {a.plain + b.plain, a.strict + b.strict}; }
  friend constexpr amount operator*(size factor, amount a) { return {factor * a.plain, factor * a.strict}; }
  friend constexpr amount larger(amount a, amount b) {
    return {std::max(a.plain, b.plain), std::max(a.strict, b.strict)};
  }
};

// An unknown has a scale of its own if it has begun by this order. One further down a chain has too few terms.
constexpr std::size_t early_orders(std::size_t order) { return order / 4 + 1; }

// The size of the lower or the upper half of the coefficients at `level`.
template <class T>
constexpr size half_of(T const& x, std::size_t level, bool upper, radii r) {
  if constexpr (truncated_series<T>) {
    std::size_t const middle = level == 0 ? std::min(T::order / 2 + 1, x.known()) : 0;
    bool const lower = level == 0 && !upper;
    return sizing::power_sum(lower ? 0 : middle, lower ? middle : x.known(), r, [&](std::size_t k, radii inner) {
      return level == 0 ? sizing::of(x[k], inner) : sizing::half_of(x[k], level - 1, upper, inner);
    });
  } else {
    return 0;
  }
}

template <class T>
inline constexpr std::size_t levels = 0;
template <truncated_series T>
inline constexpr std::size_t levels<T> = 1 + levels<typename T::value_type>;

template <class State>
class yardstick {
  using layout = unknowns<State>;

 public:
  // `begun` is not zero for the unknowns that have a scale of their own. `stream` is any stream of G.
  template <class Stream>
  constexpr yardstick([[maybe_unused]] Stream& stream, State const& f, State const& sum,
                      state_sizes<State> const& begun)
      : scale_(detail::state_size(sum)), terms_(larger(scale_, detail::state_size(f))), weights_(begun) {
    radii_.fill(1);
    for (auto const& each : layout::all(sum)) shrink_radii(each);
    auto const weights = layout::all(weights_);
    for (std::size_t j = 0; j < weights.size(); ++j) {
      weights[j] = larger(sizing::of(layout::all(sum)[j], radii_), sizing::of(layout::all(f)[j], radii_));
    }
    size const largest = std::ranges::max(weights);
    constexpr size alike = 16;  // unknowns within this factor lose at most a digit to each other
    bool const unequal = alike * std::ranges::min(weights) < largest && largest < unknown;
    auto terms = layout::filled(sum, size(0));
    if constexpr (floating_number<scalar_t<unknown_t<State>>>) {
      if (unequal) terms = rounding::terms_of(stream, sum, radii_);
    }
    for (std::size_t j = 0; j < weights.size(); ++j) {
      size const own = larger(weights[j], layout::all(terms)[j]);
      weights[j] = unequal && layout::all(begun)[j] != 0 && own < largest ? own : largest;
    }
  }

  [[nodiscard]] constexpr size scale() const { return scale_; }  // of the sum
  [[nodiscard]] constexpr size terms() const { return terms_; }  // of the sum and f

  // From measure(x_j, radii) for each unknown.
  template <class Measure>
  [[nodiscard]] constexpr amount by(State const& x, Measure measure) const {
    amount result;
    for (std::size_t j = 0; auto const& each : layout::all(x)) {
      size const plain = measure(each, radii{});
      size const weight = layout::all(weights_)[j++];
      if (plain == unknown) return {unknown, unknown};
      size const near = radii_.empty() ? plain : measure(each, radii_);
      result.plain = larger(result.plain, plain);
      result.strict =
          larger(result.strict, weight > 0 && weight < unknown ? larger(plain, near * (terms_ / weight)) : plain);
    }
    return result;
  }

  [[nodiscard]] constexpr amount of(State const& state) const {
    return by(state, [](auto const& x, radii r) { return sizing::of(x, r); });
  }
  [[nodiscard]] constexpr amount between(State const& a, State const& b) const {
    return of(detail::state_difference(a, b));
  }
  [[nodiscard]] constexpr amount stated(State const& state) const {
    return by(state, [](auto const& x, radii r) { return rounding::stated(x, r); });
  }

 private:
  constexpr void shrink_radii(unknown_t<State> const& x) {
    for (std::size_t level = radii_.size(); level-- > 0;) {
      for (;; radii_[level] /= 2) {
        size const lower = sizing::half_of(x, level, false, radii_);
        size const upper = sizing::half_of(x, level, true, radii_);
        if (!(0 < lower && lower < upper && upper < unknown)) break;
      }
    }
  }

  size scale_;
  size terms_;
  state_sizes<State> weights_;
  std::array<size, levels<unknown_t<State>>> radii_{};
};

}  // namespace ADOMIAN_NAMESPACE::detail::sizing
