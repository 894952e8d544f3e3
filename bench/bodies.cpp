#include <cstddef>
#include <string>
#include <vector>

#if defined(ADOMIAN_BENCH_HEYOKA)
#include <heyoka/model/nbody.hpp>
#endif

#include "integrators.hpp"
#include "problems.hpp"
#include "race.hpp"

// A sun and its planets: the peers' time as a multiple of ours.
namespace bench {
namespace {

constexpr std::size_t count = ADOMIAN_BENCH_SIZE;
constexpr std::size_t size = 6 * count;
constexpr double span = 1000;

std::vector<entrant> field() {
  constexpr auto rhs = problems::bodies<count>;
  judge<size> const errors(rhs, problems::bodies_start<count>(), span, count > 10 ? 1 : 12);
  std::vector all{errors.enter(ours<size>("adomian", rhs, span)),
                  errors.enter(odeint<rkf78, size>("rkf78", rhs, span, 1e-15))};
#if defined(ADOMIAN_BENCH_HEYOKA)
  // heyoka gets its own model of the problem, and its loops where its unrolled code would take minutes to compile.
  std::vector<double> masses(count);
  for (std::size_t i = 0; i < count; ++i) masses[i] = problems::mass(i);
  all.push_back(
      errors.enter(with_heyoka<size>(heyoka::model::nbody(count, heyoka::kw::masses = masses), span, count > 10)));
#endif
  return all;
}

[[maybe_unused]] bool const registered = (race("speed/" + std::to_string(count) + " bodies", field), true);

}  // namespace
}  // namespace bench
