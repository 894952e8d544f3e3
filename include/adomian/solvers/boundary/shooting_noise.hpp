#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

// Measures the rounding error inside the conditions of a shooting problem. Rounding turns y + 273.15 - 300 into a step
// function of y, so a residual of exactly zero does not prove that y is accurate.
namespace ADOMIAN_NAMESPACE::detail::shooting {

// The value of a condition, and its derivative with respect to one argument.
template <class T>
struct tangent {
  T value, slope;
};

// Raises each noise[i] to the rounding error that condition i shows as one argument moves away from x, by ever longer
// steps h. By the mean value theorem, a change lies between h times the slopes at its two ends, and any excess is
// rounding. A true jump is on one side only, so the smaller excess of the two sides counts. The search for a condition
// ends once its curvature outweighs its noise.
template <class T>
void include_noise(std::vector<T>& noise, T const& x,
                   std::function<std::vector<tangent<T>>(T const&)> const& tangents_at) {
  using std::sqrt;
  constexpr int roundings = 4;  // the rounding errors in computing the change itself
  T const epsilon = limits_of<T>::epsilon();
  T const growth = T(17) / 10;  // doubling could keep h a multiple of the quantisation step, and hide it
  T const scale = std::max<T>(detail::magnitude(x), 1);
  // a coarser quantisation leaves less than a quarter of the digits
  T const longest = scale * T(sqrt(T(sqrt(epsilon))));
  std::vector<tangent<T>> const here = tangents_at(x);
  std::vector<std::size_t> active;
  for (std::size_t i = 0; i < here.size(); ++i) {
    if (here[i].slope != 0) active.push_back(i);
  }
  for (T h = scale * epsilon / roundings; h < longest && !active.empty(); h *= growth) {
    T const ends[] = {x - h, x + h};
    std::vector<tangent<T>> const there[] = {tangents_at(ends[0]), tangents_at(ends[1])};
    std::erase_if(active, [&](std::size_t i) {
      T unexplained = no_limit<T>();
      T curvature = 0;
      for (std::size_t side = 0; side < 2; ++side) {
        T const step = ends[side] - x;
        T const linear = step * here[i].slope;
        T const slope_change = detail::magnitude(T(step * there[side][i].slope - linear));
        T const gap = detail::magnitude(T(there[side][i].value - here[i].value - linear));
        if (!detail::is_finite(T(gap + slope_change))) return true;
        unexplained = std::min<T>(unexplained, gap - slope_change - roundings * epsilon * detail::magnitude(linear));
        curvature = std::max(curvature, slope_change);
      }
      noise[i] = std::max(noise[i], unexplained);
      return curvature > noise[i];
    });
  }
}

ADOMIAN_COMPILED(void include_noise<double>(std::vector<double>&, double const&,
                                            std::function<std::vector<tangent<double>>(double const&)> const&));

}  // namespace ADOMIAN_NAMESPACE::detail::shooting
