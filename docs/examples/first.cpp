// The Adomian polynomials A_0..A_10 of exp(sin u): their values, and their formulas as far as a line holds them.
#include <adomian/symbolic.hpp>
#include <array>
#include <cstdio>
#include <string>

int main() {
  constexpr auto N = [](auto u) { return exp(sin(u)); };
  constexpr std::array u{0.5, 1.0, 0.25, -2.0, 0.125, 0.75, -0.5, 1.5, -1.0, 0.375, 2.0};
  constexpr auto values = adomian::polynomials(N, u);

  adomian::formula a = adomian::symbolic<0>(N);
  for (std::size_t n = 0; n < values.size(); ++n) {
    std::string text = adomian::to_string(a);
    if (text.size() > 72)
      text = text.substr(0, text.find_last_of("+-", 52) + 1) + " ..." + text.substr(text.rfind(")*exp"));
    std::printf("A_%-2zu = %18.15g = %s\n", n, values[n], text.c_str());
    a = adomian::operator_t(a) / (n + 1);  // the next one, as symbolic<n + 1>(N) gives it
  }
}
