#pragma once

#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <vector>

// D^q y = F(y) with Caputo's derivative, as one series y = Σ c_k τ^k in τ = t^q. It is never restarted, because the
// derivative remembers all of the past.
namespace adomian {

namespace detail {

struct caputo_settings {
  std::size_t order = 60;
  long double tolerance = 0;  // relative to the largest |y| so far; 0 for the square root of the type's epsilon
};

template <class T, class R>
T scaled(T const& x, R const& factor) {
  return detail::times(x, detail::broadcast(detail::to_scalar<scalar_t<T>>(factor), x));
}

// Σ terms_k τ^k.
template <class State, class R>
State sum_at(std::vector<State> const& terms, R const& tau) {
  State sum = terms.back();
  for (std::size_t k = terms.size() - 1; k-- > 0;) {
    for (auto& each : unknowns<State>::all(sum)) each = detail::scaled(each, tau);
    detail::add_state(sum, terms[k]);
  }
  return sum;
}

template <class State>
struct caputo_series {
  using real = real_t<unknown_t<State>>;

  real q;
  std::vector<State> coefficients;  // c_k, of t^(kq)
  real horizon;                     // the series meets the tolerance on [0, horizon]

  [[nodiscard]] State operator()(real const& t) const {
    using std::pow;
    if (!(t >= 0 && t <= horizon)) {
      fail<std::out_of_range>("adomian: the series holds only on [0, horizon]: raise the order or the tolerance");
    }
    return t == 0 ? coefficients[0] : detail::sum_at(coefficients, real(pow(t, q)));
  }
};

// The last τ before holds(τ) first fails, going up from almost zero.
template <class Holds>
sizing::size first_failure(sizing::size from, sizing::size to, Holds holds) {
  sizing::size good = 0;
  sizing::size bad = from;
  for (; bad < to && holds(bad); bad *= 1.0625L) good = bad;
  for (int i = 0; i < 8 && good > 0; ++i) (holds((good + bad) / 2) ? good : bad) = (good + bad) / 2;
  return good;
}

}  // namespace detail

// y0 and F are as f and G in decompose(). The result has .coefficients, .horizon and a call operator.
template <std::semiregular State, class F>
[[nodiscard]] auto caputo(detail::real_t<detail::unknown_t<State>> const& q, F&& f, State const& y0,
                          detail::caputo_settings const& settings = {}) {
  namespace sizing = detail::sizing;
  using T = detail::unknown_t<State>;
  using R = detail::real_t<T>;
  using W = std::conditional_t<std::floating_point<R>, long double, R>;  // Γ(1001) needs the range
  static_assert(!detail::exact_number<T>, "adomian: caputo needs floating-point values: write 1.0 instead of 1");
  detail::caputo_series<State> result{q, {y0}, R(0)};
  if constexpr (!detail::exact_number<T> && detail::check_system<State, detail::dynamic, F>()) {
    using std::pow;
    using std::tgamma;
    if (!(q > 0 && q <= 1)) detail::fail<std::invalid_argument>("adomian: caputo needs an order with 0 < q <= 1");
    if (settings.order == 0 || settings.order > 1000) {
      detail::fail<std::length_error>("adomian: the order of the series must be from 1 to 1000");
    }
    if (!(settings.tolerance >= 0 && settings.tolerance < 1)) {
      detail::fail<std::invalid_argument>("adomian: the tolerance must be between 0 and 1");
    }
    auto stream = detail::stream_for<detail::dynamic>(f, y0, settings.order);
    std::vector<State> slopes;  // of D^q y
    std::vector<sizing::size> sizes{detail::state_size(y0)};
    for (std::size_t k = 0; k < settings.order; ++k) {  // c_(k+1) = A_k Γ(kq + 1) / Γ(kq + q + 1)
      State c = result.coefficients.back();
      detail::push_state(stream, c);
      slopes.push_back(c);
      W const power = static_cast<W>(k) * q;
      W const ratio = tgamma(W(power + 1)) / tgamma(W(power + q + 1));
      for (T& each : detail::unknowns<State>::all(c)) each = detail::scaled(each, ratio);
      sizes.push_back(detail::state_size(c));
      result.coefficients.push_back(c);
    }

    // The error is the fractional integral of the defect F(y) - D^q y, under τ / Γ(q + 1) times its peak. Unlike the
    // last coefficients, the defect sees a kink ahead and terms that start past the order.
    sizing::size const epsilon = sizing::epsilon<T>();
    sizing::size const tolerance = settings.tolerance > 0 ? settings.tolerance : std::sqrt(epsilon);
    sizing::size peak = 0;
    sizing::size largest = 0;
    auto const holds = [&](sizing::size tau) {
      State y = detail::sum_at(result.coefficients, tau);
      sizing::size const size = std::max(largest, detail::state_size(y));
      stream.reset();
      detail::push_state(stream, y);
      sizing::size const defect = std::max(peak, detail::state_distance(y, detail::sum_at(slopes, tau)));
      sizing::size const error = 2 * tau * defect + 4 * epsilon * detail::sum_at(sizes, tau);
      if (size == sizing::unknown || !(error <= tolerance * size)) return false;
      peak = defect;
      largest = size;
      return true;
    };
    sizing::size const reach = detail::first_failure(0x1p-64L, 0x1p64L, holds);
    sizing::size const last = sizing::of(std::numeric_limits<R>::max());
    result.horizon = static_cast<R>(std::min(last, pow(reach, 1 / sizing::of(q))));
  }
  return result;
}

}  // namespace adomian
