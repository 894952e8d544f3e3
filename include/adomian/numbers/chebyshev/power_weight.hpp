#pragma once

#include <adomian/support/target.hpp>
#include <cstddef>
#include <vector>

// Integrals with the weight v^(β - 1) on [0, 1], for β > 0. With r = (1 + s) / 2, both rest on
// r d/dr T_k = k T_k + 2k (T_(k-1) + ... + T_1 + T_0 / 2). Their running sums pass an error on times (β - k) / (β + k).
namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// h(r) = ∫ v^(β - 1) g(r v) dv, which solves r h' + β h = g.
template <class R>
std::vector<R> weighted_mean(std::vector<R> c, R const& beta) {
  R above = 0;
  for (std::size_t k = c.size(); k-- > 0;) {
    c[k] = (c[k] - (k == 0 ? 1 : 2) * above) / (static_cast<R>(k) + beta);
    above += static_cast<R>(k) * c[k];
  }
  return c;
}

// ∫ v^(β - 1) T_k(2v - 1) dv for k under `count`. That of r T_k' + β T_k is T_k(1) = 1.
template <class R>
std::vector<R> weighted_moments(std::size_t count, R const& beta) {
  std::vector<R> moments(count);
  R below = 0;
  for (std::size_t k = 0; k < count; ++k) {
    moments[k] = (1 - static_cast<R>(k) * below) / (static_cast<R>(k) + beta);
    below += (k == 0 ? 1 : 2) * moments[k];
  }
  return moments;
}

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
