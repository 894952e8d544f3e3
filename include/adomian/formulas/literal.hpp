#pragma once

#include <adomian/combinatorics/rational.hpp>
#include <adomian/formulas/fraction.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <type_traits>

// Constants as the user typed them.
namespace adomian::detail::formulas {

template <class V>
concept real_constant = std::is_arithmetic_v<V> || std::same_as<V, rational>;

// The number type of formulas, whose components have none: it says which constants they take.
struct untyped {
  untyped() = default;
  template <class V>
    requires real_constant<V> || (complex_number<V> && real_constant<typename V::value_type>)
  constexpr untyped(V const& /*constant*/) {}
};

// A fraction, times a positive floating-point number if the constant has too many digits to be one.
struct literal {
  fraction exact;
  long double rounded = 1;
  std::uint8_t width = 0;  // the size of the type that `rounded` came from, or 0 without one
};

// 0.1 is 1/10: the shortest decimal, of at most six digits, that rounds to v.
template <real_constant V>
constexpr literal read_literal(V v) {
  if constexpr (std::floating_point<V>) {
    if (!detail::is_finite(v)) fail<std::domain_error>("adomian: the constants of a formula must be finite");
    V const size = v < 0 ? -v : v;
    for (std::int64_t scale = 1; scale <= 1'000'000 && size < V(1e6) / static_cast<V>(scale); scale *= 10) {
      auto const digits = static_cast<std::int64_t>(2 * size * static_cast<V>(scale) + 1) / 2;
      if (static_cast<V>(static_cast<V>(digits) / static_cast<V>(scale)) != size) continue;
      return {{rational(v < 0 ? -digits : digits, scale), scale != 1}};
    }
    return {v < 0 ? minus_one : one, size, sizeof(V)};
  } else {
    return {{rational(v)}};
  }
}

}  // namespace adomian::detail::formulas
