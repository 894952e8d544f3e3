#pragma once

#include <adomian/functions/elementary.hpp>
#include <adomian/functions/special/common.hpp>
#include <adomian/functions/user_function.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <boost/math/constants/constants.hpp>
#include <boost/math/special_functions/lambert_w.hpp>
#include <cstddef>
#include <span>

// Quotients of elementary functions that would overflow or cancel if they were computed as written, and Lambert's W.
namespace ADOMIAN_NAMESPACE::detail::special {

// c_1..c_n of g = f / x from c_0, where f(0) = 0 and f(m) gives f^(m)(x), which does not grow with m. Leibniz's rule
//   x g^(m) + m g^(m-1) = f^(m)
// is stable as a forward recurrence while m <= |x|, and as a backward one beyond. The backward one starts from zero at
// an order far enough above n, as in Miller's algorithm.
template <class T, class F>
void divide_by_argument(T const& x, std::span<T> c, F f) {
  using real = real_t<T>;
  auto const from_integer = [](int m) { return to_scalar<T>(m); };
  auto const at = [&](int m) -> T& { return c[static_cast<std::size_t>(m)]; };
  int const n = static_cast<int>(c.size()) - 1;
  real size = magnitude(x);
  if constexpr (complex_number<T>) size = evaluate<values::hypot>(x.real(), x.imag());
  int known = 0;
  for (; known < n && !(size < known + 1); ++known) {
    at(known + 1) = (f(known + 1) - from_integer(known + 1) * at(known)) / x;
  }
  if (known < n) {
    int top = n;
    for (real error(1); error > limits_of<real>::epsilon(); error *= size / real(top)) ++top;
    T derivative(0);
    for (int m = top; m > known; --m) {
      if (m <= n) at(m) = derivative;
      derivative = (f(m) - x * derivative) / from_integer(m);
    }
  }
  T inverse_factorial(1);
  for (int m = 2; m <= n; ++m) {
    inverse_factorial = inverse_factorial / from_integer(m);
    at(m) = at(m) * inverse_factorial;
  }
}

template <class T>
constexpr void check_floating_point() {
  static_assert(testable_number<T>, "adomian: exprel and sinc need floating-point components, real or complex");
}

// (e^x - 1) / x.
struct exprel_rule {
  static constexpr char const* name = "exprel";
  static constexpr bool saturates = true;

  template <scalar T>
  static T value(T const& x) {
    check_floating_point<T>();
    if (is_tiny(x)) return T(1);
    widened<T> const top = evaluate<values::expm1>(widened<T>(x));
    return static_cast<T>(is_finite(top) ? over(top, widened<T>(x)) : top);
  }

  template <scalar T>
  static void taylor(T const& x, std::span<T> c) {
    c[0] = value(x);
    divide_by_argument(x, c, [power = evaluate<values::exp>(x)](int /*m*/) { return power; });
  }
};

// sin x / x.
struct sinc_rule {
  static constexpr char const* name = "sinc";

  template <scalar T>
  static T value(T const& x) {
    check_floating_point<T>();
    return is_tiny(x) ? T(1) : over(evaluate<values::sin>(x), x);
  }

  template <scalar T>
  static void taylor(T const& x, std::span<T> c) {
    c[0] = value(x);
    T const sine_and_cosine[] = {evaluate<values::sin>(x), evaluate<values::cos>(x)};
    divide_by_argument(x, c,
                       [&](int m) { return m % 4 < 2 ? sine_and_cosine[m % 2] : negated(sine_and_cosine[m % 2]); });
  }
};

// 1 / (1 + e^-x).
struct sigmoid_rule {
  static constexpr char const* name = "sigmoid";
  static constexpr bool saturates = true;

  template <scalar T>
  static T value(T const& x) {
    if constexpr (testable_number<T>) {
      if (zero_base::real_part(x) < 0) {
        T const small = evaluate<values::exp>(x);
        return over(small, plus(T(1), small));
      }
    }
    return over(T(1), plus(T(1), evaluate<values::exp>(negated(x))));
  }

  // y' = y (1 - y). Order 0 of 1 - y cancels for large x, so it is computed as sigmoid(-x).
  template <class X>
  static constexpr X derivative(X const& x, X const& y) {
    return y * with_head(1 - y, function<sigmoid_rule>{}(-head(x)));
  }
};

// The y >= -1 with y e^y = x.
struct lambert_rule {
  static constexpr char const* name = "lambert_w0";

  template <scalar T>
  static T value(T const& x) {
    return from_boost(
        []<class W>(W const& at, auto policy) -> W {
          W const least = -boost::math::constants::exp_minus_one<W>();
          if (at <= least) return at >= static_cast<T>(least) ? W(-1) : not_a_number<W>();  // T may round -1/e down
          return is_finite(at) ? boost::math::lambert_w0(at, policy) : at;
        },
        x);
  }

  // The usual y / (x (1 + y)) is 0 / 0 at zero.
  static constexpr auto derivative(auto const& x, auto const& y) { return 1 / (x + exp(y)); }
};

}  // namespace ADOMIAN_NAMESPACE::detail::special

namespace ADOMIAN_NAMESPACE::detail::functions {

ADOMIAN_DETAIL_SPECIAL(lambert_w0, 1, lambert_rule)
ADOMIAN_DETAIL_SPECIAL(sigmoid, 1, sigmoid_rule)
ADOMIAN_DETAIL_SPECIAL(exprel, 1, exprel_rule)
ADOMIAN_DETAIL_SPECIAL(sinc, 1, sinc_rule)

}  // namespace ADOMIAN_NAMESPACE::detail::functions
