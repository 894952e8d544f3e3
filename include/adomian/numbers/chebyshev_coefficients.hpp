#pragma once

#include <adomian/scalars/classify.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

// Σ c_k T_k(s) on [-1, 1], as the list of the c_k.
namespace adomian::detail::chebyshev_sums {

inline constexpr std::size_t max_degree = 2048;

template <class R>
R largest(std::vector<R> const& c, std::size_t from = 0) {
  R result = 0;
  for (std::size_t k = from; k < c.size(); ++k) {
    if (!detail::is_finite(c[k])) return not_a_number<R>();
    result = std::max(result, detail::magnitude(c[k]));
  }
  return result;
}

// Drops the tail that is under `noise`, or under the rounding of the largest coefficient.
template <class R>
void chop(std::vector<R>& c, R const& noise = 0) {
  R const top = chebyshev_sums::largest(c);
  R const floor = std::max<R>(noise, top * std::numeric_limits<R>::epsilon() / 8);
  while (c.size() > 1 && detail::magnitude(c.back()) <= floor) c.pop_back();
  if (!detail::is_finite(top) || c.size() > 4 * max_degree) c = {not_a_number<R>()};
}

// Clenshaw's recurrence.
template <class R>
R value(std::vector<R> const& c, R const& s) {
  R next = 0;
  R after = 0;
  for (std::size_t k = c.size() - 1; k > 0; --k) {
    after = c[k] + 2 * s * next - after;
    std::swap(next, after);
  }
  return c[0] + s * next - after;
}

// 2 T_i T_j = T_(i+j) + T_|i-j|.
template <class R>
std::vector<R> product(std::vector<R> const& a, std::vector<R> const& b) {
  std::vector<R> c(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      R const half = a[i] * b[j] / 2;
      c[i + j] += half;
      c[i < j ? j - i : i - j] += half;
    }
  }
  return c;
}

template <class R>
std::vector<R> derivative(std::vector<R> const& c) {
  std::vector<R> d(c.size() + 1);
  for (std::size_t k = c.size() - 1; k > 0; --k) d[k - 1] = d[k + 1] + static_cast<R>(2 * k) * c[k];
  d[0] /= 2;
  return d;
}

// The one that is zero at -1.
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

// Through f at the extrema of T_n.
template <class R, class F>
std::vector<R> through_extrema(F& f, std::size_t n) {
  using std::acos;
  using std::sin;
  std::vector<R> cosines(2 * n);
  std::vector<R> values(n + 1);
  for (std::size_t j = 0; j <= n; ++j) {
    R const node = sin(acos(R(0)) * (static_cast<R>(n) - static_cast<R>(2 * j)) / static_cast<R>(n));
    cosines[j] = cosines[(2 * n - j) % (2 * n)] = node;
    values[j] = f(node) / (j == 0 || j == n ? R(2) : R(1));
  }
  std::vector<R> c(n + 1);
  for (std::size_t k = 0; k <= n; ++k) {
    for (std::size_t j = 0; j <= n; ++j) c[k] += values[j] * cosines[j * k % (2 * n)];
    c[k] /= static_cast<R>(k == 0 || k == n ? n : n / 2);
  }
  return c;
}

// Doubles the degree until the tail is rounding, or level noise with two thirds of the digits above it. Points off
// the grid guard against aliasing. NaN if f is not smooth enough.
template <class R, class F>
std::vector<R> interpolant(F f, std::size_t least_degree) {
  R const epsilon = std::numeric_limits<R>::epsilon();
  R earlier = std::numeric_limits<R>::infinity();
  for (std::size_t n = 16; n <= max_degree; n *= 2) {
    if (n < least_degree) continue;
    std::vector<R> c = chebyshev_sums::through_extrema<R>(f, n);
    R const top = chebyshev_sums::largest(c);
    if (!detail::is_finite(top)) break;
    R const tail = chebyshev_sums::largest(c, n - n / 4);
    R const level = top > 0 ? R(tail / top) : R(0);
    bool const plateau = 3 * level > earlier && level * level * level <= epsilon * epsilon;
    earlier = level;
    if (level > 2 * epsilon && !plateau) continue;
    R const allowed = static_cast<R>(8 * n) * (tail + epsilon * top);
    auto const agrees = [&](R const& s) { return detail::magnitude(R(chebyshev_sums::value(c, s) - f(s))) <= allowed; };
    if (!agrees(R(-0.7431)) || !agrees(R(0.1372)) || !agrees(R(0.5903))) continue;
    chebyshev_sums::chop(c, R(2 * tail));
    return c;
  }
  return {not_a_number<R>()};
}

}  // namespace adomian::detail::chebyshev_sums
