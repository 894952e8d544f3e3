#pragma once

#include <adomian/formulas/constants.hpp>
#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/operation.hpp>
#include <adomian/printing/phrase.hpp>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

// How the numbers and symbols of a formula are written, and where each factor stands in its term.
namespace ADOMIAN_NAMESPACE::detail::formulas {

using printing::phrase;

// The numerator and the denominator of |c|. A decimal stays one as far as it can: 9.8 / 6 is 4.9 / 3.
inline std::pair<phrase, phrase> digits_of(fraction const& c) {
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
  return {printing::word(digits), printing::word(std::to_string(bottom))};
}

// The fewest digits that give the floating-point part of c back.
inline phrase digits_of(literal const& c) {
  constexpr std::size_t room = 64;  // a quadruple has 36 digits and an exponent of 4
  char digits[room];
  char* const end = in_own_type(c, [&](auto x) { return std::to_chars(digits, digits + room, x).ptr; });
  return printing::numeral({digits, end});
}

// u_order of a variable: u1, v1, w1, and u4_1 for a fourth.
inline phrase component_name(id variable, std::uint64_t order) {
  constexpr std::string_view letters = "uvw";
  std::string const k = std::to_string(order);
  if (variable < letters.size()) return printing::identifier(letters[variable] + k);
  return printing::identifier(printing::concatenated({"u", std::to_string(variable + 1), "_", k}));
}

// A derivative of a general N at u_0, where `orders` is packed as in a label.
inline phrase general_derivative(id variables, std::uint64_t orders) {
  constexpr std::uint64_t max_primes = 3;
  phrase list;
  phrase arguments;
  for (id i = 0; i < variables; ++i) {
    append_item(list, printing::word(std::to_string(order_in(i, orders))), "_", ",");
    append_item(arguments, component_name(i, 0));
  }
  bool const primed = orders == 0 || (variables == 1 && orders <= max_primes);
  std::string const mark = primed ? std::string(orders, '\'') : "^{(" + list.latex + ")}";
  phrase result = call({"N" + list.text, "N" + mark}, arguments);
  result.exponent_at = 0;
  return result;
}

// The factors of a term are written in this order.
enum class factor_class : std::uint8_t {
  constant,
  root_of_constant,
  parameter,
  sum_of_parameters,
  power_of_parameters,
  component,
  image,   // a linear operator on a component
  linear,  // a linear operator on anything else
  group,
  function,
  exponential
};

// Within a class, by variable and then by order.
using factor_rank = std::tuple<factor_class, id, std::uint64_t>;

// Whether x is a power with parameters for its exponent, which is placed as its base would be.
template <class T>
bool has_named_exponent(normal_form<T>& sums, atom<T> const& x) {
  return is_rule<rules::pow>(x.op) && sums.dependence_of(x.b).only_parameters();
}

// The component under any conjugates, linear operators and such powers.
template <class T>
atom<T> const* underlying_component(normal_form<T>& sums, id i) {
  atom<T> const* x = &sums.atom_at(i);
  while ((x->op.what == kind::linear || has_named_exponent(sums, *x)) && x->a.size == 1) {
    term const t = sums.term_at(x->a, 0);
    if (!t.coefficient.is(1) || sums.length(t.monomial) != 1 || !sums.factor_at(t.monomial, 0).power.is(1)) break;
    x = &sums.atom_at(sums.factor_at(t.monomial, 0).atom);
  }
  return x->op.what == kind::component ? x : nullptr;
}

// The rank of atom i, which with its power is `length` characters long.
template <class T>
factor_rank rank_of(normal_form<T>& sums, id i, std::size_t length) {
  atom<T> const& x = sums.atom_at(i);
  if (atom<T> const* const c = underlying_component(sums, i)) {
    bool const image = x.op.what == kind::linear && !is_rule<rules::conj>(x.op);
    return {image ? factor_class::image : factor_class::component, c->op.index, c->op.order};
  }
  if (x.op.what == kind::parameter) return {factor_class::parameter, 0, 0};
  if (sums.dependence_at(i).only_parameters()) {
    if (x.op.what == kind::group) return {factor_class::sum_of_parameters, 0, length};  // m - 9 before m - 10
    if (has_named_exponent(sums, x)) return {factor_class::power_of_parameters, 0, 0};
  }
  if (x.op.what == kind::literal || x.op.what == kind::pi) return {factor_class::constant, 0, 0};
  if (x.op.what == kind::group)
    return {sums.is_number(x.a) ? factor_class::root_of_constant : factor_class::group, 0, 0};
  if (x.op.what == kind::linear) return {factor_class::linear, 0, 0};
  return {same_name(x.op.name, "exp") ? factor_class::exponential : factor_class::function, 0, 0};
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
