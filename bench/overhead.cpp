#include <adomian/polynomials.hpp>
#include <memory>

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "by_hand.hpp"
#include "calls.hpp"
#include "race.hpp"

// The time of each way to call the library, as a multiple of code unrolled by hand.
namespace bench {
namespace {

// problem(c) is a lambda that has captured c. With c = 1 it is the problem that Kernel solves.
template <std::size_t N, auto Kernel, unsigned... Seeds, class Problem>
void measure(std::string const& title, Problem problem) {
  auto const plain = [](auto... u) { return Problem{}(1.0)(u...); };
  static_assert(adomian::is_unrolled_v<decltype(plain), double, N, sizeof...(Seeds)>);
  race(title + "/" + std::to_string(N), [=] {
    auto const captured = problem(1.0);
    auto const shared = std::make_shared<decltype(captured)>(captured);
    auto const referring = [shared](auto... u) { return (*shared)(u...); };
    return [&](auto const... u) {
      return std::vector{
          enter("hand", [=] { return call_by_hand<N, Kernel>(opaque(u)...); }),
          enter("polynomials", [=] { return call_at_once<N>(plain, opaque(u)...); }),
          enter("stream", [=] { return call_streaming_unrolled<N>(plain, opaque(u)...); }),
          enter("loop", [=] { return call_streaming<N>(plain, opaque(u)...); }),
          enter("by_value", [=] { return call_at_once<N>(opaque(captured), opaque(u)...); }),
          enter("loop_by_value", [=] { return call_streaming<N>(opaque(captured), opaque(u)...); }),
          enter("by_reference", [=] { return call_at_once<N>(opaque(referring), opaque(u)...); }),
      };
    }(components<N>(Seeds)...);
  });
}

template <std::size_t N>
bool measure_overhead() {
  measure<N, by_hand::exp_sin<N>, 1>("exp(sin u)", [](double c) { return [c](auto u) { return exp(c * sin(u)); }; });
  measure<N, by_hand::cube<N>, 1>("u^3", [](double c) { return [c](auto u) { return c * u * u * u; }; });
  measure<N, by_hand::bell_curve<N>, 1>("1/(1+u^2)", [](double c) { return [c](auto u) { return 1 / (c + u * u); }; });
  measure<N, by_hand::logarithm<N>, 1>("log u", [](double c) { return [c](auto u) { return c * log(u); }; });
  measure<N, by_hand::three_variables<N>, 1, 2, 3>(
      "uv+exp(w)/v", [](double c) { return [c](auto u, auto v, auto w) { return c * u * v + exp(w) / v; }; });
  return true;
}

[[maybe_unused]] bool const registered = measure_overhead<ADOMIAN_BENCH_SIZE>();

}  // namespace
}  // namespace bench
