#pragma once

#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/perturbation.hpp>
#include <adomian/scalars/classify.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// A decaying tail may be dropped once its terms are this many times smaller than the rounding error of the largest
// coefficient, since it then adds up to less than that error.
inline constexpr int negligible = 8;

// A Chebyshev sum and its shadow, which has gone through the same operations with other rounding errors and a longer
// tail. Their difference grows as the true error does. An error bound would grow much faster, since it cannot see that
// an integral undoes a derivative.
template <class R>
struct shadowed_sum {
  static constexpr std::size_t longest = 2 * max_degree;  // the product of two fitted sums
  static constexpr std::size_t longest_shadow = 2 * longest;

  // The shadow is chopped at a level this many times lower than the sum is. Its few extra terms let derivatives show
  // the error of chopping.
  static constexpr int shadow_refinement = 64;

  std::vector<R> c{R(0)};
  std::vector<R> shadow{R(0)};

  static shadowed_sum unresolved() { return {{not_a_number<R>()}, {not_a_number<R>()}}; }

  // Gives the first `count` coefficients of the shadow new rounding errors.
  void perturb(std::size_t count = longest_shadow) {
    for (std::size_t k = 0; k < std::min(count, shadow.size()); ++k) {
      shadow[k] = detail::perturbed_by_epsilons(shadow[k], detail::perturbation_for(shadow[k], k));
    }
  }

  // Adds an absolute error of up to level(k) to each of the first `count` coefficients of the shadow.
  template <class Level>
  void add_noise(std::size_t count, R const& seed, Level level) {
    shadow.resize(std::max(shadow.size(), count));
    for (std::size_t k = 0; k < count; ++k) shadow[k] += level(k) * static_cast<R>(detail::perturbation_for(seed, k));
  }

  // Drops the tails that are below the rounding error of the largest coefficient.
  void trim() {
    R const peak = chebyshev_sums::largest(c);
    R const floor = peak * std::numeric_limits<R>::epsilon() / negligible;
    chebyshev_sums::chop(c, floor);
    chebyshev_sums::chop(shadow, R(floor / shadow_refinement));
    if (!detail::is_finite(peak) || c.size() > longest) *this = unresolved();
    if (shadow.size() > longest_shadow) shadow.resize(longest_shadow);
  }

  // A safety factor, since the shadow is only one sample of the error.
  static constexpr int margin = 2;

  [[nodiscard]] R error() const {
    R difference = 0;
    for (std::size_t k = 0; k < std::max(c.size(), shadow.size()); ++k) {
      difference += detail::magnitude(R((k < c.size() ? c[k] : R(0)) - (k < shadow.size() ? shadow[k] : R(0))));
    }
    return margin * difference + std::numeric_limits<R>::epsilon() * chebyshev_sums::norm(c);
  }

  // The error near s, which may be far smaller than error(), since derivatives lose most at the ends. The difference
  // from the shadow oscillates, so it is also taken a quarter of its shortest wavelength to each side.
  [[nodiscard]] R error_near(R const& s) const {
    std::vector<R> const difference = chebyshev_sums::sum(c, shadow, -1);
    double const angle = std::acos(std::clamp(static_cast<double>(s), -1.0, 1.0));
    double const quarter = std::acos(0.0) / static_cast<double>(difference.size());
    R result = 0;
    for (double const at : {angle - quarter, angle, angle + quarter}) {
      result += detail::magnitude(chebyshev_sums::value(difference, static_cast<R>(std::cos(at))));
    }
    return result;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
