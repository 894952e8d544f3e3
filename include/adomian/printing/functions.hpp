#pragma once

#include <adomian/functions/elementary.hpp>
#include <adomian/printing/names.hpp>
#include <adomian/printing/phrase.hpp>
#include <string>
#include <string_view>

// How a function is written, by the name of its rule.
namespace ADOMIAN_NAMESPACE::detail::printing {

// A function that SymPy or LaTeX knows by another name. An empty name stands for that of the rule.
struct alias {
  std::string_view rule;
  std::string_view text;
  std::string_view latex;
};

inline constexpr alias aliases[] = {
    {"conj", "conjugate", ""}, {"real", "re", "Re"}, {"imag", "im", "Im"}, {"integrate", "antiderivative", ""},
    {"min", "", "\\min"},      {"max", "", "\\max"}, {"sign", "", "sgn"},  {"Heaviside", "", "\\theta"},
};

// A function that LaTeX writes round its argument, and not before brackets.
struct delimiters {
  std::string_view rule;
  std::string_view open;
  std::string_view close;
  precedence in_latex = precedence::atom;
};

inline constexpr delimiters delimited_functions[] = {
    {"exp", "e^{", "}", precedence::power}, {"cbrt", "\\sqrt[3]{", "}", precedence::power},
    {"abs", "\\left|", "\\right|"},         {"floor", "\\left\\lfloor ", "\\right\\rfloor"},
    {"> 0", "\\left[", " > 0\\right]"},     {"conj", "\\overline{", "}"},
};

// A derivative or an integral, which LaTeX writes as a prefix operator.
struct prefix_operator {
  std::string_view rule;
  std::string_view symbol;
  bool always_brackets;
};

inline constexpr prefix_operator prefix_operators[] = {
    {"dx", "\\partial_{x}", false}, {"dy", "\\partial_{y}", false},          {"dz", "\\partial_{z}", false},
    {"integrate", "\\int", true},   {"antiderivative_y", "\\int_{y}", true}, {"antiderivative_z", "\\int_{z}", true},
};

// The `latex` in the facts of the rule that has this name, or null.
template <template <class...> class List, class... Rule>
char const* latex_command(std::string_view name, List<Rule...> /*rules*/) {
  char const* command = nullptr;
  ((command = name == Rule::name ? Rule::facts.latex : command), ...);
  return command;
}

// In LaTeX an elementary function has its command, and any other name is set upright.
inline phrase function_name(std::string_view name) {
  if (char const* const command = latex_command(name, rules::elementary{})) return {std::string(name), command};
  constexpr std::string_view escaped = "_#$%&{} ";
  std::string latex = "\\mathop{\\mathrm{";
  for (char const c : name) {
    if (escaped.find(c) != std::string_view::npos) latex += '\\';
    latex += c;
  }
  return {std::string(name), latex.append("}}\\nolimits")};
}

inline phrase name_of_rule(std::string_view rule) {
  phrase name = function_name(rule);
  for (alias const& each : aliases) {
    if (each.rule != rule) continue;
    if (!each.text.empty()) name.text = each.text;
    if (!each.latex.empty())
      name.latex = each.latex[0] == '\\' ? std::string(each.latex) : function_name(each.latex).latex;
  }
  return name;
}

inline phrase square_root(phrase const& x) {
  return {concatenated({"sqrt(", x.text, ")"}), concatenated({"\\sqrt{", x.latex, "}"}), precedence::call,
          precedence::power, x.tall};
}

// The rule of this name, applied to the arguments.
inline phrase application(std::string_view rule, phrase const& arguments, bool is_linear_operator = false) {
  phrase result = call(name_of_rule(rule), arguments);
  // SymPy's own cbrt is complex on the negative axis.
  if (rule == "cbrt") result.text = concatenated({"real_root(", arguments.text, ", 3)"});
  if (rule == "> 0") result.text = concatenated({"Heaviside(", arguments.text, ", 0)"});

  auto const with_latex = [&](std::string const& latex, precedence in_latex) {
    return phrase{result.text, latex, result.in_text, in_latex, result.tall};
  };
  for (delimiters const& each : delimited_functions) {
    if (each.rule == rule) return with_latex(concatenated({each.open, arguments.latex, each.close}), each.in_latex);
  }
  for (prefix_operator const& each : prefix_operators) {
    if (each.rule != rule) continue;
    bool const bare =
        !each.always_brackets && (arguments.in_latex == precedence::atom || arguments.in_latex == precedence::prefix);
    return with_latex(concatenated({each.symbol, bare ? " " + arguments.latex : bracketed(arguments).latex}),
                      precedence::prefix);
  }
  // L(u)² could be read as L of (u)², so a power of it needs brackets.
  return is_linear_operator ? with_latex(result.latex, precedence::power) : result;
}

}  // namespace ADOMIAN_NAMESPACE::detail::printing
