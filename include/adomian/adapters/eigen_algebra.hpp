#pragma once

#include <Eigen/Core>
#include <adomian/functions/all.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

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
