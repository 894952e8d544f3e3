#pragma once

#include <adomian/scalars/fast_math.hpp>
#include <adomian/support/inline.hpp>

namespace ADOMIAN_NAMESPACE::detail {

// A running sum, in which `low` keeps what rounding takes from `sum`, by Knuth's two-sum.
template <class V>
struct compensated {
  V sum, low;

  [[nodiscard]] ADOMIAN_INLINE compensated plus(V const& x) const {
    auto const minus = [](V const& a, V const& b) ADOMIAN_INLINE_LAMBDA { return detail::rounded<V>(a - b); };
    V const addend = detail::rounded<V>(x + low);
    V const total = detail::rounded<V>(sum + addend);
    V const part = minus(total, sum);
    return {total, detail::rounded<V>(minus(sum, minus(total, part)) + minus(addend, part))};
  }

  [[nodiscard]] ADOMIAN_INLINE V until(V const& target) const { return detail::rounded<V>(target - sum) - low; }
};

}  // namespace ADOMIAN_NAMESPACE::detail
