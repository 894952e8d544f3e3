#pragma once

#include <adomian/scalars/fast_math.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>

// The two ways in which the solvers add up many terms.
namespace ADOMIAN_NAMESPACE::detail {

// A compensated running sum. `low` holds the rounding error of `sum`, which Knuth's two-sum finds exactly.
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

  // target - (sum + low)
  [[nodiscard]] ADOMIAN_INLINE V until(V const& target) const { return detail::rounded<V>(target - sum) - low; }
};

// Σ c(k) x^k for k < count, by Horner's rule.
template <class X, class Coefficient>
ADOMIAN_INLINE constexpr X horner(X const& x, std::size_t count, Coefficient const& c) {
  X sum{};
  for (std::size_t k = count; k-- > 0;) sum = static_cast<X>(sum * x + c(k));
  return sum;
}

}  // namespace ADOMIAN_NAMESPACE::detail
