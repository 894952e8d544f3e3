#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/formulas/evaluation.hpp>
#include <adomian/formulas/expression.hpp>
#include <adomian/formulas/normal_form.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace adomian {

// An expression in the components, written with the symbols below and all that a callable can use. It starts as 0.
class formula : public detail::formulas::recording<formula, detail::formulas::untyped> {
 public:
  using recording::recording;
  static constexpr bool has_identity = true;

  // Its value, from the components of each variable.
  template <detail::components U, detail::components... V>
  [[nodiscard]] constexpr double operator()(U const& u, V const&... v) const {
    constexpr bool doubles =
        std::same_as<detail::component_t<U>, double> && (std::same_as<detail::component_t<V>, double> && ...);
    static_assert(doubles, "adomian: a formula of your own is evaluated on double; symbolic<n>(N) takes any number");
    if constexpr (doubles) {
      std::array<std::span<double const>, 1 + sizeof...(V)> const all{u, v...};
      detail::formulas::evaluation<detail::repeated<number_type, sizeof...(V)>> space(all, detail::common_length(all));
      return space.value(space.expand(steps_of(*this)));
    }
    return 0;
  }

  template <detail::operand_of<formula> V>
  friend constexpr bool operator==(formula const& a, V const& b) {
    detail::formulas::normal_form<detail::repeated<number_type, sizeof(V)>> space;
    auto const left = space.expand(steps_of(a));
    auto const right = space.expand(steps_of(static_cast<formula const&>(b)));
    return space.vanishes(space.add(left, right, detail::formulas::minus_one));
  }

  template <detail::constant_for<number_type> V>
  friend constexpr bool operator==(V const& a, formula const& b) {
    return b == formula(a);
  }
};

namespace detail::formulas {

template <std::size_t... K>
constexpr label<untyped> derivative_of_general() {
  static_assert(sizeof...(K) >= 1 && sizeof...(K) <= 8 && ((K < 256) && ...),
                "adomian: a general N has 1 to 8 variables, and up to 255 derivatives by each");
  label<untyped> result{kind::general};
  ((result.order |= std::uint64_t{K} << (8 * (result.index++ % 8))), ...);
  return result;
}

}  // namespace detail::formulas

namespace symbols {

template <std::size_t K>
inline constexpr formula u = formula::component(0, K);

template <std::size_t K>
inline constexpr formula v = formula::component(1, K);

template <std::size_t K>
inline constexpr formula w = formula::component(2, K);

// N<k> is N^(k)(u_0), and N<j, k> is ∂^(j+k) N / ∂u^j ∂v^k at (u_0, v_0).
template <std::size_t... K>
inline constexpr formula N{detail::formulas::derivative_of_general<K...>()};

}  // namespace symbols

// The paper's operator T, (4.9) and (6.13), applied exactly.
template <std::convertible_to<formula> F>
[[nodiscard]] constexpr formula operator_t(F const& f) {
  return formula::join({detail::formulas::kind::shift}, static_cast<formula>(f));
}

}  // namespace adomian
