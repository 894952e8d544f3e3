#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/orders.hpp>
#include <adomian/functions/all.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/utility.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

// What dual numbers, truncated series and complex numbers share as the state of an ODE. Each has one real part, its
// *primal*, that alone decides comparisons. So a trajectory takes the same branches as a real one.
namespace ADOMIAN_NAMESPACE::detail {

template <class N>
struct primal_traits {
  static constexpr bool by_primal = true;

  ADOMIAN_INLINE static constexpr N compare(N const& a, N const& b) {
    return N(detail::compare(a.primal(), b.primal()));
  }

  ADOMIAN_INLINE static constexpr N select(N const& sign, N const& negative, N const& zero, N const& positive) {
    auto const side = sign.primal();
    return side > 0 ? positive : side < 0 ? negative : side == 0 ? zero : sign;
  }

  static constexpr N floor(N const& x) { return N(whole_parts::round_down(x.primal())); }
};

// Whether N gets this rule from its Taylor coefficients. The other rules have a value() that works on N directly.
template <class Rule, class N>
concept expands_on =
    rule_for_series<Rule> && !std::is_base_of_v<rules::jumping_rule, Rule> && !one_of<Rule, rules::min, rules::max> &&
    (!std::is_same_v<Rule, rules::abs> || complex_number<scalar_t<N>>);

// The Taylor coefficients of Rule(x...).
template <class Rule, class C, std::size_t Count, class... Rest>
std::array<C, Count> expand_rule(std::array<C, Count> const& x, Rest const&... y) {
  using engine = engine_for<recurrence_method, applier<Rule>, C, 1 + sizeof...(y), Count - 1>;
  applier<Rule> f;
  std::array<C, Count> result{};
  detail::expand_into<engine, Count - 1>(result, f, x.data(), y.data()...);
  return result;
}

// A complex number that is ordered by its real part, so that a complex system can switch on the time or on a norm.
template <class Z>
struct primal_complex : Z {
  using Z::Z;
  constexpr primal_complex() = default;
  ADOMIAN_INLINE constexpr primal_complex(Z const& z) : Z(z) {}

  [[nodiscard]] ADOMIAN_INLINE constexpr auto primal() const { return this->real(); }
  ADOMIAN_INLINE constexpr void set_primal(typename Z::value_type x) { *this = Z(x, this->imag()); }
};

}  // namespace ADOMIAN_NAMESPACE::detail

template <class Z>
struct adomian::number_traits<adomian::detail::primal_complex<Z>>
    : adomian::detail::primal_traits<adomian::detail::primal_complex<Z>> {};
