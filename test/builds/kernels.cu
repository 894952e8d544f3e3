// Compiled by flags.py, and not run. The PTX of the kernels named straight_* must have no calls and no local memory.
#include <adomian/adomian.hpp>

#include <array>

#if defined(REFUSED)

__global__ void from_data(double* y) {
  y[1] = adomian::stream<double, 2>([&](auto u) { return y[2] * u; }).push(y[0]);
}

#else

template <std::size_t Count>
using numbers = std::array<double, Count>;

struct cubic {
  constexpr auto operator()(auto u) const { return u * u * u - 2 * u; }
};

struct scaled {
  double factor;
  constexpr auto operator()(auto u, auto v) const { return factor * u * v; }
};

extern "C" __global__ void straight_polynomials(numbers<9> const* u, numbers<9>* a) {
  a[threadIdx.x] = adomian::polynomials([](auto x) { return x * x * (1 - x); }, u[threadIdx.x]);
}

extern "C" __global__ void straight_polynomial(numbers<9> const* u, double* a) {
  a[threadIdx.x] = adomian::polynomial<8>(cubic{}, u[threadIdx.x]);
}

extern "C" __global__ void straight_stream(double* y, double rate) {
  auto const logistic = [](auto u, auto const& p) { return p[0] * u * (1 - u); };
  auto stream = adomian::stream<double, 6>(adomian::with_parameters(logistic, std::array{rate}));
  double term = y[threadIdx.x];
  for (int k = 1; k <= 7; ++k) y[threadIdx.x] += term = stream.push(term) / k;
}

__global__ void by_partitions(numbers<4> const* u, numbers<4>* a) {
  constexpr auto method = adomian::method::partition;
  *a = adomian::polynomials(method, [](auto x) { return x * exp(x); }, *u);
}

__global__ void with_state(numbers<5> const* u, numbers<5>* a, scaled f) {
  a[0] = adomian::polynomials(f, u[0], u[1]);
  auto stream = adomian::stream<double, 4, 2>(f);
  for (std::size_t k = 0; k < 5; ++k) a[1][k] = stream.push(u[0][k], u[1][k]);
}

template <class T>
__global__ void elementary(std::array<T, 4> const* u, std::array<T, 4>* a) {
  auto const all = [](auto x, auto y) {
    return pow(x, 3) + pow(x, 2.5) + pow(x, y) + pow(2, x) + sqrt(x) + cbrt(x) + hypot(x, y) + x / y +  //
           exp(x) + exp2(x) + expm1(x) + log(x) + log2(x) + log10(x) + log1p(x) +                       //
           sin(x) + cos(x) + tan(x) + asin(x) + acos(x) + atan(x) + atan2(x, y) +                       //
           sinh(x) + cosh(x) + tanh(x) + asinh(x) + acosh(x) + atanh(x) + erf(x) + erfc(x) +            //
           abs(x) + min(x, y) + max(x, y) + where(x > y, x, 0) + sign(x) + floor(x) + ceil(x) + fmod(x, y) +
           copysign(x, y);
  };
  static_assert(adomian::is_unrolled_v<decltype(all), T, 3, 2>);
  a[0] = adomian::polynomials(all, u[0], u[1]);
  auto stream = adomian::stream<T, 3>([](auto x) { return tanh(x) * pow(x, 1.5) + abs(x); });
  for (std::size_t k = 0; k < 4; ++k) a[1][k] = stream.push(u[0][k]);
}

template __global__ void elementary(std::array<float, 4> const*, std::array<float, 4>*);
template __global__ void elementary(std::array<double, 4> const*, std::array<double, 4>*);

// nvcc's own front end evaluates these.
static_assert(adomian::polynomials([](auto u) { return max(u, 2) * fmod(u, 2); }, std::array{3.0, 1.0})[1] == 4);
static_assert(adomian::polynomials([](auto u) { return exp(u); }, std::array{0.0, 2.0, 1.0})[2] == 3);
static_assert(adomian::polynomials([](auto u) { return u * u - u; }, std::array{3, 2})[1] == 10);

// The rest of the library is for the host.
double on_the_host(double rate) {
  return adomian::integrate([&](auto /*t*/, auto y) { return rate * sin(y); }, 1.0, 0.0, 1.0).y;
}

#endif
