// Objects that do not follow the tape of their type, and callables that are traced within a constant expression.
#include <adomian/grid.hpp>
#include <adomian/integrate.hpp>
#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>

namespace {

namespace detail = adomian::detail;

constexpr std::size_t order = 4;
using series = std::array<double, order + 1>;

template <class F>
constexpr series streamed(F const& f, series u) {
  auto s = adomian::stream<double, order>(f);
  for (double& each : u) each = s.push(each);
  return u;
}

template <class F>
void expect_on_every_path(F const& f, series const& u, series const& wanted) {
  series on_grid{};
  adomian::grid_polynomials<order>(f, on_grid, u);
  for (series const& found : {adomian::polynomials(f, u), streamed(f, u), on_grid}) {
    for (std::size_t k = 0; k <= order; ++k) EXPECT_DOUBLE_EQ(found[k], wanted[k]) << k;
  }
}

template <class F>
constexpr bool has_plain_fallback = detail::plain_fallback<detail::tape<detail::traced<double>, F, 1>>;

struct power {
  double p;
  constexpr auto operator()(auto x) const { return pow(x, p); }
};

struct scaled_power {
  double c;
  constexpr auto operator()(auto x) const { return c * pow(x, -1.5); }
};

static_assert(!has_plain_fallback<power>);
static_assert(has_plain_fallback<scaled_power> == !detail::separate_compilation);

TEST(Fallback, MultipliesOutAWholeExponent) {
  // (a + λ)³ = a³ + 3a² λ + 3a λ² + λ³. For the tiny base a³ underflows, and the recurrence of a real power gives
  // zeros.
  for (double const a : {0.0, 0x1p-400, -0x1p-400, -2.0, 0.75}) {
    SCOPED_TRACE(a);
    expect_on_every_path(power{3}, {a, 1}, {a * a * a, 3 * a * a, 3 * a, 1, 0});
  }
  // (λ - 2)^-2 = Σ (k + 1) λ^k / 2^(k + 2).
  expect_on_every_path(power{-2}, {-2, 1}, {1.0 / 4, 2.0 / 8, 3.0 / 16, 4.0 / 32, 5.0 / 64});
  expect_on_every_path(power{0}, {0, 1}, {1, 0, 0, 0, 0});
}

// A probe has a positive c, so only the first branch is unrolled.
struct two_ways {
  double c;

  constexpr auto operator()(auto x) const { return c > 0 ? c * x : where(x > 0, exp(x), c * x) + 1 / (1 - x); }
};

static_assert(adomian::is_unrolled_v<two_ways, double, order>);

TEST(Fallback, RunsTheOtherBranch) {
  expect_on_every_path(two_ways{-3}, {-1, 2}, {3.5, -5.5, 0.5, 0.5, 0.5});
  // At the tie x = 0, order 1 decides. A stream has given A_0 by then, so its A_0 is not compared.
  series const found = adomian::polynomials(two_ways{-3}, series{0, 1});
  series const later = streamed(two_ways{-3}, {0, 1});
  series const wanted{2, 2, 1.5, 1 + 1.0 / 6, 1 + 1.0 / 24};
  for (std::size_t k = 0; k <= order; ++k) EXPECT_DOUBLE_EQ(found[k], wanted[k]) << k;
  for (std::size_t k = 1; k <= order; ++k) EXPECT_DOUBLE_EQ(later[k], wanted[k]) << k;
}

TEST(Fallback, TakesOtherParameters) {
  auto const f = [c = -1.0](auto x, auto const& p) { return c > 0 ? x : p[0] * x * x; };
  auto s = adomian::stream<double, 1>(adomian::with_parameters(f, {1.0}));
  auto copy = s;
  copy.set_parameters({5.0});
  EXPECT_EQ((std::array{s.push(2.0), s.push(1.0)}), (std::array{4.0, 4.0}));
  EXPECT_EQ((std::array{copy.push(2.0), copy.push(1.0)}), (std::array{20.0, 20.0}));
}

TEST(Fallback, IntegratesAcrossASwitch) {
  // y' = -1 down to y = 1, which it reaches at t = 1, and then y' = -y.
  auto const f = [c = -1.0](auto /*t*/, auto const& y) { return c > 0 ? y : c * min(y, 1); };
  auto const result = adomian::integrate(f, 2.0, 0.0, 3.0);
  EXPECT_EQ(result.status, adomian::status::ok);
  EXPECT_NEAR(result.y, std::exp(-2.0), 1e-15);
}

// The branch that is not taken would divide by zero.
constexpr series by_reference = [] {
  double const c = 3;
  double const* const at = &c;
  return streamed([at](auto x) { return where(x < 1, *at * x * x, 1 / x); }, {0, 1, 1});
}();
static_assert(by_reference == series{0, 0, 3, 6, 3});

}  // namespace
