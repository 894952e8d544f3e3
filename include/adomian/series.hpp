#pragma once

// series, differentiate and integrate.
#include <adomian/support/warnings.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/methods/series.hpp>
#include <adomian/methods/series_functions.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
