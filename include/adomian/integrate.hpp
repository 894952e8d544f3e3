#pragma once

// The ODE integrators: integrate, integrate_grid, integrate_ensemble, stepper, events and integrate_caputo.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/solvers/fractional/integrate_caputo.hpp>
#include <adomian/solvers/ode/ensemble.hpp>
#include <adomian/solvers/ode/integrate.hpp>

ADOMIAN_END_HEADER
