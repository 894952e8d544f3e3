#pragma once

#include <Eigen/Core>
#include <adomian/adapters/eigen_algebra.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <type_traits>
#include <vector>

// An Eigen matrix or array as the state of an ODE. The callables get one of the same shape.
namespace ADOMIAN_NAMESPACE::detail {

template <template <class, int, int, int, int, int> class Dense, class Scalar, int Rows, int Columns, int Options,
          int... Most>
struct eigen_state_traits {
  template <class E>
  using of = Dense<E, Rows, Columns, Options & Eigen::RowMajor, Most...>;

  using element = Scalar;
  static constexpr std::size_t size = eigen_count(of<Scalar>::SizeAtCompileTime);
  static constexpr bool single = false;

  template <class E>
  static of<E> like(eigen_dense auto const& y) {
    static_assert(
        size != dynamic || alignof(E) <= std::max<std::size_t>(EIGEN_DEFAULT_ALIGN_BYTES, alignof(std::max_align_t)),
        "adomian: Eigen's alignment is transposed off, so sensitivities need a fixed size or a std::vector");
    return of<E>::Constant(y.rows(), y.cols(), E{});
  }

  class shape {
   public:
    explicit shape(eigen_dense auto const& y) : rows_(y.rows()), columns_(y.cols()) {}

    friend bool operator==(shape const&, shape const&) = default;

    template <class List>
    [[nodiscard]] of<typename List::value_type> argument(List const& y) const {
      return Eigen::Map<of<typename List::value_type> const>(y.data(), rows_, columns_);
    }

    // The result's elements in the order of the state's data(). A row is accepted for a column, and the reverse. A
    // result that is not Eigen's is in that order already.
    template <class X, class R>
    [[nodiscard]] auto slopes(R const& result) const {
      if constexpr (foreign_result<R, X>) {
        bool const transposed = std::min(rows_, columns_) == 1 && result.rows() == columns_ && result.cols() == rows_;
        if (shape(result) != *this && !transposed) {
          fail<std::invalid_argument>("adomian: the right-hand side must return a matrix of the state's shape");
        }
        if constexpr ((Options & Eigen::RowMajor) != 0) {
          return detail::listed(result.transpose());
        } else {
          return detail::listed(result);
        }
      } else {
        return result;
      }
    }

   private:
    Eigen::Index rows_, columns_;
  };
};

template <class Scalar, int... Layout>
struct state_traits<Eigen::Matrix<Scalar, Layout...>> : eigen_state_traits<Eigen::Matrix, Scalar, Layout...> {};

template <class Scalar, int... Layout>
struct state_traits<Eigen::Array<Scalar, Layout...>> : eigen_state_traits<Eigen::Array, Scalar, Layout...> {};

}  // namespace ADOMIAN_NAMESPACE::detail
