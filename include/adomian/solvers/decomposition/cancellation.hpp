#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/watched.hpp>
#include <adomian/support/utility.hpp>
#include <concepts>
#include <cstdint>

// The rounding inside a callable. For a tiny u, e^u - 1 is the same wrong number however u is shaken, and it satisfies
// the equation as computed. So the callable runs again with the result of each operation shaken.
namespace ADOMIAN_NAMESPACE::detail::rounding {

// A chebyshev has a twin that does this already.
template <class T>
inline constexpr bool may_cancel_unseen = floating_number<scalar_t<T>> && !is_chebyshev<T>;
template <truncated_series T>
inline constexpr bool may_cancel_unseen<T> = may_cancel_unseen<typename T::value_type>;

template <class Rule>
concept never_rounds = one_of<Rule, rules::negate, rules::abs, rules::min, rules::max> || lookup_rule<Rule> ||
                       std::derived_from<Rule, rules::jumping_rule>;

struct operation_shaker {
  size units;
  std::uint64_t key;

  template <class Rule, class T>
  void operator()(Rule const& /*rule*/, [[maybe_unused]] T& result, auto const&... /*operands*/) {
    if constexpr (!never_rounds<Rule>) {
      result = rounding::nudged(result, units * sizing::epsilon<T>(), ++key);
    }
  }
};

// One draw of the error of f(x), or zero where the shaking left the domain of a function. It compares a shaken run with
// one that is shaken twice as far the same way, since at a tie of abs or max those two take the same branch.
template <class F, class State>
State inside(F& f, State const& x, std::uint64_t draw) {
  constexpr size gain = 64;  // two shakes of one unit in the last place would often be equal, and cancel
  operation_shaker once{gain, draw << 32U};
  operation_shaker twice{2 * gain, once.key};
  State const apart = detail::state_difference(detail::watched_image(f, x, twice), detail::watched_image(f, x, once));
  return detail::each_unknown(apart, [](unknown_t<State> const& each) {
    return sizing::of(each) < sizing::unknown ? detail::scaled(each, 1 / gain) : detail::constant_like(0, each);
  });
}

}  // namespace ADOMIAN_NAMESPACE::detail::rounding
