#pragma once

#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/wobble.hpp>
#include <adomian/scalars/classify.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// A falling tail under this part of the rounding of the largest coefficient adds up to less than that rounding.
inline constexpr int negligible = 8;

// A sum, and a twin that went through the same operations with other rounding errors and a longer tail. Their
// difference grows as the true error does. A bound would not: it cannot see that an integral undoes a derivative.
template <class R>
struct twinned {
  static constexpr std::size_t longest = 2 * max_degree;  // the product of two fitted sums
  static constexpr std::size_t longest_twin = 2 * longest;

  // The twin's tail goes on by a few terms, in which derivatives show what the sum lacks.
  static constexpr int finer = 64;

  std::vector<R> c{R(0)};
  std::vector<R> twin{R(0)};

  static twinned unresolved() { return {{not_a_number<R>()}, {not_a_number<R>()}}; }

  // Other rounding errors for the first `count` coefficients.
  void jitter(std::size_t count = longest_twin) {
    for (std::size_t k = 0; k < std::min(count, twin.size()); ++k) {
      twin[k] += twin[k] * std::numeric_limits<R>::epsilon() * static_cast<R>(detail::wobble_for(twin[k], k));
    }
  }

  // Drops the tails that are under the rounding of the largest coefficient. The twin keeps what the sum drops first.
  void trim() {
    R const top = chebyshev_sums::largest(c);
    R const floor = top * std::numeric_limits<R>::epsilon() / negligible;
    chebyshev_sums::chop(c, floor);
    chebyshev_sums::chop(twin, R(floor / finer));
    if (!detail::is_finite(top) || c.size() > longest) *this = unresolved();
    if (twin.size() > longest_twin) twin.resize(longest_twin);
  }

  // The twin is one draw of the error, and a draw may fall short.
  static constexpr int margin = 2;

  [[nodiscard]] R error() const {
    R apart = 0;
    for (std::size_t k = 0; k < std::max(c.size(), twin.size()); ++k) {
      apart += detail::magnitude(R((k < c.size() ? c[k] : R(0)) - (k < twin.size() ? twin[k] : R(0))));
    }
    return margin * apart + std::numeric_limits<R>::epsilon() * chebyshev_sums::norm(c);
  }

  // The same near s, where it may be far less: derivatives lose most at the ends. The difference oscillates, so it is
  // also taken a quarter of its shortest wave to each side.
  [[nodiscard]] R error_near(R const& s) const {
    std::vector<R> const apart = chebyshev_sums::sum(c, twin, -1);
    double const angle = std::acos(std::clamp(static_cast<double>(s), -1.0, 1.0));
    double const quarter = std::acos(0.0) / static_cast<double>(apart.size());
    R result = 0;
    for (double const at : {angle - quarter, angle, angle + quarter}) {
      result += detail::magnitude(chebyshev_sums::value(apart, static_cast<R>(std::cos(at))));
    }
    return result;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
