#pragma once

#include <adomian/functions/rule.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <cstddef>
#include <utility>

// Linear operators inside a nonlinearity: component k of L(u) is L(u_k).
namespace ADOMIAN_NAMESPACE::detail::rules {

template <class Operator>
struct linear_map : exact_rule {
  static constexpr bool linear = true;
  static constexpr bool nonsmooth = true;
  static constexpr bool stateless = std::is_empty_v<Operator> && std::default_initializable<Operator>;
  char const* name = "";
  Operator action;

  template <class T>
  ADOMIAN_INLINE constexpr T operator()(T const& x) const {
    static_assert(std::invocable<Operator const&, T const&>,
                  "adomian: this linear operator does not take the component type");
    return static_cast<T>(action(x));
  }
};

template <std::size_t Axis>
struct differentiate {
  template <class T>
  constexpr T operator()(T const& x) const {
    constexpr bool offered = requires { number_traits<T>::template differentiate<Axis>(x); };
    static_assert(offered,
                  "adomian: dx, dy and dz need components that can be differentiated along that axis: use "
                  "adomian::series, add differentiate<Axis> to adomian::number_traits, or use a linear_operator");
    if constexpr (offered) return number_traits<T>::template differentiate<Axis>(x);
    return x;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::rules

namespace adomian {

// `action` takes one component and returns one, and must be linear. `name` is what formulas print.
template <std::copy_constructible Operator>
class linear_operator {
 public:
  constexpr linear_operator(char const* name, Operator action) : rule_{{}, name, std::move(action)} {}

  template <class X>
    requires detail::algebra<X> || number<X>
  ADOMIAN_INLINE constexpr X operator()(X const& x) const {
    return detail::dispatch(rule_, x);
  }

 private:
  detail::rules::linear_map<Operator> rule_;
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail::functions {

template <argument X>
constexpr X dx(X const& x) {
  return linear_operator("dx", rules::differentiate<0>{})(x);
}

template <argument X>
constexpr X dy(X const& x) {
  return linear_operator("dy", rules::differentiate<1>{})(x);
}

template <argument X>
constexpr X dz(X const& x) {
  return linear_operator("dz", rules::differentiate<2>{})(x);
}

}  // namespace ADOMIAN_NAMESPACE::detail::functions
