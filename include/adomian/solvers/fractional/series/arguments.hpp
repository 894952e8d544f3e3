#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/functions/lookups.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/watched.hpp>
#include <adomian/support/utility.hpp>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

// The arguments of the functions inside a callable. A pulse that is too narrow for any grid has its place at a root or
// a turning point of one of them, and they themselves vary slowly.
namespace ADOMIAN_NAMESPACE::detail::fractional {

enum class sensitivity {
  smooth,    // as for exp: a change of 1 matters
  periodic,  // the same, and it matters again and again
  zero,      // as for abs or a divisor: the distance from 0 matters
  piece,     // as for floor or a table: its whole part numbers the pieces, and each of them matters
};

struct inner_argument {
  long double value;
  sensitivity is;

  // The change that matters.
  [[nodiscard]] long double unit() const { return is == sensitivity::zero ? std::abs(value) : 1; }
};

using arguments = std::vector<inner_argument>;

template <class Rule>
inline constexpr bool finds_a_piece = std::same_as<Rule, rules::floor>;
template <class Real>
inline constexpr bool finds_a_piece<rules::piece_at<Real>> = true;

struct argument_log {
  arguments entries;

  template <class Rule, class T, class... Rest>
  void operator()(Rule const& /*rule*/, [[maybe_unused]] T const& result, [[maybe_unused]] T const& x,
                  [[maybe_unused]] Rest const&... y) {
    if constexpr (finds_a_piece<Rule>) {
      note(result, sensitivity::piece);
      note(x, sensitivity::smooth);
    } else if constexpr (std::same_as<Rule, rules::fmod>) {
      note(detail::over(x, y...), sensitivity::piece);
      note(x, sensitivity::zero);
    } else if constexpr (std::same_as<Rule, rules::divide>) {
      note(y..., sensitivity::zero);
    } else if constexpr (one_of<Rule, rules::min, rules::max>) {
      note(detail::minus(x, y...), sensitivity::zero);
    } else if constexpr (one_of<Rule, rules::sin, rules::cos, rules::tan>) {
      note(x, sensitivity::periodic);
    } else if constexpr (one_of<Rule, rules::exp, rules::sinh, rules::cosh>) {
      note(x, sensitivity::smooth);
    } else if constexpr (!ring_rule<Rule> && !linear_rule<Rule> && !one_of<Rule, rules::norm, rules::where>) {
      for (sensitivity const each : {sensitivity::zero, sensitivity::smooth}) (note(x, each), ..., note(y, each));
    }
    if constexpr (std::same_as<Rule, rules::pow>) {  // a high power is an exponential
      entries.push_back({sizing::of(y...) * std::log(sizing::of(x)), sensitivity::smooth});
    }
  }

  template <class T>
  void note([[maybe_unused]] T const& x, [[maybe_unused]] sensitivity is) {
    if constexpr (complex_number<T>) {
      note(x.real(), is);
      note(x.imag(), is);
    } else if constexpr (elementwise<T>) {
      for (std::size_t i = 0; i < detail::element_count(x); ++i) note(detail::element(x, i), is);
    } else if constexpr (has_coefficients<T>) {
      note(number_traits<T>::coefficients(x)[0], is);
    } else if constexpr (requires { static_cast<long double>(x); }) {
      auto const value = static_cast<long double>(x);
      entries.push_back({is == sensitivity::piece ? std::floor(value) : value, is});
    }
  }
};

// Those of f at `state`, always in the same order.
template <class F, class State>
arguments arguments_at([[maybe_unused]] F& f, [[maybe_unused]] State const& state) {
  argument_log log;
  if constexpr (floating_number<scalar_t<unknown_t<State>>>) static_cast<void>(detail::watched_image(f, state, log));
  return std::move(log.entries);
}

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
