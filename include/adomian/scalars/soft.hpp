#pragma once

// Elementary functions for constant expressions, with the special values of C Annex F. A domain error gives NaN and
// a pole or an overflow ±inf, without the operation that would stop the constant evaluator. Too slow for run time.

#include <adomian/scalars/soft/circular.hpp>
#include <adomian/scalars/soft/error_function.hpp>
#include <adomian/scalars/soft/exponential.hpp>
#include <adomian/scalars/soft/format.hpp>
#include <adomian/scalars/soft/hyperbolic.hpp>
#include <adomian/scalars/soft/inverse_circular.hpp>
#include <adomian/scalars/soft/logarithm.hpp>
#include <adomian/scalars/soft/power.hpp>
#include <adomian/scalars/soft/root.hpp>
