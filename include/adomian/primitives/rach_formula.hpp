#pragma once

#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/inline.hpp>

#include <array>
#include <boost/mp11/algorithm.hpp>
#include <cstddef>
#include <cstdint>

// The types in which Rach's formula is spelled: a sum of groups, each a derivative times a sum of terms.
namespace ADOMIAN_NAMESPACE::detail::rach_formula {

// (component J of variable I)^K, by squaring.
template <std::size_t I, std::size_t J, std::size_t K>
struct power {
  template <class T, class Series>
  ADOMIAN_INLINE static constexpr T value(Series const& u) {
    if constexpr (K == 1) {
      return T(u[I][J]);
    } else {
      T const half = power<I, J, K / 2>::template value<T>(u);
      if constexpr (K % 2 == 0) return detail::times(half, half);
      if constexpr (K % 2 == 1) return detail::times(detail::times(half, half), T(u[I][J]));
    }
  }
};

template <class Power, class T>
struct slot {
  T value;
};

// What the terms read. Each power is computed once, and found by its type.
template <class T, class Partial, class Weigh, class... Powers>
struct inputs : slot<Powers, T>... {
  Partial const& partial;
  Weigh& weigh;
};

template <class T>
ADOMIAN_INLINE constexpr T fused(T const& a, T const& b) {
  return detail::times(a, b);
}

template <class T>
ADOMIAN_INLINE constexpr T fused(T const& a, T const& b, T addend) {
  detail::add_product(addend, a, b);
  return addend;
}

// Each summand offers its value, and its value plus an addend, in which the last product and the sum can fuse.
template <std::int64_t Weight, class... Powers>
struct term;

template <class Power>
struct term<1, Power> {
  template <class T, class Inputs, class... Addend>
  ADOMIAN_INLINE static constexpr T value(Inputs const& in, Addend const&... addend) {
    T result = static_cast<slot<Power, T> const&>(in).value;
    ((result = detail::plus(result, addend)), ...);
    return result;
  }
};

// The product grows from the oldest components, so that terms share its beginning and the newest comes in last.
template <std::int64_t Weight, class Newest, class Oldest, class... Others>
struct term<Weight, Newest, Oldest, Others...> {
  template <class T, class Inputs, class... Addend>
  ADOMIAN_INLINE static constexpr T value(Inputs const& in, Addend const&... addend) {
    T product = static_cast<slot<Oldest, T> const&>(in).value;
    ((product = detail::times(product, static_cast<slot<Others, T> const&>(in).value)), ...);
    if constexpr (Weight != 1) product = T(in.weigh(product, Weight));
    return rach_formula::fused(product, static_cast<slot<Newest, T> const&>(in).value, addend...);
  }
};

// d_α times its sum of terms.
template <class Sum, std::size_t... Alpha>
struct group {
  template <class T, class Inputs, class... Addend>
  ADOMIAN_INLINE static constexpr T value(Inputs const& in, Addend const&... addend) {
    T const derivative(in.partial(std::array<std::size_t, sizeof...(Alpha)>{Alpha...}));
    T const factor = Sum::template value<T>(in);
    return rach_formula::fused(derivative, factor, addend...);
  }
};

// Short sums are one chain of fused operations; long ones are halved, so that the chains run side by side.
template <class First, class... Rest>
struct sum {
  template <class T, class Inputs>
  ADOMIAN_INLINE static constexpr T value(Inputs const& in) {
    if constexpr (sizeof...(Rest) < 8) {
      T result = First::template value<T>(in);
      ((result = Rest::template value<T>(in, result)), ...);
      return result;
    } else {
      using all = boost::mp11::mp_list<First, Rest...>;
      constexpr std::size_t half = (1 + sizeof...(Rest)) / 2;
      T const low = boost::mp11::mp_rename<boost::mp11::mp_take_c<all, half>, sum>::template value<T>(in);
      T const high = boost::mp11::mp_rename<boost::mp11::mp_drop_c<all, half>, sum>::template value<T>(in);
      return detail::plus(low, high);
    }
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::rach_formula
