#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <Eigen/Core>
#include <adomian/adapters/eigen_algebra.hpp>
#include <adomian/adapters/eigen_state.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <cstddef>
#include <type_traits>

// An Eigen array as a field: one independent problem in each element.
template <class Scalar, int Rows, int Columns, int... Layout>
struct adomian::number_traits<Eigen::Array<Scalar, Rows, Columns, Layout...>> {
 private:
  using field = Eigen::Array<Scalar, Rows, Columns, Layout...>;

 public:
  using scalar = Scalar;

  static field broadcast(Scalar const& c, field const& like) { return field::Constant(like.rows(), like.cols(), c); }
  static bool same_shape(field const& a, field const& b) { return a.rows() == b.rows() && a.cols() == b.cols(); }

  static std::size_t size(field const& x) { return static_cast<std::size_t>(x.size()); }
  static Scalar get(field const& x, std::size_t i) { return x.data()[i]; }
  static void set(field& x, std::size_t i, Scalar const& c) { x.data()[i] = c; }

  // Element by element: Eigen's own functions are incomplete, and some give up accuracy or infinities for speed.
  template <class F, class... Rest>
  static field apply(F f, field const& x, Rest const&... y) {
    return detail::transform_elements(f, x, y...);
  }
};

ADOMIAN_END_HEADER
