#include <gtest/gtest.h>

#include <adomian/polynomials.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <stdexcept>
#include <vector>

#include "precisions.hpp"

namespace {

using boost::multiprecision::mpf_float;
using boost::multiprecision::mpfr_float;

TEST(VariablePrecision, MpfrFollowsTheDefault) {
  for (int const digits : {20, 300, 60}) {
    mpfr_float::default_precision(static_cast<unsigned>(digits));
    testing_support::check_digits(digits, testing_support::time_of_stop<mpfr_float>());
  }
}

TEST(VariablePrecision, GmpHasNoLimitsOfItsOwn) {
  for (int const digits : {30, 120}) {
    mpf_float::default_precision(static_cast<unsigned>(digits));
    mpfr_float::default_precision(static_cast<unsigned>(digits));
    testing_support::check_digits(digits, mpf_float(testing_support::time_of_stop<mpfr_float>().str()));
  }
}

TEST(VariablePrecision, GmpThrowsWhereThereIsNoValue) {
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
