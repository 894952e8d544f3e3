#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <limits>
#include <stdexcept>

namespace adomian::detail::chebyshev_sums {

// A point, on [-1, 1] and on the interval, and how far rounding may have put the two apart.
template <class R>
struct place {
  R s, x, noise;
};

// The map between [from, to] and [-1, 1]. That of a constant has no length.
template <class R>
struct interval {
  R from = 0;
  R to = 0;

  friend bool operator==(interval const& a, interval const& b) { return a.from == b.from && a.to == b.to; }

  [[nodiscard]] bool bounded() const { return from < to; }
  [[nodiscard]] R half_width() const { return (to - from) / 2; }
  [[nodiscard]] R clamp(R const& x) const { return bounded() ? std::clamp(x, from, to) : x; }

  [[nodiscard]] R rounding() const {
    return std::numeric_limits<R>::epsilon() * std::max(detail::magnitude(from), detail::magnitude(to));
  }

  [[nodiscard]] place<R> place_of(R const& s) const {
    return {s, clamp(from * ((1 - s) / 2) + to * ((1 + s) / 2)), rounding()};
  }

  // The s of an x that is at most `leeway` outside.
  [[nodiscard]] R unit_point(R const& x, R const& leeway = 0) const {
    constexpr int roundings = 8;  // an end that the user computes, as 3 * 0.1, must count as inside
    if (!bounded()) return 0;
    R const slack = leeway + roundings * rounding();
    if (x < from - slack || x > to + slack) {
      fail<std::out_of_range>("adomian: this point is outside the interval of the chebyshev");
    }
    return ((x - from) - (to - x)) / (to - from);
  }
};

}  // namespace adomian::detail::chebyshev_sums
