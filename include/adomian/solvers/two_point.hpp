#pragma once

#include <adomian/functions/linear.hpp>
#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <limits>
#include <stdexcept>
#include <type_traits>

namespace adomian {

// value u + slope u' = equals, at the point `at`.
template <class Real = double>
struct boundary_condition {
  Real at = 0;
  Real value = 0;
  Real slope = 0;
  Real equals = 0;
};

// u'' = g between two boundary conditions, which is u = line() + inverse(g).
template <class Real = double>
class two_point {
  using function = chebyshev<Real>;
  using condition = boundary_condition<Real>;

 public:
  two_point(boundary_condition<Real> const& left, boundary_condition<Real> const& right)
      : left_(left), right_(right), x_(function::variable(left.at, right.at)) {
    Real const first = left.value * on_ramp(right);
    Real const second = left.slope * right.value;
    determinant_ = first - second;
    Real const rounding =
        8 * std::numeric_limits<Real>::epsilon() * (detail::magnitude(first) + detail::magnitude(second));
    if (!(detail::magnitude(determinant_) > rounding)) {
      detail::fail<std::invalid_argument>(
          "adomian: these conditions do not fix the solution of u'' = g: give each a value or a slope, and one a "
          "value");
    }
  }

  [[nodiscard]] function const& x() const { return x_; }

  // The straight line that meets both conditions.
  [[nodiscard]] function line() const { return line(left_.equals, right_.equals); }

  // The u with u'' = g that meets both with zero on the right. It is linear, so g may be a term of a nonlinearity.
  template <class X>
    requires detail::algebra<X> || std::is_convertible_v<X, function>
  [[nodiscard]] auto inverse(X const& g) const {
    auto const solve = [self = *this](function const& source) {
      function const slope = (source + 0 * self.x_).antiderivative();
      function const u = slope.antiderivative();
      return u - self.line(0, self.right_.value * u(self.right_.at) + self.right_.slope * slope(self.right_.at));
    };
    if constexpr (detail::algebra<X>) {
      return linear_operator("inverse", solve)(g);
    } else {
      return solve(g);
    }
  }

 private:
  // The left side of a condition for u = x - left.at.
  [[nodiscard]] Real on_ramp(condition const& c) const { return c.value * (c.at - left_.at) + c.slope; }

  [[nodiscard]] function line(Real const& left, Real const& right) const {
    Real const height = (left * on_ramp(right_) - right * left_.slope) / determinant_;
    Real const slope = (right * left_.value - left * right_.value) / determinant_;
    return height + slope * (x_ - left_.at);
  }

  condition left_;
  condition right_;
  function x_;
  Real determinant_ = 0;
};

}  // namespace adomian
