#pragma once

#include <adomian/polynomials.hpp>
#include <array>
#include <cstddef>
#include <random>

// The components, and the calls that the benchmarks of polynomials time.
namespace bench {

template <std::size_t N>
using series = std::array<double, N + 1>;

template <std::size_t N>
series<N> components(unsigned seed) {
  std::mt19937 random(seed);
  series<N> u;
  for (double& each : u) each = std::uniform_real_distribution(-0.5, 0.5)(random);
  u[0] += 1.5;
  return u;
}

// Each is a function of its own that sees neither its arguments nor what becomes of its result.
template <std::size_t N, auto Kernel>
[[gnu::noinline]] series<N> call_by_hand(auto const&... u) {
  series<N> a;
  Kernel(u.data()..., a.data());
  return a;
}

template <std::size_t N>
[[gnu::noinline]] series<N> call_at_once(auto const& f, auto const&... u) {
  return adomian::polynomials(f, u...);
}

template <std::size_t N>
[[gnu::noinline]] series<N> call_streaming(auto const& f, auto const&... u) {
  series<N> a;
  auto s = adomian::stream<double, N, sizeof...(u)>(f);
  for (std::size_t k = 0; k <= N; ++k) a[k] = s.push(u[k]...);
  return a;
}

template <std::size_t N>
[[gnu::noinline]] series<N> call_streaming_unrolled(auto const& f, auto const&... u) {
  series<N> a;
  auto s = adomian::stream<double, N, sizeof...(u)>(f);
#pragma GCC unroll 64
  for (std::size_t k = 0; k <= N; ++k) a[k] = s.push(u[k]...);
  return a;
}

}  // namespace bench
