#pragma once

#include <adomian/methods/grid.hpp>
#include <adomian/polynomials.hpp>
