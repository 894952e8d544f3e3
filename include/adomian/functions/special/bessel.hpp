#pragma once

#include <adomian/functions/special/common.hpp>
#include <adomian/functions/user_function.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::special {

// J_ν for Sign = -1, and I_ν for Sign = 1. Write Z for either.
template <int Sign>
struct bessel_rule {
  static constexpr char const* name = Sign < 0 ? "cyl_bessel_j" : "cyl_bessel_i";
  static constexpr bool saturates = Sign > 0;

  template <scalar T>
  static T value(T const& nu, T const& x) {
    return from_boost([](auto const& order, auto const& at, auto policy) { return on_reals(order, at, policy); }, nu,
                      x);
  }

  static constexpr auto derivative(auto const& nu, auto const& x) {
    return (function<bessel_rule>{}(nu - 1, x) + Sign * function<bessel_rule>{}(nu + 1, x)) / 2;
  }

  template <scalar T>
  static std::pair<T, T> taylor(T const& nu, T const& x, std::span<T> c) {
    c[0] = value(nu, x);
    if constexpr (real_scalar<T>) {
      if (is_finite(c[0]) && is_finite(x)) return coefficients(nu, x, c);
    }
    return {T(1), T(0)};
  }

 private:
  // Beyond this Boost's recurrences over the order take seconds, and then it gives up.
  static constexpr int largest_order = 1000000;

  // Within 1 / nearly_whole of a negative whole order, φ = ν would make a weight (μ - φ) / 2μ large, and is not used.
  static constexpr int nearly_whole = 1 << 14;

  // For a whole ν below this, the terms cancel too little to be worth taking the factor x^ν out.
  static constexpr int least_factored_order = 8;

  template <class T>
  static bool is_odd(T const& whole) {
    using std::floor;
    return whole != 2 * floor(whole / 2);
  }

  template <class T, class Policy>
  static T on_reals(T const& nu, T const& x, Policy policy) {
    using std::floor;
    bool const whole = nu == floor(nu);
    if (!(magnitude(nu) <= largest_order) || (x < 0 && !whole)) return not_a_number<T>();
    if (whole && (nu < 0 || x < 0)) {
      T const mirrored = on_reals(magnitude(nu), magnitude(x), policy);
      return is_odd(nu) && (x < 0) != (nu < 0 && Sign < 0) ? T(-mirrored) : mirrored;
    }
    if (x == 0) return nu < 0 ? not_a_number<T>() : T(nu == 0 ? 1 : 0);
    if (!is_finite(x)) return Sign < 0 ? T(0) : x;
    if constexpr (Sign < 0) {
      return boost::math::cyl_bessel_j(nu, x, policy);
    } else {
      return boost::math::cyl_bessel_i(nu, x, policy);
    }
  }

  // Z of the orders ν - below..ν + above. Towards order 0 the recurrence is stable, unless it starts from an underflow.
  template <class T>
  static std::vector<T> adjacent_orders(T const& nu, T const& x, int below, int above) {
    std::vector<T> z(static_cast<std::size_t>(below + above + 1));
    int offset = above;
    for (std::size_t i = z.size(); i-- > 0; --offset) {
      T const mu = nu + offset;
      bool const recurs = i + 2 < z.size() && mu >= 0 && !is_tiny(z[i + 2]);
      z[i] = recurs ? T(2 * (mu + 1) / x * z[i + 1] + Sign * z[i + 2]) : value(mu, x);
    }
    return z;
  }

  // The exponent φ of the factor x^φ that is taken out of z = Z_ν(x). It is ν where z behaves like x^ν, and otherwise
  // the fractional part of ν, which removes only the branch point.
  template <class T>
  static T factor_exponent(T const& nu, T const& x, T const& z) {
    using std::round;
    T const fraction = nu - round(nu);
    bool const like_a_power = !is_tiny(z) && (nu > 0 ? magnitude(x) <= nu : x * x <= -2 * nu);
    bool const worthwhile = fraction == 0 ? nu >= least_factored_order && x * x > limits_of<T>::epsilon()
                                          : nu > 0 || magnitude(fraction) * nearly_whole > 1;
    return like_a_power && worthwhile ? nu : fraction;
  }

  // For any φ, the functions G_μ = x^-φ Z_μ have
  //   G_μ' = (μ - φ) / 2μ · G_(μ-1) ± (μ + φ) / 2μ · G_(μ+1),
  // which never divides by x. If φ is one of the orders up to ν, none below it is needed and every G is entire.
  template <class T>
  static std::pair<T, T> coefficients(T const& nu, T const& x, std::span<T> c) {
    using std::floor;
    int const n = static_cast<int>(c.size()) - 1;
    bool const whole = nu == floor(nu);
    if (x == 0 && !whole) {
      for (int m = 1; m <= n; ++m) c[static_cast<std::size_t>(m)] = m < nu ? T(0) : not_a_number<T>();
      return {T(1), T(0)};
    }
    if (whole && nu < 0) {
      auto form = coefficients<T>(-nu, x, c);
      for (T& each : c.subspan(1)) each *= is_odd(nu) ? Sign : 1;
      return form;
    }
    T const phi = factor_exponent(nu, x, c[0]);
    T const unit = phi == 0 ? T(1) : x;
    int const below = nu < phi || nu - phi >= n ? n : static_cast<int>(T(nu - phi));
    std::vector<T> g = adjacent_orders(nu, x, below, n);
    std::vector<T> lower(g.size(), T(0));  // the weight of G_(μ-1); that of G_(μ+1) is 1 - lower
    for (std::size_t i = 1; i < g.size(); ++i) {
      T const mu = nu + (static_cast<int>(i) - below);
      lower[i] = phi == 0 ? T(T(1) / 2) : T((mu - phi) / (2 * mu));
    }
    T scale(1);
    for (std::size_t m = 1; m < c.size(); ++m) {
      T previous(0);
      for (std::size_t i = 0; i + m < g.size(); ++i) {
        T const next = lower[i] * previous + Sign * (1 - lower[i]) * g[i + 1];
        previous = std::exchange(g[i], next);
      }
      scale = scale * unit / static_cast<int>(m);
      c[m] = scale * g[static_cast<std::size_t>(below)];
    }
    return {unit, phi};
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::special

namespace ADOMIAN_NAMESPACE::detail::functions {

ADOMIAN_DETAIL_SPECIAL(cyl_bessel_j, 2, bessel_rule<-1>)
ADOMIAN_DETAIL_SPECIAL(cyl_bessel_i, 2, bessel_rule<1>)

}  // namespace ADOMIAN_NAMESPACE::detail::functions
