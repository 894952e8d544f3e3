#pragma once

#include <adomian/printing/names.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

// Writes mathematics in two notations at once: text that SymPy reads, and LaTeX that needs no package. Formulas, series
// and GiNaC's expressions each choose the order of their terms and factors, and build their output from these pieces.
namespace ADOMIAN_NAMESPACE::detail::printing {

// From the loosest to the tightest. An operand is bracketed if its precedence is lower than its place requires.
enum class precedence : std::uint8_t {
  sum,
  prefix,  // ∂ u and ∫ u, which could be read as taking in what follows
  product,
  power,
  call,
  atom
};

// An expression in both notations.
struct phrase {
  std::string text{};
  std::string latex{};
  precedence in_text = precedence::atom;
  precedence in_latex = precedence::atom;
  bool tall = false;            // in LaTeX, brackets round it need \left and \right
  std::size_t exponent_at = 0;  // if not 0, LaTeX has an exponent there and not at the end, as in \sin^{2}(x)
};

// Characters that are the same in both notations.
inline phrase word(std::string_view characters) { return {std::string(characters), std::string(characters)}; }

inline phrase identifier(std::string_view name) { return {std::string(name), latex_identifier(name)}; }
inline phrase imaginary_unit() { return {"I", "i"}; }

// A positive number from its digits, which may be in scientific notation.
inline phrase numeral(std::string_view digits) {
  std::string_view const mantissa = next_word(digits, 'e');
  if (digits.empty()) return word(mantissa);
  std::string_view const sign = digits[0] == '-' ? "-" : "";
  while (digits.size() > 1 && (digits[0] == '0' || !is_digit(digits[0]))) digits.remove_prefix(1);
  std::string const text = concatenated({mantissa, "e", sign, digits});
  if (mantissa == "1") return {text, concatenated({"10^{", sign, digits, "}"}), precedence::power, precedence::power};
  return {text, concatenated({mantissa, " \\cdot 10^{", sign, digits, "}"}), precedence::power, precedence::product};
}

inline phrase bracketed(phrase const& x) {
  return {.text = concatenated({"(", x.text, ")"}),
          .latex = concatenated({x.tall ? "\\left(" : "(", x.latex, x.tall ? "\\right)" : ")"}),
          .tall = x.tall};
}

// x in a place that requires this precedence.
inline std::string text_operand(phrase const& x, precedence required) {
  return x.in_text < required ? bracketed(x).text : x.text;
}

inline std::string latex_operand(phrase const& x, precedence required) {
  return x.in_latex < required ? bracketed(x).latex : x.latex;
}

// Appends to a list, such as the arguments of a function, that starts as an empty phrase.
inline void append_item(phrase& list, phrase const& item, std::string_view text_separator = ", ",
                        std::string_view latex_separator = ", ") {
  if (list.text.empty()) {
    list = item;
    return;
  }
  list.text.append(text_separator).append(item.text);
  list.latex.append(latex_separator).append(item.latex);
  list.in_text = list.in_latex = precedence::sum;
  list.tall = list.tall || item.tall;
  list.exponent_at = 0;
}

// Appends + x or - x to a sum that starts as an empty phrase.
inline void append_term(phrase& sum, bool negative, phrase const& x) {
  if (!negative) return append_item(sum, x, " + ", " + ");
  std::string_view const minus = sum.text.empty() ? "-" : " - ";
  append_item(sum,
              {concatenated({minus, text_operand(x, precedence::prefix)}),
               concatenated({minus, latex_operand(x, precedence::prefix)}), precedence::sum, precedence::sum, x.tall},
              "", "");
}

// x in LaTeX with the separator that joins it to an earlier factor: a dot before a digit, a thin space before a prefix
// operator, and otherwise a space.
inline std::string latex_further_factor(phrase const& x, precedence required) {
  std::string_view separator = " ";
  if (x.in_latex >= required && x.in_latex == precedence::prefix) separator = " \\, ";
  if (x.in_latex >= required && is_digit(x.latex[0])) separator = " \\cdot ";
  return concatenated({separator, latex_operand(x, required)});
}

// The coefficient times the factors. A coefficient of 1 is left out.
inline phrase product(phrase const& coefficient, std::span<phrase const> factors) {
  if (factors.empty()) return coefficient;
  if (coefficient.text == "1") return product(factors[0], factors.subspan(1));
  phrase result{text_operand(coefficient, precedence::product), latex_operand(coefficient, precedence::product),
                precedence::product, precedence::product, coefficient.tall};
  for (phrase const& each : factors) {
    precedence const required = &each == &factors.back() ? precedence::prefix : precedence::product;
    result.text.append("*").append(text_operand(each, required));
    result.latex.append(latex_further_factor(each, required));
    result.tall = result.tall || each.tall;
  }
  return result;
}

inline phrase quotient(phrase const& top, phrase const& bottom) {
  if (bottom.text == "1") return top;
  return {concatenated({text_operand(top, precedence::product), "/", text_operand(bottom, precedence::power)}),
          concatenated({"\\frac{", top.latex, "}{", bottom.latex, "}"}), precedence::product, precedence::product,
          true};
}

// The fraction top / bottom times the factors: 2*x^5/15, and \frac{2}{15} x^{5}.
inline phrase multiple(phrase const& top, phrase const& bottom, std::span<phrase const> factors) {
  phrase result = quotient(product(top, factors), bottom);
  if (bottom.text != "1" && !factors.empty()) {
    result.latex = quotient(top, bottom).latex + latex_further_factor(product(word("1"), factors), precedence::prefix);
  }
  return result;
}

// A base of lower precedence than `required` is bracketed.
inline phrase power(phrase const& base, phrase const& exponent, precedence required = precedence::call) {
  if (exponent.text == "1") return base;
  std::string latex = latex_operand(base, required);
  bool const on_name = base.exponent_at != 0 && base.in_latex >= required;
  latex.insert(on_name ? base.exponent_at : latex.size(), concatenated({"^{", exponent.latex, "}"}));
  return {concatenated({text_operand(base, required), "^", text_operand(exponent, precedence::atom)}), std::move(latex),
          precedence::power, precedence::power, base.tall || exponent.tall};
}

// f(arguments), where `name` is f in both notations.
inline phrase call(phrase const& name, phrase const& arguments) {
  phrase const list = bracketed(arguments);
  return {name.text + list.text, name.latex + list.latex, precedence::call, precedence::call, list.tall,
          name.latex.size()};
}

}  // namespace ADOMIAN_NAMESPACE::detail::printing
