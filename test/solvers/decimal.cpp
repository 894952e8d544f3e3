#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_dec_float.hpp>

#include "precisions.hpp"

TEST(Decimal, TakesTheOrderOfItsBits) {
  testing_support::check_digits(50, testing_support::time_of_stop<boost::multiprecision::cpp_dec_float_50>());
}
