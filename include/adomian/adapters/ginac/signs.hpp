#pragma once

#include <ginac/ginac.h>

#include <adomian/adapters/ginac/expansion.hpp>
#include <adomian/adapters/ginac/monomial.hpp>
#include <adomian/adapters/ginac/printer.hpp>
#include <adomian/adapters/ginac/tidy.hpp>
#include <adomian/adapters/ginac/variables.hpp>

// What is known of the sign of an expression, for all values of its symbols.
namespace ADOMIAN_NAMESPACE::detail::closed_forms {

// The tidy form, which is 0 if the value is. A sum of numbers that may be zero in disguise, as √6 - √2 √3, is refused.
inline ex tested_for_zero(ex const& e) {
  constexpr double rounding = 1e-13;  // of terms with 17 digits, with a wide margin
  ex const simple = tidy(e);
  monomial const m(simple);
  for (auto const& [base, exponent] : m.powers) {
    ex const value = base.evalf();
    if (!is_sum(base) || !is_a<numeric>(value)) continue;
    numeric sizes = 0;
    for (ex const& term : base) sizes += GiNaC::abs(ex_to<numeric>(term.evalf()));
    if (GiNaC::abs(ex_to<numeric>(value)) <= sizes * rounding) {
      refuse("cannot tell whether " + print(base).text + " is zero: write equal numbers in the same way");
    }
  }
  return simple;
}

// Whether Re e > 0 is known to fail. Where that depends on the symbols, it is left to the user.
inline bool never_positive(ex const& e) {
  ex const value = tested_for_zero(e).evalf();
  if (is_a<numeric>(value)) return !ex_to<numeric>(value).real().is_positive();
  return (-e).info(GiNaC::info_flags::nonnegative) || (-e).info(GiNaC::info_flags::positive);
}

// -1, 0, 1, or else an open sign, which does no harm until it must decide something.
inline ex sign_of(ex const& e) {
  ex const simple = tested_for_zero(e);
  if (!tidy(simple - simple.conjugate()).is_zero()) {
    refuse("only real values have a sign, and " + print(simple).text + " may be complex: declare a GiNaC::realsymbol");
  }
  if (ex const value = simple.evalf(); is_a<numeric>(value)) return ex_to<numeric>(value).real().csgn();
  if (simple.info(GiNaC::info_flags::positive)) return 1;
  if ((-simple).info(GiNaC::info_flags::positive)) return -1;
  return GiNaC::csgn(simple).hold();
}

inline int decided(ex const& sign) {
  if (is_integer(sign)) return ex_to<numeric>(sign).csgn();
  refuse("cbrt, min, max and comparisons need the sign of " + print(is_plain_call(sign) ? sign.op(0) : sign).text +
         ", which is not known: declare a GiNaC::possymbol, or write the branch that you mean");
}

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
