#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/functions/tabulated.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
