#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

// Operations on a Chebyshev sum Σ c_k T_k(s) on [-1, 1], which is stored as the list of the c_k.
namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// Enough to resolve a pole or a front that is a hundredth of the interval wide, as in 1 / (1 + 10^4 s²), and to leave
// the last quarter of the coefficients at the level of rounding.
inline constexpr std::size_t max_degree = 8192;

// The largest |c_k| from k = `from` on, or NaN if one is not finite.
template <class R>
R largest(std::vector<R> const& c, std::size_t from = 0) {
  R result = 0;
  for (std::size_t k = from; k < c.size(); ++k) {
    if (!detail::is_finite(c[k])) return not_a_number<R>();
    result = std::max(result, detail::magnitude(c[k]));
  }
  return result;
}

// The largest of the last quarter of the coefficients. In a resolved sum those are only noise.
template <class R>
R tail_of(std::vector<R> const& c) {
  return chebyshev_sums::largest(c, c.size() - c.size() / 4);
}

// The height of the noise plateau as a multiple of tail_of(), which sees only a quarter of it.
inline constexpr int plateau_over_tail = 2;

// Σ |c_k|, which bounds the values.
template <class R>
R norm(std::vector<R> const& c) {
  R result = 0;
  for (R const& each : c) result += detail::magnitude(each);
  return result;
}

// Drops the tail that is at most `floor`.
template <class R>
void chop(std::vector<R>& c, R const& floor) {
  while (c.size() > 1 && detail::magnitude(c.back()) <= floor) c.pop_back();
}

// a + sign b.
template <class R>
std::vector<R> sum(std::vector<R> a, std::vector<R> const& b, int sign = 1) {
  a.resize(std::max(a.size(), b.size()));
  for (std::size_t k = 0; k < b.size(); ++k) a[k] += sign < 0 ? R(-b[k]) : b[k];
  return a;
}

// Clenshaw's recurrence.
template <class R>
R value(std::vector<R> const& c, R const& s) {
  R next = 0;
  R after = 0;
  for (R const *first = c.data(), *at = first + c.size() - 1; at != first; --at) {
    R const newest = *at + 2 * s * next - after;
    after = next;
    next = newest;
  }
  return c[0] + s * next - after;
}

// 2 T_i T_j = T_(i+j) + T_|i-j|.
template <class R>
std::vector<R> product(std::vector<R> const& a, std::vector<R> const& b) {
  std::vector<R> c(a.size() + b.size() - 1);
  R* const into = c.data();
  R const* const factor = b.data();
  for (std::size_t i = 0, count = b.size(); i < a.size(); ++i) {
    R const half = a[i] / 2;
    for (std::size_t j = 0; j < count; ++j) {
      R const term = half * factor[j];
      into[i + j] += term;
      into[i < j ? j - i : i - j] += term;
    }
  }
  return c;
}

// factor r^power, where r = (1 + s) / 2.
template <class R>
std::vector<R> ramp_power(R const& factor, int power) {
  std::vector<R> c{factor};
  for (int i = 0; i < power; ++i) c = chebyshev_sums::product(c, std::vector<R>(2, R(1) / 2));
  return c;
}

template <class R>
std::vector<R> derivative(std::vector<R> const& c) {
  std::vector<R> d(c.size() + 1);
  for (std::size_t k = c.size() - 1; k > 0; --k) d[k - 1] = d[k + 1] + static_cast<R>(2 * k) * c[k];
  d[0] /= 2;
  return d;
}

// The antiderivative that is zero at -1.
template <class R>
std::vector<R> antiderivative(std::vector<R> c) {
  std::vector<R> d(c.size() + 1);
  c[0] *= 2;
  c.resize(c.size() + 2);
  for (std::size_t k = d.size() - 1; k > 0; --k) {
    d[k] = (c[k - 1] - c[k + 1]) / static_cast<R>(2 * k);
    d[0] += k % 2 == 0 ? R(-d[k]) : d[k];
  }
  return d;
}

// The points where the sum changes sign. The grid has four points for each root that the degree allows. Bisection
// narrows each bracket, and a final secant step squares the remaining error.
template <class R>
std::vector<R> roots(std::vector<R> const& c) {
  constexpr std::size_t least_cells = 256;
  constexpr int bisections = 10;
  std::vector<R> found;
  if (c.size() == 1) return found;
  std::size_t const cells = std::max(least_cells, 4 * c.size());
  double const angle = std::acos(-1.0) / static_cast<double>(cells);
  R before = 1;
  R at_before = chebyshev_sums::value(c, before);
  for (std::size_t j = 1; j <= cells; ++j) {
    R ends[] = {before, static_cast<R>(std::cos(angle * static_cast<double>(j)))};
    R values[] = {at_before, chebyshev_sums::value(c, ends[1])};
    before = ends[1];
    at_before = values[1];
    if ((values[0] < 0) == (values[1] < 0)) continue;
    for (int i = 0; i < bisections; ++i) {
      R const middle = (ends[0] + ends[1]) / 2;
      R const at_middle = chebyshev_sums::value(c, middle);
      std::size_t const side = (at_middle < 0) == (values[0] < 0) ? 0 : 1;
      ends[side] = middle;
      values[side] = at_middle;
    }
    found.push_back(ends[0] + (ends[1] - ends[0]) * (values[0] / (values[0] - values[1])));
  }
  return found;
}

// The ends and the turning points, among which are the least and the largest value.
template <class R>
std::vector<R> extrema(std::vector<R> const& c) {
  std::vector<R> slope = chebyshev_sums::derivative(c);
  chebyshev_sums::chop(slope, R(0));
  std::vector<R> found = chebyshev_sums::roots(slope);
  found.insert(found.end(), {R(-1), R(1)});
  return found;
}

// The next two are integrals with the weight v^(β - 1) on [0, 1], for β > 0. With r = (1 + s) / 2, both use
//
//   r d/dr T_k = k T_k + 2k (T_(k-1) + ... + T_1 + T_0 / 2).
//
// The recurrences are stable, since each step multiplies an error by (β - k) / (β + k).

// h(r) = ∫ v^(β - 1) g(r v) dv, which solves r h' + β h = g.
template <class R>
std::vector<R> weighted_mean(std::vector<R> c, R const& beta) {
  R above = 0;
  for (std::size_t k = c.size(); k-- > 0;) {
    c[k] = (c[k] - (k == 0 ? 1 : 2) * above) / (static_cast<R>(k) + beta);
    above += static_cast<R>(k) * c[k];
  }
  return c;
}

// ∫ v^(β - 1) T_k(2v - 1) dv for k < count. The same integral of r T_k' + β T_k is T_k(1) = 1.
template <class R>
std::vector<R> weighted_moments(std::size_t count, R const& beta) {
  std::vector<R> moments(count);
  R below = 0;
  for (std::size_t k = 0; k < count; ++k) {
    moments[k] = (1 - static_cast<R>(k) * below) / (static_cast<R>(k) + beta);
    below += (k == 0 ? 1 : 2) * moments[k];
  }
  return moments;
}

ADOMIAN_COMPILED(std::vector<double> roots<double>(std::vector<double> const&));
ADOMIAN_COMPILED(std::vector<double> extrema<double>(std::vector<double> const&));

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
