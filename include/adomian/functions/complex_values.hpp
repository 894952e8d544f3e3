#pragma once

#include <adomian/functions/elementary.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/scalars/soft/twofold.hpp>
#include <concepts>
#include <type_traits>

// Functions of a complex number from those of its parts, with the branch cuts of <complex>. The inverse functions
// are Kahan's (Branch cuts for complex elementary functions, 1987).
namespace ADOMIAN_NAMESPACE::detail::complex_formulas {

template <class R>
struct point {
  R x;
  R y = 0;

  friend constexpr point operator-(point a) { return {-a.x, -a.y}; }
  friend constexpr point operator+(point a, point b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr point operator+(R a, point b) { return {a + b.x, b.y}; }  // keeps the sign of a zero
  friend constexpr point operator*(point a, point b) { return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x}; }
  friend constexpr point operator/(point a, R b) { return {a.x / b, a.y / b}; }
  friend constexpr point operator/(R a, point b) { return point{a * b.x, -a * b.y} / b.norm(); }
  friend constexpr point operator/(point a, point b) { return b.y == 0 ? a / b.x : a * (1 / b); }
  [[nodiscard]] constexpr R norm() const { return x * x + y * y; }
  [[nodiscard]] constexpr point times_i() const { return {-y, x}; }
};

// of(f, z) is the function f at z, computed in the real type R.
template <class R>
struct on {
  using Z = point<R>;

  template <class F, class... Parts>
  static constexpr R real(Parts... x) {
    return detail::evaluate<F>(R(x)...);
  }

  static constexpr R modulus(Z z) { return real<values::hypot>(z.x, z.y); }
  static constexpr R angle(Z z) { return real<values::atan2>(z.y, z.x); }
  static constexpr Z polar(R size, R phase) {
    return phase == 0 ? Z{size, phase} : Z{size * real<values::cos>(phase), size * real<values::sin>(phase)};
  }

  static constexpr Z of(values::exp /*f*/, Z z) { return polar(real<values::exp>(z.x), z.y); }
  static constexpr Z of(values::exp2 /*f*/, Z z) { return polar(real<values::exp2>(z.x), z.y * real<values::log>(2)); }
  static constexpr Z of(values::expm1 /*f*/, Z z) {
    R const half_chord = real<values::sin>(z.y / 2);
    return {real<values::expm1>(z.x) * real<values::cos>(z.y) - 2 * half_chord * half_chord, of(values::exp{}, z).y};
  }

  static constexpr Z of(values::log /*f*/, Z z) {
    R const size = modulus(z);
    if (size < R(0.75) || size > R(1.5)) return {real<values::log>(size), angle(z)};
    return {real<values::log1p>((z.x - 1) * (z.x + 1) + z.y * z.y) / 2, angle(z)};
  }

  static constexpr Z of(values::log1p /*f*/, Z z) {
    if (modulus(z) > R(0.5)) return of(values::log{}, 1 + z);
    return {real<values::log1p>(z.x * (2 + z.x) + z.y * z.y) / 2, angle(1 + z)};
  }

  static constexpr Z of(values::sqrt /*f*/, Z z) {
    R const t = real<values::sqrt>(soft::magnitude(z.x) / 2 + modulus(z) / 2);
    if (t == 0) return {0, z.y};
    return z.x >= 0 ? Z{t, z.y / t / 2} : Z{soft::magnitude(z.y) / t / 2, soft::with_sign(t, z.y)};
  }
  static constexpr Z of(values::cbrt /*f*/, Z z) { return polar(real<values::cbrt>(modulus(z)), angle(z) / 3); }
  static constexpr Z of(values::pow /*f*/, Z z, Z p) {
    if (z.x == 0 && z.y == 0) return {p.y != 0 && p.x == 0 ? soft::not_a_number : real<values::pow>(0, p.x)};
    return of(values::exp{}, p * of(values::log{}, z));
  }

  static constexpr Z of(values::sinh /*f*/, Z z) {
    return {real<values::sinh>(z.x) * real<values::cos>(z.y), real<values::cosh>(z.x) * real<values::sin>(z.y)};
  }
  static constexpr Z of(values::cosh /*f*/, Z z) {
    return {real<values::cosh>(z.x) * real<values::cos>(z.y), real<values::sinh>(z.x) * real<values::sin>(z.y)};
  }
  static constexpr Z of(values::tanh /*f*/, Z z) {
    R const t = real<values::tan>(z.y);
    R const beta = 1 + t * t;
    R const size = soft::magnitude(z.x);
    if (size > 50) return {soft::with_sign(1, z.x), 4 * t / beta * real<values::exp>(-2 * size)};
    R const s = real<values::sinh>(z.x);
    return Z{beta * real<values::cosh>(z.x) * s, t} / (1 + beta * s * s);
  }

