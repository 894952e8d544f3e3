#pragma once

#include <adomian/functions/rule.hpp>
#include <adomian/support/inline.hpp>
#include <type_traits>

namespace adomian {

// A function of one argument, from Rule::value(x) on numbers and Rule::derivative(x) or Rule::derivative(x, y) as an
// expression, where y is the function's own value. Rule::name, if there is one, is what formulas print.
template <class Rule>
  requires std::is_class_v<Rule>
struct function {
  template <detail::argument X>
  ADOMIAN_INLINE constexpr X operator()(X const& x) const {
    return detail::dispatch(Rule{}, x);
  }
};

}  // namespace adomian
