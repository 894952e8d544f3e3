#pragma once

#include <adomian/support/warnings.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/functions/tabulated.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
