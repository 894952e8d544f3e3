#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/functions/all.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/utility.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

// What the numbers share that carry more than a real value along a trajectory. Their leading real part alone chooses a
// branch, so that the trajectory's switches are those of a real one.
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

// As opposed to a rule whose value() is written in the arithmetic and the decisions of the number itself.
template <class Rule, class N>
concept expands_on =
    rule_for_series<Rule> && !std::is_base_of_v<rules::jumping_rule, Rule> && !one_of<Rule, rules::min, rules::max> &&
    (!std::is_same_v<Rule, rules::abs> || complex_number<scalar_t<N>>);

// The Taylor coefficients of Rule(x...).
template <class Rule, class C, std::size_t Count, class... Rest>
std::array<C, Count> expand_rule(std::array<C, Count> const& x, Rest const&... y) {
  constexpr std::size_t arity = 1 + sizeof...(y);
  applier<Rule> f;
  engine_for<recurrence_method, applier<Rule>, C, arity, Count - 1> engines(f, Count - 1, arity);
  C const* const operands[] = {x.data(), y.data()...};
  std::array<C, Count> result{};
  for_each_order<Count - 1>(engines, Count - 1, [&](auto& engine, auto k) ADOMIAN_INLINE_LAMBDA {
    engine.advance(
        k, [&](std::size_t i) ADOMIAN_INLINE_LAMBDA -> C const& { return operands[i][k]; },
        [&](std::size_t /*output*/, C const& value) ADOMIAN_INLINE_LAMBDA { result[k] = value; });
  });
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
