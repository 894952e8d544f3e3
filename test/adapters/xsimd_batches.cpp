#include <adomian/adapters/xsimd.hpp>
#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <cmath>
#include <cstddef>
#include <vector>

#include "functions/operations.hpp"

namespace {

using batch = xsimd::batch<double>;
using traits = adomian::number_traits<batch>;
using components = std::vector<double>;

// The scalar results are held to the 100-digit reference in functions.cpp.
void expect_like_scalars(std::size_t which, std::size_t hard_lane, components const& u, components const& v) {
  auto const f = [which](auto x, auto y) { return operations::operate(which, x, y); };
  double const ordinary = 0.3 * operations::all[which].low + 0.7 * operations::all[which].high;
  std::vector<batch> wide_u{ordinary, 0.5, 0.25, 0.5};
  std::vector<batch> wide_v{1.25, 0.75, -0.5, 0.25};
  auto const beside = adomian::polynomials(f, components{ordinary, 0.5, 0.25, 0.5}, components{1.25, 0.75, -0.5, 0.25});
  for (std::size_t k = 0; k < u.size(); ++k) {
    traits::set(wide_u[k], hard_lane, u[k]);
    traits::set(wide_v[k], hard_lane, v[k]);
  }
  auto const hard = adomian::polynomials(f, u, v);
  auto const found = adomian::polynomials(f, wide_u, wide_v);
  for (std::size_t lane = 0; lane < batch::size; ++lane) {
    for (std::size_t k = 0; k < u.size(); ++k) {
      SCOPED_TRACE(testing::Message() << "A_" << k << " of " << operations::all[which].text << " in lane " << lane
                                      << ", with u_0 = " << u[0] << " and v_0 = " << v[0] << " in " << hard_lane);
      double const wanted = lane == hard_lane ? hard[k] : beside[k];
      if (std::isfinite(wanted)) {
        EXPECT_NEAR(traits::get(found[k], lane), wanted, 1e-13 * std::abs(wanted) + 1e-320);
      } else {
        EXPECT_FALSE(std::isfinite(traits::get(found[k], lane)));
      }
    }
  }
}

TEST(batches, a_hard_lane_is_decided_alone) {
  std::size_t lane = 0;
  for (std::size_t which = 0; which < operations::all.size(); ++which) {
    for (double const size : {0.0, 1e-310, 1e-200, 1.0, 2.0, 20.0, 40.0, 709.5, 800.0, 1e200, 1e308}) {
      for (double const first : {size, -size}) {
        expect_like_scalars(which, ++lane % batch::size, {first, -1, 0, 0}, {first, 2, 0, 0});
        expect_like_scalars(which, lane % batch::size, {first, 1, 0, 0}, {2, 0, 0, 0});
      }
    }
  }
}

}  // namespace
