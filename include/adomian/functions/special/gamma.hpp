#pragma once

#include <adomian/functions/special/common.hpp>
#include <adomian/functions/user_function.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <boost/math/special_functions/bernoulli.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

// The gamma function, its logarithm, and the derivative ψ of that, from which the other two follow.
namespace ADOMIAN_NAMESPACE::detail::special {

// Adds weight · h^m ζ(m + 1, q) to each c_m with m > 0, where ζ(s, q) = Σ (q + j)^-s. Boost's polygamma gives one of
// these at a time, with a call of pow for each term. Here the terms up to z serve all m, and Euler–Maclaurin gives
//   Σ (z + j)^-s = z^-s (z / (s - 1) + 1 / 2 + Σ B_2k s (s + 1) ... (s + 2k - 2) / ((2k)! z^(2k-1))).
template <class T>
void add_zetas(std::span<T> c, T const& weight, T const& h, T z) {
  // Successive Euler–Maclaurin terms have the ratio ((s + 2k) / (2π z))². For z >= asymptotic_from it stays below 1/4
  // until the terms are negligible.
  int const bits = precision_bits<T>();
  int const asymptotic_from = (bits + static_cast<int>(c.size())) / 3 + 1;
  for (; z < asymptotic_from; z += 1) {
    T const ratio = h / z;
    T term = weight / z;
    for (std::size_t m = 1; m < c.size(); ++m) {
      term *= ratio;
      c[m] += term;
    }
  }
  T const ratio = h / z;
  T const inverse_square = 1 / z / z;
  T lead = weight / z;
  for (int m = 1; m < static_cast<int>(c.size()); ++m) {
    T sum = z / m + T(1) / 2;
    T const negligible = sum * limits_of<T>::epsilon();
    T factor = (m + 1) / z / 2;
    for (int k = 1; k <= bits; ++k) {
      T const term = boost::math::bernoulli_b2n<T>(k, quiet{}) * factor;
      sum += term;
      if (!(magnitude(term) > negligible)) break;
      factor *= inverse_square * (m + 2 * k) * (m + 2 * k + 1) / ((2 * k + 1) * (2 * k + 2));
    }
    lead *= ratio;
    c[static_cast<std::size_t>(m)] += lead * sum;
  }
}

// The poles of all three are 0, -1, -2, ...
template <real_scalar T>
bool at_pole(T const& x) {
  using std::floor;
  return x <= 0 && x == floor(x);
}

struct digamma_rule {
  static constexpr char const* name = "digamma";

  template <scalar T>
  static T value(T const& x) {
    return from_boost(
        []<class W>(W const& at, auto policy) -> W {
          return at_pole(at) ? not_a_number<W>() : is_finite(at) ? boost::math::digamma(at, policy) : at;
        },
        x);
  }

  // Up to a constant, ψ = -Σ 1 / (x - pole). With h = x minus the nearest pole, (1 + t) ψ(x + h t) is regular there.
  // The other poles give it the coefficients r_m + r_(m-1), where r_m = -(-h)^m Σ (x - pole)^-(m+1).
  template <scalar T>
  static std::pair<T, T> taylor(T const& x, std::span<T> c) {
    c[0] = value(x);
    if constexpr (real_scalar<T>) {
      if (is_finite(c[0])) {
        using std::round;
        T const h = x > 0 ? x : T(x - round(x));
        add_zetas<T>(c, -1, -h, 1 + h);
        if (x < 0) {
          add_zetas<T>(c, 1, h, 1 - h);
          add_zetas<T>(c, -1, h, 1 - x);
        }
        for (std::size_t m = c.size(); m-- > 1;) c[m] += m == 1 ? T(c[0] + 1 / h) : c[m - 1];
        return {h, T(-1)};
      }
    }
    return {T(1), T(0)};
  }
};

struct tgamma_rule {
  static constexpr char const* name = "tgamma";
  static constexpr bool saturates = true;

  template <scalar T>
  static T value(T const& x) {
    return from_boost(
        []<class W>(W const& at, auto policy) -> W {
          return at_pole(at) ? not_a_number<W>() : is_finite(at) ? boost::math::tgamma(at, policy) : at;
        },
        x);
  }

  static constexpr auto derivative(auto const& x, auto const& y) { return y * function<digamma_rule>{}(x); }
};

// The logarithm of |Γ|.
struct lgamma_rule {
  static constexpr char const* name = "lgamma";

  template <scalar T>
  static T value(T const& x) {
    return from_boost(
        []<class W>(W const& at, auto policy) -> W {
          return at_pole(at) || !is_finite(at) ? no_limit<W>() : boost::math::lgamma(at, policy);
        },
        x);
  }

  static constexpr auto derivative(auto const& x) { return function<digamma_rule>{}(x); }
};

}  // namespace ADOMIAN_NAMESPACE::detail::special

template <>
struct adomian::detail::derivative_name<adomian::detail::special::digamma_rule> {
  static constexpr char const* value = "polygamma";
};

namespace ADOMIAN_NAMESPACE::detail::functions {

ADOMIAN_DETAIL_SPECIAL(tgamma, 1, tgamma_rule)
ADOMIAN_DETAIL_SPECIAL(lgamma, 1, lgamma_rule)
ADOMIAN_DETAIL_SPECIAL(digamma, 1, digamma_rule)

}  // namespace ADOMIAN_NAMESPACE::detail::functions
