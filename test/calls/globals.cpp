// A user's global names and the library's do not disturb each other. Short ones, before and after the library, raise no
// -Wshadow in it.
#include <gtest/gtest.h>

double a, b, c, f, h, k, n, p, r, s;

#include <adomian/adomian.hpp>

double e, g, i, t, u, v, x, y, z;

TEST(Globals, RaiseNoWarning) {
  auto const decay = [](auto /*time*/, auto amount) { return -hypot(amount, 0); };
  auto const half = adomian::terminal_event([](auto /*time*/, auto amount) { return amount - 0.5; });
  EXPECT_NEAR(adomian::integrate(decay, 1.0, 0, 1, half).t, std::log(2.0), 1e-15);
}

// Beside a using-directive, a function for double keeps the numbers that it had to convert.
constexpr double sign(double value) { return value < 0 ? -1 : 1; }
using namespace adomian;  // NOLINT(google-build-using-namespace)
static_assert(sign(0) == 1 && sign(0.0F) == 1 && sign(0.0) == 1);

// Names that the library refuses, as a user may have defined them.
template <class X>
constexpr X expint(X const& value) {
  return 2 * value;
}
constexpr auto cyl_bessel_k(double order, auto&& value) { return order * value; }
inline constexpr auto riemann_zeta = [](auto value) { return 4 * value; };

static_assert(polynomials([](auto value) { return expint(value) + cyl_bessel_k(3, value) + riemann_zeta(value); },
                          std::array{1.0})[0] == 9);
