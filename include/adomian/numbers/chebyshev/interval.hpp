#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// A point as s on [-1, 1] and as x on the interval, with a bound on the rounding error of x.
template <class R>
struct location {
  R s, x, noise;
};

// The map x = from + (to - from) r^root between [from, to] and [-1, 1], where r = (1 + s) / 2. A constant has no
// interval, which is stored as from = to.
template <class R>
struct interval {
  R from = 0;
  R to = 0;
  int root = 1;

  friend bool operator==(interval const& a, interval const& b) {
    return a.from == b.from && a.to == b.to && a.root == b.root;
  }

  [[nodiscard]] bool exists() const { return from < to; }
  [[nodiscard]] R half_width() const { return (to - from) / 2; }
  [[nodiscard]] R clamp(R const& x) const { return exists() ? std::clamp(x, from, to) : x; }

  [[nodiscard]] R rounding() const {
    return std::numeric_limits<R>::epsilon() * std::max(detail::magnitude(from), detail::magnitude(to));
  }

  // How far outside a point may lie, so that a computed end such as 3 * 0.1 counts as inside.
  [[nodiscard]] R slack() const {
    constexpr int roundings = 8;
    return roundings * rounding();
  }

  [[nodiscard]] location<R> location_of(R const& s) const {
    if (root == 1) return {s, clamp(from * ((1 - s) / 2) + to * ((1 + s) / 2)), rounding()};
    R offset = to - from;
    for (int i = 0; i < root; ++i) offset *= (1 + s) / 2;
    return {s, clamp(from + offset), std::numeric_limits<R>::epsilon() * (detail::magnitude(from) + R(root) * offset)};
  }

  // The s on [-1, 1] for x. It is an error if x is more than `tolerance` outside the interval.
  [[nodiscard]] R reference_point(R const& x, R const& tolerance = 0) const {
    if (!exists()) return 0;
    R const outside = tolerance + slack();
    if (x < from - outside || x > to + outside) {
      fail<std::out_of_range>("adomian: this point is outside the interval of the chebyshev");
    }
    if (root == 1) return ((x - from) - (to - x)) / (to - from);
    using std::pow;
    return 2 * pow(R((clamp(x) - from) / (to - from)), R(1 / R(root))) - 1;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
