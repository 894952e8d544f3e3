#pragma once

#include <adomian/support/target.hpp>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>

namespace adomian {

// The one place to describe a number type. Every member is optional; docs/extending.md lists them.
template <class T>
struct number_traits {};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

struct algebra_tag {};

// A value on which a callable is traced, as opposed to a number.
template <class X>
concept algebra = std::is_base_of_v<algebra_tag, X>;

// std::complex and its like, recognised without the cost of <complex>.
template <class T>
concept complex_number = requires(T z, typename T::value_type x) {
  requires !std::same_as<T, decltype(x)>;
  requires std::same_as<decltype(z.real()), decltype(x)>;
  requires std::same_as<decltype(z.imag()), decltype(x)>;
  T(x, x);
};

template <class T>
struct scalar_of : std::type_identity<T> {};
template <class T>
  requires requires { typename number_traits<T>::scalar; }
struct scalar_of<T> : std::type_identity<typename number_traits<T>::scalar> {};

// The type of T's constants: T itself, or the element of a batch, field or series.
template <class T>
using scalar_t = typename scalar_of<T>::type;

template <class T>
struct real_of : std::type_identity<T> {};
template <complex_number T>
struct real_of<T> : std::type_identity<typename T::value_type> {};

template <class T>
using real_t = typename real_of<scalar_t<T>>::type;

// Independent scalars side by side.
template <class T>
concept elementwise = requires(T x, scalar_t<T> c, std::size_t i) {
  number_traits<T>::size(x);
  number_traits<T>::get(x, i);
  number_traits<T>::set(x, i, c);
};

template <class T>
concept custom_order = requires(T const& x) {
  number_traits<T>::compare(x, x);
  number_traits<T>::select(x, x, x, x);
};

// An expression in symbols, which has no size.
template <class T>
concept symbolic_number = requires(T const& x) { number_traits<T>::simplify(x); };

// Complex, but not a pair of parts.
template <class T>
concept custom_conjugate = requires(T const& x) { number_traits<T>::conj(x); };

// A number with several parts, of which one real, x.primal(), takes every decision.
template <class T>
concept has_primal = requires { requires number_traits<T>::by_primal; };

template <class T>
concept integer_number = std::numeric_limits<real_t<T>>::is_integer;

template <class T>
concept unsigned_number = integer_number<T> && !std::numeric_limits<real_t<T>>::is_signed;

template <class T>
concept exact_number = std::numeric_limits<real_t<T>>::is_exact || requires(real_t<T> x) { x.denominator(); };

// Rounded scalars that can be tested for zero and for underflow.
template <class T>
concept floating_number = std::numeric_limits<real_t<T>>::has_quiet_NaN && std::totally_ordered<real_t<T>> &&
                          !custom_order<real_t<T>> && (std::same_as<T, scalar_t<T>> || elementwise<T>);

// Arithmetic of a few instructions on a fixed size, which is worth unrolling.
template <class T>
concept cheap_number = (std::is_arithmetic_v<real_t<T>> && std::same_as<T, scalar_t<T>>) ||
                       requires { requires number_traits<T>::unroll; };

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// What a component must offer. Division, order and functions are needed only if the callable uses them.
template <class T>
concept number = !detail::algebra<T> && std::semiregular<T> && !detail::unsigned_number<T> && requires(T const& x) {
  static_cast<T>(x + x);
  static_cast<T>(x - x);
  static_cast<T>(x * x);
  static_cast<T>(-x);
  detail::scalar_t<T>(1);
};

}  // namespace adomian
