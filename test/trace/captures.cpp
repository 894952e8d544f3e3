#include <adomian/grid.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/workspace.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <vector>

#include "functions/operations.hpp"
#include "functions/reference.hpp"
#include "seeded.hpp"

namespace {

using adomian::is_unrolled_v;
using adomian::polynomials;
using operations::generator;
using std::pow, std::sin;
using testing_support::same_series;
using testing_support::seeded;

constexpr std::size_t order = 5;
constexpr auto u = seeded<order>(7);

template <class F>
void expect_like_the_reference(F const& f) {
  static_assert(is_unrolled_v<F, double, order>);
  auto const wanted = f(reference::series({u.begin(), u.end()}));
  EXPECT_TRUE(same_series(polynomials(f, u), wanted));
}

struct spring {
  float stiffness;
  bool on;  // and then padding
  double rest;
};

struct machine {
  char label;
  spring left;
  std::array<double, 3> weights;
  int count;

  constexpr auto operator()(auto x) const {
    auto const pull = double{left.stiffness} * (x - left.rest) * static_cast<double>(left.on);
    return pull + (weights[0] + x * (weights[1] + x * weights[2])) / count;
  }
};

static_assert(polynomials(machine{'m', {2, true, 1}, {0, 4, 8}, 4}, std::array{1.0, 1.0})[1] == 7);

TEST(Captures, AreUnrolledWhateverTheirTypes) {
  expect_like_the_reference(machine{'m', {1.5F, true, 0.25}, {1, -2, 3}, 7});
  expect_like_the_reference(machine{'m', {1.5F, false, 0.25}, {0, 0, 1}, -1});
  expect_like_the_reference([n = 3, a = 2.0, b = 0.5](auto x) { return n * n * exp(std::max(a, b) * x); });
  expect_like_the_reference([wide = 0.75L](auto x) { return static_cast<double>(wide) * x * x; });
}

TEST(Captures, ThatChangeTheCodeTakeTheOtherEngine) {
  for (double const c : {-2.0, -0.5, 0.0, 0.5, 1.0, 3.0}) {
    SCOPED_TRACE(c);
    auto const check = [](auto const& f) {
      auto const wanted = f(reference::series({u.begin(), u.end()}));
      auto s = adomian::stream<double, order>(f);
      for (int round = 0; round < 2; ++round, s.reset()) {
        auto found = u;
        for (double& each : found) each = s.push(each);
        EXPECT_TRUE(same_series(found, wanted));
        EXPECT_THROW(s.push(1.0), std::out_of_range);
      }
      EXPECT_TRUE(same_series(polynomials(f, u), wanted));
    };
    check([c](auto x) { return c > 0 ? c * x * x : c < 0 ? sin(x) : x / 3; });
    check([c](auto x) { return (c > 0.25 ? 2.0 : 5.0) * exp(x); });
    check([c](auto x) { return pow(x, c); });
  }
  auto s = adomian::stream<double, 2>([p = 2.0](auto x) { return pow(x, p); });
  EXPECT_EQ((std::array{s.push(0.0), s.push(3.0), s.push(1.0)}), (std::array{0.0, 0.0, 9.0}));
}

TEST(Captures, AreReadOnce) {
  auto counting = [calls = 0.0](auto x) mutable { return ++calls * x; };
  auto s = adomian::stream<double, 1>(counting);
  auto w = adomian::workspace<double>(counting, 1);
  machine changing{'m', {2, true, 1}, {0, 4, 8}, 4};
  auto kept = adomian::stream<double, 1>(changing);
  changing.count = 1;
  std::array<double, 2> a{};
  for (int round = 0; round < 2; ++round, s.reset(), kept.reset()) {
    w(a, std::array{1.0, 3.0});
    EXPECT_EQ(a, (std::array{2.0, 6.0}));
    EXPECT_EQ((std::array{s.push(1.0), s.push(3.0)}), (std::array{1.0, 3.0}));
    EXPECT_EQ((std::array{kept.push(1.0), kept.push(1.0)}), (std::array{3.0, 7.0}));
  }
  EXPECT_EQ(counting(1.0), 3);
}

// The seed chooses the operations, and which of the constants each one takes.
template <std::uint64_t Seed>
struct random_callable {
  std::array<double, 3> c;

  template <class X>
  constexpr X operator()(X const& input) const {
    generator random{Seed};
    std::array<X, 8> x{input};
    for (std::size_t i = 1; i < x.size(); ++i) {
      X const& a = x[i - 1];
      X const& b = x[random.below(i)];
      double const p = c[random.below(c.size())];
      double const q = c[random.below(c.size())];
      std::size_t const kind = random.below(6);
      x[i] = kind == 0   ? X(p * a + q * b)
             : kind == 1 ? X((a - p) * b)
             : kind == 2 ? X(sin(p * a) - b)
             : kind == 3 ? X(a / (2 + q * q + b * b))
             : kind == 4 ? X((p - q) * a * a + b)
                         : X(pow(2 + sin(a), p) * b);
    }
    return x.back();
  }
};

template <class F>
std::vector<std::array<double, order + 1>> on_every_path(F const& f) {
  std::vector all(5, polynomials(f, u));
  auto s = adomian::stream<double, order>(f);
  for (std::size_t k = 0; k <= order; ++k) all[1][k] = s.push(u[k]);
  adomian::workspace<double>(f, order)(all[2], u);
  std::ranges::copy(polynomials(f, std::vector(u.begin(), u.end())), all[3].begin());
  adomian::grid_polynomials<order>(f, all[4], u);
  return all;
}

template <std::uint64_t Seed>
void check_random_values() {
  static_assert(is_unrolled_v<random_callable<Seed>, double, order>);
  using limits = std::numeric_limits<double>;
  generator random{~Seed};
  for (int round = 0; round < 60; ++round) {
    double const x = random.between(-1.5, 1.5);
    std::array const pool{0.0, 1.0, -1.0, 2.0, x, x, x / 3, 0.5, limits::infinity(), limits::quiet_NaN()};
    random_callable<Seed> f{};
    for (double& each : f.c) each = pool[random.below(pool.size())];
    SCOPED_TRACE(testing::Message() << Seed << ": " << f.c[0] << ' ' << f.c[1] << ' ' << f.c[2]);
    auto all = on_every_path(f);
    for (auto const& each : on_every_path([&](auto y) { return f(y); })) all.push_back(each);
    bool const finite = std::isfinite(f.c[0] + f.c[1] + f.c[2]);
    for (auto const& found : all) {
      if (finite) {
        ASSERT_TRUE(same_series(found, f(reference::series({u.begin(), u.end()})), 1e-11));
      } else if (double const value = f(u[0]); std::isfinite(value)) {
        ASSERT_NEAR(found[0], value, 1e-13);
      } else {
        ASSERT_FALSE(std::isfinite(found[0]));
      }
      for (std::size_t k = 0; k <= order; ++k) {
        ASSERT_EQ(std::isfinite(found[k]), std::isfinite(all[0][k])) << k;
        if (!std::isfinite(found[k])) continue;
        ASSERT_NEAR(found[k], all[0][k], 1e-11 * (1 + std::abs(found[k])));
      }
    }
  }
}

TEST(Captures, OfAnyValueAgreeOnEveryPath) {
  check_random_values<1>();
  check_random_values<2>();
  check_random_values<3>();
}

}  // namespace
