#include <adomian/sensitivities.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "integrators.hpp"
#include "models.hpp"
#include "race.hpp"

#if defined(ADOMIAN_BENCH_HEYOKA)
#include <heyoka/var_ode_sys.hpp>
#endif

// The final state and its Jacobian by the initial one, at full precision.
namespace bench {
namespace {

template <class Model>
entrant by_duals(std::string name, auto rhs) {
  return enter(std::move(name), [rhs] {
    auto start = Model::start;
    auto const r = adomian::integrate_sensitivities(opaque(rhs), opaque(start), 0.0, Model::span);
    std::vector<double> all(r.y.begin(), r.y.end());
    for (auto const& row : r.by_state) all.insert(all.end(), row.begin(), row.end());
    return all;
  });
}

#if defined(ADOMIAN_BENCH_HEYOKA)
// It derives and compiles the variational equations once, outside the timing.
template <class Model>
entrant by_variational_equations(std::string const& mode) {
  namespace kw = heyoka::kw;
  auto const system = for_heyoka(Model{}, std::array<heyoka::expression, Model::start.size()>{});
  auto const solver = std::make_shared<heyoka::taylor_adaptive<double>>(
      heyoka::var_ode_sys(system, heyoka::var_args::vars, 1), std::vector(Model::start.begin(), Model::start.end()),
      kw::fast_math = mode == "tuned", kw::slp_vectorize = mode == "tuned");
  return enter(mode, [solver, start = solver->get_state()] {
    solver->set_time(0);
    std::ranges::copy(start, solver->get_state_data());
    solver->propagate_until(Model::span);
    return solver->get_state();
  });
}
#endif

template <class Model>
void measure() {
  constexpr double agreement = 1e-7;  // entries grow to 1000, and all share the rounding of the largest
  auto const field = [] {
    std::vector all{by_duals<Model>("adomian", [](auto t, auto const& y) { return Model{}(t, y); })};
#if defined(ADOMIAN_BENCH_HEYOKA)
    for (char const* mode : {"heyoka", "tuned"}) all.push_back(by_variational_equations<Model>(mode));
#endif
    return all;
  };
  race(std::string("sensitivities/") + Model::name, field, agreement);
}

[[maybe_unused]] bool const registered = [] {
  measure<models::kepler>();
  measure<models::three_body>();
  return true;
}();

}  // namespace
}  // namespace bench
