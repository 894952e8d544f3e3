#pragma once

#include <adomian/support/target.hpp>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

// The names that users give to parameters and variables, and how LaTeX writes them.
namespace ADOMIAN_NAMESPACE::detail::printing {

inline std::string concatenated(std::initializer_list<std::string_view> parts) {
  std::string result;
  for (std::string_view const each : parts) result.append(each);
  return result;
}

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// A letter, then letters and digits, with single underscores between them.
constexpr bool is_identifier(std::string_view name) {
  if (name.empty() || !is_letter(name[0])) return false;
  char last = 0;
  for (char const c : name) {
    if (!is_letter(c) && !is_digit(c) && (c != '_' || last == '_')) return false;
    last = c;
  }
  return last != '_';
}

// Removes the characters up to the next separator from the front of `rest`, and returns them.
constexpr std::string_view next_word(std::string_view& rest, char separator) {
  std::size_t length = 0;
  while (length < rest.size() && rest[length] != separator) ++length;
  std::string_view const word = rest.substr(0, length);
  rest.remove_prefix(length < rest.size() ? length + 1 : length);
  return word;
}

// Whether `word` is in a list with spaces between its words.
constexpr bool is_among(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    if (next_word(words, ' ') == word) return true;
  }
  return false;
}

// A Greek letter by its command, and any other word of several letters in `font`.
inline std::string latex_word(std::string_view word, char const* font) {
  constexpr std::string_view greek =
      "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho "
      "varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi "
      "Psi Omega";
  if (word == "lamda") return "\\lambda";  // SymPy's spelling, since Python has taken the other
  if (is_among(word, greek)) return concatenated({"\\", word});
  if (word.size() == 1 || is_digit(word[0])) return std::string(word);
  return concatenated({font, "{", word, "}"});
}

// What follows the first letters of an identifier is its subscript: k1 is k_{1}, and mu_max is \mu_{\mathrm{max}}.
inline std::string latex_identifier(std::string_view name) {
  std::size_t letters = 0;
  while (letters < name.size() && is_letter(name[letters])) ++letters;
  std::string text = latex_word(name.substr(0, letters), "\\mathit");
  if (letters == name.size()) return text;
  name.remove_prefix(name[letters] == '_' ? letters + 1 : letters);
  for (char const* before = "_{"; !name.empty(); before = ",") {
    text.append(before).append(latex_word(next_word(name, '_'), "\\mathrm"));
  }
  return text.append("}");
}

}  // namespace ADOMIAN_NAMESPACE::detail::printing
