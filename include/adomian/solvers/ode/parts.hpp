#pragma once

#include <adomian/numbers/primal.hpp>
#include <adomian/numbers/truncated.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

// The integrator's tables are real. An element of the state takes `count` neighbouring columns, the leading one first.
//
// `number` is the type on which the engine runs for it. If `degree` is not zero, the other parts say how the element
// changes with small quantities, and any product of more than so many of those is dropped.
namespace ADOMIAN_NAMESPACE::detail {

template <class E>
struct parts_of {
  using real = E;
  using number = E;
  static constexpr std::size_t count = 1;
  static constexpr std::size_t degree = 0;

  ADOMIAN_INLINE static void load(real const* from, E& x) { x = *from; }
  ADOMIAN_INLINE static void store(real* to, E const& x) { *to = detail::at_full_precision(x); }
};

template <class Z>
inline constexpr bool needs_a_primal = cheap_number<Z> && !has_primal<Z>;

template <complex_number Z>
struct parts_of<Z> {
  using real = typename Z::value_type;
  using number = std::conditional_t<needs_a_primal<Z>, primal_complex<Z>, Z>;
  static constexpr std::size_t count = 2;
  static constexpr std::size_t degree = 0;

  ADOMIAN_INLINE static void load(real const* from, Z& z) { z = Z(from[0], from[1]); }
  ADOMIAN_INLINE static void store(real* to, Z const& z) { to[0] = z.real(), to[1] = z.imag(); }
};

template <class C, std::size_t Order>
struct parts_of_coefficients {
  using inner = parts_of<C>;
  using real = typename inner::real;
  using number = truncated<typename inner::number, Order>;
  static constexpr std::size_t count = (Order + 1) * inner::count;
  static constexpr std::size_t degree = Order + inner::degree;

  static void load(real const* from, auto& x) {
    for (std::size_t k = 0; k <= Order; ++k) inner::load(from + k * inner::count, coefficient(x, k));
  }

  static void store(real* to, auto const& x) {
    for (std::size_t k = 0; k <= Order; ++k) inner::store(to + k * inner::count, coefficient(x, k));
  }

 private:
  static auto& coefficient(auto& x, std::size_t k) {
    if constexpr (requires { x.c; }) {
      return x.c[k];
    } else {
      return x[k];
    }
  }
};

template <class C, std::size_t Order>
struct parts_of<series<C, Order>> : parts_of_coefficients<C, Order> {};

template <class C, std::size_t Order>
struct parts_of<truncated<C, Order>> : parts_of_coefficients<C, Order> {};

template <class E>
using part_array = std::array<typename parts_of<E>::real, parts_of<E>::count>;

template <class E>
ADOMIAN_INLINE part_array<E> parts_in(E const& x) {
  part_array<E> parts;
  parts_of<E>::store(parts.data(), x);
  return parts;
}

template <class N>
ADOMIAN_INLINE N from_parts(typename parts_of<N>::real const* parts) {
  N x{};
  parts_of<N>::load(parts, x);
  return x;
}

// x times a real factor, which need not meet the other parts as a number would.
template <class N>
ADOMIAN_INLINE N scaled_parts(N const& x, typename parts_of<N>::real const& factor) {
  if constexpr (requires { x.scaled(factor); }) {
    return x.scaled(factor);
  } else {
    auto parts = detail::parts_in(x);
    for (auto& each : parts) each *= factor;
    return detail::from_parts<N>(parts.data());
  }
}

template <class E>
bool has_finite_parts(E const& x) {
  bool all = true;
  for (auto const& each : detail::parts_in(x)) all &= detail::is_finite(each);
  return all;
}

}  // namespace ADOMIAN_NAMESPACE::detail
