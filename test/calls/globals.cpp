// A user's short global names, before and after the library, raise no -Wshadow in it.
#include <gtest/gtest.h>

double a, b, c, f, h, k, n, p, r, s;

#include <adomian/adomian.hpp>

double e, g, i, t, u, v, x, y, z;

TEST(Globals, RaiseNoWarning) {
  auto const decay = [](auto /*time*/, auto amount) { return -hypot(amount, 0); };
  auto const half = adomian::terminal_event([](auto /*time*/, auto amount) { return amount - 0.5; });
  EXPECT_NEAR(adomian::integrate(decay, 1.0, 0, 1, half).t, std::log(2.0), 1e-15);
}
