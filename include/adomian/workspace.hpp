#pragma once

#include <adomian/support/warnings.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/calls/workspace.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
