#pragma once

#include <adomian/support/target.hpp>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace ADOMIAN_NAMESPACE::detail {

// A stand-in for a rounding error: from 1/2 to 1 with either sign, and the same for the same key on every run.
// Multiplying by 2^64 over the golden ratio spreads the key's bits upwards, and the shifts bring them down again.
constexpr double wobble(std::uint64_t key) {
  for (int round = 0; round < 3; ++round) key = ((key ^ (key >> 29U)) + 1) * 0x9e3779b97f4a7c15U;
  double const size = 0.5 + static_cast<double>((key >> 40U) & 0xffffU) * 0x1p-17;
  return key >> 63U == 0 ? size : -size;
}

// For coefficient k, of value x.
template <class R>
double wobble_for([[maybe_unused]] R const& x, std::size_t k) {
  if constexpr (requires { static_cast<double>(x); }) {
    return detail::wobble(std::bit_cast<std::uint64_t>(static_cast<double>(x)) + k);
  } else {
    return detail::wobble(k);
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
