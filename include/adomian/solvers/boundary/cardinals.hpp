#pragma once

#include <adomian/numbers/chebyshev_access.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <utility>
#include <vector>

namespace adomian {

// value u + slope u' = equals, at the point `at`. With `derivative` = k, it says so of u^(k) in place of u.
template <class Real = double>
struct boundary_condition {
  Real at = 0;
  Real value = 0;
  Real slope = 0;
  Real equals = 0;
  int derivative = 0;
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

// A polynomial, the left side of each condition for it, and the size of the terms that cancelled in each.
template <class Real>
struct tried_polynomial {
  chebyshev<Real> p;
  std::vector<Real> sides, terms;

  // z^power, where z goes from -1 to 1 on the interval.
  tried_polynomial(chebyshev<Real> z_power, int power, chebyshev_sums::interval<Real> const& on,
                   std::vector<boundary_condition<Real>> const& conditions)
      : p(std::move(z_power)) {
    auto const derivative = [&](int order, Real const& z) {
      Real result = order > power ? 0 : 1;
      for (int i = 0; i < power; ++i) result *= i < order ? Real(Real(power - i) / on.half_width()) : z;
      return result;
    };
    for (auto const& c : conditions) {
      Real const z = ((c.at - on.from) - (on.to - c.at)) / (on.to - on.from);
      sides.push_back(c.value * derivative(c.derivative, z) + c.slope * derivative(c.derivative + 1, z));
      terms.push_back(detail::magnitude(c.value) * derivative(c.derivative, 1) +
                      detail::magnitude(c.slope) * derivative(c.derivative + 1, 1));
    }
  }

  // Makes side i one.
  void normalise(std::size_t i) {
    Real const pivot = sides[i];
    p /= pivot;
    for (Real& each : sides) each /= pivot;
    for (Real& each : terms) each /= detail::magnitude(pivot);
    chebyshev_access<Real>::widen(p, terms[i], p);
  }

  // Makes side i zero, by a polynomial for which it is one.
  void eliminate(std::size_t i, tried_polynomial const& unit) {
    Real const factor = sides[i];
    Real const factor_terms = terms[i];
    p -= factor * unit.p;
    chebyshev_access<Real>::widen(p, factor_terms, unit.p);
    for (std::size_t k = 0; k < sides.size(); ++k) {
      sides[k] -= factor * unit.sides[k];
      terms[k] = std::max<Real>(
          {terms[k], factor_terms * detail::magnitude(unit.sides[k]), detail::magnitude(factor) * unit.terms[k]});
    }
  }
};

// For each of n conditions, the polynomial of degree under n whose left side is one there and zero in the others. This
// is Gauss and Jordan's elimination on the powers of z.
template <class Real>
std::vector<chebyshev<Real>> cardinals(chebyshev<Real> const& x,
                                       std::vector<boundary_condition<Real>> const& conditions) {
  auto const& on = chebyshev_access<Real>::interval_of(x);
  chebyshev<Real> const z = (x - on.from) / on.half_width() - 1;
  std::vector<tried_polynomial<Real>> basis;
  for (chebyshev<Real> power = chebyshev_access<Real>::on(on, 1); basis.size() < conditions.size(); power *= z) {
    basis.emplace_back(power, static_cast<int>(basis.size()), on, conditions);
  }
  // A few roundings for each elimination, and that of the points, which is more on an interval far from zero.
  constexpr std::size_t per_elimination = 4;
  Real const rounding = static_cast<Real>(per_elimination * basis.size()) * on.rounding() / on.half_width();
  for (std::size_t i = 0; i < basis.size(); ++i) {
    auto const weight = [&](std::size_t j) {
      Real const side = detail::magnitude(basis[j].sides[i]);
      return side > rounding * basis[j].terms[i] ? side : Real(0);
    };
    for (std::size_t j = i + 1; j < basis.size(); ++j) {
      if (weight(j) > weight(i)) std::swap(basis[i], basis[j]);
    }
    if (weight(i) == 0) {
      fail<std::invalid_argument>(
          "adomian: these boundary conditions do not determine a solution, since to within rounding a polynomial meets "
          "them all with zero on the right: give each a value or a slope, repeat none, and let one involve u itself");
    }
    basis[i].normalise(i);
    for (std::size_t j = 0; j < basis.size(); ++j) {
      if (j != i) basis[j].eliminate(i, basis[i]);
    }
  }
  std::vector<chebyshev<Real>> result;
  result.reserve(basis.size());
  for (auto const& each : basis) result.push_back(each.p);
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail
