#pragma once

#include <adomian/scalars/fast_math.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/fractional/series/arguments.hpp>
#include <adomian/solvers/fractional/series/doubts.hpp>
#include <adomian/solvers/fractional/series/error.hpp>
#include <adomian/solvers/fractional/series/horizon.hpp>
#include <adomian/solvers/fractional/series/scan.hpp>
#include <adomian/solvers/fractional/series/terms.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

// D^q y = F(y) with Caputo's derivative, as one series y = Σ c_k τ^k in τ = t^q. It is never restarted, because the
// derivative remembers all of the past.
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

}  // namespace detail

// y0 and F are as f and G in decompose(). The result has .coefficients, .horizon, .advice and a call operator.
template <std::semiregular State, class F>
[[nodiscard]] auto caputo(detail::real_t<detail::unknown_t<State>> const& q, F&& f, State const& y0,
                          detail::caputo_settings const& settings = {}) {
  namespace fractional = detail::fractional;
  namespace sizing = detail::sizing;
  using T = detail::unknown_t<State>;
  using R = detail::real_t<T>;
  using W = std::conditional_t<std::floating_point<R>, long double, R>;  // Γ(1001) needs the range
  static_assert(!detail::exact_number<T>, "adomian: caputo needs floating-point values: write 1.0 instead of 1");
  detail::refuse_finite_math<T>();
  detail::caputo_series<State> result{q, {y0}, R(0)};
  if constexpr (!detail::exact_number<T> && detail::check_system<State, detail::dynamic, F>()) {
    using std::pow;
    using std::tgamma;
    if (!(q > 0 && q <= 1)) detail::fail<std::invalid_argument>("adomian: caputo needs an order with 0 < q <= 1");
    if (settings.order == 0 || settings.order > detail::highest_caputo_order) {
      detail::fail<std::length_error>("adomian: the order of the series must be from 1 to 1000");
    }
    sizing::size const tolerance = sizing::tolerance_or_default<T>(settings.tolerance);
    auto stream = detail::stream_for<detail::dynamic>(f, y0, settings.order);
    std::vector<W> ratios(settings.order);  // Γ(kq + 1) / Γ(kq + q + 1)
    for (std::size_t k = 0; k < ratios.size(); ++k) {
      W const power = static_cast<W>(k) * q;
      ratios[k] = tgamma(W(power + 1)) / tgamma(W(power + q + 1));
    }
    auto terms =
        fractional::expand(stream, detail::rounding::unguarded(y0), ratios, detail::rounding::unguarded<State>);
    fractional::doubts const known(stream, terms, ratios);
    fractional::horizon check(
        fractional::error_estimate(f, stream, terms, known, sizing::of(q), sizing::of(ratios.back())), known,
        tolerance);
    fractional::scan(
        [&](sizing::size tau) { return check.holds(tau); },
        [&](sizing::size tau) { return fractional::arguments_at(f, fractional::sum_at(terms.coefficients, tau)); });
    result.coefficients = std::move(terms.coefficients);
    result.advice = check.advice();
    sizing::size const last = sizing::of(std::numeric_limits<R>::max());
    result.horizon = static_cast<R>(std::min(last, pow(check.reach(), 1 / sizing::of(q))));
  }
  return result;
}

}  // namespace ADOMIAN_NAMESPACE
