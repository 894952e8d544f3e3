#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>

// Each function to 40 digits or more, on top of Boost.Multiprecision.
namespace soft_test::reference {

using real = boost::multiprecision::cpp_bin_float_100;

inline real const pi = 4 * atan(real(1));

inline real clamped(real const& x) { return x > 20'000 ? real(20'000) : x < -20'000 ? real(-20'000) : x; }
inline bool negligible(real const& x) { return abs(x) < ldexp(real(1), -150); }

inline real exponential(real const& x) { return exp(clamped(x)); }
inline real exp_minus_one(real const& x) { return negligible(x) ? x : exponential(x) - 1; }
inline real log_one_plus(real const& x) { return negligible(x) ? x : log(1 + x); }
inline real power(real const& x, real const& y) {
  return (x < 0 && floor(y / 2) != y / 2 ? -1 : 1) * exponential(y * log(abs(x)));
}

// x modulo 2π in fixed point, with π from Machin's formula.
inline real modulo_turn(real const& x) {
  using boost::multiprecision::cpp_int;
  static constexpr int point = 1400;
  static cpp_int const turn = [] {
    auto const arccot = [](int m) {
      cpp_int sum = 0;
      cpp_int term = (cpp_int(1) << point) / m;
      for (int n = 1; term != 0; n += 2, term /= -m * m) sum += term / n;
      return sum;
    };
    return cpp_int(32 * arccot(5) - 8 * arccot(239));
  }();
  if (abs(x) < 1) return x;
  int const shift = x.backend().exponent() - std::numeric_limits<real>::digits + 1;
  cpp_int const rest = (cpp_int(x.backend().bits()) << (point + shift)) % turn;
  return sign(x) * ldexp(real(rest), -point);
}

// Neither series is the one under test: Σ (2x²)^n / (2n + 1)!!, and from 10 on Σ (2n - 1)!! / (-2x²)^n.
inline real error_series(real const& x, bool asymptotic) {
  real const z = 2 * x * x;
  real sum = 0;
  real term = 1;
  for (int n = 1; abs(term) > ldexp(real(1), asymptotic ? -135 : -170); ++n) {
    sum += term;
    term *= asymptotic ? (1 - 2 * n) / z : z / (2 * n + 1);
  }
  return exponential(-x * x) / sqrt(pi) * sum * (asymptotic ? 1 / x : 2 * x);
}

inline real error(real const& x) { return abs(x) < 10 ? error_series(x, false) : real(sign(x)); }
inline real error_complement(real const& x) { return x < 10 ? 1 - error(x) : error_series(x, true); }

}  // namespace soft_test::reference
