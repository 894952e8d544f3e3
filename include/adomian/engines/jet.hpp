#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/orders.hpp>
#include <adomian/functions/all.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/utility.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace ADOMIAN_NAMESPACE::detail {

// Each operation on jets is the polynomials of one of these callables, or of the rule itself.
namespace kernels {

template <class Rule>
struct constant_first {
  constexpr auto operator()(auto const& x, auto const& p) const { return detail::dispatch(Rule{}, p[0], x); }
};

template <class Rule>
struct constant_last {
  constexpr auto operator()(auto const& x, auto const& p) const { return detail::dispatch(Rule{}, x, p[0]); }
};

struct squared {
  constexpr auto operator()(auto const& x) const { return x * x; }
};

}  // namespace kernels

// A series truncated at Order, on which each operation computes all orders at once by its own unrolled kernel. A
// callable that cannot be traced at compile time runs on jets with no trace at all. After inlining, the tests on
// `constant_` fold away. With Looped, the kernels are loops, which are slower and much cheaper to compile.
template <class T, std::size_t Order, bool Looped = false>
class jet : public algebra_base<jet<T, Order, Looped>, T> {
 public:
  ADOMIAN_INLINE constexpr jet() : jet(0) {}

  // Copied one coefficient at a time: a block copy would keep the jet in memory, and stall on the stores before it.
  ADOMIAN_INLINE constexpr jet(jet const& other) { *this = other; }
  ADOMIAN_INLINE constexpr jet& operator=(jet const& other) {  // NOLINT(bugprone-unhandled-self-assignment)
    for_each_order([&](std::size_t k) ADOMIAN_INLINE_LAMBDA { series_[k] = other.series_[k]; });
    constant_ = other.constant_;
    return *this;
  }
  constexpr ~jet() = default;

  template <constant_for<T> V>
  ADOMIAN_INLINE constexpr jet(V const& v) : constant_(true) {
    for_each_order([&](std::size_t k)
                       ADOMIAN_INLINE_LAMBDA { series_[k] = k == 0 ? to_number<T>(v) : to_number<T>(0); });
  }

  ADOMIAN_INLINE static constexpr jet from(T const* components) {
    jet result{unset{}};
    for_each_order([&](std::size_t k) ADOMIAN_INLINE_LAMBDA { result.series_[k] = components[k]; });
    return result;
  }

  [[nodiscard]] ADOMIAN_INLINE constexpr T const& operator[](std::size_t k) const { return series_[k]; }

  template <class F>
  ADOMIAN_INLINE static constexpr void for_each_order(F const& f) {
    if constexpr (Looped) {
      ADOMIAN_UNROLL(1)
      for (std::size_t k = 0; k <= Order; ++k) f(k);
    } else {
      repeat<Order + 1>(f);
    }
  }

  template <class Rule>
  ADOMIAN_INLINE static constexpr jet apply([[maybe_unused]] Rule const& rule, jet const& x) {
    if constexpr (lookup_rule<Rule>) {
      return rule(x[0]);
    } else if constexpr (linear_rule<Rule>) {
      jet result = x;
      for (T& each : result.series_) each = rule(each);
      return result;
    } else if constexpr (std::is_same_v<Rule, rules::positive>) {
      T sign = detail::constant_like(0, x[0]);
      for (T const& each : x.series_) sign = detail::select(sign, sign, rules::sign::value(each), sign);
      return rules::positive::value(sign);
    } else {
      return x.constant_ ? jet(detail::number_value<Rule>(x[0])) : run(applier<Rule>{}, x);
    }
  }

  template <class Rule, class A, class B>
  ADOMIAN_INLINE static constexpr jet apply(Rule const& rule, A const& a, B const& b) {
    if constexpr (algebra<A> && algebra<B>) {
      if (b.constant_) return apply(rule, a, b[0]);
      if (a.constant_) return apply(rule, a[0], b);
      if constexpr (std::is_same_v<Rule, rules::multiply>) {
        if (same_address(&a, &b)) return run(kernels::squared{}, a);
      }
      return run(applier<Rule>{}, a, b);
    } else if constexpr (algebra<B>) {
      T const c = to_number<T>(a);
      return b.constant_ ? jet(detail::number_value<Rule>(c, b[0]))
                         : run(with<kernels::constant_first<Rule>>{{}, {c}}, b);
    } else if constexpr (std::is_same_v<Rule, rules::pow>) {
      return power(a, b);
    } else {
      T const c = to_number<T>(b);
      return a.constant_ ? jet(detail::number_value<Rule>(a[0], c))
                         : run(with<kernels::constant_last<Rule>>{{}, {c}}, a);
    }
  }

  ADOMIAN_INLINE static constexpr jet apply(rules::where /*rule*/, jet const& truth, jet const& a, jet const& b) {
    jet result{unset{}};
    for_each_order([&](std::size_t k)
                       ADOMIAN_INLINE_LAMBDA { result.series_[k] = rules::where::value(truth[0], a[k], b[k]); });
    result.constant_ = a.constant_ && b.constant_;
    return result;
  }

 private:
  struct unset {};
  ADOMIAN_INLINE constexpr explicit jet(unset /*tag*/) {}

  template <class Kernel>
  using with = parameterized<Kernel, T, 1>;

  // An exponent of whole value is multiplied out, as it is in a graph.
  template <class V>
  ADOMIAN_INLINE static constexpr jet power(jet const& x, V const& p) {
    T const exponent = to_number<T>(p);
    if (x.constant_) return detail::number_value<rules::pow>(x[0], exponent);
    if constexpr (std::is_arithmetic_v<V>) {
      if (auto const real = static_cast<double>(p); is_small_integer(real) && static_cast<V>(real) == p) {
        auto const n = static_cast<std::int32_t>(real);
        jet result = rules::pow::integer_power(x, n);
        if (rules::pow::squaring_loses_digits<T>(n))
          result.series_[0] = detail::number_value<rules::pow>(x[0], exponent);
        return result;
      }
    }
    return run(with<kernels::constant_last<rules::pow>>{{}, {exponent}}, x);
  }

  template <class Kernel, class... Jets>
  ADOMIAN_INLINE static constexpr jet run(Kernel const& kernel, Jets const&... x) {
    using engine = engine_for<recurrence_method, Kernel, T, sizeof...(Jets), Order>;
    jet result{unset{}};
    detail::expand_into<with_loops_if<Looped, engine>, Order>(result.series_, kernel, x.series_.data()...);
    return result;
  }

  std::array<T, Order + 1> series_;
  bool constant_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail
