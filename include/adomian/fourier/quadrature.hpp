#pragma once

#include <adomian/fourier/circle.hpp>
#include <adomian/fourier/search.hpp>
#include <adomian/numbers/magnitudes.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <vector>

// Runs the search with the user's settings, and rejects the coefficients that are too inaccurate.
namespace ADOMIAN_NAMESPACE::detail {

// Zero leaves the choice to the method.
struct fourier_settings {
  double radius = 0;
  std::size_t points = 0;
};

namespace fourier {

inline constexpr std::size_t max_order = 1000;
inline constexpr std::size_t max_points = std::size_t{1} << 20U;

// A value is surely not zero if it is this many times its error estimate.
inline constexpr wide significant = 16;

// What the error of A_k is measured against: the largest coefficient up to the first from k on that is not zero. If
// all are zero, the largest component.
inline wide scale_at(std::size_t k, std::vector<coefficient> const& all, problem const& given) {
  wide largest = 0;
  for (std::size_t j = 0; j < all.size(); ++j) {
    if (size_of(all[j].value) <= significant * all[j].error) continue;
    largest = std::max(largest, size_of(all[j].value));
    if (j >= k) break;
  }
  if (largest > 0) return largest;
  return detail::largest_of(given.components, [](samples const& u) { return detail::largest_of(u, size_of); });
}

// Keeps the coefficients that have half of their digits, and N(u_0), which needs no integral. Each error estimate
// includes the distance from the `conservative` value, but only up to half of the digits, because the high orders of a
// function like e^u are accurate on large circles only.
inline std::vector<coefficient> accepted(std::vector<coefficient> all, std::vector<coefficient> const& conservative,
                                         problem const& given, bool real) {
  for (coefficient& each : all) each.error += real ? std::abs(each.value.imag()) : 0;
  wide const sqrt_epsilon = std::sqrt(given.result_epsilon);
  std::vector<coefficient> result(all.size(), {undefined, infinite});
  for (std::size_t k = 0; k < all.size(); ++k) {
    auto const& [value, error] = all[k];
    wide const scale = scale_at(k, all, given);
    if (error < infinite && error <= sqrt_epsilon * scale) {
      wide const most = sqrt_epsilon * (size_of(value) > significant * error ? size_of(value) : scale);
      wide const disagreement =
          k == 0 ? 0 : std::min(most, size_of(value - conservative[k].value) + conservative[k].error);
      result[k] = {value, std::max(error, disagreement) + given.result_epsilon * size_of(value)};
    } else if (k == 0 && size_of(value) < infinite && (!real || value.imag() == 0)) {
      result[k] = {value, given.result_epsilon * size_of(value)};
    }
  }
  return result;
}

// All the outputs on the same circles.
inline std::vector<std::vector<coefficient>> integrate_together(problem const& given, fourier_settings const& settings,
                                                                bool real) {
  search circles(given, settings.points);
  if (settings.radius > 0) {
    circles.visit(settings.radius);
  } else {
    circles.scan();
  }
  auto result = circles.best();
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = accepted(result[i], circles.conservative()[i], given, real);
  }
  return result;
}

// The coefficients of each output. If they are to be `Real`, an imaginary part counts as error.
template <bool Real>
std::vector<std::vector<coefficient>> quadrature(problem const& given, fourier_settings const& settings) {
  std::size_t const order = given.components[0].size() - 1;
  if (order > max_order) fail<std::length_error>("adomian: method::fourier goes up to A_1000: use method::recurrence");
  if (settings.radius < 0 || !std::isfinite(settings.radius)) {
    fail<std::invalid_argument>("adomian: the radius must be positive and finite, or 0 for automatic");
  }
  if (settings.points != 0 && (settings.points <= order || settings.points > max_points)) {
    fail<std::invalid_argument>("adomian: A_n needs more than n points, and at most 2^20; 0 is automatic");
  }
  auto result = integrate_together(given, settings, Real);
  // A singularity of one output confines the others to small circles. An output that lacks a coefficient is therefore
  // computed again on its own.
  for (std::size_t i = 0; result.size() > 1 && i < result.size(); ++i) {
    if (std::ranges::all_of(result[i], [](coefficient const& each) { return each.error < infinite; })) continue;
    problem alone = given;
    alone.f = [&](evaluation& run, std::vector<samples> const& x) {
      return std::vector<samples>{given.f(run, x).at(i)};
    };
    result[i] = integrate_together(alone, settings, Real)[0];
  }
  return result;
}

ADOMIAN_COMPILED(std::vector<std::vector<coefficient>> quadrature<true>(problem const&, fourier_settings const&));
ADOMIAN_COMPILED(std::vector<std::vector<coefficient>> quadrature<false>(problem const&, fourier_settings const&));

}  // namespace fourier

}  // namespace ADOMIAN_NAMESPACE::detail
