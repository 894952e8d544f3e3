#pragma once

#include <adomian/primitives/rach.hpp>
#include <adomian/primitives/shape.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <boost/mp11/algorithm.hpp>
#include <cstddef>
#include <cstdint>

namespace ADOMIAN_NAMESPACE::detail::primitives {

struct weigh_by_integer {
  template <class T>
  ADOMIAN_INLINE constexpr T operator()(T const& x, std::int64_t weight) const {
    return detail::times_integer(x, weight);
  }
};

// N(a) by Rach's formula (1.7), from the series d_m = N^(m)(a_0) / m!.
struct compose : primitive {
  static constexpr shape form{.degree = growth::full, .arity = 2, .history = 0b11, .from = start::first_operand};

  template <class K, class D>
  ADOMIAN_INLINE static constexpr value_t<D> step([[maybe_unused]] K k, auto r, D d, auto a) {
    if constexpr (static_index<K>) {
      if constexpr (K::value == 0) {
        return d[0];
      } else {
        return detail::rach < K::value, value_t<D>, D::degree == 0 ? 1 : D::degree > (d, a, weigh_by_integer{});
      }
    } else {
      return boost::mp11::mp_with_index<K::limit + 1>(k, [&](auto at) { return step(at, r, d, a); });
    }
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::primitives
