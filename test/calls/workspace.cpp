#include <adomian/workspace.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cstddef>
#include <cstdlib>
#include <new>
#include <span>
#include <stdexcept>
#include <vector>

namespace {

std::size_t allocations = 0;

using numbers = std::vector<double>;

constexpr auto geometric = [](auto u) { return 1 / (1 - u); };

constexpr auto ring = [](auto const& u) {
  auto next = u;
  for (std::size_t i = 0; i < u.size(); ++i) next[i] = u[i] * u[(i + 1) % u.size()];
  return next;
};

template <class Workspace>
void expect_ones(Workspace w) {
  numbers u(w.order() + 1);
  u[1] = 1;
  for (std::size_t const count : {2001U, 1U, 201U}) {
    numbers a(count);
    std::size_t const before = allocations;
    w(a, std::span(u).first(count));
    EXPECT_EQ(allocations, before);
    EXPECT_EQ(a, numbers(count, 1));
  }
}

TEST(workspace, any_order_up_to_its_own_without_allocation) {
  expect_ones(adomian::workspace<double>(geometric, 2000));
  expect_ones(adomian::workspace<double>([one = 1](auto u) { return one / (one - u); }, 2000));
}

// u = λ is zero at order 0 and positive after it, so the result is c λ. Both interpreters run it: the second callable
// does not follow its tape, whose probes have a positive c.
TEST(workspace, a_tie_does_not_allocate) {
  auto const check = [](auto const& f) {
    auto w = adomian::workspace<double>(f, 2);
    numbers const u{0, 1, 0};
    numbers a(3);
    std::size_t const before = allocations;
    w(a, u);
    EXPECT_EQ(allocations, before);
    EXPECT_EQ(a, (numbers{0, -2, 0}));
  };
  double c = -2;
  check([&c](auto u) { return where(u > 0, c * u, u * u); });
  check([c](auto u) { return c > 0 ? u : where(u > 0, c * u, u * u); });
}

TEST(workspace, several_variables_and_outputs) {
  auto w = adomian::workspace<double, 2>([](auto u, auto v) { return std::array{u * v, u - v}; }, 5);
  numbers a(4);
  w(a, numbers{1, 2}, std::array{3.0, 5.0});
  EXPECT_EQ(a, (numbers{3, 11, -2, -3}));
}

// u_i = i + λ, so that u_i u_(i+1) = i (i + 1) + (2 i + 1) λ + λ².
TEST(workspace, a_graph_of_100000_nodes) {
  std::size_t const count = 50000;
  auto w = adomian::workspace<double>(ring, 2, count);
  std::vector<numbers> u;
  u.reserve(count);
  for (std::size_t i = 0; i < count; ++i) u.push_back({static_cast<double>(i), 1, 0});
  auto a = u;
  std::size_t const before = allocations;
  w(a, u);
  EXPECT_EQ(allocations, before);
  for (std::size_t i = 0; i + 1 < count; ++i) ASSERT_EQ(a[i], (numbers{u[i][0] * (u[i][0] + 1), 2 * u[i][0] + 1, 1}));
}

TEST(workspace, refuses_before_it_writes) {
  numbers cells(16, 5);
  auto const part = [&](std::size_t from, std::size_t size) { return std::span(cells).subspan(from, size); };
  auto one = adomian::workspace<double>(geometric, 2);
  EXPECT_THROW(one(part(0, 0), part(8, 0)), std::invalid_argument);
  EXPECT_THROW(one(part(0, 2), part(8, 3)), std::invalid_argument);
  EXPECT_THROW(one(part(0, 3), part(2, 3)), std::invalid_argument);
  EXPECT_THROW(one(part(0, 4), part(8, 4)), std::length_error);
  auto two = adomian::workspace<double>(ring, 2, 2);
  EXPECT_THROW(two(part(0, 4), part(8, 5)), std::invalid_argument);
  EXPECT_THROW(two(part(0, 4), std::array{part(8, 2), part(10, 1)}), std::invalid_argument);
  EXPECT_THROW(two(part(0, 4), std::array{part(8, 2), part(3, 2)}), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(adomian::workspace<double>(geometric, 100001)), std::length_error);
  EXPECT_THROW(static_cast<void>(adomian::workspace<double>(ring, 2, 0)), std::length_error);
  EXPECT_EQ(cells, numbers(16, 5));
  two(part(0, 4), std::array{part(8, 2), part(8, 2)});
  EXPECT_EQ(cells[3], 50);
}

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  if (void* const block = std::malloc(size == 0 ? 1 : size)) return block;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
