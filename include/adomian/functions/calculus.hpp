#pragma once

#include <adomian/functions/linear.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <cstddef>

// differentiate and integrate, on components that are functions and on traced values that stand for them.
namespace ADOMIAN_NAMESPACE::detail {

// The axis that is meant where none is given.
template <class T>
constexpr std::size_t default_axis() {
  if constexpr (algebra<T>) {
    return default_axis<typename T::number_type>();
  } else if constexpr (requires { number_traits<T>::default_axis; }) {
    return number_traits<T>::default_axis;
  } else {
    return 0;
  }
}

namespace rules {

template <std::size_t Axis>
struct antiderivative {
  template <class T>
  constexpr T operator()(T const& x) const {
    constexpr bool offered = requires { number_traits<T>::template integrate<Axis>(x); };
    static_assert(offered,
                  "adomian: integrate(u) needs components that can be integrated along that axis: use "
                  "adomian::series, add integrate<Axis> to adomian::number_traits, or use a linear_operator");
    if constexpr (offered) return number_traits<T>::template integrate<Axis>(x);
    return x;
  }
};

}  // namespace rules

namespace functions {

template <std::size_t Axis, argument X>
constexpr X differentiate(X const& x) {
  return linear_operator(Axis == 0 ? "dx" : Axis == 1 ? "dy" : "dz", rules::differentiate<Axis>{})(x);
}

template <std::size_t Axis, argument X>
constexpr X integrate(X const& x) {
  return linear_operator("integrate", rules::antiderivative<Axis>{})(x);
}

template <argument X>
constexpr X differentiate(X const& x) {
  return functions::differentiate<default_axis<X>()>(x);
}

template <argument X>
constexpr X integrate(X const& x) {
  return functions::integrate<default_axis<X>()>(x);
}

}  // namespace functions

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// Without this, the ODE integrator adomian::integrate would hide the antiderivative.
using detail::functions::integrate;

}  // namespace adomian
