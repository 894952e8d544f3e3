#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/calls/sequences.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
