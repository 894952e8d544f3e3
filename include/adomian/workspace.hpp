#pragma once

#include <adomian/methods/workspace.hpp>
#include <adomian/polynomials.hpp>
