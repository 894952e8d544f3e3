#pragma once

// The Jacobian of an ODE's final state: integrate_sensitivities. Boundary values by means of it: shoot.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/integrate.hpp>
#include <adomian/solvers/boundary/shoot.hpp>
#include <adomian/solvers/ode/sensitivities.hpp>

ADOMIAN_END_HEADER
