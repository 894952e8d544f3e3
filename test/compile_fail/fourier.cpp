#include <adomian/fourier.hpp>
#include <adomian/sequences.hpp>

#include <array>

inline constexpr std::array components{0.5, 1.0, 0.25};

#ifdef CASE_INTEGER_COMPONENTS
// first error: method::fourier needs float, double, long double or std::complex components
auto const a = adomian::polynomials(adomian::method::fourier, [](auto u) { return u * u; }, std::array{1, 2});
#endif

#ifdef CASE_REAL_BLACK_BOX
// first error: write [](auto u) instead of [](double u)
auto const a = adomian::polynomials(adomian::method::fourier, [](double u) { return u * u; }, components);
#endif

#ifdef CASE_T_WITHOUT_THE_NEXT_COMPONENT
// first error: needs u_0..u_(n+1)
void t() {
  static_cast<void>(adomian::operator_t([](auto const& u) { return u[0]; }, std::array{1.0}));
}
#endif

#ifdef CASE_TOO_FEW_WEIGHTS
// first error: one weight for each sequence
void sum() { static_cast<void>(adomian::linear_combination(std::array{2}, components, components)); }
#endif
