#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "integrators.hpp"
#include "models.hpp"
#include "race.hpp"

// 256 pendulums on one thread: other ways as a multiple of integrate_ensemble.
namespace bench {
namespace {

using state = std::array<double, 2>;

constexpr double span = 50;
constexpr auto pendulum = [](auto t, auto const& y) { return models::pendulum{}(t, y); };

std::vector<double> angles(auto const& results) {
  std::vector<double> all;
  all.reserve(results.size());
  for (auto const& each : results) all.push_back(each.y[0]);
  return all;
}

#if defined(ADOMIAN_BENCH_HEYOKA)
entrant in_batches(std::vector<state> const& starts) {
  constexpr std::uint32_t width = adomian::detail::native_lanes<double>;
  auto const solver = std::make_shared<heyoka::taylor_adaptive_batch<double>>(
      for_heyoka(pendulum, std::array<heyoka::expression, 2>{}), std::vector<double>(std::size_t{2} * width), width);
  return enter("heyoka", [=] {
    std::vector<double> all(starts.size());
    double* const y = solver->get_state_data();
    for (std::size_t first = 0; first < starts.size(); first += width) {
      for (std::size_t i = 0; i < width; ++i) y[i] = starts[first + i][0], y[width + i] = starts[first + i][1];
      solver->set_time(0.0);
      solver->propagate_until(span);
      for (std::size_t i = 0; i < width; ++i) all[first + i] = y[i];
    }
    return all;
  });
}
#endif

// Neighbours have similar amplitudes, which suits lanes that must wait for each other.
std::vector<entrant> field() {
  std::vector<state> starts(256);
  for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = {0.5 + static_cast<double>(i) / 128, 0};
  auto const one_by_one = [=] {
    std::vector<adomian::ode_result<state>> all;
    all.reserve(starts.size());
    for (auto const& y : starts) all.push_back(adomian::integrate(pendulum, y, 0.0, span));
    return angles(all);
  };
  auto const together = [=](auto const& rhs) { return angles(adomian::integrate_ensemble(rhs, starts, 0.0, span)); };
  auto const by_value = [=, model = models::pendulum{}] { return together(opaque(model)); };
  auto const by_reference = [=, model = models::pendulum{}] {
    return together([&](auto t, auto const& y) { return model(t, y); });
  };
  std::vector all{enter("adomian", [=] { return together(pendulum); }), enter("scalar", one_by_one),
                  enter("by_value", by_value), enter("by_reference", by_reference)};
#if defined(ADOMIAN_BENCH_HEYOKA)
  all.push_back(in_batches(starts));
#endif
  return all;
}

[[maybe_unused]] bool const registered = (race("pendulums", field), true);

}  // namespace
}  // namespace bench
