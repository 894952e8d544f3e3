#pragma once

#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <concepts>
#include <cstddef>
#include <stdexcept>

// Element access under which a plain scalar is a batch of one.
namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept varies_in_shape = requires(T const& x) { number_traits<T>::same_shape(x, x); };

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
