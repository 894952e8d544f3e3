#pragma once

#include <adomian/formulas/formula.hpp>
#include <adomian/formulas/layout.hpp>
#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/polynomial_formula.hpp>
#include <concepts>
#include <iosfwd>
#include <string>

namespace ADOMIAN_NAMESPACE::detail::formulas {

template <class F>
concept printable = std::same_as<F, formula> || std::derived_from<F, formula_operators>;

enum class notation : bool { text, latex };

// If the powers of decimals overflow the coefficients, it starts again and prints them as powers.
template <class T>
std::string print(formula const& f, notation wanted) {
  normal_form<T> sums;
  sums.tolerates_overflow = true;
  sum s = sums.expand(steps_of(f));
  if (sums.overflowed) {
    sums = {};
    sums.keeps_decimals = true;
    s = sums.expand(steps_of(f));
  }
  sums.tolerates_overflow = false;
  layout<T> write(sums);
  phrase const written = write(s);
  if (wanted == notation::latex) return written.latex;
  write.check_names();
  return written.text;
}

template <printable F, class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, F const& f) {
  return out << formulas::print<typename F::number_type>(f, notation::text);
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas

namespace adomian {

// In the syntax of SymPy, with ^ for powers.
template <detail::formulas::printable F>
[[nodiscard]] std::string to_string(F const& f) {
  return detail::formulas::print<typename F::number_type>(f, detail::formulas::notation::text);
}

// For math mode. It needs no package.
template <detail::formulas::printable F>
[[nodiscard]] std::string to_latex(F const& f) {
  return detail::formulas::print<typename F::number_type>(f, detail::formulas::notation::latex);
}

}  // namespace adomian
