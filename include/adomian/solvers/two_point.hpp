#pragma once

#include <adomian/solvers/boundary_problem.hpp>

namespace adomian {

// u'' = g between two boundary conditions, which is u = line() + inverse(g).
template <class Real = double>
class two_point : public boundary_problem<Real> {
 public:
  two_point(boundary_condition<Real> const& left, boundary_condition<Real> const& right)
      : boundary_problem<Real>(chebyshev<Real>::variable(left.at, right.at), {left, right}) {}

  // The straight line that meets both conditions.
  [[nodiscard]] chebyshev<Real> line() const { return this->known(); }
};

}  // namespace adomian
