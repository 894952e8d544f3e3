#pragma once

#include <adomian/numbers/primal.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <type_traits>

// The integrator's tables hold real numbers, so it stores an element E of the state as `count` neighbouring parts. The
// first is the primal, which decides comparisons. parts_of<E> has these members:
//
//   real, count  the type and the number of the parts
//   number       the type on which the engine runs for E. Comparisons on it must go by the primal
//   degree       if the other parts are derivatives by small quantities, the highest order that is kept; otherwise 0
//   load, store  copy a value from and to `count` reals
//   scaled       optional: x with each part times a real factor, where that is faster than a load and a store
//
// Real and complex numbers are described here. Any other type gives them in number_traits<E>::parts.
namespace ADOMIAN_NAMESPACE::detail {

template <class E>
struct scalar_parts {
  using real = E;
  using number = E;
  static constexpr std::size_t count = 1;
  static constexpr std::size_t degree = 0;

  ADOMIAN_INLINE static void load(real const* from, E& x) { x = *from; }
  ADOMIAN_INLINE static void store(real* to, E const& x) { *to = detail::at_full_precision(x); }
};

template <complex_number Z>
struct scalar_parts<Z> {
  using real = typename Z::value_type;
  using number = std::conditional_t<cheap_number<Z> && !has_primal<Z>, primal_complex<Z>, Z>;
  static constexpr std::size_t count = 2;
  static constexpr std::size_t degree = 0;

  ADOMIAN_INLINE static void load(real const* from, Z& z) { z = Z(from[0], from[1]); }
  ADOMIAN_INLINE static void store(real* to, Z const& z) {
    to[0] = z.real();
    to[1] = z.imag();
  }
};

template <class E>
struct parts_of : scalar_parts<E> {};

template <class E>
  requires requires { typename number_traits<E>::parts; }
struct parts_of<E> : number_traits<E>::parts {};

}  // namespace ADOMIAN_NAMESPACE::detail
