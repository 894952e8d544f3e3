#pragma once

// series, differentiate and integrate.
#include <adomian/methods/series.hpp>
#include <adomian/methods/series_functions.hpp>
#include <adomian/polynomials.hpp>
