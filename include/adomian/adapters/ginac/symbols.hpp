#pragma once

#include <cln/rational.h>
#include <cln/real.h>
#include <ginac/ginac.h>

#include <adomian/support/fail.hpp>
#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <limits>
#include <stdexcept>
#include <string>

// The independent variables of a closed form. GiNaC tells symbols apart by identity, so the library must own these.
namespace adomian::ginac {

inline GiNaC::realsymbol const x("x");
inline GiNaC::realsymbol const y("y");
inline GiNaC::realsymbol const z("z");
inline GiNaC::possymbol const t("t");

}  // namespace adomian::ginac

namespace ADOMIAN_NAMESPACE::detail::closed_forms {

using GiNaC::ex;
using GiNaC::ex_to;
using GiNaC::is_a;
using GiNaC::numeric;

inline constexpr std::array<GiNaC::symbol const*, 4> axes{&ginac::x, &ginac::y, &ginac::z, &ginac::t};

[[noreturn]] inline void refuse(std::string const& why) { fail<std::domain_error>(("adomian: " + why).c_str()); }

// A user's own symbol with the name of a variable would be taken for a constant, and the wrong result would look right.
inline void refuse_other_symbol_named_as(ex const& e, GiNaC::symbol const& variable) {
  if (is_a<GiNaC::symbol>(e) && ex_to<GiNaC::symbol>(e).get_name() == variable.get_name() && !e.is_equal(variable)) {
    refuse("a symbol of your own is named " + variable.get_name() + ": use adomian::ginac::" + variable.get_name());
  }
  for (ex const& each : e) refuse_other_symbol_named_as(each, variable);
}

// The rational number that a floating-point constant was written for. Terms cancel only if they are exact.

struct decimal {
  numeric value;
  int digits;
};

// The shortest decimal that reads back as v >= 0.
template <std::floating_point V>
decimal shortest_decimal(V v) {
  std::array<char, 64> text{};
  std::to_chars(text.data(), text.data() + text.size() - 1, v, std::chars_format::scientific);
  std::string mantissa = text.data();
  int const exponent = std::stoi(mantissa.substr(mantissa.find('e') + 1));
  mantissa.erase(mantissa.find('e'));
  std::erase(mantissa, '.');
  auto const digits = static_cast<int>(mantissa.size());
  return {numeric(mantissa.c_str()) * numeric(10).power(exponent + 1 - digits), digits};
}

// v as a short decimal if it is one, or else as a fraction of small numbers, or else as its long decimal.
template <std::floating_point V>
numeric exact(V v) {
  if (!std::isfinite(v)) refuse("a closed form cannot hold a constant that is infinite or NaN");
  if (v < 0) return -closed_forms::exact(-v);
  // A random number has a decimal this short only once in some hundreds of times.
  constexpr int plain_digits = std::numeric_limits<V>::digits10 - 2;
  constexpr int roundings = 4;  // the error allowed, in ulp, as for 0.1 * 3 / 7
  auto const [value, digits] = closed_forms::shortest_decimal(std::abs(v));
  if (digits <= plain_digits) return value;
  numeric const slack = value * roundings * numeric(2).power(1 - std::numeric_limits<V>::digits);
  std::array<numeric, 2> p{0, 1};  // the last two convergents of the continued fraction
  std::array<numeric, 2> q{1, 0};
  for (numeric rest = value;; rest = rest.inverse()) {
    numeric const whole = GiNaC::iquo(rest.numer(), rest.denom());
    p = {p[1], whole * p[1] + p[0]};
    q = {q[1], whole * q[1] + q[0]};
    if (p[1] * q[1] > numeric(10).power(plain_digits - 1)) return value;
    if (GiNaC::abs(p[1] / q[1] - value) <= slack) return p[1] / q[1];
    rest -= whole;
  }
}

inline numeric exact(numeric const& n) {
  if (n.is_crational()) return n;
  if (!n.is_real()) return exact(n.real()) + GiNaC::I * exact(n.imag());
  constexpr long default_digits = 17;  // whoever has asked GiNaC for more keeps them
  if (GiNaC::Digits <= default_digits || numeric(n.to_double()) == n) return closed_forms::exact(n.to_double());
  return numeric(cln::rational(cln::realpart(n.to_cl_N())));
}

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
