#pragma once

// The light core: polynomials, polynomial, stream, with_parameters, partitions, and the functions that callables use.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/calls/polynomials.hpp>
#include <adomian/calls/stream.hpp>
#include <adomian/combinatorics/partitions.hpp>

ADOMIAN_END_HEADER
