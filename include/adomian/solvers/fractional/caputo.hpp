#pragma once

#include <adomian/scalars/fast_math.hpp>
#include <adomian/solvers/decomposition/nonlinearity.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/fractional/series/coefficients.hpp>
#include <adomian/solvers/fractional/series/horizon.hpp>
#include <adomian/solvers/fractional/series/scan.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

// Solves D^q y = F(y), with Caputo's derivative, as one series y = Σ c_k τ^k in τ = t^q. The series is never restarted,
// because the derivative depends on the whole past.
namespace ADOMIAN_NAMESPACE {

namespace detail {

// Γ(kq + q + 1) is then far inside the range of an extended long double, which ends near Γ(1755).
inline constexpr std::size_t highest_caputo_order = 1000;

struct caputo_settings {
  std::size_t order = 60;
  long double tolerance = 0;  // relative to the largest |y| so far; 0 for the square root of the type's epsilon
};

template <class State>
struct caputo_series {
  using real = real_t<unknown_t<State>>;

  real q;
  std::vector<State> coefficients;  // c_k, of t^(kq)
  real horizon;                     // the series meets the tolerance on [0, horizon]
  char const* advice = "";          // what ends the horizon

  [[nodiscard]] State operator()(real const& t) const {
    using std::pow;
    if (!(t >= 0 && t <= horizon)) {
      fail<std::out_of_range>("adomian: the series holds only on [0, horizon]: its member advice says why");
    }
    return rounding::guarded(t == 0 ? coefficients[0] : fractional::sum_at(coefficients, real(pow(t, q))));
  }
};

// The part of caputo() that does not depend on the type of the callable.
template <class State>
caputo_series<State> solve_caputo(nonlinearity<State>& f,
                                  std::function<fractional::arguments(State const&)> const& arguments_at,
                                  State const& y0, real_t<unknown_t<State>> const& q, std::size_t order,
                                  sizing::size tolerance) {
  using std::pow, std::tgamma;
  using R = real_t<unknown_t<State>>;
  using W = std::conditional_t<std::floating_point<R>, long double, R>;  // Γ(1001) needs the range
  std::vector<W> ratios(order);                                          // Γ(kq + 1) / Γ(kq + q + 1)
  for (std::size_t k = 0; k < ratios.size(); ++k) {
    W const power = static_cast<W>(k) * q;
    ratios[k] = tgamma(W(power + 1)) / tgamma(W(power + q + 1));
  }
  auto terms = fractional::expand(f, rounding::unguarded(y0), ratios, rounding::unguarded<State>);
  fractional::coefficient_errors const estimates(f, terms, ratios);
  fractional::horizon<State> horizon({f, terms, estimates, sizing::of(q), sizing::of(ratios.back())}, estimates,
                                     tolerance);
  fractional::scan([&](sizing::size tau) { return horizon.holds(tau); },
                   [&](sizing::size tau) { return arguments_at(fractional::sum_at(terms.coefficients, tau)); });
  sizing::size const last =
      std::min(sizing::of(std::numeric_limits<R>::max()), pow(horizon.reach(), 1 / sizing::of(q)));
  return {q, std::move(terms.coefficients), static_cast<R>(last), horizon.advice()};
}

ADOMIAN_COMPILED(caputo_series<double> solve_caputo<double>(nonlinearity<double>&,
                                                            std::function<fractional::arguments(double const&)> const&,
                                                            double const&, double const&, std::size_t, sizing::size));

}  // namespace detail

// y0 and F are as f and G in decompose(). The result has .coefficients, .horizon, .advice and a call operator.
template <std::semiregular State, class F>
[[nodiscard]] auto caputo(detail::real_t<detail::unknown_t<State>> const& q, F&& f, State const& y0,
                          detail::caputo_settings const& settings = {}) {
  using T = detail::unknown_t<State>;
  static_assert(!detail::exact_number<T>, "adomian: caputo needs floating-point values: write 1.0 instead of 1");
  detail::refuse_finite_math<T>();
  if constexpr (!detail::exact_number<T> && detail::check_system<State, detail::dynamic, F>()) {
    if (!(q > 0 && q <= 1)) detail::fail<std::invalid_argument>("adomian: caputo needs an order with 0 < q <= 1");
    if (settings.order == 0 || settings.order > detail::highest_caputo_order) {
      detail::fail<std::length_error>("adomian: the order of the series must be from 1 to 1000");
    }
    long double const tolerance = detail::sizing::tolerance_or_default<T>(settings.tolerance);
    auto stream = detail::stream_for<detail::dynamic>(f, y0, settings.order);
    detail::streamed_nonlinearity<State, std::remove_reference_t<F>, decltype(stream)> erased(f, stream);
    auto const arguments_at = [&](State const& y) { return detail::fractional::arguments_at(f, y); };
    return detail::solve_caputo<State>(erased, arguments_at, y0, q, settings.order, tolerance);
  } else {
    return detail::caputo_series<State>{q, {y0}, q};
  }
}

}  // namespace ADOMIAN_NAMESPACE
