#pragma once

#include <adomian/combinatorics/rational.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/hash_index.hpp>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <type_traits>

// The numbers in formulas: exact fractions for coefficients and exponents, and the user's constants as they were typed.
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

// Arithmetic on fractions. Overflow is an error, unless it is tolerated: it then sets `overflowed`, and the caller must
// discard the results.
class checked_fractions {
  using wide = __int128_t;

 public:
  bool tolerates_overflow = false;
  bool overflowed = false;

  constexpr fraction add_fractions(fraction const& a, fraction const& b) {
    return fit(wide{a.value.numerator} * b.value.denominator + wide{b.value.numerator} * a.value.denominator,
               wide{a.value.denominator} * b.value.denominator, a.decimal || b.decimal);
  }

  constexpr fraction times(fraction const& a, fraction const& b) {
    return fit(wide{a.value.numerator} * b.value.numerator, wide{a.value.denominator} * b.value.denominator,
               a.decimal || b.decimal);
  }

 private:
  // top / bottom in lowest terms, for bottom > 0.
  constexpr fraction fit(wide top, wide bottom, bool decimal) {
    if (bottom != 1) {
      wide const divisor = wide_gcd(top, bottom);
      top /= divisor;
      bottom /= divisor;
    }
    fraction result{{}, decimal};
    if (top > INT64_MAX || top < -INT64_MAX || bottom > INT64_MAX) {
      if (!tolerates_overflow)
        fail<std::overflow_error>("adomian: a coefficient of the formula overflows 64 bits: lower the order");
      overflowed = true;
      top = bottom = 1;
    }
    result.value.numerator = static_cast<std::int64_t>(top);
    result.value.denominator = static_cast<std::int64_t>(bottom);
    return result;
  }
};

template <class V>
concept real_constant = std::is_arithmetic_v<V> || std::same_as<V, rational>;

// The number type of a formula, whose components have no type. Its constructors say which constants a formula takes.
struct untyped {
  untyped() = default;
  template <class V>
    requires real_constant<V> || (complex_number<V> && real_constant<typename V::value_type>)
  constexpr untyped(V const& /*constant*/) {}
};

// A constant of a formula, with the value exact * rounded. A constant that is a fraction or a short decimal is all in
// `exact`. Any other has only its sign there, and its magnitude in `rounded`.
struct literal {
  fraction exact;
  long double rounded = 1;
  std::uint8_t width = 0;  // the size of the type that `rounded` came from, or 0 without one
};

// Decimals of up to six digits survive a round trip through every floating-point type, so they are what was typed.
inline constexpr std::int64_t decimal_bound = 1'000'000;

// The whole number nearest to x >= 0.
template <std::floating_point V>
constexpr std::int64_t nearest_whole(V x) {
  return static_cast<std::int64_t>(2 * x + 1) / 2;
}

// Whether V(top) / V(bottom) is x, even where the quotient is formed with excess precision.
template <std::floating_point V>
constexpr bool rounds_to(V x, std::int64_t top, std::int64_t bottom) {
  return static_cast<V>(static_cast<V>(top) / static_cast<V>(bottom)) == x;
}

// 0.1 is 1/10: the shortest such decimal that rounds to v.
template <real_constant V>
constexpr literal read_literal(V v) {
  if constexpr (std::floating_point<V>) {
    if (!detail::is_finite(v)) fail<std::domain_error>("adomian: the constants of a formula must be finite");
    V const size = v < 0 ? -v : v;
    for (std::int64_t scale = 1; scale <= decimal_bound && size < V(decimal_bound) / static_cast<V>(scale);
         scale *= 10) {
      std::int64_t const digits = nearest_whole(size * static_cast<V>(scale));
      if (rounds_to(size, digits, scale)) return {{rational(v < 0 ? -digits : digits, scale), scale != 1}};
    }
    return {v < 0 ? minus_one : one, size, sizeof(V)};
  } else {
    return {{rational(v)}};
  }
}

// f of the floating-point part of c, in the type that it came from.
template <class F>
constexpr auto in_own_type(literal const& c, F const& f) {
  if (c.width == sizeof(float)) return f(static_cast<float>(c.rounded));
  return c.width == sizeof(double) ? f(static_cast<double>(c.rounded)) : f(c.rounded);
}

// The fraction of small integers that rounds to c, such as 4/3 for 4.0 / 3, or 0 if there is none. Such fractions are
// so rare that a float near 1 matches one by chance once in thousands, and a double once in 10^12.
constexpr rational small_fraction(literal const& c) {
  constexpr std::int64_t max_top = 1000;
  constexpr std::int64_t max_bottom = 100;
  return in_own_type(c, []<class V>(V x) {
    for (std::int64_t bottom = 1; bottom <= max_bottom && x * static_cast<V>(bottom) <= V(max_top); ++bottom) {
      std::int64_t const top = nearest_whole(x * static_cast<V>(bottom));
      if (rounds_to(x, top, bottom)) return rational(top, bottom);
    }
    return rational();
  });
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
