#include <adomian/polynomials.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

inline constexpr std::array u{1.0, 2.0, 3.0};
inline constexpr auto cube = [](auto x) { return x * x * x; };

#ifdef CASE_STD_SIN
// first error: write sin(u) instead of std::sin(u)
auto const a = adomian::polynomials([](auto x) { return std::sin(x); }, u);
#endif

#ifdef CASE_BRANCH
// first error: branches on a traced value: write where(u > 0, a, b)
auto const a = adomian::polynomials([](auto x) { return x > 0 ? x : -x; }, u);
#endif

#ifdef CASE_IF
// first error: write where(u > 0, a, b) instead of `if`
auto const a = adomian::polynomials(
    [](auto x) {
      if (x > 0 && x < 1) return x;
      return -x;
    },
    u);
#endif

#ifdef CASE_COMPARES_COMPLEX
// first error: need components that have an order
auto const a = adomian::polynomials([](auto x) { return where(x > 0, x, 0); }, std::array<std::complex<double>, 2>{});
#endif

#ifdef CASE_SWITCHES_IN_AN_ARRAY
// first error: with_switches is for stream, workspace
auto const a = adomian::polynomials(adomian::with_switches(cube), u);
#endif

#ifdef CASE_STD_MAX
// first error: max(u, v) without std::
auto const a = adomian::polynomials([](auto x) { return std::max(x, x * x); }, u);
#endif

#ifdef CASE_TAKES_DOUBLE
// first error: write [](auto u) instead of [](double u)
auto const a = adomian::polynomials([](double x) { return x * x; }, u);
#endif

#ifdef CASE_WRONG_ARITY
// first error: check the number of its arguments
auto const a = adomian::polynomials(cube, u, u);
#endif

#ifdef CASE_NO_RETURN
// first error: the callable must return a value
auto const a = adomian::polynomials([](auto x) { x *= x; }, u);
#endif

#ifdef CASE_UNEQUAL_ARRAYS
// first error: same number of components: pad the shorter with zeros
auto const a = adomian::polynomials([](auto x, auto y) { return x * y; }, u, std::array{1.0, 2.0});
#endif

#ifdef CASE_TOO_FEW_COMPONENTS
// first error: polynomial<k> needs the components u_0..u_k
auto const a = adomian::polynomial<3>(cube, u);
#endif

#ifdef CASE_ORDER_TOO_HIGH
// first error: a fixed order goes up to 1000: pass std::vector
auto const a = adomian::polynomials(cube, std::array<double, 1002>{});
#endif

#ifdef CASE_ORDER_TOO_HIGH_FOR_PARTITION
// first error: method::partition goes up to A_20: use method::recurrence
auto const a = adomian::polynomials(adomian::method::partition, cube, std::array<double, 22>{});
#endif

#ifdef CASE_PUSH_TOO_MANY
// first error: push takes one component for each variable
auto const a = adomian::stream<double, 2>(cube).push(1.0, 2.0);
#endif

#ifdef CASE_SPECIAL_NOT_INCLUDED
// first error: for tgamma include <adomian/special.hpp>
using namespace std;
auto const a = adomian::polynomials([](auto x) { return tgamma(x); }, u);
#endif

#ifdef CASE_LACKING_FUNCTION
// first error: the library has no cyl_bessel_k: write it with the functions that it has, or give adomian::function
auto const a = adomian::polynomials([](auto x) { return x * cyl_bessel_k(0, x); }, u);
#endif

#ifdef CASE_COMPLEX_BESSEL
// first error: cyl_bessel_j and cyl_bessel_i need real floating-point components
#include <adomian/special.hpp>
auto const a = adomian::polynomials([](auto x) { return cyl_bessel_j(0, x); }, std::array<std::complex<double>, 2>{});
#endif

#ifdef CASE_RULE_WITHOUT_DERIVATIVE
// first error: a rule of one argument needs derivative(x), derivative(x, y) or taylor
struct rule {
  static double value(double x) { return x; }
};
auto const a = adomian::polynomials([](auto x) { return adomian::function<rule>{}(x); }, u);
#endif

#ifdef CASE_RULE_WITH_HALF_A_GRADIENT
// first error: gradient() returns its two partial derivatives as a pair
struct rule {
  static double value(double x, double y) { return x * y; }
  static constexpr auto gradient(auto /*x*/, auto y) { return y; }
};
auto const a = adomian::polynomials([](auto x) { return adomian::function<rule>{}(x, x); }, u);
#endif
