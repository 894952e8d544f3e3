#pragma once

// The Jacobian of an ODE's final state: integrate_sensitivities.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/integrate.hpp>
#include <adomian/solvers/ode/sensitivities.hpp>

ADOMIAN_END_HEADER
