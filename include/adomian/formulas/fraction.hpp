#pragma once

#include <adomian/combinatorics/rational.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/hash_index.hpp>
#include <cstdint>
#include <stdexcept>

// The coefficients and exponents of formulas.
namespace ADOMIAN_NAMESPACE::detail::formulas {

// An exact number that remembers whether it comes from one typed with a decimal point.
struct fraction {
  rational value;
  bool decimal = false;

  [[nodiscard]] constexpr bool is(std::int64_t n) const { return value.numerator == n && value.denominator == 1; }
  [[nodiscard]] constexpr bool whole() const { return value.denominator == 1; }
  [[nodiscard]] constexpr std::int64_t floor() const {
    return value.numerator / value.denominator - (value.numerator % value.denominator < 0 ? 1 : 0);
  }
  [[nodiscard]] constexpr std::uint64_t hash(std::uint64_t seed) const {
    // The seed, the numerator and the denominator get bits of their own, as long as they are small.
    constexpr unsigned seed_shift = 40;
    constexpr std::uint64_t stride = 8191;
    auto const top = static_cast<std::uint64_t>(value.numerator);
    return mix(seed << seed_shift, top * stride + static_cast<std::uint64_t>(value.denominator));
  }
};

inline constexpr fraction one{1};
inline constexpr fraction minus_one{-1};

// Overflow is an error, except in a trial, which only notes that its results are void.
class checked_fractions {
  using wide = __int128_t;

 public:
  bool trial = false;
  bool overflowed = false;

  constexpr fraction total(fraction const& a, fraction const& b) {
    return fit(wide{a.value.numerator} * b.value.denominator + wide{b.value.numerator} * a.value.denominator,
               wide{a.value.denominator} * b.value.denominator, a.decimal || b.decimal);
  }

  constexpr fraction times(fraction const& a, fraction const& b) {
    return fit(wide{a.value.numerator} * b.value.numerator, wide{a.value.denominator} * b.value.denominator,
               a.decimal || b.decimal);
  }

 private:
  constexpr fraction fit(wide top, wide bottom, bool decimal) {
    if (bottom != 1) {
      wide a = top < 0 ? -top : top;
      wide b = bottom;
      while (a != 0 && (b %= a) != 0) a %= b;
      top /= a + b;
      bottom /= a + b;
    }
    fraction result{{}, decimal};
    if (top > INT64_MAX || top < -INT64_MAX || bottom > INT64_MAX) {
      if (!trial) fail<std::overflow_error>("adomian: a coefficient of the formula overflows 64 bits: lower the order");
      overflowed = true;
      top = bottom = 1;
    }
    result.value.numerator = static_cast<std::int64_t>(top);
    result.value.denominator = static_cast<std::int64_t>(bottom);
    return result;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
