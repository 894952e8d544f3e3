#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/functions/safeguards.hpp>
#include <adomian/primitives/guards.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/scalars/evaluate.hpp>
#include <adomian/support/inline.hpp>
#include <bit>
#include <concepts>
#include <cstdint>

// sqrt, cbrt and pow.
namespace ADOMIAN_NAMESPACE::detail {

// x^n for n >= 1, by squaring. It never divides, so a zero base is ordinary.
template <class X>
ADOMIAN_INLINE constexpr X natural_power(X const& x, std::uint32_t n) {
  X result = x;
  for (std::uint32_t bit = std::bit_floor(n) / 2; bit != 0; bit /= 2) {
    result = result * result;
    if ((n & bit) != 0) result = result * x;
  }
  return result;
}

// x / x_0 from order 1 on, for the power recurrence, which does not read order 0. The head is replaced first, because
// 0 · ∞ would stop a constant expression before the error could name Rule.
template <class Rule, class X>
constexpr X relative_to_head(X const& x) {
  return detail::with_head(x, X(1)) * detail::inverse<Rule>(x);
}

constexpr bool is_small_integer(double x) { return -0x1p30 <= x && x <= 0x1p30 && static_cast<std::int32_t>(x) == x; }

namespace rules {

struct log;

struct sqrt : values::sqrt {
  static constexpr function_facts facts{.domain = {.low = 0}, .on_reals = monotonicity::monotonic};

  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x) {
    if constexpr (float_without_nan<T>) {
      if (x < 0) return not_a_number<T>();  // GMP would end the program
    }
    return detail::evaluate<values::sqrt>(x);
  }
  static constexpr auto derivative(auto const& /*x*/, auto const& y) { return 1 / (2 * y); }
  template <class X>
  static constexpr X expand(X const& x) {
    X const y = detail::call<sqrt>(x);
    return x.is_constant() ? y : from_value(x, y);
  }

  // The series of √x, given its order 0, y.
  template <class X>
  static constexpr X from_value(X const& x, X const& y) {
    return detail::emit<primitives::root>(x, y, detail::inverse<sqrt>(y + y));
  }
};

struct cbrt : values::cbrt {
  static constexpr function_facts facts{.on_reals = monotonicity::monotonic};

  ADOMIAN_INLINE static constexpr auto value(auto const& x) { return detail::evaluate<values::cbrt>(x); }
  static constexpr auto derivative(auto const& x, auto const& y) { return y / (3 * x); }
  template <class X>
  static constexpr X expand(X const& x) {
    X const y = detail::call<cbrt>(x);
    return x.is_constant() ? y : detail::emit<primitives::power>(detail::relative_to_head<cbrt>(x), y, X(1) / 3);
  }
};

struct pow : values::pow, exact_rule {
  static constexpr bool saturates = true;

  // Small integer and half-integer exponents, which are constants in unrolled code, need no library call.
  template <class T>
  ADOMIAN_INLINE static constexpr T value(T const& x, T const& p) {
    if constexpr (std::floating_point<T>) {
      if (T const twice = p + p; !ADOMIAN_CONSTANT_EVALUATED && -8 <= twice && twice <= 8) {
        if (int const n = static_cast<int>(twice); static_cast<T>(n) == twice && (n < -1 || n > 1)) {
          T const whole = detail::natural_power(n < 0 ? 1 / x : x, static_cast<std::uint32_t>(n < 0 ? -n : n) / 2);
          return n % 2 == 0 ? whole : n < 0 ? whole / std::sqrt(x) : whole * std::sqrt(x);
        }
      }
    }
    return detail::evaluate<values::pow>(x, p);
  }

  // 1 / x as part of a negative power, so that the error at x_0 = 0 in a constant expression names pow.
  struct reciprocal : exact_rule {
    static constexpr char const* name = "pow";

    struct divisor {
      template <class T>
      ADOMIAN_INLINE static constexpr T value(T const& x) {
        if constexpr (floating_number<T> && std::same_as<T, scalar_t<T>>) {
          if (ADOMIAN_CONSTANT_EVALUATED && is_zero(x)) overflow_or_pole_in<pow>();
        }
        return x;
      }
    };

    static constexpr auto value(auto const& x) { return detail::over(detail::constant_like(1, x), divisor::value(x)); }

    template <class X>
    static constexpr X expand(X const& x) {
      return 1 / detail::with_head(x, detail::call<divisor>(x));
    }
  };

