#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/numbers/primal.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// A dual number for forward differentiation: a value and its derivatives in Width - 1 directions. They lie in the lanes
// of one or more vectors, with the value first.
template <class T, std::size_t Width>
class dual : functions::found_by_lookup {
  static constexpr std::size_t lanes = Width < native_lanes<T> ? Width : native_lanes<T>;
  static_assert(Width % lanes == 0);
  using V = pack<T, lanes>;

 public:
  static constexpr std::size_t vectors = Width / lanes;

  dual() = default;

  template <constant_for<T> C>
  ADOMIAN_INLINE dual(C const& value) : v_{V{detail::to_scalar<T>(value)}} {}

  ADOMIAN_INLINE static dual load(T const* parts) {
    return from_vectors([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return detail::load_pack<V>(parts + i * lanes); });
  }

  ADOMIAN_INLINE void store(T* parts) const {
    for (std::size_t i = 0; i < vectors; ++i) detail::store_pack(parts + i * lanes, v_[i]);
  }

  [[nodiscard]] ADOMIAN_INLINE T primal() const { return detail::element(v_[0], 0); }

  ADOMIAN_INLINE void set_primal(T const& x) {
    if constexpr (lanes == 1) {
      v_[0] = x;
    } else {
      v_[0][0] = x;
    }
  }

  // The chain rule: the derivatives times the slope of a function. The value of the result is 0.
  [[nodiscard]] ADOMIAN_INLINE dual times_slope(T const& slope) const {
    return from_vectors([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return without_value(V(v_[i] * slope), i); });
  }

  // The same for a slope that may be NaN or infinite. Derivatives that are zero stay zero, and if all are, slope() is
  // not called.
  template <class Slope>
  [[nodiscard]] ADOMIAN_INLINE dual times_slope_where_varying(Slope const& slope) const {
    T parts[Width];
    store(parts);
    bool varies = false;
    for (std::size_t j = 1; j < Width; ++j) varies |= parts[j] != 0;
    if (!varies) return dual{};
    T const factor = slope();
    for (T& part : parts) part = part != 0 ? T(part * factor) : part;
    parts[0] = T{};
    return load(parts);
  }

  [[nodiscard]] ADOMIAN_INLINE dual scaled(T const& factor) const {
    return from_vectors([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return V(v_[i] * factor); });
  }

  ADOMIAN_INLINE friend dual operator+(dual const& a) { return a; }
  ADOMIAN_INLINE friend dual operator-(dual const& a) {
    return from_vectors([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return V(-a.v_[i]); });
  }
  ADOMIAN_INLINE friend dual operator+(dual const& a, dual const& b) {
    return from_vectors([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return V(a.v_[i] + b.v_[i]); });
  }
  ADOMIAN_INLINE friend dual operator-(dual const& a, dual const& b) {
    return from_vectors([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return V(a.v_[i] - b.v_[i]); });
  }
  ADOMIAN_INLINE friend dual operator*(dual const& a, dual const& b) {
    T const x = a.primal();
    T const y = b.primal();
    return from_vectors([&](std::size_t i)
                            ADOMIAN_INLINE_LAMBDA { return V(x * b.v_[i] + y * without_value(a.v_[i], i)); });
  }
  ADOMIAN_INLINE friend dual operator/(dual const& a, dual const& b) {
    T const y = b.primal();
    dual const change = b.times_slope(T(a.primal() / y));
    return from_vectors([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return V(V(a.v_[i] - change.v_[i]) / y); });
  }

  ADOMIAN_INLINE dual& operator+=(dual const& x) { return *this = *this + x; }
  ADOMIAN_INLINE dual& operator-=(dual const& x) { return *this = *this - x; }
  ADOMIAN_INLINE dual& operator*=(dual const& x) { return *this = *this * x; }
  ADOMIAN_INLINE dual& operator/=(dual const& x) { return *this = *this / x; }

