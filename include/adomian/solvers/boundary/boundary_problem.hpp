#pragma once

#include <adomian/functions/linear.hpp>
#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <type_traits>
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

// A polynomial, with the left side of each boundary condition evaluated on it. `term_sizes` has the size of the terms
// that were summed for each side, which determines its rounding error.
template <class Real>
struct basis_polynomial {
  chebyshev<Real> p;
  std::vector<Real> sides, term_sizes;

  // z^power, where z goes from -1 to 1 on the interval.
  basis_polynomial(chebyshev<Real> z_power, int power, chebyshev_sums::interval<Real> const& on,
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
      term_sizes.push_back(detail::magnitude(c.value) * derivative(c.derivative, 1) +
                           detail::magnitude(c.slope) * derivative(c.derivative + 1, 1));
    }
  }

  // Scales the polynomial so that side i is one.
  void normalise(std::size_t i) {
    Real const pivot = sides[i];
    p /= pivot;
    for (Real& each : sides) each /= pivot;
    for (Real& each : term_sizes) each /= detail::magnitude(pivot);
    chebyshev_access<Real>::add_rounding(p, term_sizes[i], p);
  }

  // Makes side i zero, by subtracting a multiple of a polynomial whose side i is one.
  void eliminate(std::size_t i, basis_polynomial const& unit) {
    Real const factor = sides[i];
    Real const factor_terms = term_sizes[i];
    p -= factor * unit.p;
    chebyshev_access<Real>::add_rounding(p, factor_terms, unit.p);
    for (std::size_t k = 0; k < sides.size(); ++k) {
      sides[k] -= factor * unit.sides[k];
      term_sizes[k] = std::max<Real>({term_sizes[k], factor_terms * detail::magnitude(unit.sides[k]),
                                      detail::magnitude(factor) * unit.term_sizes[k]});
    }
  }
};

