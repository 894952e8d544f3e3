#pragma once

// tgamma, lgamma, digamma, lambert_w0, cyl_bessel_j, cyl_bessel_i, sigmoid, exprel and sinc.
#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/functions/special/bessel.hpp>
#include <adomian/functions/special/exponential.hpp>
#include <adomian/functions/special/gamma.hpp>
#include <adomian/polynomials.hpp>

ADOMIAN_END_HEADER
