#pragma once

// Formulas: symbolic, formula, symbols, to_string, to_latex, operator_t and method::fourier_recursive.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/formulas/formula.hpp>
#include <adomian/formulas/polynomial_formula.hpp>
#include <adomian/formulas/printing.hpp>
#include <adomian/formulas/recursive.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
