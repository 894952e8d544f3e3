#pragma once

#include <ginac/ginac.h>

#include <adomian/support/fail.hpp>
#include <array>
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

// Another symbol of the same name would be taken for a constant, and the result would look right.
inline void refuse_namesakes(ex const& e, GiNaC::symbol const& variable) {
  if (is_a<GiNaC::symbol>(e) && ex_to<GiNaC::symbol>(e).get_name() == variable.get_name() && !e.is_equal(variable)) {
    refuse("a symbol of your own is named " + variable.get_name() + ": use adomian::ginac::" + variable.get_name());
  }
  for (ex const& each : e) refuse_namesakes(each, variable);
}

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
