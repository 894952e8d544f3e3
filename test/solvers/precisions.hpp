#pragma once

#include <gtest/gtest.h>

#include <adomian/integrate.hpp>
#include <vector>

namespace testing_support {

template <class T>
T time_of_stop() {
  return 2 * atan(T(1)) + log(1 + sqrt(T(2)));
}

// x'' = -|x| from rest at 1: a cosine, and then -sinh. It is stopped at x = -1.
template <class T>
void check_digits(int digits, T const& when) {
  auto const rhs = [](auto /*t*/, auto const& y) { return std::vector{y[1], -abs(y[0])}; };
  auto const r = adomian::integrate(rhs, std::vector{T(1), T(0)}, 0, 10,
                                    adomian::terminal_event([](auto /*t*/, auto const& y) { return y[0] + 1; }));
  ASSERT_EQ(r.status, adomian::status::event);
  T const root_two = sqrt(T(2));
  T const allowed = pow(T(10), 2 - digits);
  EXPECT_TRUE(abs(r.t - when) < allowed);
  EXPECT_TRUE(abs(r.y[1] + root_two) < allowed);
  EXPECT_LE(r.steps, 8U);
}

}  // namespace testing_support
