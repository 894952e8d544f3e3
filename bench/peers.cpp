#include <adomian/polynomials.hpp>

#include <boost/math/differentiation/autodiff.hpp>
#include <cstddef>
#include <string>
#include <vector>

#if defined(ADOMIAN_BENCH_ADOLC)
#include <adolc/adolc.h>
#endif

#include "by_hand.hpp"
#include "calls.hpp"
#include "race.hpp"

// A_0..A_n of exp(sin u) by other means, as a multiple of the library's time.
namespace bench {
namespace {

constexpr auto exp_sin = [](auto u) { return exp(sin(u)); };

template <std::size_t N>
void loops(double const* u, double* a) {
  double s[N + 1];
  double c[N + 1];
  by_hand::exp_sin_loops(N, u, s, c, a);
}

template <std::size_t N>
using jet = boost::math::differentiation::autodiff_fvar<double, N>;

// The argument is built once, outside the timing.
template <std::size_t N>
entrant with_autodiff(series<N> const& u) {
  auto const lambda = boost::math::differentiation::make_fvar<double, N>(0);
  jet<N> x = 0;
  for (std::size_t k = N + 1; k-- > 0;) x = x * lambda + u[k];
  return enter("autodiff", [x] {
    jet<N> const y = exp_sin(opaque(x));
    series<N> a;
    for (std::size_t k = 0; k <= N; ++k) a[k] = y[k];
    return a;
  });
}

#if defined(ADOMIAN_BENCH_ADOLC)
// So is the tape.
template <std::size_t N>
entrant with_adolc(series<N> const& u) {
  constexpr short tape = N;
  trace_on(tape);
  {
    adouble x;
    x <<= u[0];
    adouble y = exp(sin(x));
    double value = 0;
    y >>= value;
  }
  trace_off();
  return enter("adolc", [u] {
    series<N> x = u;
    series<N> a;
    double* in = x.data() + 1;
    double* out = a.data() + 1;
    hos_forward(tape, 1, 1, N, 0, x.data(), &in, a.data(), &out);
    return a;
  });
}
#endif

template <std::size_t N>
bool measure() {
  race("exp(sin u)/" + std::to_string(N), [] {
    auto const u = components<N>(1);
    std::vector field{enter("adomian", [=] { return call_at_once<N>(exp_sin, opaque(u)); }),
                      enter("loops", [=] { return call_by_hand<N, loops<N>>(opaque(u)); }), with_autodiff<N>(u)};
#if defined(ADOMIAN_BENCH_ADOLC)
    field.push_back(with_adolc<N>(u));
#endif
    return field;
  });
  return true;
}

[[maybe_unused]] bool const registered = measure<10>() && measure<20>();

}  // namespace
}  // namespace bench
