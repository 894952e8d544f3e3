#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "integrators.hpp"
#include "problems.hpp"
#include "race.hpp"

// 256 pendulums on one thread: other ways as a multiple of integrate_ensemble.
namespace bench {
namespace {

constexpr double span = 50;

std::vector<double> angles(auto const& results) {
  std::vector<double> all;
  all.reserve(results.size());
  for (auto const& each : results) all.push_back(each.y[0]);
  return all;
}

#if defined(ADOMIAN_BENCH_HEYOKA)
entrant in_batches(std::vector<state<2>> const& starts) {
  constexpr std::uint32_t width = adomian::detail::native_lanes<double>;
  auto const solver = std::make_shared<heyoka::taylor_adaptive_batch<double>>(
      for_heyoka<2>(problems::pendulum), std::vector<double>(std::size_t{2} * width), width);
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
  std::vector<state<2>> starts(256);
  for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = {0.5 + static_cast<double>(i) / 128, 0};
  auto const one_by_one = [=] {
    std::vector<adomian::ode_result<state<2>>> all;
    all.reserve(starts.size());
    for (auto const& y : starts) all.push_back(adomian::integrate(problems::pendulum, y, 0.0, span));
    return angles(all);
  };
  std::vector all{
      enter("adomian", [=] { return angles(adomian::integrate_ensemble(problems::pendulum, starts, 0.0, span)); }),
      enter("scalar", one_by_one)};
#if defined(ADOMIAN_BENCH_HEYOKA)
  all.push_back(in_batches(starts));
#endif
  return all;
}

[[maybe_unused]] bool const registered = (race("pendulums", field), true);

}  // namespace
}  // namespace bench
