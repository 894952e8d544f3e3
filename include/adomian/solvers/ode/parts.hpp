#pragma once

#include <adomian/numbers/parts.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/inline.hpp>
#include <array>

// An element of the state as an array of its real parts, which parts_of describes.
namespace ADOMIAN_NAMESPACE::detail {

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

// Each part of x times a real factor. This is cheaper than a product of two numbers.
template <class N>
ADOMIAN_INLINE N scaled_parts(N const& x, typename parts_of<N>::real const& factor) {
  if constexpr (requires { parts_of<N>::scaled(x, factor); }) {
    return parts_of<N>::scaled(x, factor);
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
