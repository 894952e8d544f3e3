#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>
#include <vector>

#if defined(ADOMIAN_BENCH_HEYOKA)
#include <heyoka/model/nbody.hpp>
#endif

#include "integrators.hpp"
#include "models.hpp"
#include "race.hpp"

// Systems whose size is chosen at run time: heyoka's time as a multiple of ours. Our set-up counts, and its does not.
namespace bench {
namespace {

using state = std::vector<double>;

// Whether heyoka's default mode compiles a system within a minute.
enum class unrolls : bool { no, yes };

template <class Model>
void measure(std::string const& title, models::problem<Model> const& p, [[maybe_unused]] unrolls quickly) {
  race(title, [=] {
    std::vector field{enter(ours<state>("adomian", p.rhs, p.span), p.start)};
#if defined(ADOMIAN_BENCH_HEYOKA)
    equations system;
    if constexpr (std::is_same_v<Model, models::bodies<3>>) {  // it has a faster model of its own
      system = heyoka::model::nbody(static_cast<std::uint32_t>(p.rhs.mass.size()), heyoka::kw::masses = p.rhs.mass);
    } else {
      system = for_heyoka(p.rhs, std::vector<heyoka::expression>(p.start.size()));
    }
    for (std::string const mode : {"compact", "heyoka", "tuned"}) {
      if (mode == "compact" || quickly == unrolls::yes) {
        field.push_back(enter(with_heyoka<state>(mode, system, p.span), p.start));
      }
    }
#endif
    return field;
  });
}

[[maybe_unused]] bool const registered = [] {
  measure("6 bodies", models::planets(6, 1000), unrolls::yes);
  measure("20 bodies", models::planets(20, 1000), unrolls::no);
  measure("50 bodies", models::planets(50, 500), unrolls::no);
  measure("Pleiades", models::pleiades(), unrolls::yes);
  measure("Lorenz-96, 40 variables", models::ring(40, 4), unrolls::yes);
  measure("Lorenz-96, 1000 variables", models::ring(1000, 3), unrolls::no);
  measure("reaction-diffusion, 128 variables", models::stencil(64, 20), unrolls::yes);
  measure("network, 96 sines", models::network(32), unrolls::yes);
  return true;
}();

}  // namespace
}  // namespace bench
