#pragma once

#include <algorithm>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cstddef>
#include <vector>

// Power series in 100 digits with an exponent range of 2^±10^9. A function is its Taylor series at u_0, from a closed
// form, with u - u_0 put in by Horner's scheme. There is no recurrence in it, not even for a quotient.
namespace reference {

using wide = boost::multiprecision::cpp_bin_float_100;

struct series {
  std::vector<wide> at;

  series() = default;
  series(double constant) : at{wide(constant)} {}
  series(wide const& constant) : at{constant} {}
  explicit series(std::vector<double> const& components) : at(components.begin(), components.end()) {}

  [[nodiscard]] std::size_t size() const { return at.size(); }
  wide operator[](std::size_t k) const { return k < size() ? at[k] : wide(0); }
};

template <class F>
series tabulate(std::size_t count, F coefficient) {
  series result;
  for (std::size_t k = 0; k < count; ++k) result.at.push_back(coefficient(k));
  return result;
}

inline series operator+(series const& a, series const& b) {
  return tabulate(std::max(a.size(), b.size()), [&](std::size_t k) { return a[k] + b[k]; });
}

inline series operator-(series const& a) {
  return tabulate(a.size(), [&](std::size_t k) { return -a[k]; });
}

inline series operator-(series const& a, series const& b) { return a + -b; }

inline series operator*(series const& a, series const& b) {
  return tabulate(std::max(a.size(), b.size()), [&](std::size_t k) {
    wide sum = 0;
    for (std::size_t j = 0; j <= k; ++j) {
      if (j < a.size() && k - j < b.size()) sum += a.at[j] * b.at[k - j];
    }
    return sum;
  });
}

inline series starting_at(wide const& value, series x) {
  x.at[0] = value;
  return x;
}

// Σ d_k (x - x_0)^k, with d_k = next(k, d_(k-1)) the ratio of a closed form.
template <class F>
series compose(series const& x, wide const& value, F next) {
  std::vector<wide> d{value};
  for (std::size_t k = 1; k < x.size(); ++k) d.push_back(next(wide(k), d.back()));
  series sum = d.back();
  for (std::size_t k = x.size() - 1; k-- > 0;) {
    series const rise = tabulate(x.size() - k, [&](std::size_t j) { return j == 0 ? wide(0) : x[j]; });
    sum = starting_at(d[k], sum * rise);
  }
  return sum;
}

// The binomial series of x^p, given x_0^p.
inline series binomial(series const& x, wide const& p, wide const& value) {
  return compose(x, value, [&](wide const& k, wide const& d) { return d * (p - k + 1) / (k * x[0]); });
}

inline series operator/(series const& a, series const& b) { return a * binomial(b, -1, 1 / b[0]); }
inline series sqrt(series const& x) { return binomial(x, 0.5, sqrt(x[0])); }
inline series inverse_sqrt(series const& x) { return binomial(x, -0.5, 1 / sqrt(x[0])); }

inline series cbrt(series const& x) { return x[0] < 0 ? -cbrt(-x) : binomial(x, wide(1) / 3, exp(log(x[0]) / 3)); }

inline series exp(series const& x) {
  return compose(x, exp(x[0]), [](wide const& k, wide const& d) { return d / k; });
}

inline series log(series const& x) {
  return compose(x, log(x[0]), [&](wide const& k, wide const& d) { return (k == 1 ? k : d * (1 - k) / k) / x[0]; });
}

// A function with f'' = sign f.
inline series oscillator(series const& x, int sign, wide value, wide slope) {
  return compose(x, wide(value), [&](wide const& k, wide const& /*d*/) {
    wide const next = sign * value / k;
    value = slope / k;
    slope = next;
    return value;
  });
}

// f(x) = x (1 + O(x)), whose formula cancels near zero.
inline series like_identity(series const& x, series const& f) { return abs(x[0]) < 1e-45 ? starting_at(x[0], f) : f; }

inline series exp2(series const& x) { return exp(x * log(wide(2))); }
inline series expm1(series const& x) { return like_identity(x, exp(x) - 1); }
inline series log2(series const& x) { return log(x) / log(wide(2)); }
inline series log10(series const& x) { return log(x) / log(wide(10)); }
inline series log1p(series const& x) { return like_identity(x, log(1 + x)); }
inline series sin(series const& x) { return oscillator(x, -1, sin(x[0]), cos(x[0])); }
inline series cos(series const& x) { return oscillator(x, -1, cos(x[0]), -sin(x[0])); }
inline series tan(series const& x) { return sin(x) / cos(x); }
inline series sinh(series const& x) { return oscillator(x, 1, sinh(x[0]), cosh(x[0])); }
inline series cosh(series const& x) { return oscillator(x, 1, cosh(x[0]), sinh(x[0])); }

inline series tanh(series const& x) {
  return x[0] < -1 ? -tanh(-x) : x[0] > 1 ? 2 / (1 + exp(-2 * x)) - 1 : sinh(x) / cosh(x);
}

inline series derivative(series const& x) {
  return tabulate(x.size(), [&](std::size_t k) { return x[k + 1] * wide(k + 1); });
}

inline series integral(wide const& value, series const& rate) {
  return tabulate(rate.size(), [&](std::size_t k) { return k == 0 ? value : rate[k - 1] / wide(k); });
}

inline series atan2(series const& y, series const& x) {
  return integral(atan2(y[0], x[0]), (x * derivative(y) - y * derivative(x)) / (x * x + y * y));
}

inline series asin(series const& x) { return integral(asin(x[0]), derivative(x) * inverse_sqrt(1 - x * x)); }
inline series acos(series const& x) { return starting_at(acos(x[0]), -asin(x)); }
inline series atan(series const& x) { return atan2(x, 1); }
inline series acosh(series const& x) { return log(x + sqrt(x * x - 1)); }

inline series asinh(series const& x) {
  if (x[0] < 0) return -asinh(-x);
  return like_identity(x, integral(log(x[0] + sqrt(1 + x[0] * x[0])), derivative(x) * inverse_sqrt(1 + x * x)));
}

inline series atanh(series const& x) {
  return like_identity(x, integral(log((1 + x[0]) / (1 - x[0])) / 2, derivative(x) / (1 - x * x)));
}

inline wide const root_pi = sqrt(acos(wide(-1)));

// Abramowitz and Stegun 7.1.6 and 7.1.14.
inline wide small_erf(wide const& x) {
  wide sum = 1;
  for (int n = 60 + static_cast<int>(abs(x) * 40); n > 0; --n) sum = 1 + sum * 2 * x * x / (2 * n + 1);
  return 2 * x * exp(-x * x) * sum / root_pi;
}

inline wide large_erfc(wide const& x) {
  wide fraction = x;
  for (int n = 400; n > 0; --n) fraction = x + wide(n) / 2 / fraction;
  return exp(-x * x) / (root_pi * fraction);
}

inline series erf(series const& x) {
  wide const value = abs(x[0]) < 5 ? small_erf(x[0]) : (1 - large_erfc(abs(x[0]))) * x[0].sign();
  return integral(value, derivative(x) * exp(-x * x) * (2 / root_pi));
}

inline series erfc(series const& x) { return x[0] < 5 ? 1 - erf(x) : starting_at(large_erfc(x[0]), -erf(x)); }

inline series pow(series const& x, series const& p) {
  return p.size() == 1 ? binomial(x, p[0], pow(x[0], p[0])) : exp(p * log(x));
}

inline series max(series const& a, series const& b) {
  for (std::size_t k = 0; k < std::max(a.size(), b.size()); ++k) {
    if (a[k] != b[k]) return a[k] > b[k] ? a : b;
  }
  return a;
}

inline series min(series const& a, series const& b) { return -max(-a, -b); }
inline series abs(series const& x) { return max(x, -x); }

inline series hypot(series const& a, series const& b) {
  return abs(a[0]) < abs(b[0]) ? hypot(b, a) : abs(a) * sqrt(1 + (b / a) * (b / a));
}

}  // namespace reference
