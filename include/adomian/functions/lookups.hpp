#pragma once

#include <adomian/functions/conditions.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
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
    Real const second_difference = (d[1] - d[0]) / (h[0] + h[1]);
    return {d[0] - second_difference * h[0], d[0] + second_difference * h[0], d[1] + second_difference * h[1]};
  }
  // With continuous second derivatives, h_i s_(i-1) + 2 (h_(i-1) + h_i) s_i + h_(i-1) s_(i+1) = 3 (h_i d_(i-1) +
  // h_(i-1) d_i). The first row is h_1 s_0 + (h_0 + h_1) s_1 = end(0, 1), and the last is its mirror image.
  auto const end = [&](std::size_t outer, std::size_t inner) -> Real {
    Real const both = h[outer] + h[inner];
    return (h[outer] + 2 * both) * (h[inner] / both) * d[outer] + h[outer] * (h[outer] / both) * d[inner];
  };
  // The Thomas algorithm solves this tridiagonal system.
  std::vector<Real> s(n + 1);
  std::vector<Real> superdiagonal(n + 1);
  auto const eliminate = [&](std::size_t i, Real const& left, Real const& middle, Real const& right, Real const& sum) {
    Real const pivot = middle - left * superdiagonal[i - 1];
    superdiagonal[i] = right / pivot;
    s[i] = (sum - left * s[i - 1]) / pivot;
  };
  superdiagonal[0] = (h[0] + h[1]) / h[1];
  s[0] = end(0, 1) / h[1];
  for (std::size_t i = 1; i < n; ++i) {
    eliminate(i, h[i], 2 * (h[i - 1] + h[i]), h[i - 1], 3 * (h[i] * d[i - 1] + h[i - 1] * d[i]));
  }
  eliminate(n, h[n - 1] + h[n - 2], h[n - 2], Real(0), end(n - 1, n - 2));
  for (std::size_t i = n; i-- > 0;) s[i] -= superdiagonal[i] * s[i + 1];
  return s;
}

template <std::size_t Degree, class Real>
  requires(Degree == 1 || Degree == 3)
pieces<Real> fit(std::vector<Real> x, std::vector<Real> const& y) {
  splines::check_data(x, y);
  std::size_t const n = x.size() - 1;
  std::vector<Real> h(n);
  std::vector<Real> d(n);
  for (std::size_t i = 0; i < n; ++i) {
    h[i] = x[i + 1] - x[i];
    d[i] = (y[i + 1] - y[i]) / h[i];
  }
  std::vector<Real> const s = Degree == 1 ? d : splines::spline_slopes(h, d);

  std::vector<std::vector<Real>> terms(Degree + 1, std::vector<Real>(n + 2, Real(0)));
  terms[0].front() = y.front();
  terms[0].back() = y.back();
  for (std::size_t i = 0; i < n; ++i) {
    terms[0][i + 1] = y[i];
    terms[1][i + 1] = s[i];
    if constexpr (Degree == 3) {
      Real const left_gap = d[i] - s[i];
      Real const right_gap = s[i + 1] - d[i];
      terms[2][i + 1] = (2 * left_gap - right_gap) / h[i];
      terms[3][i + 1] = (right_gap - left_gap) / h[i] / h[i];
    }
    bool finite = detail::is_finite(h[i]);
    for (std::vector<Real> const& each : terms) finite &= detail::is_finite(each[i + 1]);
    if (!finite) fail<std::invalid_argument>("adomian: the slopes of this table overflow: scale its knots or values");
  }
  return {std::move(x), std::move(terms)};
}

}  // namespace ADOMIAN_NAMESPACE::detail::splines

// The rules that read a table at order 0. The index of a piece passes between them as a number of the components' type.
namespace ADOMIAN_NAMESPACE::detail::rules {

// Applies Self::at to each scalar, or Self::between to the ends of an interval. Each copy keeps the table alive.
template <class Self, class Real>
struct lookup : exact_rule {
  static constexpr bool reads_table = true;
  static constexpr bool linear = true;  // an algebra applies it through operator()
  static constexpr bool nonsmooth = true;
  static constexpr bool stateless = false;

  std::shared_ptr<splines::pieces<Real> const> table;

  template <class T>
  T operator()(T const& x) const {
    positive::check_order<T>();
    [[maybe_unused]] auto const& self = static_cast<Self const&>(*this);
    if constexpr (elementwise<T>) {
      return detail::transform_elements([this](auto const& c) { return (*this)(c); }, x);
    } else if constexpr (!custom_order<T>) {
      static_assert(!exact_number<T>, "adomian: a table needs floating-point components");
      return detail::is_nan(x) ? x : self.at(x);
    } else if constexpr (has_primal<T>) {
      return detail::broadcast(scalar_t<T>((*this)(x.primal())), x);
    } else if constexpr (has_constant_term<T>) {
      return T((*this)(number_traits<T>::constant_term(x)));
    } else if constexpr (interval_number<T>) {
      return self.template between<T>(x.lower(), x.upper());
    } else {
      static_assert(!custom_order<T>, "adomian: a table takes scalars, batches, arrays, series and intervals");
      return x;
    }
  }
};

// The index of the last piece that starts at or before x. The knots are first rounded to the type of x.
template <class Real>
struct piece_at : lookup<piece_at<Real>, Real> {
  template <class C>
  [[nodiscard]] C at(C const& x) const {
    std::vector<Real> const& knots = this->table->knots;
    if (auto const count = static_cast<C>(knots.size()); C(count + 1) == count) {
      fail<std::length_error>("adomian: the table has more knots than these components can count");
    }
    auto const before = [](C const& point, Real const& knot) { return point < detail::to_scalar<C>(knot); };
    return static_cast<C>(std::upper_bound(knots.begin(), knots.end(), x, before) - knots.begin());
  }

  // The knots are rounded to nearest, so one that is just above `low` may seem to be on it.
  template <class Interval, class C>
  [[nodiscard]] Interval between(C const& low, C const& high) const {
    C const far = std::numeric_limits<C>::infinity();
    bool const rounded = std::numeric_limits<C>::digits < std::numeric_limits<Real>::digits;
    return Interval::hull(at(rounded ? std::nextafter(low, -far) : low), at(high));
  }
};

// An entry of one column of the table. An index outside it is clamped.
template <class Real>
struct entry_at : lookup<entry_at<Real>, Real> {
  std::vector<Real> const* column;

  template <class C>
  [[nodiscard]] C at(C const& position) const {
    return detail::to_scalar<C>((*column)[index(position)]);
  }

  template <class Interval, class C>
  [[nodiscard]] Interval between(C const& low, C const& high) const {
    auto const [least, most] = std::minmax_element(column->data() + index(low), column->data() + index(high) + 1);
    return Interval::hull(detail::to_scalar<Interval>(*least).lower(), detail::to_scalar<Interval>(*most).upper());
  }

 private:
  // It rounds to the nearest index, since a solver may have perturbed `position` by a rounding error.
  template <class C>
  [[nodiscard]] std::size_t index(C const& position) const {
    return static_cast<std::size_t>(
        std::clamp(static_cast<double>(position) + 0.5, 0.0, static_cast<double>(column->size() - 1)));
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::rules
