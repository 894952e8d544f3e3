#pragma once

#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/formula.hpp>
#include <adomian/numbers/chebyshev/interval.hpp>
#include <adomian/numbers/chebyshev/twin.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// The operations that make a function P, which is chebyshev<Real>, from others. Sums and products work on the
// coefficients, and anything else is sampled.
template <class P, class Real>
class arithmetic {
 public:
  template <int Sign>
  static P add(P const& a, P const& b) {
    interval<Real> const& on = common(a, b).interval_;
    if (b.is_zero() && a.interval_ == on) return a;
    twinned<Real> sums{chebyshev_sums::sum(a.sums_.c, b.sums_.c, Sign),
                       chebyshev_sums::sum(a.sums_.twin, b.sums_.twin, Sign)};
    if (!a.is_zero()) sums.jitter(std::min(a.sums_.c.size(), b.sums_.c.size()));
    P result(on, std::move(sums));
    refine(result, [](Real const& x, Real const& y) -> Real { return x + Sign * y; }, a, b);
    result.scale_ = std::max(a.scale_, b.scale_);
    return result;
  }

  static P multiply(P const& a, P const& b) {
    interval<Real> const& on = common(a, b).interval_;
    if ((a.is_zero() || b.is_zero()) && detail::is_finite(Real(a.error_ + b.error_))) return {on, {}};
    twinned<Real> sums{chebyshev_sums::product(a.sums_.c, b.sums_.c),
                       chebyshev_sums::product(a.sums_.twin, b.sums_.twin)};
    sums.jitter();
    P result(on, std::move(sums));
    refine(result, std::multiplies<Real>{}, a, b);
    inherit_cancellation(result, a, b);
    return result;
  }

  static P divide(P const& a, P const& b) {
    if (a.is_zero() && b.size() > b.error_) return {common(a, b).interval_, {}};
    if (!b.is_constant()) return pointwise(std::divides<Real>{}, a, b);
    twinned<Real> sums = a.sums_;
    for (Real& each : sums.c) each /= b.sums_.c[0];
    for (Real& each : sums.twin) each /= b.sums_.twin[0];
    sums.jitter();
    P result(common(a, b).interval_, std::move(sums));
    refine(result, std::divides<Real>{}, a, b);
    inherit_cancellation(result, a);
    return result;
  }

  template <class F, class... Operands>
  static P pointwise(F f, Operands const&... x) {
    P const& like = common(x...);
    if (!(detail::is_finite(x.sums_.c[0]) && ...)) return {like.interval_, twinned<Real>::unresolved()};
    auto const how = formula<Real>::of(f, x.as_formula()...);
    P result;
    if ((x.is_constant() && ...)) {
      reading<Real> const at = how(like.interval_.place_of(0));
      twinned<Real> sums{{at.value}, {at.twin}};
      sums.jitter();
      result = {like.interval_, std::move(sums)};
    } else {
      std::vector<Real> suspects;
      auto const include = [&](P const& each) {
        for (Real const& s : each.suspects()) suspects.push_back(s);
      };
      (include(x), ...);
      if constexpr (sizeof...(x) == 2) {  // min and max switch where the two cross
        if (!(x.is_constant() || ...)) include({{}, {chebyshev_sums::sum(x.sums_.c..., -1)}});
      }
      result = like.fitted(how, suspects);
      result.remember(how);
    }
    inherit_cancellation(result, x...);
    return result;
  }

 private:
  // The operand that has the interval of both.
  static P const& common(P const& a) { return a; }
  static P const& common(P const& a, P const& b) {
    if (a.interval_.bounded() && b.interval_.bounded() && a.interval_ != b.interval_) {
      fail<std::invalid_argument>("adomian: these chebyshev functions are on different intervals");
    }
    return a.interval_.bounded() ? a : b;
  }
  static P const& common(P const& a, P const& b, P const& c) { return common(common(a, b), c); }

  // `result` is f(a, b) from their coefficients. Where that has lost digits, their formulas may do better.
  template <class F>
  static void refine(P& result, F f, P const& a, P const& b) {
    if (!a.formula_ && !b.formula_) return;
    auto const how = formula<Real>::of(f, a.as_formula(), b.as_formula());
    if (result.has_lost_digits(result.size())) {
      P sampled = result.fitted(how, chebyshev_sums::extrema(result.sums_.c));
      if (!(twinned<Real>::margin * sampled.error_ < result.error_)) return;  // no better than another draw might be
      result = std::move(sampled);
    }
    result.remember(how);
  }

  // How many times larger the terms were that cancelled to x.
  static Real cancellation(P const& x) { return x.scale_ == 0 ? Real(1) : Real(x.scale_ / x.size()); }

  template <class... Operands>
  static void inherit_cancellation(P& result, Operands const&... x) {
    Real const most = std::max({cancellation(x)...});
    result.scale_ = detail::is_finite(most) ? Real(most * result.size()) : most;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
