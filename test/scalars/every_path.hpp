#pragma once

#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cstddef>
#include <type_traits>
#include <vector>

namespace numbers {

// check(A) for the polynomials A of f, as a vector of the type of the components, on each path.
template <class T, std::size_t Count, class F, class Check>
void on_every_path(F f, std::array<T, Count> const& u, Check check) {
  auto const path = [&](char const* name, auto const& a) {
    static_assert(std::is_same_v<std::remove_cvref_t<decltype(a[0])>, T>);
    SCOPED_TRACE(name);
    check(std::vector<T>(a.begin(), a.end()));
  };
  path("array", adomian::polynomials(adomian::method::recurrence, f, u));
  path("vector", adomian::polynomials(f, std::vector(u.begin(), u.end())));
  path("captures", adomian::polynomials([f, one = 1](auto x) { return f(x) * one; }, u));
  path("partition", adomian::polynomials(adomian::method::partition, f, u));
  auto stream = adomian::stream<T, Count - 1>(adomian::method::recurrence, f);
  std::vector<T> pushed;
  pushed.reserve(Count);
  for (T const& each : u) pushed.push_back(stream.push(each));
  path("stream", pushed);
}

// Its polynomials on 0, 1, 0, 0 are 1, 1, 1/3, -1/3.
inline constexpr auto mixture = [](auto u) { return exp(sin(u)) - u * u / 6 - pow(u, 3) / 3; };

// Every function that complex numbers have too. The capture keeps it out of the compile-time tracer.
inline constexpr auto analytic = [one = 1](auto u) {
  return std::array{exp(u),   exp2(u), expm1(u), log(u),  log2(u), log10(u),      log1p(u),  sin(u),    cos(u),
                    tan(u),   asin(u), acos(u),  atan(u), sinh(u), cosh(u),       tanh(u),   asinh(u),  acosh(one + u),
                    atanh(u), erf(u),  erfc(u),  sqrt(u), cbrt(u), pow(u, 1.875), pow(u, u), pow(u, -5)};
};

inline constexpr auto real_only = [one = 1](auto u) {
  return std::array{abs(u), min(u, one), max(u, u * u), hypot(u, one - u), atan2(u, one - u)};
};

}  // namespace numbers
