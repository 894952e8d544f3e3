#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

// The rounding inside a condition. It makes y + 273.15 - 300 a staircase in y, and every shot that ends on the right
// stair has no residual at all.
namespace ADOMIAN_NAMESPACE::detail::shooting {

template <class T>
struct tangent {
  T value, slope;
};

// Raises each noise[i] to what condition i shows as one argument moves away from x, by ever longer steps h. By the mean
// value theorem a change lies between h times the slopes at its ends, and the rest is rounding. A jump is on one side
// only, so the lesser side counts. A condition is left once its curvature outweighs its noise.
template <class T, class Conditions>
void raise_to_noise(std::vector<T>& noise, T const& x, Conditions const& tangents_at) {
  using std::sqrt;
  constexpr int roundings = 4;  // of the change itself, which are no fault of the condition
  T const epsilon = limits_of<T>::epsilon();
  T const growth = T(17) / 10;  // a step that doubled would be a whole number of stairs
  T const scale = std::max<T>(detail::magnitude(x), 1);
  T const longest = scale * T(sqrt(T(sqrt(epsilon))));  // a wider stair leaves under a quarter of the digits
  std::vector<tangent<T>> const here = tangents_at(x);
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < here.size(); ++i) {
    if (here[i].slope != 0) open.push_back(i);
  }
  for (T h = scale * epsilon / roundings; h < longest && !open.empty(); h *= growth) {
    T const ends[] = {x - h, x + h};
    std::vector<tangent<T>> const there[] = {tangents_at(ends[0]), tangents_at(ends[1])};
    std::erase_if(open, [&](std::size_t i) {
      T unexplained = no_limit<T>();
      T curvature = 0;
      for (std::size_t side = 0; side < 2; ++side) {
        T const step = ends[side] - x;
        T const linear = step * here[i].slope;
        T const bend = detail::magnitude(T(step * there[side][i].slope - linear));
        T const gap = detail::magnitude(T(there[side][i].value - here[i].value - linear));
        if (!detail::is_finite(T(gap + bend))) return true;
        unexplained = std::min<T>(unexplained, gap - bend - roundings * epsilon * detail::magnitude(linear));
        curvature = std::max(curvature, bend);
      }
      noise[i] = std::max(noise[i], unexplained);
      return curvature > noise[i];
    });
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::shooting
