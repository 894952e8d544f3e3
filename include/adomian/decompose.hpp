#pragma once

// The decomposition method: decompose, chebyshev and the operators on it, pade, wynn_epsilon and caputo.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/solvers/boundary_problem.hpp>
#include <adomian/solvers/caputo.hpp>
#include <adomian/solvers/decomposition/decompose.hpp>
#include <adomian/solvers/integral_operators.hpp>
#include <adomian/solvers/pade.hpp>
#include <adomian/solvers/wynn.hpp>

ADOMIAN_END_HEADER
