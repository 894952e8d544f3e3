#include <adomian/symbolic.hpp>
#include <array>

#ifdef CASE_BRANCH
// first error: the callable branches on a traced value
auto const a = adomian::to_string(adomian::symbolic<1>([](auto u) { return u == 0 ? u : -u; }));
#endif

#ifdef CASE_WRONG_ARITY
// first error: check the number of its arguments
auto const a = adomian::symbolic<1>([](auto u, auto v) { return u * v; });
#endif

#ifdef CASE_TOO_FEW_COMPONENTS
// first error: needs the components u_0..u_k
auto const a = adomian::symbolic<2>([](auto u) { return u * u; })(std::array{1.0, 2.0});
#endif

#ifdef CASE_OWN_FORMULA_ON_FLOAT
// first error: a formula of your own is evaluated on double
auto const a = adomian::symbols::u<0>(std::array{1.0F});
#endif

#ifdef CASE_COEFFICIENT_OVERFLOW
// diagnostics: a coefficient of the formula overflows 64 bits
static_assert(pow(1000 * adomian::symbols::u<0>, 7) != 0);
#endif

#ifdef CASE_PARAMETER_IN_A_NUMERIC_CALL
// first error: a formula::parameter has no value in a numeric call
auto const m = adomian::formula::parameter("m");
auto const a = adomian::polynomials([](auto u) { return pow(u, m); }, std::array{1.0, 2.0});
#endif

#ifdef CASE_PARAMETER_AS_A_NUMERIC_PARAMETER
// first error: a formula::parameter has no value in a numeric call
auto const f = adomian::with_parameters([](auto u, auto p) { return p[0] * u; }, {adomian::formula::parameter("k")});
auto const a = adomian::polynomials(f, std::array{1.0, 2.0});
#endif

#ifdef CASE_PARAMETER_WITHOUT_A_VALUE
// first error: a formula::parameter has no value in a numeric call
auto const k = adomian::formula::parameter("k");
auto const a = adomian::symbolic<1>([](auto u) { return exp(-k * u); })(std::array{1.0, 2.0});
#endif

#ifdef CASE_PARAMETER_NAMED_AS_A_COMPONENT
// diagnostics: needs a name that is no unknown, component
constexpr auto a = adomian::formula::parameter("u0");
#endif

#ifdef CASE_RECURSIVE_ORDER_TOO_HIGH
// first error: method::fourier_recursive goes up to A_20
auto const a =
    adomian::polynomials(adomian::method::fourier_recursive, [](auto u) { return u; }, std::array<double, 22>{});
#endif
