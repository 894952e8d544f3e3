#pragma once

#include <adomian/support/fail.hpp>
#include <adomian/support/target.hpp>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <type_traits>

namespace adomian {

// The one place to describe a number type. Every member is optional, and docs/extending.md lists those that are for
// users. The library's own types also have these:
//
//   by_primal         true if x.primal(), its value without any derivatives, decides comparisons (numbers/primal.hpp)
//   coefficients(x)   x is a function, and this is the range of its coefficients in a basis that begins with 1
//   constant_term(x)  x is a power series, and this is its value at the origin
//   is_zero(x)        whether x is certainly zero, where == does not tell
//   parts             how the integrator stores x as real numbers (numbers/parts.hpp)
//   apply_mixed       with takes_constant, a function of x and a constant (numbers/mixed_operands.hpp)
template <class T>
struct number_traits {};

}  // namespace adomian

// The kinds of number that the library tells apart. Other code asks these concepts, and does not look at a type itself.
namespace ADOMIAN_NAMESPACE::detail {

struct algebra_tag {};

// A type on which the user's callable is run in place of a number, such as a graph node or a formula. Its values are
// called traced values. See functions/algebra.hpp.
template <class X>
concept algebra = std::is_base_of_v<algebra_tag, X>;

// Types of other libraries are recognised by their members, so that those libraries need not be included.

// std::complex and its like.
template <class T>
concept complex_number = requires(T z, typename T::value_type x) {
  requires !std::same_as<T, decltype(x)>;
  requires std::same_as<decltype(z.real()), decltype(x)>;
  requires std::same_as<decltype(z.imag()), decltype(x)>;
  T(x, x);
};

// Boost's intervals and their like.
template <class T>
concept interval_number = requires(T const& x) { x.upper() - x.lower(); };

// Boost.Multiprecision's floats whose precision is set at run time.
template <class T>
concept variable_precision = requires { T::default_precision(); };

template <class T>
struct scalar_of : std::type_identity<T> {};
template <class T>
  requires requires { typename number_traits<T>::scalar; }
struct scalar_of<T> : std::type_identity<typename number_traits<T>::scalar> {};

// The type of T's constants: T itself, or the element of a SIMD batch, a field (an array over a grid) or a series.
template <class T>
using scalar_t = typename scalar_of<T>::type;

template <class T>
struct real_of : std::type_identity<T> {};
template <complex_number T>
struct real_of<T> : std::type_identity<typename T::value_type> {};

// The scalar of T, or the type of its real part if it is complex.
template <class T>
using real_t = typename real_of<scalar_t<T>>::type;

// An array or a SIMD batch of independent scalars.
template <class T>
concept elementwise = requires(T x, scalar_t<T> c, std::size_t i) {
  number_traits<T>::size(x);
  number_traits<T>::get(x, i);
  number_traits<T>::set(x, i, c);
};

// Two values of the type may hold different numbers of elements.
template <class T>
concept varies_in_shape = requires(T const& x) { number_traits<T>::same_shape(x, x); };

// The traits give compare() and select() of classify.hpp, as for intervals and series.
template <class T>
concept custom_order = requires(T const& x) {
  number_traits<T>::compare(x, x);
  number_traits<T>::select(x, x, x, x);
};

// A symbolic expression, such as GiNaC's. It has no numerical magnitude.
template <class T>
concept symbolic_number = requires(T const& x) { number_traits<T>::simplify(x); };

// A type that may be complex, and whose conj, real and imag come from its traits.
template <class T>
concept custom_conjugate = requires(T const& x) { number_traits<T>::conj(x); };

template <class T>
concept has_primal = requires { requires number_traits<T>::by_primal; };

template <class T>
concept has_coefficients = requires(T const& x) { number_traits<T>::coefficients(x); };

template <class T>
concept has_constant_term = requires(T const& x) { number_traits<T>::constant_term(x); };

template <class T>
concept custom_zero_test = requires(T const& x) { number_traits<T>::is_zero(x); };

template <class T>
concept integer_number = std::numeric_limits<real_t<T>>::is_integer;

template <class T>
concept unsigned_number = integer_number<T> && !std::numeric_limits<real_t<T>>::is_signed;

template <class T>
concept exact_number = std::numeric_limits<real_t<T>>::is_exact || requires(real_t<T> x) { x.denominator(); };

// Floating-point scalars, alone or side by side, which have a NaN and can be tested for zero and for underflow.
template <class T>
concept floating_number = std::numeric_limits<real_t<T>>::has_quiet_NaN && std::totally_ordered<real_t<T>> &&
                          !custom_order<real_t<T>> && (std::same_as<T, scalar_t<T>> || elementwise<T>);

// A number of fixed size whose arithmetic takes a few instructions, so that unrolling pays.
template <class T>
concept cheap_number = (std::is_arithmetic_v<real_t<T>> && std::same_as<T, scalar_t<T>>) ||
                       requires { requires number_traits<T>::unroll; };

// Access to elements. A type that is not elementwise counts as one element.

template <varies_in_shape T>
constexpr void check_shapes(T const& a, T const& b) {
  if (!number_traits<T>::same_shape(a, b)) {
    fail<std::invalid_argument>("adomian: every component and every captured field needs the same size");
  }
}

template <class T>
constexpr std::size_t element_count([[maybe_unused]] T const& x) {
  if constexpr (elementwise<T>) {
    return static_cast<std::size_t>(number_traits<T>::size(x));
  } else {
    return 1;
  }
}

template <class T>
constexpr scalar_t<T> element(T const& x, [[maybe_unused]] std::size_t i) {
  if constexpr (elementwise<T>) {
    return number_traits<T>::get(x, i);
  } else {
    return x;
  }
}

// The T of the same shape as `like` whose element i is f(i).
template <class T, class F>
constexpr T generate(T const& like, F f) {
  if constexpr (elementwise<T>) {
    T result = like;
    for (std::size_t i = 0; i < detail::element_count(like); ++i) number_traits<T>::set(result, i, f(i));
    return result;
  } else {
    return f(std::size_t{0});
  }
}

template <class F, class T, std::same_as<T>... Rest>
constexpr T transform_elements(F f, T const& first, Rest const&... rest) {
  if constexpr (varies_in_shape<T>) (detail::check_shapes(first, rest), ...);
  return detail::generate(first,
                          [&](std::size_t i) { return f(detail::element(first, i), detail::element(rest, i)...); });
}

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
