#include <adomian/combinatorics/rational.hpp>
#include <adomian/polynomials.hpp>

#include <array>

#ifdef CASE_QUOTIENT_OF_INTEGERS
// first error: a quotient of integers would truncate: use rational or floating-point components
auto const a = adomian::polynomials([](auto u) { return u / 2; }, std::array{1, 2});
#endif

#ifdef CASE_EXP_OF_RATIONALS
// first error: no exact value on integers or rationals: use floating-point components
auto const a = adomian::polynomials([](auto u) { return exp(u); }, std::array<adomian::rational, 2>{0, 1});
#endif

#ifdef CASE_UNSIGNED
// first error: the components must be signed numbers
auto const a = adomian::polynomials([](auto u) { return 1 - u; }, std::array{1U, 2U});
#endif

#ifdef CASE_FRACTION_BESIDE_INTEGERS
// first error: would truncate a floating-point constant: write it as an integer
struct whole {
  whole(int = 0);
  whole operator-() const;
  whole operator+(whole) const;
  whole operator-(whole) const;
  whole operator*(whole) const;
};
auto const a = adomian::polynomials([](auto u) { return 2.5 * u; }, std::array<whole, 2>{1, 2});
#endif

#ifdef CASE_BATCH_WITHOUT_ITS_ADAPTER
// first error: need <adomian/adapters/xsimd.hpp>
#include <xsimd/xsimd.hpp>
auto const a = adomian::polynomials([](auto u) { return erf(u); }, std::array<xsimd::batch<double>, 2>{});
#endif