  template <class X>
  ADOMIAN_INLINE static constexpr X integer_power(X const& x, std::int32_t n) {
    if (n == 0) return X(1);
    if (n > 0) return detail::natural_power(x, static_cast<std::uint32_t>(n));
    if constexpr (integer_number<typename X::number_type>) {
      X::refuse_truncation(x, x);
      return x;
    } else {
      return detail::natural_power(X::apply(reciprocal{}, x), static_cast<std::uint32_t>(-n));
    }
  }

  // Repeated squaring is off by up to n / 2 ulp, so order 0 of a higher power is taken from value().
  template <class T>
  static constexpr bool squaring_loses_digits(std::int32_t n) {
    return std::floating_point<scalar_t<T>> && floating_number<T> && (n < -1 || n > 3);
  }

  template <class X>
  static constexpr X expand(X const& x, X const& p) {
    using number = typename X::number_type;
    bool const integral = p.is_known() && is_small_integer(p.known());
    auto const n = integral ? static_cast<std::int32_t>(p.known()) : 0;
    if constexpr (exact_number<number>) {
      if (!integral) X::refuse_truncation(x, p);
      return integer_power(x, n);
    } else {
      if (integral && !squaring_loses_digits<number>(n)) return integer_power(x, n);
      if (p.equals(0.5)) return sqrt::expand(x);
      X const y = detail::call<pow>(x, p);
      if (x.is_constant() && p.is_constant()) return y;
      if (integral) return detail::with_head(integer_power(x, n), y);
      return p.is_constant() ? real_power(x, p, y) : series_power(x, p, y);
    }
  }

  // 1 / x, or 0 where the primal of x is zero, for the integrator's dual numbers and truncated series. The power of a
  // zero base then has a zero series. That is right while the base stays zero, as in max(x, 0)^p. Otherwise the
  // integrator's defect check rejects the step.
  struct inverse_or_zero {
    template <class T>
    ADOMIAN_INLINE static constexpr T value(T const& x) {
      return x.primal() == 0 ? T{} : detail::over(detail::constant_like(1, x), x);
    }
  };

  // x^p for a constant p, where y is its value at order 0.
  template <class X>
  static constexpr X real_power(X const& x, X const& p, X const& y) {
    if constexpr (primitives::guard_power::works_on<typename X::number_type>) {
      if (!p.is_known() || p.known() > 0) {
        X const inverse = detail::emit<primitives::power_inverse>(x, p, y);
        return detail::emit<primitives::guard_power>(detail::emit<primitives::power>(x * inverse, y, p), inverse, x, p);
      }
    }
    if constexpr (has_primal<typename X::number_type> && !on_complex_numbers<X>) {
      return detail::emit<primitives::power>(x * detail::call<inverse_or_zero>(x), y, p);
    } else {
      return detail::emit<primitives::power>(detail::relative_to_head<pow>(x), y, p);
    }
  }

  // x^p for a p that varies: (x^p)' = x^p (p log x)'. Log is a template parameter because rules::log is defined
  // later.
  template <class X, class Log = log>
  static constexpr X series_power(X const& x, X const& p, X const& y) {
    auto const from_base = [&](X const& base) {
      return X::template integrate<pow>(y, p * X::apply(Log{}, base), [](X const& result) { return result; });
    };
    if constexpr (primitives::guard_exponent::works_on<typename X::number_type>) {
      if (!x.is_known() || x.known() <= 0) {
        X const ordinary = from_base(detail::with_head(x, X::apply(primitives::base_or_one{}, detail::head(x))));
        X const inverse = x.is_constant() ? X(1) : detail::emit<primitives::power_inverse>(x, detail::head(p), y);
        return detail::emit<primitives::guard_exponent>(ordinary, inverse, X::series(x, p), p);
      }
    }
    return from_base(x);
  }

  template <class X, class Log = log>
  static constexpr X partial([[maybe_unused]] bool second, [[maybe_unused]] X const& x, [[maybe_unused]] X const& p,
                             [[maybe_unused]] X const& y) {
    if constexpr (exact_number<typename X::number_type>) {
      return 0;  // whole powers become products, and the others are refused
    } else {
      return second ? y * X::apply(Log{}, x) : p * X::apply(pow{}, x, p - 1);
    }
  }
};

}  // namespace rules

ADOMIAN_DETAIL_UNARY(sqrt)
ADOMIAN_DETAIL_UNARY(cbrt)
ADOMIAN_DETAIL_BINARY(pow)

}  // namespace ADOMIAN_NAMESPACE::detail
