// Compiled once for each instruction set, with UNIT defined as a name, and once without for main(). All of them use the
// same functor type, and hand the same types of result to main().
#include <adomian/integrate.hpp>

#include <array>
#include <cmath>
#include <cstdio>

using state = std::array<double, 2>;

#if defined(UNIT)

#include <adomian/grid.hpp>
#include <adomian/workspace.hpp>

#include <vector>

struct pendulum {
  double const* rate;
  auto operator()(auto /*t*/, auto const& y) const { return std::array{y[1], -*rate * sin(y[0])}; }
};

struct growth {
  auto operator()(auto const& u) const { return exp(u); }
};

adomian::ode_result<state> UNIT(adomian::ode_options<double> const& options) {
  std::vector<double> const u(20);
  std::vector<double> a(20);
  adomian::grid_polynomials<0>(growth{}, a, u);
  adomian::workspace<double>(growth{}, 19)(a, u);
  return adomian::integrate(pendulum{a.data()}, state{1, 0}, 0, 6.6999756643704527, options);  // a period: 4 K(sin ½)
}

#else

adomian::ode_result<state> narrow(adomian::ode_options<double> const& options);
adomian::ode_result<state> wide(adomian::ode_options<double> const& options);

int main() {
  for (auto* const solve : {narrow, __builtin_cpu_supports("avx2") ? wide : narrow}) {
    auto const r = solve({});
    if (r.status != adomian::status::ok || !(std::hypot(r.y[0] - 1, r.y[1]) < 1e-14)) return std::puts("wrong") + 1;
  }
}

#endif
