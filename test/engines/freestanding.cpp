// Built with -fno-exceptions -fno-rtti. With fixed sizes, nothing may allocate.
#include <adomian/integrate.hpp>
#include <adomian/polynomials.hpp>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <vector>

namespace {

std::size_t allocations = 0;
int failures = 0;

template <class F>
void expect_without_allocation(char const* what, double expected, F const& f) {
  std::size_t const before = allocations;
  double const actual = f();
  if (allocations == before && std::abs(actual - expected) < 1e-13) return;
  std::printf("%s: %zu allocations, %.17g for %.17g\n", what, allocations - before, actual, expected);
  ++failures;
}

}  // namespace

void* operator new(std::size_t size) {
  ++allocations;
  return std::malloc(size);
}
void* operator new(std::size_t size, std::align_val_t to) {
  ++allocations;
  return std::aligned_alloc(static_cast<std::size_t>(to), (size | (static_cast<std::size_t>(to) - 1)) + 1);
}
void operator delete(void* memory, std::align_val_t /*to*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*to*/) noexcept { std::free(memory); }
void* operator new[](std::size_t size) { return operator new(size); }
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
void operator delete[](void* memory) noexcept { std::free(memory); }
void operator delete[](void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

int main() {
  // exp(sin λ) = 1 + λ + λ²/2 - λ⁴/8 + ..., and the power adds λ⁴.
  std::array const u{0.0, 1.0, 0.0, 0.0, 0.0};
  auto const plain = [](auto x) { return exp(sin(x)) + pow(x * x * x * x * x * x * x * x, 1.5) + pow(x, 4); };
  auto const captured = [p = 4.0](auto x) { return exp(sin(x)) + pow(x, p); };
  auto const branching = [c = -1.0](auto x) { return c > 0 ? c * x : exp(sin(x)) + pow(x, 4); };
  auto const parameters =
      adomian::with_parameters([](auto x, auto const& p) { return exp(sin(x)) + pow(x, p[0]); }, std::array{4.0});
  auto const check = [&](char const* what, auto const& f) {
    expect_without_allocation(what, 0.875, [&] { return adomian::polynomials(f, u)[4]; });
    expect_without_allocation(what, 0.875, [&] { return adomian::polynomial<4>(adomian::method::partition, f, u); });
    expect_without_allocation(what, 0.875, [&] {
      auto s = adomian::stream<double, 4>(f);
      double last = 0;
      for (double const each : u) last = s.push(each);
      return last;
    });
  };
  check("plain", plain);
  check("captures", captured);
  check("another branch", branching);
  check("parameters", parameters);

  auto const decay = [](auto /*t*/, auto const& y) { return -y; };
  expect_without_allocation("integrate", std::exp(-5.0), [&] { return adomian::integrate(decay, 1.0, 0, 5).y; });

  // With run-time sizes, only the construction allocates.
  std::size_t const before = allocations;
  auto const slow_decay = adomian::with_parameters(
      [](auto /*t*/, auto const& y, auto const& p) { return std::vector{-p[0] * y[0]}; }, {3.0});
  auto const half = adomian::terminal_event([](auto /*t*/, auto const& y) { return y[0] - 0.5; });
  auto stepper = adomian::stepper(slow_decay, std::vector{1.0}, 0, {}, half);
  if (allocations == before) ++failures;
  expect_without_allocation("stepper", std::log(2.0),
                            [&] { return stepper.set_parameters({1.0}), stepper.advance(5), stepper.t(); });
  return failures;
}
