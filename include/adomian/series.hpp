#pragma once

// series, differentiate and integrate.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/numbers/series.hpp>
#include <adomian/numbers/series_functions.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
