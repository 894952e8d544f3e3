#pragma once

#include <adomian/scalars/evaluate.hpp>

// The values that other rules are built from. Any other function is declared with its derivative.
namespace ADOMIAN_NAMESPACE::detail {

ADOMIAN_DETAIL_VALUE(log)
ADOMIAN_DETAIL_VALUE(sqrt)
ADOMIAN_DETAIL_VALUE(cbrt)
ADOMIAN_DETAIL_VALUE(cosh)
ADOMIAN_DETAIL_VALUE(pow)
ADOMIAN_DETAIL_VALUE(hypot)
ADOMIAN_DETAIL_VALUE(atan2)

}  // namespace ADOMIAN_NAMESPACE::detail
