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
ADOMIAN_DETAIL_COMPILED_ENGINE(template, double);
#if ADOMIAN_VECTOR_BYTES != 0
ADOMIAN_DETAIL_COMPILED_ENGINE(template, double_vector);
#endif

// The ODE integrator.
template void restart_steps(trajectory<double> const&, step_stages<double>&);
template step_plan<double> general_step<step_limits::nothing>(trajectory<double> const&, step_stages<double>&,
                                                              std::span<event_state<double>>, double const&);
template step_plan<double> general_step<step_limits::switches>(trajectory<double> const&, step_stages<double>&,
                                                               std::span<event_state<double>>, double const&);
template step_plan<double> general_step<step_limits::switches_and_events>(trajectory<double> const&,
                                                                          step_stages<double>&,
                                                                          std::span<event_state<double>>,
                                                                          double const&);
template bool review_progress(trajectory<double> const&, step_stages<double>&, std::span<event_state<double>>,
                              double const&, std::size_t, std::size_t);
template class event_tracker<double>;
template std::optional<event_root<double>> next_event_root(std::span<event_state<double>>);

// The other solvers.
template assessment assess_at_run_time(nonlinearity<double>&, computed_series<double> const&, sizing::size);
template assessment assess_at_run_time(nonlinearity<chebyshev<double>>&, computed_series<chebyshev<double>> const&,
                                       sizing::size);
template caputo_series<double> solve_caputo<double>(nonlinearity<double>&,
                                                    std::function<fractional::arguments(double const&)> const&,
                                                    double const&, double const&, std::size_t, sizing::size);
template std::vector<chebyshev<double>> cardinal_polynomials<double>(chebyshev<double> const&,
                                                                     std::vector<boundary_condition<double>> const&);
template class kernel_operator<double>;
template class interpreter<chebyshev<double>, std::size_t>;
template struct out_of_line<interpreter<chebyshev<double>, std::size_t>>;

namespace chebyshev_sums {
template std::vector<double> roots<double>(std::vector<double> const&);
template std::vector<double> extrema<double>(std::vector<double> const&);
template shadowed_sum<double> fit<double>(sampler<double> const&, std::vector<double> const&);
template class arithmetic<chebyshev<double>, double>;
}  // namespace chebyshev_sums

namespace fourier {
template std::vector<std::vector<coefficient>> quadrature<true>(problem const&, fourier_settings const&);
template std::vector<std::vector<coefficient>> quadrature<false>(problem const&, fourier_settings const&);
}  // namespace fourier

namespace fractional_ode {
template solution<double> solve<double>(right_side<double>&, std::span<double const>, std::span<double const>,
                                        std::span<double const>, ode_options<double> const&);
}  // namespace fractional_ode

namespace linear_recurrence {
template rational_function<double> pade<double>(std::span<double const>, std::size_t, std::size_t);
template extrapolated<double> limit<double>(std::span<double const>);
}  // namespace linear_recurrence

namespace shooting {
template void include_noise<double>(std::vector<double>&, double const&,
                                    std::function<std::vector<tangent<double>>(double const&)> const&);
template shot<double> solve<double>(shooter<double> const&, std::vector<double> const&, double const&, double const&,
                                    ode_options<double> const&);
}  // namespace shooting

}  // namespace ADOMIAN_NAMESPACE::detail

ADOMIAN_END_HEADER
