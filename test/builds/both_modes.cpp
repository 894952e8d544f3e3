// compiled_part.py builds this header-only and with the compiled part, and compares every bit of what it prints.
#include <adomian/adomian.hpp>

#include <array>
#include <cstdio>
#include <vector>

namespace {

constexpr double two = 2;
static_assert(adomian::polynomials([](auto u) { return exp(u); }, std::array{0.0, 2.0, 1.0})[2] == 3);
static_assert(adomian::polynomials([c = &two](auto u) { return *c * u * u; }, std::array{1.0, 2.0, 1.0})[2] == 12);

// A fixed order above those that are unrolled takes the interpreter, whose code for run time is in the compiled part.
static_assert(adomian::polynomials([](auto u) { return 1 / (1 - u); }, std::array<double, 70>{0, 1})[69] == 1);

void print(std::vector<double> const& numbers) {
  for (double const each : numbers) std::printf("%a\n", each);
}

}  // namespace

int main() {
  double const rate = 1.25;
  std::vector const u{0.5, 1.0, 0.25, -2.0, 0.125, 0.75};
  print(adomian::polynomials([&](auto x) { return exp(sin(rate * x)); }, u));

  auto const damped = [&](auto t, auto const& y) { return std::vector{y[1], cos(t) - abs(y[1]) * y[1] - rate * y[0]}; };
  print(adomian::integrate(damped, std::vector{1.0, 0.0}, 0, 20).y);
}
