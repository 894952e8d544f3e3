#include <adomian/polynomials.hpp>

#include <array>
#include <limits>
#include <type_traits>

// A_0 + A_1 of f on u = first + λ.
template <class F>
constexpr double at(F f, double first) {
  auto const a = adomian::polynomials(f, std::array{first, 1.0});
  return a[0] + a[1];
}

template <class F, int Tenths>
concept constant_at = requires { typename std::bool_constant<(at(F(), Tenths / 10.0), true)>; };

// f is a constant expression at u_0 = Inside / 10, and at none of the others.
template <int Inside, int... Outside, class F>
constexpr bool only(F /*f*/) {
  return constant_at<F, Inside> && (!constant_at<F, Outside> && ...);
}

static_assert(only<1, 0, -1>([](auto u) { return log2(u); }));
static_assert(only<1, 0, -1>([](auto u) { return log10(u); }));
static_assert(only<-9, -10, -11>([](auto u) { return log1p(u); }));
static_assert(only<9, 10, -10, 11>([](auto u) { return acos(u); }));
static_assert(only<11, 10, 9, -20>([](auto u) { return acosh(u); }));
static_assert(only<9, 10, -11>([](auto u) { return atanh(u); }));
static_assert(only<1, 0, -1>([](auto u) { return pow(u, -1.5); }));
static_assert(only<1, 0, -5, -10>([](auto u) { return pow(u, u); }));
static_assert(only<1, 0>([](auto u) { return 1 / u; }));
static_assert(only<7000, 7110>([](auto u) { return cosh(u); }));

#ifdef CASE_NO_VALUE
// diagnostics: domain_error_in
constexpr double a = at([](auto u) { return log(u); }, -1);
#endif

#ifdef CASE_POLE
// diagnostics: overflow_or_pole_in
constexpr double a = at([](auto u) { return log(u); }, 0);
#endif

#ifdef CASE_INFINITE_DERIVATIVE
// diagnostics: no_finite_derivative_of
constexpr double a = at([](auto u) { return sqrt(u); }, 0);
#endif

#ifdef CASE_ASIN_OUTSIDE
// diagnostics: rules::asin
constexpr double a = at([](auto u) { return asin(u); }, 2);
#endif

#ifdef CASE_ASIN_AT_ONE
// diagnostics: rules::asin
constexpr double a = at([](auto u) { return asin(u); }, 1);
#endif

#ifdef CASE_CBRT_AT_ZERO
// diagnostics: rules::cbrt
constexpr double a = at([](auto u) { return cbrt(u); }, 0);
#endif

#ifdef CASE_ATAN2_AT_THE_ORIGIN
// diagnostics: rules::atan2
constexpr double a = at([](auto u) { return atan2(u, u); }, 0);
#endif

#ifdef CASE_NEGATIVE_POWER_OF_ZERO
// diagnostics: overflow_or_pole_in
constexpr double a = at([](auto u) { return pow(u, -3); }, 0);
#endif

#ifdef CASE_POWER_WITHOUT_A_DERIVATIVE
// diagnostics: values::pow
constexpr double a = at([](auto u) { return pow(u, 0.75); }, 0);
#endif

#ifdef CASE_SINE_OF_INFINITY
// diagnostics: domain_error_in
constexpr double a = at([](auto u) { return sin(u); }, std::numeric_limits<double>::infinity());
#endif

#ifdef CASE_WITH_CAPTURES
// diagnostics: rules::acosh
constexpr double a = at([c = 1.0](auto u) { return acosh(c * u); }, 0.5);
#endif
