#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/watched.hpp>
#include <adomian/support/one_of.hpp>
#include <cstdint>

// The rounding inside a callable. For a tiny u, e^u - 1 is the same wrong number however u is shaken, and it satisfies
// the equation as computed. So the callable runs again with the result of each operation shaken.
namespace adomian::detail::rounding {

// A chebyshev has a twin that does this already.
template <class T>
inline constexpr bool may_cancel_unseen = floating_number<scalar_t<T>> && !is_chebyshev<T>;
template <truncated_series T>
inline constexpr bool may_cancel_unseen<T> = may_cancel_unseen<typename T::value_type>;

class operation_shaker {
 public:
  // One draw of the error of `image`, which is f(x). It is zero where the shaking left the domain of a function.
  template <class F, class State>
  State error_of(F& f, State const& x, State const& image) {
    using T = unknown_t<State>;
    return detail::each_unknown(detail::state_difference(detail::watched_image(f, x, *this), image), [](T const& each) {
      return sizing::of(each) < sizing::unknown ? detail::scaled(each, 1 / gain) : detail::constant_like(0, each);
    });
  }

  template <class Rule, class T>
  void operator()(Rule const& /*rule*/, [[maybe_unused]] T& result, auto const&... /*operands*/) {
    if constexpr (!one_of<Rule, rules::negate, rules::abs, rules::min, rules::max>) {
      result = rounding::nudged(result, gain * sizing::epsilon<T>(), ++key_);
    }
  }

 private:
  static constexpr size gain = 64;  // two shakes of one unit in the last place would often be equal, and cancel
  std::uint64_t key_ = 0;
};

}  // namespace adomian::detail::rounding
