// object_code.py reads the machine code of these functions.
#include <adomian/polynomials.hpp>
#include <array>

namespace {

constexpr auto polynomial = [](auto u) { return u * u * u - 3 * u * u + 2 * u + 1; };
using series = std::array<double, 11>;

}  // namespace

extern "C" {

[[gnu::noinline]] void by_recurrence(series const& u, series& a) {
  a = adomian::polynomials(adomian::method::recurrence, polynomial, u);
}

[[gnu::noinline]] void by_partition(series const& u, series& a) {
  a = adomian::polynomials(adomian::method::partition, polynomial, u);
}

// Order 100 is not unrolled: the inspection must object to this one.
[[gnu::noinline]] void by_loops(std::array<double, 101> const& u, std::array<double, 101>& a) {
  a = adomian::polynomials(polynomial, u);
}
}

int main(int count, char** /*arguments*/) {
  auto const one = static_cast<double>(count);
  series const u{0, one};
  series first;
  series second;
  std::array<double, 101> third;
  by_recurrence(u, first);
  by_partition(u, second);
  by_loops({0, one}, third);
  return first == series{1, 2, -3, 1} && second == first && third[3] == 1 ? 0 : 1;
}
