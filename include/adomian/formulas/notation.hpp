#pragma once

#include <adomian/combinatorics/rational.hpp>
#include <adomian/formulas/literal.hpp>
#include <adomian/formulas/ring.hpp>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

// How numbers and names are spelled, in the text that SymPy reads and in LaTeX.
namespace adomian::detail::formulas {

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
  std::string digits = std::to_string(top / tens) + (tens == 1 ? "" : ".");
  for (__uint128_t rest = top % tens; rest != 0; rest = rest * 10 % tens) {
    digits += static_cast<char>('0' + static_cast<int>(rest * 10 / tens));
  }
  return {digits, std::to_string(bottom)};
}

// The fewest digits that give the number back.
inline std::string spell(literal const& c, bool latex) {
  char digits[64];
  char* const end = c.width == sizeof(float)    ? std::to_chars(digits, digits + 64, static_cast<float>(c.rounded)).ptr
                    : c.width == sizeof(double) ? std::to_chars(digits, digits + 64, static_cast<double>(c.rounded)).ptr
                                                : std::to_chars(digits, digits + 64, c.rounded).ptr;
  std::string const text(digits, end);
  std::size_t const e = text.find('e');
  if (e == std::string::npos) return text;
  std::string const exponent = std::to_string(std::stoi(text.substr(e + 1)));
  if (!latex) return text.substr(0, e + 1) + exponent;
  return (text.starts_with("1e") ? "" : text.substr(0, e) + " \\cdot ") + "10^{" + exponent + "}";
}

inline std::string component_name(id variable, std::uint64_t order, bool latex) {
  std::string const letter(1, "uvw"[variable < 3 ? variable : 0]);
  std::string const index = (variable < 3 ? "" : std::to_string(variable + 1) + (latex ? "," : "_"));
  return latex ? letter + "_{" + index + std::to_string(order) + "}" : letter + index + std::to_string(order);
}

struct function_names {
  std::string_view rule, text, latex;
};

// Any other function keeps its name. One that is no LaTeX command is set upright.
inline constexpr function_names known_names[] = {
    {"conj", "conjugate", ""},
    {"real", "re", "Re"},
    {"imag", "im", "Im"},
    {"sin", "sin", "\\sin"},
    {"cos", "cos", "\\cos"},
    {"tan", "tan", "\\tan"},
    {"sinh", "sinh", "\\sinh"},
    {"cosh", "cosh", "\\cosh"},
    {"tanh", "tanh", "\\tanh"},
    {"asin", "asin", "\\arcsin"},
    {"acos", "acos", "\\arccos"},
    {"atan", "atan", "\\arctan"},
    {"log", "log", "\\ln"},
    {"min", "min", "\\min"},
    {"max", "max", "\\max"},
    {"sign", "sign", "sgn"},
    {"Heaviside", "Heaviside", "\\theta"},
    {"dx", "dx", "\\partial_{x}"},
    {"dy", "dy", "\\partial_{y}"},
    {"dz", "dz", "\\partial_{z}"},
    {"integrate", "antiderivative", "\\int"},
};

inline std::string function_name(std::string_view rule, bool latex) {
  for (function_names const& each : known_names) {
    if (each.rule != rule) continue;
    if (!latex || each.latex.starts_with('\\')) return std::string(latex ? each.latex : each.text);
    rule = each.latex;
  }
  if (!latex) return std::string(rule);
  std::string upright = "\\mathop{\\mathrm{";
  for (char const c : rule) {
    if (std::string_view("_#$%&{} ").find(c) != std::string_view::npos) upright += '\\';
    upright += c;
  }
  return upright + "}}\\nolimits";
}

}  // namespace adomian::detail::formulas
