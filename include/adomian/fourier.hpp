#pragma once

// The paper's first method: method::fourier, polynomials_with_errors, and operator_t on a callable.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/fourier/method.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
