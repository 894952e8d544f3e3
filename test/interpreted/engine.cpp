#include <adomian/integrate.hpp>
#include <adomian/workspace.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "functions/operations.hpp"
#include "functions/reference.hpp"

// Graphs that are traced at run time: small ones, which collapse to a matrix, and loops of any length and stride.
namespace {

using operations::generator;
using std::cos, std::exp, std::pow, std::sin;

// Records of a few fields on a ring. The seed chooses each field's terms, and the loop repeats them for each record.
struct random_system {
  std::uint64_t seed;
  std::size_t records, fields;

  template <class X>
  std::vector<X> operator()(X const& t, std::vector<X> const& y) const {
    std::vector<X> slope(y.size(), X(0.0));
    for (std::size_t i = 0; i < records; ++i) {
      generator random{seed};
      bool const scattered = random.below(4) == 0;
      auto const near = [&] {
        std::size_t const record = (scattered ? i * i : i) + records - 1 + random.below(3);
        return record % records * fields + random.below(fields);
      };
      for (std::size_t term = 0, count = fields + random.below(3); term < count; ++term) {
        std::size_t const other = near();
        X const& a = y[other];
        X const& b = y[near()];
        double const c = random.between(-1, 1) * (random.below(3) == 0 ? 1 + 0.1 * static_cast<double>(i % 5) : 1);
        X const flow = c * interaction(random.below(8), t, a, b);
        slope[i * fields + term % fields] = slope[i * fields + term % fields] + flow;
        if (random.below(3) == 0) slope[other] = slope[other] - flow;
      }
    }
    return slope;
  }

  template <class X>
  static X interaction(std::size_t kind, X const& t, X const& a, X const& b) {
    switch (kind) {
      case 0:
        return a - 2.0 * b + 1.0;
      case 1:
        return a * b;
      case 2:
        return sin(a - b);
      case 3:
        return a * pow(1.0 + a * a + b * b, -1.5);
      case 4:
        return cos(t) * b;
      case 5:
        return a / (2.0 + b * b);
      case 6:
        return exp(-(a * a));
      default:
        return a;
    }
  }
};

random_system draw(std::uint64_t seed) {
  generator random{seed * 31};
  constexpr std::array<std::size_t, 8> records{1, 1, 2, 3, 7, 8, 19, 65};
  return {seed, records[random.below(records.size())], 1 + random.below(4)};
}

template <class T>
void check_polynomials(std::uint64_t seed) {
  SCOPED_TRACE(seed);
  constexpr std::size_t order = 6;
  random_system const f = draw(seed);
  auto const call = [&](auto const& y) { return f(y[0], y); };
  generator random{~seed};
  std::vector<T> u;
  std::vector<reference::series> exact;
  for (std::size_t i = 0; i < f.records * f.fields; ++i) {
    auto row = random.dense(random.between(-1, 1), order);
    for (double& each : row) each = u.emplace_back(static_cast<T>(each));
    exact.emplace_back(row);
  }
  auto a = u;
  auto w = adomian::workspace<T>(call, order, exact.size());
  w(a, std::vector<T>(u.size(), 1));  // nothing may be left of an earlier call
  w(a, u);
  exact = call(exact);
  for (std::size_t i = 0; i < a.size(); ++i) {
    auto const wanted = static_cast<double>(exact[i / (order + 1)][i % (order + 1)]);
    ASSERT_NEAR(a[i], wanted, 256 * std::numeric_limits<T>::epsilon() * (1 + std::abs(wanted))) << i;
  }
}

TEST(Interpreted, GivesThePolynomialsOfRandomSystems) {
  for (std::uint64_t seed = 1; seed <= 24; ++seed) check_polynomials<double>(seed);
  for (std::uint64_t seed = 25; seed <= 36; ++seed) check_polynomials<float>(seed);
}

TEST(Interpreted, IntegratesRandomSystemsAsOdeintDoes) {
  using state = std::vector<double>;
  constexpr int steps = 20;
  constexpr double end = 0.25;
  for (std::uint64_t seed = 1; seed <= 120; ++seed) {
    SCOPED_TRACE(seed);
    random_system const f = draw(seed);
    generator random{~seed};
    state y(f.records * f.fields);
    for (double& each : y) each = random.between(-1, 1);
    auto const found = adomian::integrate(f, y, 0.0, end);
    ASSERT_EQ(found.status, adomian::status::ok);
    boost::numeric::odeint::runge_kutta_fehlberg78<state> peer;
    for (int i = 0; i < steps; ++i) {
      peer.do_step([&](state const& x, state& slope, double t) { slope = f(t, x); }, y, end * i / steps, end / steps);
    }
    for (std::size_t i = 0; i < y.size(); ++i) ASSERT_NEAR(found.y[i], y[i], 1e-12) << i;
  }
}

// The products of weights that a matrix holds must not spoil what the operations one by one get right.
TEST(Interpreted, KeepsHardInputsApart) {
  double big = 1;
  auto const f = [&](auto u, auto v) { return std::array{u * big * (u * big) / big / big, exp(v), abs(u - 1) * u}; };
  for (double const each : {1.0, 1e150}) {
    big = each;
    auto w = adomian::workspace<double, 2>(f, 3);
    std::array<double, 12> a{};
    w(a, std::array{1.0, -2.0, 0.0, 0.0}, std::array{0.0, 1.0, std::numeric_limits<double>::infinity(), 0.0});
    std::array const wanted{1.0, -4.0, 4.0, 0.0, 1.0, 1.0, HUGE_VAL, HUGE_VAL, 0.0, 2.0, -4.0, 0.0};
    for (std::size_t i = 0; i < a.size(); ++i) {
      EXPECT_TRUE(std::isinf(wanted[i]) ? !std::isfinite(a[i]) : std::abs(a[i] - wanted[i]) < 1e-14) << i;
    }
  }
}

// The side of a `where` is a constant, and that of a `max` is not. They may share a vector.
TEST(Interpreted, BreaksATieBesideABranch) {
  for (std::size_t pairs = 1; pairs <= 4; ++pairs) {
    for (std::size_t const first : {0U, 1U}) {
      auto const f = [&](auto const& y) {
        auto all = y;
        for (std::size_t i = 0; i < y.size(); ++i)
          all[i] = i >= 2 * pairs ? y[i] * y[i] : i % 2 == first ? where(y[i] < 1, y[i] * y[i], y[i]) : max(y[i], 0);
        return all;
      };
      for (auto const& each : adomian::polynomials(f, std::vector(24, std::vector{0.0, -1.0}))) EXPECT_EQ(each[1], 0);
    }
  }
}

}  // namespace
