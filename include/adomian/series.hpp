#pragma once

// series, differentiate, integrate and to_latex.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/numbers/series.hpp>
#include <adomian/numbers/series_functions.hpp>
#include <adomian/numbers/series_printing.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
