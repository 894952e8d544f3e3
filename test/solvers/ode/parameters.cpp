#include <gtest/gtest.h>

#include <adomian/combinatorics/rational.hpp>
#include <adomian/integrate.hpp>
#include <adomian/polynomials.hpp>
#include <adomian/workspace.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <vector>

namespace {

using adomian::status;

// The first values are those that a trace would simplify or merge, and one is too large for a collapsed matrix.
constexpr std::array<std::array<double, 3>, 5> settings{
    {{1, 0, 2}, {1, 1, 1}, {0, -3, 2.5}, {1e300, 0, 3}, {0.5, 2, -1}}};

constexpr auto body = [](auto u, auto const& p) { return p[0] * (u * u) + p[1] * u + pow(u, p[2]); };

// A_2 at u = 2 + λ.
double second(std::array<double, 3> const& p) { return p[0] + p[2] * (p[2] - 1) / 2 * std::pow(2, p[2] - 2); }

void check_calls(auto const& f, std::array<double, 3> const& first, auto const& after_setup) {
  auto stream = adomian::stream<double, 2>(adomian::method::recurrence, adomian::with_parameters(f, first));
  auto workspace = adomian::workspace<double>(adomian::with_parameters(f, first), 2);
  after_setup();
  for (auto const& p : settings) {
    stream.set_parameters(p);
    stream.push(2.0), stream.push(1.0);
    EXPECT_NEAR(stream.push(0.0) / second(p), 1, 1e-15);
    workspace.set_parameters(p);
    std::array<double, 3> a{};
    workspace(a, std::array{2.0, 1.0, 0.0});
    EXPECT_NEAR(a[2] / second(p), 1, 1e-15);
  }
}

TEST(Parameters, OfStreamsAndWorkspacesOnEveryEngine) {
  check_calls(body, settings[0], [] {});
  auto const by_value = [c = 0.25](auto u, auto const& p) { return body(u, p) + c; };
  static_assert(adomian::is_unrolled_v<decltype(adomian::with_parameters(by_value, settings[0])), double, 2>);
  check_calls(by_value, settings[2], [] {});
  check_calls(by_value, settings[0], [] {});  // a whole power leaves the tape
  int calls = 0;
  check_calls([&](auto u, auto const& p) { return ++calls, body(u, p); }, settings[0], [&] { calls = 0; });
  EXPECT_EQ(calls, 0);
}

TEST(Parameters, OfExactNumbers) {
  using adomian::rational;
  bool raises = false;
  auto const f = adomian::with_parameters(
      [&](auto u, auto const& p) { return raises ? pow(u, p[0]) : where(u > 0, p[0] / u, u); }, {2});
  auto quotient = adomian::stream<rational>(f, 1);
  quotient.set_parameters({5});
  EXPECT_EQ(quotient.push(3), rational(5) / 3);
  raises = true;
  auto power = adomian::stream<rational>(f, 1);
  EXPECT_EQ(power.push(3), 9);
  EXPECT_THROW(power.set_parameters({3}), std::logic_error);
}

// y' = p_0 - p_1 y, with the input held between samples.
void check_control_loop(auto path) {
  double wanted = 1;
  for (int sample = 1; sample <= 20; ++sample) {
    double const input = sample % 3;
    double const rate = 1 + sample % 2;
    path.set_parameters({input, rate});
    ASSERT_EQ(path.advance(sample / 4.0), status::ok);
    wanted = input / rate + (wanted - input / rate) * std::exp(-rate / 4);
    EXPECT_NEAR(path.y()[0], wanted, 1e-15);
    if (sample == 10) {  // which keeps them
      path.reset(path.t(), path.y());
      path.advance(path.t() + 1), path.advance(sample / 4.0);
      EXPECT_NEAR(path.y()[0], wanted, 1e-15);
    }
  }
}

TEST(Parameters, OfSteppersOnEveryEngine) {
  static constexpr auto lag = [](auto /*t*/, auto const& y, auto const& p) { return p[0] - p[1] * y[0]; };
  check_control_loop(adomian::stepper(adomian::with_parameters(lag, {0.0, 1.0}), std::array{1.0}, 0.0));
  auto const by_value = [half = 0.5](auto t, auto const& y, auto const& p) { return half * lag(t, y, p) * 2; };
  check_control_loop(adomian::stepper(adomian::with_parameters(by_value, {0.0, 1.0}), std::array{1.0}, 0.0));
  int calls = 0;
  auto const many = [&](auto /*t*/, auto y, auto const& p) {
    for (auto& each : y) each = p[0] - p[1] * each;
    return ++calls, y;
  };
  for (std::size_t const size : {1U, 300U}) {
    calls = 0;
    check_control_loop(adomian::stepper(adomian::with_parameters(many, {0.0, 1.0}), std::vector(size, 1.0), 0.0));
    EXPECT_EQ(calls, 2);  // at the start, and for reset
  }
}

}  // namespace
