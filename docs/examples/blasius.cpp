// The Blasius boundary layer f''' + f f'' / 2 = 0, f(0) = f'(0) = 0, f'(∞) = 1. One series holds only to η = 5.69, so
// f''(0) is found by shooting to η = 16.
#include <adomian/sensitivities.hpp>

#include <array>
#include <cmath>
#include <cstdio>

int main() {
  auto const layer = [](auto /*eta*/, auto const& f) { return std::array{f[1], f[2], -f[0] * f[2] / 2}; };
  auto const outer_flow = [](auto const& f) { return f[1] - 1; };
  auto const r = adomian::shoot(layer, std::array{0.0, 0.0, 1.0}, 0, 16, {.state = {2}}, outer_flow);
  std::printf("f''(0) = %.15f, error under %.1e\n", r.start[2], r.error);
  return r.status == adomian::status::ok && std::abs(r.start[2] - 0.332057336215196299) < 1e-14 ? 0 : 1;
}
