#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/functions/calculus.hpp>
#include <adomian/numbers/chebyshev.hpp>
#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/mixed_operands.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <concepts>
#include <cstddef>
#include <limits>

// A chebyshev as a number: a function of it is sampled.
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

  // For solvers, which judge a component by the sum that it joins: x with no value withheld, and its twin likewise.
  static P unguarded(P x) {
    x.scale_ = std::numeric_limits<Real>::infinity();
    return x;
  }
  // The guard again, unless it would withhold a value that a verdict or a horizon speaks for.
  static P guarded(P x) {
    x.scale_ = x.size();
    return x.spoils(x.error_) ? unguarded(x) : x;
  }
  static P twin_of(P const& x) {
    P twin(x.interval_, {x.sums_.twin, x.sums_.twin});
    twin.error_ = x.error_;  // a quotient still needs it to tell a removable zero
    return unguarded(twin);
  }
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

template <class P>
inline constexpr bool is_chebyshev = false;
template <class Real>
inline constexpr bool is_chebyshev<chebyshev<Real>> = true;

}  // namespace ADOMIAN_NAMESPACE::detail
