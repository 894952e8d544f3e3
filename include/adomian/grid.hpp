#pragma once

#include <adomian/support/warnings.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/calls/grid.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
