#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <cstddef>
#include <stdexcept>
#include <utility>
#include <vector>

// The polynomial pieces through tabulated data.
namespace ADOMIAN_NAMESPACE::detail::splines {

// Piece i holds from knot i - 1 to knot i. Piece 0, before the first knot, and the piece after the last are constant.
template <class Real>
struct pieces {
  std::vector<Real> knots;
  std::vector<std::vector<Real>> terms;  // [j][i] multiplies (x - the start of piece i)^j
};

template <class Real>
void check_data(std::vector<Real> const& x, std::vector<Real> const& y) {
  if (x.size() != y.size()) fail<std::invalid_argument>("adomian: a table needs one value for each knot");
  if (x.size() < 2) fail<std::invalid_argument>("adomian: a table needs at least two knots");
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!detail::is_finite(x[i]) || !detail::is_finite(y[i])) {
      fail<std::invalid_argument>("adomian: the knots and values of a table must be finite");
    }
    if (i != 0 && !(x[i - 1] < x[i])) {
      fail<std::invalid_argument>("adomian: the knots of a table must increase: sort them, and repeat none");
    }
  }
}

// The slopes at the knots of the not-a-knot spline, whose third derivative is continuous at the second knot from each
// end. h and d are the widths and the slopes of the chords. Three knots give a parabola, and two a line.
template <class Real>
std::vector<Real> spline_slopes(std::vector<Real> const& h, std::vector<Real> const& d) {
  std::size_t const n = h.size();
  if (n == 1) return {d[0], d[0]};
  if (n == 2) {
    Real const bend = (d[1] - d[0]) / (h[0] + h[1]);
    return {d[0] - bend * h[0], d[0] + bend * h[0], d[1] + bend * h[1]};
  }
  // With continuous second derivatives, h_i s_(i-1) + 2 (h_(i-1) + h_i) s_i + h_(i-1) s_(i+1) = 3 (h_i d_(i-1) +
  // h_(i-1) d_i). The first row is h_1 s_0 + (h_0 + h_1) s_1 = end(0, 1), and the last is its mirror image.
  auto const end = [&](std::size_t outer, std::size_t inner) -> Real {
    Real const both = h[outer] + h[inner];
    return (h[outer] + 2 * both) * (h[inner] / both) * d[outer] + h[outer] * (h[outer] / both) * d[inner];
  };
  std::vector<Real> s(n + 1);
  std::vector<Real> above(n + 1);
  auto const eliminate = [&](std::size_t i, Real const& left, Real const& middle, Real const& right, Real const& sum) {
    Real const pivot = middle - left * above[i - 1];
    above[i] = right / pivot;
    s[i] = (sum - left * s[i - 1]) / pivot;
  };
  above[0] = (h[0] + h[1]) / h[1];
  s[0] = end(0, 1) / h[1];
  for (std::size_t i = 1; i < n; ++i) {
    eliminate(i, h[i], 2 * (h[i - 1] + h[i]), h[i - 1], 3 * (h[i] * d[i - 1] + h[i - 1] * d[i]));
  }
  eliminate(n, h[n - 1] + h[n - 2], h[n - 2], Real(0), end(n - 1, n - 2));
  for (std::size_t i = n; i-- > 0;) s[i] -= above[i] * s[i + 1];
  return s;
}

template <std::size_t Degree, class Real>
  requires(Degree == 1 || Degree == 3)
pieces<Real> fit(std::vector<Real> x, std::vector<Real> const& y) {
  splines::check_data(x, y);
  std::size_t const n = x.size() - 1;
  std::vector<Real> h(n);
  std::vector<Real> d(n);
  for (std::size_t i = 0; i < n; ++i) h[i] = x[i + 1] - x[i], d[i] = (y[i + 1] - y[i]) / h[i];
  std::vector<Real> const s = Degree == 1 ? d : splines::spline_slopes(h, d);

  std::vector<std::vector<Real>> terms(Degree + 1, std::vector<Real>(n + 2, Real(0)));
  terms[0].front() = y.front(), terms[0].back() = y.back();
  for (std::size_t i = 0; i < n; ++i) {
    terms[0][i + 1] = y[i];
    terms[1][i + 1] = s[i];
    if constexpr (Degree == 3) {
      Real const early = d[i] - s[i];
      Real const late = s[i + 1] - d[i];
      terms[2][i + 1] = (2 * early - late) / h[i];
      terms[3][i + 1] = (late - early) / h[i] / h[i];
    }
    bool finite = detail::is_finite(h[i]);
    for (std::vector<Real> const& each : terms) finite &= detail::is_finite(each[i + 1]);
    if (!finite) fail<std::invalid_argument>("adomian: the slopes of this table overflow: scale its knots or values");
  }
  return {std::move(x), std::move(terms)};
}

}  // namespace ADOMIAN_NAMESPACE::detail::splines
