#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string_view>
#include <vector>

// Every operation as data, so that one instantiation of a callable serves them all.
namespace operations {

// Each expression with an interval for u_0, well inside its domain. v_0 lies in [0.5, 1.5].
// clang-format off
#define OPERATIONS(F)                                                                                             \
  F(-u, -2, 2) F(u + v, -2, 2) F(u - v, -2, 2) F(u * v, -2, 2) F(u / v, -2, 2) F(u * u, -2, 2) F(u + 3, -2, 2)    \
  F(3 - u, -2, 2) F(2 * u, -2, 2) F(u / 3, -2, 2) F(3 / u, 0.5, 3) F(pow(u, 3), -2, 2) F(pow(u, 7), -1.2, 1.2)    \
  F(pow(u, -2.0), 0.5, 3) F(pow(u, 1.875), 0.5, 2) F(pow(u, 2.5), 0.5, 2) F(pow(u, -0.3), 0.5, 3)                 \
  F(pow(u, v), 0.5, 2) F(pow(3, u), -1, 1) F(sqrt(u), 0.5, 3) F(cbrt(u), -3, -0.5) F(hypot(u, v), -2, 2)          \
  F(hypot(u, 1), -2, 2) F(atan2(u, v), -2, 2) F(atan2(1, u), -2, 2) F(exp(u), -2, 1) F(exp2(u), -2, 2)            \
  F(expm1(u), -2, 1) F(log(u), 0.5, 3) F(log2(u), 0.5, 3) F(log10(u), 0.5, 3) F(log1p(u), -0.5, 3)                \
  F(sin(u), -3, 3) F(cos(u), -3, 3) F(tan(u), -1, 1) F(asin(u), -0.5, 0.5) F(acos(u), -0.5, 0.5) F(atan(u), -3, 3) \
  F(sinh(u), -2, 2) F(cosh(u), -2, 2) F(tanh(u), -3, 3) F(asinh(u), -3, 3) F(acosh(u), 1.5, 4)                    \
  F(atanh(u), -0.5, 0.5) F(erf(u), -2, 2) F(erfc(u), -2, 2) F(abs(u), -2, 2) F(min(u, v), 0, 2) F(max(u, v), 0, 2)
// clang-format on

struct operation {
  std::string_view text;
  double low, high;
};

#define DESCRIBE(expression, low, high) operation{#expression, low, high},
inline constexpr std::array all{OPERATIONS(DESCRIBE)};
#undef DESCRIBE

template <class X>
constexpr X operate(std::size_t which, X const& u, X const& v) {
#define TRY(expression, low, high) \
  if (which-- == 0) return expression;
  OPERATIONS(TRY)
#undef TRY
  return u;
}

#undef OPERATIONS

constexpr std::size_t find(std::string_view text) {
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].text == text) return i;
  }
  throw std::invalid_argument("no such operation");
}

// Knuth's linear congruential generator, which gives the same numbers everywhere and in constant expressions.
struct generator {
  std::uint64_t state;

  constexpr double between(double low, double high) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * static_cast<double>(state >> 11U) * 0x1p-53;
  }

  constexpr std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(between(0, static_cast<double>(count)));
  }

  // u_0, then components of either sign and of a size in [1/4, 1/2]: none is zero, and none is negligible.
  std::vector<double> dense(double first, std::size_t order) {
    std::vector<double> u{first};
    while (u.size() <= order) {
      double const size = between(0.25, 0.5);
      u.push_back(below(2) == 0 ? size : -size);
    }
    return u;
  }
};

}  // namespace operations