 private:
  template <class F>
  ADOMIAN_INLINE static dual from_vectors(F const& f) {
    dual result;
    ADOMIAN_UNROLL(16)
    for (std::size_t i = 0; i < vectors; ++i) result.v_[i] = f(i);
    return result;
  }

  // Vector i of a dual, with the lane that holds the value set to zero.
  ADOMIAN_INLINE static V without_value(V const& x, std::size_t i) {
    if constexpr (lanes == 1) {
      return i == 0 ? V{} : x;
    } else {
      using bits = decltype(x < V{});
      return i == 0 ? __builtin_bit_cast(V, __builtin_bit_cast(bits, x) & ~bits{-1}) : x;
    }
  }

  V v_[vectors];
};

}  // namespace ADOMIAN_NAMESPACE::detail

template <class T, std::size_t Width>
struct adomian::number_traits<adomian::detail::dual<T, Width>>
    : adomian::detail::primal_traits<adomian::detail::dual<T, Width>> {
 private:
  using N = detail::dual<T, Width>;
  using first_order = std::array<T, 2>;  // a value and one derivative, as a series of order 1

 public:
  using scalar = T;
  static constexpr bool unroll = std::is_floating_point_v<T>;

  struct parts {
    using real = T;
    using number = N;
    static constexpr std::size_t count = Width;
    static constexpr std::size_t degree = 1;

    ADOMIAN_INLINE static void load(T const* from, N& x) { x = N::load(from); }
    ADOMIAN_INLINE static void store(T* to, N const& x) { x.store(to); }
    ADOMIAN_INLINE static N scaled(N const& x, T const& factor) { return x.scaled(factor); }
  };

  template <detail::expands_on<N> Rule>
  static N apply(detail::applier<Rule> /*f*/, N const& x) {
    first_order const y = detail::expand_rule<Rule>(first_order{x.primal(), T(1)});
    return y[0] + x.times_slope(y[1]);
  }

  // The last operand is the variable, and the others are parameters. The rule gives no derivative with respect to a
  // parameter, so the result has a NaN in each direction in which one varies.
  template <detail::parametric_rule Rule, std::same_as<N>... Rest>
    requires(sizeof...(Rest) != 0)
  static N apply(detail::applier<Rule> /*f*/, N const& first, Rest const&... rest) {
    N const* const operands[] = {&first, &rest...};
    return [&]<std::size_t... I>(std::index_sequence<I...>) {
      N const& x = *operands[sizeof...(I)];
      first_order const y =
          detail::expand_rule<Rule>(first_order{operands[I]->primal(), T(0)}..., first_order{x.primal(), T(1)});
      return ((y[0] + x.times_slope(y[1])) + ... + operands[I]->times_slope_where_varying(detail::not_a_number<T>));
    }(std::index_sequence_for<Rest...>{});
  }

  template <detail::expands_on<N> Rule>
    requires(!detail::parametric_rule<Rule>)
  static N apply(detail::applier<Rule> /*f*/, N const& a, N const& b) {
    first_order const by_a = detail::expand_rule<Rule>(first_order{a.primal(), T(1)}, first_order{b.primal(), T(0)});
    first_order const by_b = detail::expand_rule<Rule>(first_order{a.primal(), T(0)}, first_order{b.primal(), T(1)});
    return by_a[0] + a.times_slope(by_a[1]) + b.times_slope(by_b[1]);
  }

  // The exponent is mostly a constant, and then the base needs no logarithm.
  ADOMIAN_INLINE static N apply(detail::applier<detail::rules::pow> f, N const& base, N const& exponent) {
    T const x = base.primal();
    T const p = exponent.primal();
    T const y = f(x, p);
    auto const by_exponent = [&] { return y == 0 ? y : T(y * detail::number_value<detail::rules::log>(x)); };
    T const by_base = p == 0 ? p : T(p * (detail::is_tiny(y) || x == 0 ? f(x, T(p - 1)) : T(y / x)));
    return y + base.times_slope(by_base) + exponent.times_slope_where_varying(by_exponent);
  }
};
