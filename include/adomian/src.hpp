#pragma once

// The optional compiled part. Build every unit with ADOMIAN_SEPARATE_COMPILATION defined, and include this header in
// exactly one of them. Each definition here answers an ADOMIAN_COMPILED declaration in another header.
#if !defined(ADOMIAN_SEPARATE_COMPILATION)
#error "adomian: define ADOMIAN_SEPARATE_COMPILATION for every unit of a program that includes <adomian/src.hpp>"
#endif

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/adomian.hpp>

namespace ADOMIAN_NAMESPACE::detail {

template void link_the_compiled_part_built_with_the_same_flags<>();

// Tracing and the interpreted engine.
template class interpreter<double, std::size_t>;
#if ADOMIAN_VECTOR_BYTES != 0
template class interpreter<pack<double, native_lanes<double>>, std::size_t>;
#endif

// The ODE integrator.

// The other solvers.
template fractional_ode::solution<double> fractional_ode::solve<double>(fractional_ode::right_side<double>&,
                                                                        std::span<double const>,
                                                                        std::span<double const>,
                                                                        std::span<double const>,
                                                                        ode_options<double> const&);

}  // namespace ADOMIAN_NAMESPACE::detail

ADOMIAN_END_HEADER
