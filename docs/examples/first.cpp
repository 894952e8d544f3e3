// The Adomian polynomials A_0..A_10 of exp(sin u).
#include <adomian/adomian.hpp>
#include <array>
#include <cstdio>

int main() {
  constexpr auto N = [](auto u) { return exp(sin(u)); };
  constexpr std::array u{0.5, 1.0, 0.25, -2.0, 0.125, 0.75, -0.5, 1.5, -1.0, 0.375, 2.0};
  constexpr auto a = adomian::polynomials(N, u);
  for (std::size_t n = 0; n < a.size(); ++n) std::printf("A_%zu = %.15g\n", n, a[n]);
}
