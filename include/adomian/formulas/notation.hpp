#pragma once

#include <adomian/formulas/syntax.hpp>
#include <adomian/support/names.hpp>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

// The two notations: text that SymPy reads, and LaTeX.
namespace ADOMIAN_NAMESPACE::detail::formulas {

// How tightly a form holds together. An operand is bracketed if it binds less tightly than its place needs.
enum class binding : std::uint8_t {
  loose,   // a sum
  prefix,  // ∂ u and ∫ u, which could be read as taking in what follows
  product,
  power,
  call,
  atom,
  brackets,  // needed only: always bracketed
};

// In a pattern #i is operand i, &i is that as a further factor, ~i is that after a space unless it is bracketed, and
// @ is the name of the function. The pattern of a list is its separator.
struct form {
  std::string_view pattern;
  binding binds = binding::atom;
  std::array<binding, 4> needs{};
  bool tall = false;          // brackets round it must stretch
  std::string_view raised{};  // for a function that carries an exponent #1 on its name
};

struct shape_form {
  shape is;
  form written;
};

// A function with a name of its own, a form of its own, or both.
struct function_form {
  std::string_view rule;
  std::string_view name{};
  form written{};
};

struct notation {
  std::span<shape_form const> shapes;
  std::span<function_form const> functions;
  std::string_view times_before_digit;
  std::string_view times_before_prefix;
  std::string_view tall_open;
  std::string_view tall_close;
  // A name that is no command stands between these, with a backslash before each character of `escaped`.
  std::string_view name_open;
  std::string_view name_close;
  std::string_view escaped;
  std::string (*parameter)(std::string_view name);
};

namespace notations {

using enum binding;

// The name of exp in a formula that has a parameter e.
inline constexpr std::string_view exp_beside_e = "exp, not e";

inline constexpr shape_form text_shapes[] = {
    {shape::terms, {" + ", loose}},
    {shape::product, {"*", product}},
    {shape::arguments, {", ", loose}},
    {shape::orders, {"_"}},
    {shape::pi, {"pi"}},
    {shape::imaginary_unit, {"I"}},
    {shape::scientific, {"#0e#1", power}},
    {shape::power_of_ten, {"1e#0", power}},
    {shape::component, {"#0#1"}},
    {shape::further_component, {"u#0_#1"}},
    {shape::general, {"N#0#1", call, {loose, brackets}}},
    {shape::primed_general, {"N#0#1", call, {loose, brackets}}},
    {shape::negative, {"-#0", loose, {prefix}}},
    {shape::quotient, {"#0/#1", product, {product, power}}},
    {shape::share, {"#0/#1", product, {product, power}}},
    {shape::ratio, {"#0/#1", product}},
    {shape::power, {"#0^#1", power, {call, atom}}},
    {shape::tower, {"#0^#1", power, {atom, atom}}},
    {shape::root, {"sqrt(#0)", call}},
    {shape::factored, {"(#0)&1", product, {loose, product}}},
    {shape::function, {"@(#0)", call}},
    {shape::linear, {"@(#0)", call}},
};

inline constexpr function_form text_functions[] = {
    {exp_beside_e, "exp"},
    {"conj", "conjugate"},
    {"real", "re"},
    {"imag", "im"},
    {"cbrt", {}, {"real_root(#0, 3)", call}},  // SymPy's cbrt is complex on the negative axis
    {"integrate", "antiderivative"},
    {"> 0", {}, {"Heaviside(#0, 0)", call}},
};

inline constexpr shape_form latex_shapes[] = {
    {shape::terms, {" + ", loose}},
    {shape::product, {" ", product}},
    {shape::arguments, {", ", loose}},
    {shape::orders, {","}},
    {shape::pi, {"\\pi"}},
    {shape::imaginary_unit, {"i"}},
    {shape::scientific, {"#0 \\cdot 10^{#1}", product}},
    {shape::power_of_ten, {"10^{#0}", power}},
    {shape::component, {"#0_{#1}"}},
    {shape::further_component, {"u_{#0,#1}"}},
    {shape::general, {"N^{(#0)}#1", call, {loose, brackets}}},
    {shape::primed_general, {"N#2#1", call, {loose, brackets}}},
    {shape::negative, {"-#0", loose, {prefix}}},
    {shape::quotient, {"\\frac{#0}{#1}", product, {}, true}},
    {shape::share, {"\\frac{#2}{#1}&3", product, {loose, loose, loose, prefix}, true}},
    {shape::ratio, {"#0/#1", product}},
    {shape::power, {"#0^{#1}", power, {call}}},
    {shape::tower, {"#0^{#1}", power, {atom}}},
    {shape::root, {"\\sqrt{#0}", power}},
    {shape::factored, {"\\Bigl(#0\\Bigr)&1", product, {loose, product}}},
    {shape::function, {"@#0", call, {brackets}, false, "@^{#1}#0"}},
    {shape::linear, {"@#0", power, {brackets}}},  // L(u)² could be L of (u)²
};

inline constexpr function_form latex_functions[] = {
    {"exp", {}, {"e^{#0}", power}},
    {"abs", {}, {"\\left|#0\\right|"}},
    {"floor", {}, {"\\left\\lfloor #0\\right\\rfloor"}},
    {"> 0", {}, {"\\left[#0 > 0\\right]"}},
    {"cbrt", {}, {"\\sqrt[3]{#0}", power}},
    {"conj", {}, {"\\overline{#0}"}},
    {"dx", {}, {"\\partial_{x}~0", prefix, {atom}}},
    {"dy", {}, {"\\partial_{y}~0", prefix, {atom}}},
    {"dz", {}, {"\\partial_{z}~0", prefix, {atom}}},
    {"integrate", {}, {"\\int#0", prefix, {brackets}}},
    {"antiderivative_y", {}, {"\\int_{y}#0", prefix, {brackets}}},
    {"antiderivative_z", {}, {"\\int_{z}#0", prefix, {brackets}}},
    {"real", "Re"},
    {"imag", "Im"},
    {exp_beside_e, "\\exp"},
    {"sin", "\\sin"},
    {"cos", "\\cos"},
    {"tan", "\\tan"},
    {"sinh", "\\sinh"},
    {"cosh", "\\cosh"},
    {"tanh", "\\tanh"},
    {"asin", "\\arcsin"},
    {"acos", "\\arccos"},
    {"atan", "\\arctan"},
    {"log", "\\ln"},
    {"min", "\\min"},
    {"max", "\\max"},
    {"sign", "sgn"},
    {"Heaviside", "\\theta"},
};

inline constexpr notation text{
    .shapes = text_shapes,
    .functions = text_functions,
    .times_before_digit = "*",
    .times_before_prefix = "*",
    .tall_open = "(",
    .tall_close = ")",
    .name_open = "",
    .name_close = "",
    .escaped = "",
    .parameter = [](std::string_view name) { return std::string(name); },
};

inline constexpr notation latex{
    .shapes = latex_shapes,
    .functions = latex_functions,
    .times_before_digit = " \\cdot ",
    .times_before_prefix = " \\, ",
    .tall_open = "\\left(",
    .tall_close = "\\right)",
    .name_open = "\\mathop{\\mathrm{",
    .name_close = "}}\\nolimits",
    .escaped = "_#$%&{} ",
    .parameter = latex_identifier,
};

}  // namespace notations

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
