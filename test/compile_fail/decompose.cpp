#include <adomian/decompose.hpp>

#include <array>

#ifdef CASE_TOO_FEW_EQUATIONS
// first error: one value for each unknown
auto const u = adomian::decompose<4>(std::array{1.0, 2.0}, [](auto v, auto w) { return v * w; });
#endif

#ifdef CASE_PADE_OF_INTEGERS
// first error: pade needs real, complex or rational coefficients
void approximate() { static_cast<void>(adomian::pade(std::array{1, 1, 2}, 1, 1)); }
#endif

#ifdef CASE_CAPUTO_OF_INTEGERS
// first error: write 1.0 instead of 1
auto const y = adomian::caputo(1, [](auto v) { return -v; }, 1);
#endif

#ifdef CASE_KERNEL_OF_ONE_VARIABLE
// first error: write the kernel as [](double x, double t)
auto const k = adomian::volterra(adomian::chebyshev<>::variable(0, 1), [](double t) { return t; });
#endif
