#pragma once

#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/operation.hpp>
#include <cstddef>
#include <cstdint>
#include <tuple>

// The order in which the factors of a term are written.
namespace ADOMIAN_NAMESPACE::detail::formulas {

enum class tier : std::uint8_t {
  constant,
  root_of_constant,
  parameter,
  sum_of_parameters,
  power_of_parameters,
  component,
  image,
  linear,
  group,
  function,
  exponential
};

// Within a tier, by variable and then by order.
using factor_rank = std::tuple<tier, id, std::uint64_t>;

// Whether x is a power with parameters for its exponent, which is placed as its base would be.
template <class T>
bool has_named_exponent(normal_form<T>& space, atom<T> const& x) {
  return is_rule<rules::pow>(x.is) && space.dependence_of(x.b).only_parameters();
}

// The component under any conjugates, linear operators and such powers.
template <class T>
atom<T> const* core(normal_form<T>& space, id i) {
  atom<T> const* x = &space.atom_at(i);
  while ((x->is.what == kind::linear || has_named_exponent(space, *x)) && x->a.size == 1) {
    term const t = space.term_at(x->a, 0);
    if (!t.coefficient.is(1) || space.length(t.monomial) != 1 || !space.factor_at(t.monomial, 0).power.is(1)) break;
    x = &space.atom_at(space.factor_at(t.monomial, 0).atom);
  }
  return x->is.what == kind::component ? x : nullptr;
}

// Of the atom i, which with its power is `length` characters long.
template <class T>
factor_rank rank_of(normal_form<T>& space, id i, std::size_t length) {
  atom<T> const& x = space.atom_at(i);
  if (atom<T> const* const c = core(space, i)) {
    bool const image = x.is.what == kind::linear && !is_rule<rules::conj>(x.is);
    return {image ? tier::image : tier::component, c->is.index, c->is.order};
  }
  if (x.is.what == kind::parameter) return {tier::parameter, 0, 0};
  if (space.dependence_at(i).only_parameters()) {
    if (x.is.what == kind::group) return {tier::sum_of_parameters, 0, length};  // m - 9 before m - 10
    if (has_named_exponent(space, x)) return {tier::power_of_parameters, 0, 0};
  }
  if (x.is.what == kind::literal || x.is.what == kind::pi) return {tier::constant, 0, 0};
  if (x.is.what == kind::group) return {space.is_number(x.a) ? tier::root_of_constant : tier::group, 0, 0};
  if (x.is.what == kind::linear) return {tier::linear, 0, 0};
  return {same_name(x.is.name, "exp") ? tier::exponential : tier::function, 0, 0};
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
