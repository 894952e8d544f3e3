#pragma once

// The light core: polynomials, polynomial, stream, with_parameters, partitions, and the functions that callables use.
#include <adomian/support/warnings.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/combinatorics/partitions.hpp>
#include <adomian/methods/entry.hpp>
#include <adomian/methods/stream.hpp>

ADOMIAN_END_HEADER
