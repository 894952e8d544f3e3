#include <gtest/gtest.h>

#include <adomian/integrate.hpp>
#include <adomian/polynomials.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <stdexcept>
#include <vector>

namespace {

using boost::multiprecision::mpf_float;
using boost::multiprecision::mpfr_float;

template <class T>
T time_of_stop() {
  return 2 * atan(T(1)) + log(1 + sqrt(T(2)));
}

// x'' = -|x| from rest at 1: a cosine, and then -sinh. It is stopped at x = -1.
template <class T>
void check_digits(int digits, T const& when) {
  auto const rhs = [](auto /*t*/, auto const& y) { return std::vector{y[1], -abs(y[0])}; };
  auto const r = adomian::integrate(rhs, std::vector{T(1), T(0)}, 0, 10,
                                    adomian::terminal_event([](auto /*t*/, auto const& y) { return y[0] + 1; }));
  ASSERT_EQ(r.status, adomian::status::event);
  T const root_two = sqrt(T(2));
  T const allowed = pow(T(10), 2 - digits);
  EXPECT_TRUE(abs(r.t - when) < allowed);
  EXPECT_TRUE(abs(r.y[1] + root_two) < allowed);
  EXPECT_LE(r.steps, 8U);
}

TEST(Precisions, DecimalDigitsAreNotBits) { check_digits(50, time_of_stop<boost::multiprecision::cpp_dec_float_50>()); }

TEST(Precisions, MpfrFollowsTheDefault) {
  for (int const digits : {20, 300, 60}) {
    mpfr_float::default_precision(static_cast<unsigned>(digits));
    check_digits(digits, time_of_stop<mpfr_float>());
  }
}

TEST(Precisions, GmpHasNoLimitsOfItsOwn) {
  for (int const digits : {30, 120}) {
    mpf_float::default_precision(static_cast<unsigned>(digits));
    mpfr_float::default_precision(static_cast<unsigned>(digits));
    check_digits(digits, mpf_float(time_of_stop<mpfr_float>().str()));
  }
}

TEST(Precisions, GmpThrowsWhereThereIsNoValue) {
  double exponent = 2.5;
  auto const power = [&](auto u) { return where(u < -5, u, pow(u, exponent)); };
  using numbers = std::vector<mpf_float>;
  EXPECT_TRUE(adomian::polynomials(power, numbers{0, 1, 1}) == (numbers{0, 0, 0}));
  EXPECT_THROW(static_cast<void>(adomian::polynomials(power, numbers{0, 1, 1, 1})), std::domain_error);
  exponent = 0.5;
  EXPECT_THROW(static_cast<void>(adomian::polynomials(power, numbers{-1, 1})), std::domain_error);
  EXPECT_TRUE(adomian::polynomials(power, numbers{-6, 1}) == (numbers{-6, 1}));
}

}  // namespace
