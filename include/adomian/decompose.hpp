#pragma once

// The decomposition method: decompose, chebyshev and the operators on it, pade, wynn_epsilon and caputo.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/solvers/acceleration/pade.hpp>
#include <adomian/solvers/acceleration/wynn.hpp>
#include <adomian/solvers/boundary/boundary_problem.hpp>
#include <adomian/solvers/boundary/integral_operators.hpp>
#include <adomian/solvers/decomposition/decompose.hpp>
#include <adomian/solvers/fractional/caputo.hpp>

ADOMIAN_END_HEADER
