#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/support/fail.hpp>

#include <compare>
#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <limits>
#include <stdexcept>

namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept narrow_integer = std::integral<T> && sizeof(T) <= sizeof(std::int64_t);

// The greatest common divisor of a and b, by Euclid's algorithm. std::gcd may not take this type.
constexpr __int128_t wide_gcd(__int128_t a, __int128_t b) {
  while (b != 0) {
    __int128_t const rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0 ? -a : a;
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// An exact fraction. An operation fails only if its result, in lowest terms, does not fit.
struct rational {
  // In lowest terms, with denominator > 0. Public so that a rational can be a template argument: only read them.
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;

  constexpr rational() = default;

  template <detail::narrow_integer Integer>
  constexpr rational(Integer whole) : numerator(narrow(whole)) {}

  template <detail::narrow_integer Top, detail::narrow_integer Bottom>
  constexpr rational(Top top, Bottom bottom) : rational(reduce(top, bottom)) {}

  template <std::floating_point Real>
  constexpr explicit operator Real() const {
    return static_cast<Real>(static_cast<long double>(numerator) / static_cast<long double>(denominator));
  }

  friend constexpr rational operator+(rational a) { return a; }
  friend constexpr rational operator-(rational a) { return reduce(-wide{a.numerator}, a.denominator); }
  friend constexpr rational abs(rational a) { return a.numerator < 0 ? -a : a; }

  friend constexpr rational operator+(rational a, rational b) {
    return reduce(cross(a, b) + cross(b, a), wide{a.denominator} * b.denominator);
  }
  friend constexpr rational operator-(rational a, rational b) {
    return reduce(cross(a, b) - cross(b, a), wide{a.denominator} * b.denominator);
  }
  friend constexpr rational operator*(rational a, rational b) {
    return reduce(wide{a.numerator} * b.numerator, wide{a.denominator} * b.denominator);
  }
  friend constexpr rational operator/(rational a, rational b) { return reduce(cross(a, b), cross(b, a)); }

  constexpr rational& operator+=(rational other) { return *this = *this + other; }
  constexpr rational& operator-=(rational other) { return *this = *this - other; }
  constexpr rational& operator*=(rational other) { return *this = *this * other; }
  constexpr rational& operator/=(rational other) { return *this = *this / other; }

  friend constexpr bool operator==(rational, rational) = default;
  friend constexpr std::strong_ordering operator<=>(rational a, rational b) { return cross(a, b) <=> cross(b, a); }

  template <class Char, class Traits>
  friend std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out, rational a) {
    out << a.numerator;
    return a.denominator == 1 ? out : out << '/' << a.denominator;
  }

 private:
  using wide = __int128_t;

  static constexpr wide cross(rational a, rational b) { return wide{a.numerator} * b.denominator; }

  static constexpr std::int64_t narrow(wide value) {
    if (value < std::numeric_limits<std::int64_t>::min() || value > std::numeric_limits<std::int64_t>::max()) {
      detail::fail<std::overflow_error>("adomian::rational: overflow of 64 bits; use a multiprecision rational");
    }
    return static_cast<std::int64_t>(value);
  }

  static constexpr rational reduce(wide top, wide bottom) {
    if (bottom == 0) detail::fail<std::domain_error>("adomian::rational: zero denominator");
    wide divisor = detail::wide_gcd(top, bottom);
    if (bottom < 0) divisor = -divisor;
    rational result;
    result.numerator = narrow(top / divisor);
    result.denominator = narrow(bottom / divisor);
    return result;
  }
};

}  // namespace adomian

// The limits of std::int64_t, but not an integer, and with values of type rational.
template <>
struct std::numeric_limits<adomian::rational> : std::numeric_limits<std::int64_t> {
  static constexpr bool is_integer = false;

  static constexpr adomian::rational max() noexcept { return INT64_MAX; }
  static constexpr adomian::rational lowest() noexcept { return INT64_MIN; }
  static constexpr adomian::rational min() noexcept { return {1, INT64_MAX}; }
  static constexpr adomian::rational epsilon() noexcept { return {}; }
  static constexpr adomian::rational round_error() noexcept { return {}; }
  static constexpr adomian::rational infinity() noexcept { return {}; }
  static constexpr adomian::rational quiet_NaN() noexcept { return {}; }
  static constexpr adomian::rational signaling_NaN() noexcept { return {}; }
  static constexpr adomian::rational denorm_min() noexcept { return {}; }
};

ADOMIAN_END_HEADER
