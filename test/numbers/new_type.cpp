// A number type that no header of the library names is a component and a state of an ODE by its traits alone.
#include <gtest/gtest.h>

#include <adomian/integrate.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <array>
#include <cstddef>

namespace {

// value + slope ε, where ε² = 0.
struct tangent {
  double value = 0;
  double slope = 0;

  tangent() = default;
  tangent(double x, double dx = 0) : value(x), slope(dx) {}

  [[nodiscard]] double primal() const { return value; }
  void set_primal(double x) { value = x; }

  friend tangent operator-(tangent a) { return {-a.value, -a.slope}; }
  friend tangent operator+(tangent a, tangent b) { return {a.value + b.value, a.slope + b.slope}; }
  friend tangent operator-(tangent a, tangent b) { return a + -b; }
  friend tangent operator*(tangent a, tangent b) { return {a.value * b.value, a.value * b.slope + a.slope * b.value}; }
  friend tangent operator/(tangent a, tangent b) { return a * tangent(1 / b.value, -b.slope / (b.value * b.value)); }
};

}  // namespace

template <>
struct adomian::number_traits<tangent> : adomian::detail::primal_traits<tangent> {
  using scalar = double;

  static std::array<double, 2> coefficients(tangent x) { return {x.value, x.slope}; }

  struct parts {
    using real = double;
    using number = tangent;
    static constexpr std::size_t count = 2;
    static constexpr std::size_t degree = 1;

    static void load(double const* from, tangent& x) { x = {from[0], from[1]}; }
    static void store(double* to, tangent x) {
      to[0] = x.value;
      to[1] = x.slope;
    }
  };
};

namespace {

// u = λ (2 + ε) is a tie at order 0, and positive after it.
TEST(new_type, is_a_component) {
  auto const a = adomian::polynomials([](auto u) { return where(u > 0, u * u, u); },
                                      std::array<tangent, 3>{tangent(0), tangent(2, 1), tangent(0)});
  EXPECT_EQ(a[1].value, 0);
  EXPECT_EQ(a[2].value, 4);
  EXPECT_EQ(a[2].slope, 4);
}

// y = y_0 / (1 - y_0 t), and its derivative by y_0 is 1 / (1 - y_0 t)².
TEST(new_type, is_a_state) {
  auto const end = adomian::integrate([](auto /*t*/, auto y) { return y * y; }, tangent(0.5, 1), 0.0, 1.0);
  EXPECT_NEAR(end.y.value, 1, 1e-13);
  EXPECT_NEAR(end.y.slope, 4, 1e-13);
}

TEST(new_type, has_a_size) { EXPECT_EQ(adomian::detail::sizing::of(tangent(-3, 2)), 5); }

}  // namespace
