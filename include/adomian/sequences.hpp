#pragma once

#include <adomian/support/warnings.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/calls/sequences.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
