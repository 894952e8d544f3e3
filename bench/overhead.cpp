#include <adomian/polynomials.hpp>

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

// The problem three times: as it stands, and with an added zero that the compiler cannot see, as a parameter and as a
// capture.
template <std::size_t N, auto Kernel, unsigned... Seeds>
void measure(std::string const& title, auto plain, auto with_parameter, auto captured) {
  static_assert(adomian::is_unrolled_v<decltype(plain), double, N, sizeof...(Seeds)>);
  race(title + "/" + std::to_string(N), [=] {
    auto const parameterized = adomian::with_parameters(with_parameter, std::array{0.0});
    return [&](auto const... u) {
      return std::vector{
          enter("hand", [=] { return call_by_hand<N, Kernel>(opaque(u)...); }),
          enter("polynomials", [=] { return call_at_once<N>(plain, opaque(u)...); }),
          enter("stream", [=] { return call_streaming_unrolled<N>(plain, opaque(u)...); }),
          enter("loop", [=] { return call_streaming<N>(plain, opaque(u)...); }),
          enter("parameters", [=] { return call_at_once<N>(opaque(parameterized), opaque(u)...); }),
          enter("captures", [=] { return call_at_once<N>(opaque(captured), opaque(u)...); }),
      };
    }(components<N>(Seeds)...);
  });
}

template <std::size_t N>
bool measure_overhead(double c = 0) {
  measure<N, by_hand::exp_sin<N>, 1>(
      "exp(sin u)", [](auto u) { return exp(sin(u)); }, [](auto u, auto const& p) { return exp(sin(u + p[0])); },
      [c](auto u) { return exp(sin(u + c)); });
  measure<N, by_hand::cube<N>, 1>(
      "u^3", [](auto u) { return u * u * u; }, [](auto u, auto const& p) { return pow(u, 3) + p[0]; },
      [c](auto u) { return u * u * u + c; });
  measure<N, by_hand::bell_curve<N>, 1>(
      "1/(1+u^2)", [](auto u) { return 1 / (1 + u * u); }, [](auto u, auto const& p) { return 1 / (1 + p[0] + u * u); },
      [c](auto u) { return 1 / (1 + c + u * u); });
  measure<N, by_hand::logarithm<N>, 1>(
      "log u", [](auto u) { return log(u); }, [](auto u, auto const& p) { return log(u) + p[0]; },
      [c](auto u) { return log(u) + c; });
  measure<N, by_hand::three_variables<N>, 1, 2, 3>(
      "uv+exp(w)/v", [](auto u, auto v, auto w) { return u * v + exp(w) / v; },
      [](auto u, auto v, auto w, auto const& p) { return u * v + exp(w) / v + p[0]; },
      [c](auto u, auto v, auto w) { return u * v + exp(w) / v + c; });
  return true;
}

[[maybe_unused]] bool const registered = measure_overhead<ADOMIAN_BENCH_SIZE>();

}  // namespace
}  // namespace bench
