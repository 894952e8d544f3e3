#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "integrators.hpp"
#include "problems.hpp"
#include "race.hpp"

// Small systems: the peers' time as a multiple of ours at full precision, and work against precision.
namespace bench {
namespace {

template <std::size_t Size>
void measure(std::string const& title, auto rhs, state<Size> const& start, double span) {
  race("speed/" + title, [=] {
    judge<Size> const errors(rhs, start, span);
    std::vector field{errors.enter(ours<Size>("adomian", rhs, span)),
                      errors.enter(odeint<rkf78, Size>("rkf78", rhs, span, 1e-15))};
#if defined(ADOMIAN_BENCH_HEYOKA)
    field.push_back(errors.enter(with_heyoka<Size>(for_heyoka<Size>(rhs), span)));
#endif
    auto const capturing = [rhs, one = 1](auto t, auto const& y) { return rhs(one * t, y); };
    field.push_back(errors.enter(ours<Size>("captures", capturing, span)));
    return field;
  });
  for (int digits = 6; digits <= 15; ++digits) {
    auto const field = [=, tolerance = std::pow(10.0, -digits)] {
      judge<Size> const errors(rhs, start, span, 4);
      return std::vector{errors.enter(ours<Size>("adomian", rhs, span, {.tolerance = tolerance})),
                         errors.enter(odeint<rkf78, Size>("rkf78", rhs, span, tolerance)),
                         errors.enter(odeint<dopri5, Size>("dopri5", rhs, span, tolerance))};
    };
    race("precision/" + title + "/" + std::to_string(digits), field, std::pow(10.0, 6 - digits));
  }
}

[[maybe_unused]] bool const registered = [] {
  measure("Lorenz", problems::lorenz, std::array{1.0, 1.0, 1.0}, 15);
  measure("pendulum", problems::pendulum, std::array{1.0, 0.0}, 50);
  measure("Kepler", problems::kepler, std::array{0.5, 0.0, 0.0, std::sqrt(3.0)}, 100);
  measure("Henon-Heiles", problems::henon_heiles, std::array{0.1, 0.1, 0.3, 0.2}, 200);
  return true;
}();

}  // namespace
}  // namespace bench
