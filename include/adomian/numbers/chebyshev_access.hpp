#pragma once

#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/interval.hpp>
#include <adomian/numbers/chebyshev/twin.hpp>
#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/support/fail.hpp>
#include <stdexcept>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

// What a linear operator needs of a chebyshev, so that the twin goes through it too and the error stays known.
template <class Real>
struct chebyshev_access {
  using function = chebyshev<Real>;
  using interval = chebyshev_sums::interval<Real>;
  using twinned = chebyshev_sums::twinned<Real>;

  static interval const& interval_of(function const& x) {
    if (!x.interval_.bounded()) {
      fail<std::invalid_argument>("adomian: an operator takes its interval from x: pass chebyshev<>::variable(a, b)");
    }
    return x.interval_;
  }

  // g may be a constant, but must not be on another interval.
  static function on(interval const& where, function const& g) { return g + function(where, {}); }

  static twinned const& sums_of(function const& g) { return g.sums_; }

  // The image of g under an operator whose norm is `gain`.
  static function image(function const& g, twinned sums, Real const& gain) {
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
    Real const s = g.interval_.unit_point(x);
    return mapped(g, [&](auto const& c) { return std::vector<Real>{chebyshev_sums::value(c, s)}; }, 1);
  }

  // Adds to the error of p what the rounding of a number, made of terms of this size, does as a factor of q. It takes
  // the sign that adds: with two conditions that are nearly alike, random signs would often cancel.
  static void widen(function& p, Real const& terms, function const& q) {
    std::vector<Real> const drift = chebyshev_sums::sum(p.sums_.twin, p.sums_.c, -1);
    std::vector<Real> more = q.sums_.c;
    for (Real& each : more) each *= function::epsilon() * terms;
    auto const size_with = [&](int sign) { return chebyshev_sums::norm(chebyshev_sums::sum(drift, more, sign)); };
    p.sums_.twin = chebyshev_sums::sum(p.sums_.twin, more, size_with(1) < size_with(-1) ? -1 : 1);
    p.error_ = p.sums_.error();
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
