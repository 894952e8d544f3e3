#pragma once

#include <adomian/functions/complex_formulas.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/scalars/soft/twofold.hpp>
#include <concepts>
#include <type_traits>

// The values that std::complex lacks: some at run time, and all in a constant expression. evaluate() finds them by
// argument-dependent lookup.
namespace ADOMIAN_NAMESPACE::detail::values {

template <class C>
concept built_in_complex = complex_number<C> && std::floating_point<typename C::value_type>;

template <class C>
using formulas_for = complex_formulas::on<std::common_type_t<typename C::value_type, long double>>;

template <class Function, built_in_complex C, class... Rest>
  requires(sizeof...(Rest) == 0 || std::same_as<Function, pow>)  // hypot and atan2 are real
constexpr C formula(Function f, C const& z, Rest const&... p) {
  using Z = typename formulas_for<C>::Z;
  Z const w = formulas_for<C>::of(f, Z{z.real(), z.imag()}, Z{p.real(), p.imag()}...);
  return C(soft::narrow<real_t<C>>(w.x), soft::narrow<real_t<C>>(w.y));
}

template <class Function, built_in_complex C, class... Rest>
constexpr C constant_formula(Function f, C const& z, Rest const&... p) {
  return values::formula(f, z, p...);
}

}  // namespace ADOMIAN_NAMESPACE::detail::values