// For each of n conditions, the polynomial of degree below n whose left side is one in that condition and zero in the
// others. They are found by Gauss–Jordan elimination on the powers of z.
template <class Real>
std::vector<chebyshev<Real>> cardinal_polynomials(chebyshev<Real> const& x,
                                                  std::vector<boundary_condition<Real>> const& conditions) {
  auto const& on = chebyshev_access<Real>::interval_of(x);
  chebyshev<Real> const z = (x - on.from) / on.half_width() - 1;
  std::vector<basis_polynomial<Real>> basis;
  for (chebyshev<Real> power = chebyshev_access<Real>::on(on, 1); basis.size() < conditions.size(); power *= z) {
    basis.emplace_back(power, static_cast<int>(basis.size()), on, conditions);
  }
  // The relative error of a side: a few rounding errors for each elimination. They are those of the points, which are
  // larger on an interval far from zero.
  constexpr std::size_t per_elimination = 4;
  Real const rounding = static_cast<Real>(per_elimination * basis.size()) * on.rounding() / on.half_width();
  for (std::size_t i = 0; i < basis.size(); ++i) {
    auto const weight = [&](std::size_t j) {
      Real const side = detail::magnitude(basis[j].sides[i]);
      return side > rounding * basis[j].term_sizes[i] ? side : Real(0);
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

ADOMIAN_COMPILED(std::vector<chebyshev<double>> cardinal_polynomials<double>(
    chebyshev<double> const&, std::vector<boundary_condition<double>> const&));

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// u^(n) = g under n conditions at any points of the interval of x, which is u = known() + inverse(g).
template <class Real = double>
class boundary_problem {
  using function = chebyshev<Real>;
  using access = detail::chebyshev_access<Real>;

 public:
  boundary_problem(chebyshev<Real> const& x, std::vector<boundary_condition<Real>> conditions)
      : boundary_problem(x, std::move(conditions), 0) {}

  [[nodiscard]] function const& x() const { return x_; }

  // The solution for g = 0.
  [[nodiscard]] function known() const { return known_; }

  // The solution with zero on the right of each condition. It is linear, so g may be a term of a nonlinearity.
  template <class X>
    requires detail::algebra<X> || std::is_convertible_v<X, function>
  [[nodiscard]] auto inverse(X const& g) const {
    if constexpr (detail::algebra<X>) {
      return linear_operator("inverse", [self = *this](function const& source) { return self.solve(source); })(g);
    } else {
      return solve(g);
    }
  }

 protected:
  // The operator is u^(n) + shape u^(n-1) / x.
  boundary_problem(function const& x, std::vector<boundary_condition<Real>> conditions, Real const& shape)
      : on_(access::interval_of(x)),
        x_(function::variable(on_.from, on_.to, on_.root)),
        conditions_(std::move(conditions)),
        shape_(shape) {
    require(!conditions_.empty(), "adomian: a boundary_problem needs as many conditions as its order, and has none");
    for (auto const& c : conditions_) {
      require(detail::is_finite(c.at) && detail::is_finite(c.value) && detail::is_finite(c.slope) &&
                  detail::is_finite(c.equals),
              "adomian: the numbers of a boundary_condition must be finite");
      require(detail::magnitude(Real(c.at - on_.clamp(c.at))) <= on_.slack(),
              "adomian: the point `at` of a boundary_condition must be in the interval of x");
      require(c.derivative >= 0 && static_cast<std::size_t>(c.derivative) + (c.slope == 0 ? 0 : 1) < conditions_.size(),
              "adomian: n boundary conditions belong to an equation of order n, and may only involve u to u^(n-1)");
    }
    for (function const& each : detail::cardinal_polynomials(x_, conditions_)) {
      known_ += conditions_[cardinals_.size()].equals * each;
      cardinals_.push_back(access::mapped(each, std::identity{}, 1));  // drops the formula, which is slow to sample
    }
    // Each condition is met to the rounding of its terms, which may be far larger than its right side.
    for (std::size_t i = 0; i < conditions_.size(); ++i) {
      auto const& c = conditions_[i];
      Real terms = detail::magnitude(c.value) + detail::magnitude(c.slope) / on_.half_width();
      for (int k = 0; k < c.derivative; ++k) terms /= on_.half_width();
      terms *= detail::chebyshev_sums::norm(known_.coefficients());
      access::add_rounding(known_, terms + detail::magnitude(c.equals), cardinals_[i]);
    }
  }

  static void require(bool holds, char const* message) {
    if (!holds) detail::fail<std::invalid_argument>(message);
  }

 private:
  // x^-shape ∫ t^shape g(t) dt = x ∫_0^1 v^shape g(x v) dv, which divides by nothing.
  [[nodiscard]] function first_integral(function const& g) const {
    if (shape_ == 0) return g.antiderivative();
    Real const beta = Real(on_.root) * (shape_ + 1);
    auto const mean = [&](std::vector<Real> const& c) { return detail::chebyshev_sums::weighted_mean(c, beta); };
    return on_.root * x_ * access::mapped(g, mean, 1 / beta);
  }

  // The conditions take the derivatives of u from the successive integrals of g, since differentiating u would lose
  // digits.
  [[nodiscard]] function solve(function const& g) const {
    std::vector<function> derivatives(conditions_.size());
    derivatives.back() = first_integral(access::on(on_, g));
    for (std::size_t k = derivatives.size() - 1; k > 0; --k) derivatives[k - 1] = derivatives[k].antiderivative();
    function u = derivatives[0];
    for (std::size_t i = 0; i < conditions_.size(); ++i) {
      auto const& c = conditions_[i];
      if (c.at == on_.from) continue;  // where every integral is zero
      auto const k = static_cast<std::size_t>(c.derivative);
      subtract(u, c.value * derivatives[k], i);
      if (c.slope != 0) subtract(u, c.slope * derivatives[k + 1], i);
    }
    return u;
  }

  // Corrects u for one term of condition i.
  void subtract(function& u, function const& term, std::size_t i) const {
    u -= access::at(term, conditions_[i].at) * cardinals_[i];
    access::add_rounding(u, detail::chebyshev_sums::norm(term.coefficients()), cardinals_[i]);
  }

  typename access::interval on_;
  function x_;
  std::vector<boundary_condition<Real>> conditions_;
  Real shape_;
  function known_;
  std::vector<function> cardinals_;
};

// u'' = g between two boundary conditions, which is u = line() + inverse(g).
template <class Real = double>
class two_point : public boundary_problem<Real> {
 public:
  two_point(boundary_condition<Real> const& left, boundary_condition<Real> const& right)
      : boundary_problem<Real>(chebyshev<Real>::variable(left.at, right.at), {left, right}) {}

  // The straight line that meets both conditions.
  [[nodiscard]] chebyshev<Real> line() const { return this->known(); }
};

// u'' + shape u' / x = g on [0, b], with u'(0) = 0 and one more condition.
template <class Real = double>
class lane_emden : public boundary_problem<Real> {
 public:
  lane_emden(chebyshev<Real> const& x, std::type_identity_t<Real> const& shape,
             boundary_condition<Real> const& condition)
      : boundary_problem<Real>(x, {{.at = detail::chebyshev_access<Real>::interval_of(x).from, .slope = 1}, condition},
                               shape) {
    this->require(detail::chebyshev_access<Real>::interval_of(x).from == 0,
                  "adomian: the interval of lane_emden must start at its singular point, x = 0");
    this->require(shape > -1 && detail::is_finite(shape), "adomian: the shape factor of lane_emden must be above -1");
  }
};

}  // namespace adomian