  static constexpr Z of(values::asin /*f*/, Z z) {
    Z const a = of(values::sqrt{}, 1 + -z);
    Z const b = of(values::sqrt{}, 1 + z);
    return {angle({(a * b).x, z.x}), real<values::asinh>(a.x * b.y - a.y * b.x)};
  }
  static constexpr Z of(values::acos /*f*/, Z z) {
    return {2 * angle({of(values::sqrt{}, 1 + z).x, of(values::sqrt{}, 1 + -z).x}), -of(values::asin{}, z).y};
  }
  static constexpr Z of(values::acosh /*f*/, Z z) {
    Z const w = of(values::acos{}, z);
    return {soft::magnitude(w.y), soft::with_sign(w.x, z.y)};
  }
  static constexpr Z of(values::atanh f, Z z) {
    if (soft::has_minus_sign(z.x)) return -of(f, -z);
    R const gap = modulus(1 + -z);
    if (gap == 0) return {soft::infinity, z.y};
    return {real<values::log1p>(4 * (z.x / gap) / gap) / 4, (angle(1 + z) - angle(1 + -z)) / 2};
  }

  // The circular functions from the hyperbolic ones: f(z) = -i g(i z).
  static constexpr Z rotated(auto g, Z z) { return -of(g, z.times_i()).times_i(); }
  static constexpr Z of(values::sin /*f*/, Z z) { return rotated(values::sinh{}, z); }
  static constexpr Z of(values::cos /*f*/, Z z) { return of(values::cosh{}, z.times_i()); }
  static constexpr Z of(values::tan /*f*/, Z z) { return rotated(values::tanh{}, z); }
  static constexpr Z of(values::asinh /*f*/, Z z) { return rotated(values::asin{}, z); }
  static constexpr Z of(values::atan /*f*/, Z z) { return rotated(values::atanh{}, z); }

  // erf has two algorithms. Taylor's series loses a factor of exp(2 x²) to cancellation, and Laplace's continued
  // fraction needs 300 / x² terms.
  static constexpr bool suits_series(Z z) { return soft::magnitude(z.x) < 1 && soft::magnitude(z.y) < 8; }
  static constexpr R root_pi = R(1.772453850905516027298167483341145183L);

  static constexpr Z of(values::erf f, Z z) {
    if (z.x < 0) return -of(f, -z);
    if (!suits_series(z)) return 1 + -of(values::erfc{}, z);
    Z sum = z;
    Z term = z;
    for (int n = 1; n < 30 + 3 * z.norm(); ++n) {
      term = -term * z * z / R(n);
      sum = sum + term / R(2 * n + 1);
    }
    return sum / (root_pi / 2);
  }

  static constexpr Z of(values::erfc f, Z z) {
    if (suits_series(z)) return 1 + -of(values::erf{}, z);
    if (z.x < 0) return 2 + -of(f, -z);
    R const size = real<values::exp>((z.y - z.x) * (z.y + z.x));
    if (size == 0) return {0};
    Z fraction = z;
    for (int n = 30 + (z.x >= 1 ? static_cast<int>(300 / z.x / z.x) : 0); n > 0; --n)
      fraction = z + R(n) / 2 / fraction;
    Z const w = polar(size, -2 * z.x * z.y) * (1 / root_pi / fraction);
    return z.x == 0 ? Z{1, w.y} : w;
  }
};

// For the identities of the logarithms to other bases.
template <class R>
constexpr point<R> log(point<R> z) {
  return on<R>::of(values::log{}, z);
}

}  // namespace ADOMIAN_NAMESPACE::detail::complex_formulas

// The values that std::complex lacks: some at run time, and all in a constant expression. evaluate() finds them by
// argument-dependent lookup.
namespace ADOMIAN_NAMESPACE::detail::values {

template <class C>
concept built_in_complex = complex_number<C> && std::floating_point<typename C::value_type>;

template <class C>
using formulas_for = complex_formulas::on<std::common_type_t<typename C::value_type, long double>>;

template <class Function, built_in_complex C, class... Rest>
  requires(sizeof...(Rest) == 0 || std::same_as<Function, pow>)  // hypot and atan2 are real
constexpr C formula(Function f, C const& z, Rest const&... p) {
  using Z = typename formulas_for<C>::Z;
  Z w{z.real(), z.imag()};
  if constexpr (has_identity<Function> && !requires { formulas_for<C>::of(f, w); }) {
    w = identity<Function>::of(w);
  } else {
    w = formulas_for<C>::of(f, w, Z{p.real(), p.imag()}...);
  }
  return C(soft::narrow<real_t<C>>(w.x), soft::narrow<real_t<C>>(w.y));
}

template <class Function, built_in_complex C, class... Rest>
constexpr C constant_formula(Function f, C const& z, Rest const&... p) {
  return values::formula(f, z, p...);
}

}  // namespace ADOMIAN_NAMESPACE::detail::values
