#pragma once

// The ODE integrator: integrate, integrate_grid, integrate_ensemble, stepper and events.
#include <adomian/support/warnings.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/solvers/ode/ensemble.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <adomian/solvers/ode/odeint_form.hpp>

ADOMIAN_END_HEADER
