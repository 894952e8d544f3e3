#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <type_traits>
#include <vector>

#include "integrators.hpp"
#include "models.hpp"
#include "race.hpp"

// Small systems: at full precision, each time as a multiple of ours with literals; and work against precision.
namespace bench {
namespace {

template <class Model>
void measure() {
  using state = std::remove_const_t<decltype(Model::start)>;
  static constexpr auto literals = [](auto t, auto const& y) { return Model{}(t, y); };
  static Model model;
  constexpr double span = Model::span;
  race(std::string("speed/") + Model::name, [] {
    judge const errors(literals, Model::start, span);
    auto const by_reference = [&held = model](auto t, auto const& y) { return held(t, y); };
    std::vector field{errors.enter(ours<state>("adomian", literals, span)),
                      errors.enter(ours<state>("by_value", model, span)),
                      errors.enter(ours<state>("by_reference", by_reference, span)),
                      errors.enter(odeint<rkf78, state>("rkf78", literals, span, 1e-15))};
#if defined(ADOMIAN_BENCH_HEYOKA)
    auto const system = for_heyoka(model, std::array<heyoka::expression, Model::start.size()>{});
    for (char const* mode : {"heyoka", "tuned"}) field.push_back(errors.enter(with_heyoka<state>(mode, system, span)));
#endif
    return field;
  });
  for (int digits = 3; digits <= 15; ++digits) {
    auto const field = [tolerance = std::pow(10.0, -digits)] {
      judge const errors(literals, Model::start, span, 4);
      return std::vector{errors.enter(ours<state>("adomian", literals, span, {.tolerance = tolerance})),
                         errors.enter(odeint<rkf78, state>("rkf78", literals, span, tolerance)),
                         errors.enter(odeint<dopri5, state>("dopri5", literals, span, tolerance))};
    };
    race(std::string("precision/") + Model::name + "/" + std::to_string(digits), field, std::pow(10.0, 6 - digits));
  }
}

[[maybe_unused]] bool const registered = [] {
  measure<models::lorenz>();
  measure<models::pendulum>();
  measure<models::kepler>();
  measure<models::henon_heiles>();
  measure<models::duffing>();
  measure<models::three_body>();
  return true;
}();

}  // namespace
}  // namespace bench
