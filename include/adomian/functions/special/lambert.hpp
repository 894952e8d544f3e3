#pragma once

#include <adomian/functions/elementary.hpp>
#include <adomian/functions/special/boost_values.hpp>
#include <adomian/scalars/classify.hpp>
#include <boost/math/constants/constants.hpp>
#include <boost/math/special_functions/lambert_w.hpp>

namespace ADOMIAN_NAMESPACE::detail::special {

// The y >= -1 with y e^y = x.
struct lambert_rule {
  static constexpr char const* name = "lambert_w0";

  template <scalar T>
  static T value(T const& x) {
    return from_boost(
        []<class W>(W const& at, auto policy) -> W {
          W const least = -boost::math::constants::exp_minus_one<W>();
          if (at <= least) return at >= static_cast<T>(least) ? W(-1) : not_a_number<W>();  // T may round -1/e down
          return is_finite(at) ? boost::math::lambert_w0(at, policy) : at;
        },
        x);
  }

  // The usual y / (x (1 + y)) is 0 / 0 at zero.
  static constexpr auto derivative(auto const& x, auto const& y) { return 1 / (x + exp(y)); }
};

}  // namespace ADOMIAN_NAMESPACE::detail::special
