#include <adomian/polynomials.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "calls.hpp"
#include "race.hpp"

// method::partition as a multiple of Rach's formula typed out, with c_k = N^(k)(u_0) / k!.
namespace bench {
namespace {

template <std::size_t N>
ADOMIAN_INLINE void typed_out(double const* __restrict c, double const* __restrict u, double* __restrict a) {
  double const u1 = u[1], u2 = u[2], u3 = u[3], u4 = u[4];
  double const p2 = u1 * u1, p3 = p2 * u1, p4 = p2 * p2, q2 = u2 * u2;
  a[0] = c[0];
  a[1] = c[1] * u1;
  a[2] = c[1] * u2 + c[2] * p2;
  a[3] = c[1] * u3 + c[2] * (2 * u1 * u2) + c[3] * p3;
  a[4] = c[1] * u4 + c[2] * (2 * u1 * u3 + q2) + c[3] * (3 * p2 * u2) + c[4] * p4;
  if constexpr (N == 8) {
    double const u5 = u[5], u6 = u[6], u7 = u[7], u8 = u[8];
    double const p5 = p4 * u1, p6 = p3 * p3, q3 = q2 * u2, r2 = u3 * u3;
    a[5] = c[1] * u5 + c[2] * (2 * (u1 * u4 + u2 * u3)) + c[3] * (3 * (p2 * u3 + u1 * q2)) + c[4] * (4 * p3 * u2) +
           c[5] * p5;
    a[6] = c[1] * u6 + c[2] * (2 * (u1 * u5 + u2 * u4) + r2) + c[3] * (3 * p2 * u4 + 6 * u1 * u2 * u3 + q3) +
           c[4] * (4 * p3 * u3 + 6 * p2 * q2) + c[5] * (5 * p4 * u2) + c[6] * p6;
    a[7] = c[1] * u7 + c[2] * (2 * (u1 * u6 + u2 * u5 + u3 * u4)) +
           c[3] * (3 * (p2 * u5 + u1 * r2 + q2 * u3) + 6 * u1 * u2 * u4) +
           c[4] * (4 * (p3 * u4 + u1 * q3) + 12 * p2 * u2 * u3) + c[5] * (5 * p4 * u3 + 10 * p3 * q2) +
           c[6] * (6 * p5 * u2) + c[7] * (p6 * u1);
    a[8] = c[1] * u8 + c[2] * (2 * (u1 * u7 + u2 * u6 + u3 * u5) + u4 * u4) +
           c[3] * (3 * (p2 * u6 + q2 * u4 + u2 * r2) + 6 * u1 * (u2 * u5 + u3 * u4)) +
           c[4] * (4 * p3 * u5 + 12 * (p2 * u2 * u4 + u1 * q2 * u3) + 6 * p2 * r2 + q2 * q2) +
           c[5] * (5 * p4 * u4 + 20 * p3 * u2 * u3 + 10 * p2 * q3) + c[6] * (6 * p5 * u3 + 15 * p4 * q2) +
           c[7] * (7 * p6 * u2) + c[8] * (p4 * p4);
  }
}

constexpr double inverse_factorial[] = {1, 1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320};

template <std::size_t N>
void from_derivatives(double const* derivatives, double const* u, double* a) {
  double c[N + 1];
  for (std::size_t k = 0; k <= N; ++k) c[k] = derivatives[k] * inverse_factorial[k];
  typed_out<N>(c, u, a);
}

template <std::size_t N>
void exponential(double const* u, double* a) {
  double const value = std::exp(u[0]);
  double c[N + 1];
  for (std::size_t k = 0; k <= N; ++k) c[k] = value * inverse_factorial[k];
  typed_out<N>(c, u, a);
}

template <std::size_t N>
[[gnu::noinline]] series<N> by_partitions(auto const& f, series<N> const& u) {
  return adomian::polynomials(adomian::method::partition, f, u);
}

template <std::size_t N>
bool measure() {
  auto const u = components<N>(1);
  auto const d = components<N>(2);
  race("derivatives/" + std::to_string(N), [=] {
    return std::vector{enter("typed", [=] { return call_by_hand<N, from_derivatives<N>>(opaque(d), opaque(u)); }),
                       enter("partition", [=] { return by_partitions<N>(opaque(d), opaque(u)); })};
  });
  race("exp u/" + std::to_string(N), [=] {
    return std::vector{enter("typed", [=] { return call_by_hand<N, exponential<N>>(opaque(u)); }),
                       enter("partition", [=] { return by_partitions<N>([](auto x) { return exp(x); }, opaque(u)); })};
  });
  return true;
}

[[maybe_unused]] bool const registered = measure<4>() && measure<8>();

}  // namespace
}  // namespace bench
