#pragma once

#include <adomian/formulas/fraction.hpp>
#include <adomian/formulas/literal.hpp>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>

// The digits of a formula's constants.
namespace ADOMIAN_NAMESPACE::detail::formulas {

// |c| = top / bottom. A decimal stays one as far as it can: 9.8 / 6 is 4.9 / 3.
struct spelled_fraction {
  std::string top;
  std::string bottom;
};

inline spelled_fraction spell(fraction const& c) {
  auto top = static_cast<std::uint64_t>(c.value.numerator);
  if (c.value.numerator < 0) top = 0 - top;
  auto bottom = static_cast<std::uint64_t>(c.value.denominator);
  std::uint64_t tens = 1;
  for (std::uint64_t const prime : {2U, 5U}) {
    for (; c.decimal && bottom % prime == 0; bottom /= prime) tens *= prime;
  }
  std::string digits = std::to_string(top / tens);
  if (tens != 1) digits += '.';
  for (__uint128_t rest = top % tens; rest != 0; rest = rest * 10 % tens) {
    digits += static_cast<char>('0' + static_cast<int>(rest * 10 / tens));
  }
  return {digits, std::to_string(bottom)};
}

struct spelled_literal {
  std::string mantissa;
  int exponent = 0;  // of ten
};

// The fewest digits that give the number back.
inline spelled_literal spell(literal const& c) {
  constexpr std::size_t room = 64;  // a quadruple has 36 digits and an exponent of 4
  char digits[room];
  std::string const text(digits, in_own_type(c, [&](auto x) { return std::to_chars(digits, digits + room, x).ptr; }));
  std::size_t const e = text.find('e');
  return {text.substr(0, e), e == std::string::npos ? 0 : std::stoi(text.substr(e + 1))};
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
