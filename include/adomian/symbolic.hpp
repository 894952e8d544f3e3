#pragma once

// Formulas: symbolic, formula, symbols, to_string, to_latex, operator_t and method::fourier_recursive.
#include <adomian/support/warnings.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/methods/symbolic/formula.hpp>
#include <adomian/methods/symbolic/polynomial_formula.hpp>
#include <adomian/methods/symbolic/printing.hpp>
#include <adomian/methods/symbolic/recursive.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
