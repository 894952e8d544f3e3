#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/functions/calculus.hpp>
#include <adomian/interpreted/engine.hpp>
#include <adomian/numbers/chebyshev.hpp>
#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/interval.hpp>
#include <adomian/numbers/chebyshev/shadowed_sum.hpp>
#include <adomian/numbers/mixed_operands.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

// A chebyshev as a number. A function of it, such as exp, is computed by sampling and interpolating again.
namespace adomian {

template <class Real>
struct number_traits<chebyshev<Real>> {
 private:
  using P = chebyshev<Real>;

 public:
  using scalar = Real;

  static P broadcast(Real const& c, P const& like) { return {like.interval_, {{c}, {c}}}; }

  static decltype(auto) coefficients(P const& x) { return x.coefficients(); }
  static bool is_zero(P const& x) { return x.error() == 0 && x.coefficients().size() == 1 && x.coefficients()[0] == 0; }

  template <class F, class... Operands>
  static P apply(F f, Operands const&... x) {
    return P::arithmetic::pointwise(f, x...);
  }

  template <class V>
  static constexpr bool takes_constant = !std::same_as<V, P> && std::convertible_to<V const&, P>;

  template <class Rule>
  static P apply_mixed(P const& a, P const& b) {
    return detail::dispatch(Rule{}, a, b);
  }

  // The sign that a - b has on the whole interval, though it may touch zero. NaN if it crosses, which is a kink.
  static P compare(P const& a, P const& b) {
    P const gap = a - b;
    bool above = false;
    bool below = false;
    for (Real const& s : detail::chebyshev_sums::extrema(gap.sums_.c)) {
      Real const value = detail::chebyshev_sums::value(gap.sums_.c, s);
      above = above || !(value <= gap.error_);
      below = below || !(value >= -gap.error_);
    }
    return broadcast(above && below ? detail::not_a_number<Real>() : Real(above ? 1 : below ? -1 : 0), gap);
  }

  static P select(P const& sign, P const& negative, P const& zero, P const& positive) {
    Real const& s = sign.sums_.c[0];
    return s > 0 ? positive : s < 0 ? negative : s == 0 ? zero : sign;
  }

  template <std::size_t Axis>
    requires(Axis == 0)
  static P differentiate(P const& x) {
    return x.derivative();
  }

  template <std::size_t Axis>
    requires(Axis == 0)
  static P integrate(P const& x) {
    return x.antiderivative();
  }

  // A chebyshev is guarded: it returns NaN for a value whose error is excessive. The solvers turn that off, since the
  // error of a small component matters only relative to the sum that it joins.
  static P unguarded(P x) {
    x.scale_ = std::numeric_limits<Real>::infinity();
    return x;
  }
  // Turns the guard on again, unless it would hide a value that a solver has already checked.
  static P guarded(P x) {
    x.scale_ = x.size();
    return x.is_excessive(x.error_) ? unguarded(x) : x;
  }
  static P shadow_of(P const& x) {
    P shadow(x.interval_, {x.sums_.shadow, x.sums_.shadow});
    shadow.error_ = x.error_;  // a quotient still needs it to recognise a removable singularity
    return unguarded(shadow);
  }
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

template <class P>
inline constexpr bool is_chebyshev = false;
template <class Real>
inline constexpr bool is_chebyshev<chebyshev<Real>> = true;

// Gives the linear operators access to a chebyshev, so that they can map its shadow too and keep its error estimate.
template <class Real>
struct chebyshev_access {
  using function = chebyshev<Real>;
  using interval = chebyshev_sums::interval<Real>;
  using shadowed_sum = chebyshev_sums::shadowed_sum<Real>;

  static interval const& interval_of(function const& x) {
    if (!x.interval_.exists()) {
      fail<std::invalid_argument>("adomian: an operator takes its interval from x: pass chebyshev<>::variable(a, b)");
    }
    return x.interval_;
  }

  // g as a function on that interval. It may be a constant, but must not be on another interval.
  static function on(interval const& where, function const& g) { return g + function(where, {}); }

  static shadowed_sum const& sums_of(function const& g) { return g.sums_; }

  // The image of g under an operator whose norm is `gain`.
  static function image(function const& g, shadowed_sum sums, Real const& gain) {
    function result(g.interval_, std::move(sums));
    result.scale_ = gain * g.scale_;
    return result;
  }

  template <class Map>
  static function mapped(function const& g, Map map, Real const& gain) {
    return g.mapped(map, gain * g.scale_);
  }

  // The constant g(x).
  static function at(function const& g, Real const& x) {
    Real const s = g.interval_.reference_point(x);
    return mapped(g, [&](auto const& c) { return std::vector<Real>{chebyshev_sums::value(c, s)}; }, 1);
  }

  // Adds the error ε term_size q to the shadow of p. That is the effect of rounding a factor of q which was summed from
  // terms of that size. The sign is chosen to increase the error, since for two nearly equal boundary conditions random
  // signs would often cancel.
  static void add_rounding(function& p, Real const& term_size, function const& q) {
    std::vector<Real> const offsets = chebyshev_sums::sum(p.sums_.shadow, p.sums_.c, -1);
    std::vector<Real> extra = q.sums_.c;
    for (Real& each : extra) each *= function::epsilon() * term_size;
    auto const size_with = [&](int sign) { return chebyshev_sums::norm(chebyshev_sums::sum(offsets, extra, sign)); };
    p.sums_.shadow = chebyshev_sums::sum(p.sums_.shadow, extra, size_with(1) < size_with(-1) ? -1 : 1);
    p.error_ = p.sums_.error();
  }
};

// A callable that takes a chebyshev usually captures a linear operator, and so runs on the interpreted engine.
ADOMIAN_COMPILED(class interpreter<chebyshev<double>, std::size_t>);
ADOMIAN_COMPILED(struct out_of_line<interpreter<chebyshev<double>, std::size_t>>);

}  // namespace ADOMIAN_NAMESPACE::detail
