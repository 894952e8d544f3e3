#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <Eigen/Core>
#include <adomian/functions/all.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/trace/callable.hpp>
#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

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

// Lets a callable put its arguments into Eigen matrices, mix those with matrices of constants, and return them.
namespace ADOMIAN_NAMESPACE::detail {

// Eigen tells a complex scalar from its real part by their types. This is an X whose imaginary part is zero.
template <algebra X>
struct real_valued : X {
  using X::X;
  using complex_type = X;
  real_valued() = default;
  real_valued(X const& x) : X(x) {}

  friend X operator+(real_valued const& a, std::same_as<X> auto const& b) { return X(a) + b; }
  friend X operator-(real_valued const& a, std::same_as<X> auto const& b) { return X(a) - b; }
  friend X operator*(real_valued const& a, std::same_as<X> auto const& b) { return X(a) * b; }
  friend X operator/(real_valued const& a, std::same_as<X> auto const& b) { return X(a) / b; }
  friend X operator+(std::same_as<X> auto const& a, real_valued const& b) { return a + X(b); }
  friend X operator-(std::same_as<X> auto const& a, real_valued const& b) { return a - X(b); }
  friend X operator*(std::same_as<X> auto const& a, real_valued const& b) { return a * X(b); }
  friend X operator/(std::same_as<X> auto const& a, real_valued const& b) { return a / X(b); }
};

template <class X>
concept complex_algebra = algebra<X> && on_complex_numbers<X> && !requires { typename X::complex_type; };

template <class Derived>
void as_eigen_dense(Eigen::DenseBase<Derived> const&);

template <class R>
concept eigen_dense = requires(R const& r) { detail::as_eigen_dense(r); };

// An Eigen array, or a series of them.
template <class T>
constexpr bool is_made_of_fields() {
  if constexpr (has_constant_term<T>) {
    return is_made_of_fields<std::remove_cvref_t<decltype(number_traits<T>::constant_term(std::declval<T>()))>>();
  } else {
    return eigen_dense<T>;
  }
}

// A scalar constant that Eigen may combine with X. If the components are Eigen arrays there is none: an array beside X
// is then one constant, and the library's own operators must take it.
template <class V, class X>
concept eigen_constant = algebra<X> && !is_made_of_fields<typename X::number_type>() && !std::is_void_v<V> &&
                         !algebra<V> && constant_for<V, typename X::number_type>;

template <class X, class V>
struct mixed_scalar : std::type_identity<X> {};

template <class X, complex_number V>
struct mixed_scalar<real_valued<X>, V> : std::type_identity<X> {};

constexpr std::size_t eigen_count(int size) {
  return size == Eigen::Dynamic ? dynamic : static_cast<std::size_t>(size);
}

// An Eigen result is read column after column.
template <eigen_dense R>
struct result_traits<R> {
  static constexpr std::size_t count = eigen_count(R::SizeAtCompileTime);
  using value_type = typename R::Scalar;

  static auto listed(R const& result) {
    typename R::PlainObject const values = result;
    std::conditional_t<count == dynamic, std::vector<value_type>, std::array<value_type, count == dynamic ? 0 : count>>
        all{};
    if constexpr (count == dynamic) all.resize(static_cast<std::size_t>(values.size()));
    auto next = all.begin();
    for (Eigen::Index j = 0; j < values.cols(); ++j) {
      for (Eigen::Index i = 0; i < values.rows(); ++i) *next++ = values(i, j);
    }
    return all;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail

namespace Eigen {

// NOLINTBEGIN(readability-identifier-naming,performance-enum-size): Eigen's names
template <adomian::detail::algebra X>
struct NumTraits<X> : GenericNumTraits<X> {
  enum { IsSigned = 1, IsComplex = adomian::detail::complex_algebra<X> };  // abs() of an unsigned scalar does nothing
  using Real = std::conditional_t<adomian::detail::complex_algebra<X>, adomian::detail::real_valued<X>, X>;
};

template <class X, adomian::detail::eigen_constant<X> V, class Operation>
struct ScalarBinaryOpTraits<X, V, Operation> {
  using ReturnType = typename adomian::detail::mixed_scalar<X, V>::type;
};

template <class V, class X, class Operation>
  requires adomian::detail::eigen_constant<V, X>
struct ScalarBinaryOpTraits<V, X, Operation> : ScalarBinaryOpTraits<X, V, Operation> {};

namespace internal {

// A factor becomes an X at once, since Eigen may move it onto a matrix of constants: 2 (A y) is taken as (2 A) y.
template <class X, adomian::detail::eigen_constant<X> V>
struct promote_scalar_arg<X, V, true> : adomian::detail::mixed_scalar<X, V> {};

// The blocked kernels of large products mix only real with complex scalars, and would gain nothing in a trace.
template <class Lhs, class Rhs>
  requires adomian::detail::algebra<typename Lhs::Scalar> || adomian::detail::algebra<typename Rhs::Scalar>
struct product_type<Lhs, Rhs> {
  static constexpr bool inner = traits<Lhs>::RowsAtCompileTime == 1 && traits<Rhs>::ColsAtCompileTime == 1;
  enum { value = inner ? InnerProduct : CoeffBasedProductMode, ret = value };
};
// NOLINTEND(readability-identifier-naming,performance-enum-size)

template <adomian::detail::complex_algebra X>
struct abs2_impl<X> {
  static typename NumTraits<X>::Real run(X const& x) { return adomian::norm(x); }
};

}  // namespace internal

}  // namespace Eigen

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
        "adomian: Eigen's alignment is turned off, so sensitivities need a fixed size or a std::vector");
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

ADOMIAN_END_HEADER
