#pragma once

// Everything that needs only the standard library, Boost.Hana and Boost.MP11.

#include <adomian/combinatorics/bell.hpp>
#include <adomian/combinatorics/index_matrices.hpp>
#include <adomian/combinatorics/rational.hpp>
#include <adomian/combinatorics/tables.hpp>
#include <adomian/decompose.hpp>
#include <adomian/fourier.hpp>
#include <adomian/grid.hpp>
#include <adomian/integrate.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/sensitivities.hpp>
#include <adomian/sequences.hpp>
#include <adomian/series.hpp>
#include <adomian/symbolic.hpp>
#include <adomian/tables.hpp>
#include <adomian/workspace.hpp>
