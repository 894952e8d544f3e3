#pragma once

#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/formula.hpp>
#include <adomian/numbers/chebyshev/interval.hpp>
#include <adomian/numbers/chebyshev/shadowed_sum.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// The operations on functions P, which is chebyshev<Real>. Sums and products work on the coefficients, and anything
// else is sampled and fitted again.
template <class P, class Real>
class arithmetic {
 public:
  static P add(P const& a, P const& b, int sign);  // a + sign b
  static P multiply(P const& a, P const& b);
  static P divide(P const& a, P const& b);

  // The function s ↦ f(x(s)...).
  template <class F, class... Operands>
  static P pointwise(F f, Operands const&... x) {
    return from_formula(formula<Real>::of(f, x.as_formula()...), std::array{&x...});
  }

 private:
  using operands = std::span<P const* const>;

  static P from_formula(formula<Real> const& expression, operands all);

  // The operand that has the interval of both.
  static P const& common(P const& a, P const& b) {
    if (a.interval_.exists() && b.interval_.exists() && a.interval_ != b.interval_) {
      fail<std::invalid_argument>("adomian: these chebyshev functions are on different intervals");
    }
    return a.interval_.exists() ? a : b;
  }

  // `result` is f(a, b), computed from the coefficients. If that has lost digits, sampling the formulas may do better.
  template <class F>
  static void refine(P& result, F f, P const& a, P const& b) {
    if (!a.formula_ && !b.formula_) return;
    auto const expression = formula<Real>::of(f, a.as_formula(), b.as_formula());
    if (result.has_lost_digits(result.size())) {
      P sampled = result.fitted(expression, chebyshev_sums::extrema(result.sums_.c));
      if (!(shadowed_sum<Real>::margin * sampled.error_ < result.error_)) return;  // the gain may be chance
      result = std::move(sampled);
    }
    result.keep_formula(expression);
  }

  // Passes on to the result the largest factor by which the terms of an operand have cancelled.
  static void inherit_cancellation(P& result, operands all) {
    auto const cancellation = [](P const& x) { return x.scale_ == 0 ? Real(1) : Real(x.scale_ / x.size()); };
    Real most = cancellation(*all[0]);
    for (P const* const x : all.subspan(1)) most = std::max(most, cancellation(*x));
    result.scale_ = detail::is_finite(most) ? Real(most * result.size()) : most;
  }
};

template <class P, class Real>
P arithmetic<P, Real>::add(P const& a, P const& b, int sign) {
  interval<Real> const& on = common(a, b).interval_;
  if (b.is_zero() && a.interval_ == on) return a;
  shadowed_sum<Real> sums{chebyshev_sums::sum(a.sums_.c, b.sums_.c, sign),
                          chebyshev_sums::sum(a.sums_.shadow, b.sums_.shadow, sign)};
  if (!a.is_zero()) sums.perturb(std::min(a.sums_.c.size(), b.sums_.c.size()));
  P result(on, std::move(sums));
  refine(result, [sign](Real const& x, Real const& y) { return sign < 0 ? Real(x - y) : Real(x + y); }, a, b);
  result.scale_ = std::max(a.scale_, b.scale_);
  return result;
}

template <class P, class Real>
P arithmetic<P, Real>::multiply(P const& a, P const& b) {
  interval<Real> const& on = common(a, b).interval_;
  if ((a.is_zero() || b.is_zero()) && detail::is_finite(Real(a.error_ + b.error_))) return {on, {}};
  shadowed_sum<Real> sums{chebyshev_sums::product(a.sums_.c, b.sums_.c),
                          chebyshev_sums::product(a.sums_.shadow, b.sums_.shadow)};
  sums.perturb();
  P result(on, std::move(sums));
  refine(result, std::multiplies<Real>{}, a, b);
  inherit_cancellation(result, std::array{&a, &b});
  return result;
}

template <class P, class Real>
P arithmetic<P, Real>::divide(P const& a, P const& b) {
  if (a.is_zero() && b.size() > b.error_) return {common(a, b).interval_, {}};
  if (!b.is_constant()) return pointwise(std::divides<Real>{}, a, b);
  shadowed_sum<Real> sums = a.sums_;
  for (Real& each : sums.c) each /= b.sums_.c[0];
  for (Real& each : sums.shadow) each /= b.sums_.shadow[0];
  sums.perturb();
  P result(common(a, b).interval_, std::move(sums));
  refine(result, std::divides<Real>{}, a, b);
  inherit_cancellation(result, std::array{&a});
  return result;
}

template <class P, class Real>
P arithmetic<P, Real>::from_formula(formula<Real> const& expression, operands all) {
  P const* like = all[0];
  bool finite = true;
  std::size_t varying = 0;
  for (P const* const x : all) {
    like = &common(*like, *x);
    finite = finite && detail::is_finite(x->sums_.c[0]);
    if (!x->is_constant()) ++varying;
  }
  if (!finite) return {like->interval_, shadowed_sum<Real>::unresolved()};
  P result;
  if (varying == 0) {
    sample<Real> const at = expression(like->interval_.location_of(0));
    shadowed_sum<Real> sums{{at.value}, {at.shadow}};
    sums.perturb();
    result = {like->interval_, std::move(sums)};
  } else {
    std::vector<Real> critical_points;
    auto const include = [&](P const& x) {
      for (Real const& s : x.critical_points()) critical_points.push_back(s);
    };
    for (P const* const x : all) include(*x);
    if (all.size() == 2 && varying == 2) {  // min and max switch where the two cross
      include({{}, {chebyshev_sums::sum(all[0]->sums_.c, all[1]->sums_.c, -1)}});
    }
    result = like->fitted(expression, critical_points);
    result.keep_formula(expression);
  }
  inherit_cancellation(result, all);
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
