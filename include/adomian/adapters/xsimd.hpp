#pragma once

#include <adomian/support/public_header.hpp>

ADOMIAN_BEGIN_HEADER

#include <adomian/polynomials.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/utility.hpp>
#include <concepts>
#include <cstddef>
#include <limits>
#include <xsimd/xsimd.hpp>

// An xsimd batch: one independent problem in each lane.
template <std::floating_point T, class Architecture>
struct adomian::number_traits<xsimd::batch<T, Architecture>> {
 private:
  using batch = xsimd::batch<T, Architecture>;

  // xsimd's erf and erfc are off by up to 10^13 ulp, and its functions of two arguments overflow on the way.
  template <class Rule>
  static constexpr bool vectorised =
      requires(T c) { Rule::found(c); } && !detail::one_of<Rule, detail::rules::erf, detail::rules::erfc>;

 public:
  using scalar = T;
  static constexpr bool unroll = true;

  static constexpr std::size_t size(batch const& /*x*/) { return batch::size; }
  ADOMIAN_INLINE static T get(batch const& x, std::size_t i) { return x.get(i); }
  ADOMIAN_INLINE static void set(batch& x, std::size_t i, T c) {
    T lanes[batch::size];
    x.store_unaligned(lanes);
    lanes[i] = c;
    x = batch::load_unaligned(lanes);
  }

  ADOMIAN_INLINE static batch compare(batch const& a, batch const& b) {
    batch const tie = xsimd::select(a == b, batch(T(0)), batch(std::numeric_limits<T>::quiet_NaN()));
    return xsimd::select(a > b, batch(T(1)), xsimd::select(a < b, batch(T(-1)), tie));
  }

  ADOMIAN_INLINE static batch select(batch const& sign, batch const& negative, batch const& zero,
                                     batch const& positive) {
    batch const none(T(0));
    return xsimd::select(sign > none, positive,
                         xsimd::select(sign < none, negative, xsimd::select(sign == none, zero, sign)));
  }

  // Uses xsimd's function in the lanes where it is accurate, and the scalar one in the others. Rules that are written
  // in compare and select already work on batches.
  template <class Rule, class... Rest>
    requires(!detail::one_of<Rule, detail::safeguards::nonnegative, detail::rules::abs, detail::rules::min,
                             detail::rules::max>)
  ADOMIAN_INLINE static batch apply(detail::applier<Rule> f, batch const& x, Rest const&... y) {
    if constexpr (vectorised<Rule>) {
      auto const safe = argument_is_safe<Rule>(xsimd::abs(x));
      batch const value = Rule::found(xsimd::select(safe, x, batch(T(1))));
      auto const good = safe & value_is_accurate<Rule>(xsimd::abs(x), xsimd::abs(value));
      if (xsimd::all(good)) [[likely]] {
        return value;
      }
      return xsimd::select(good, value, detail::transform_elements(f, x));
    } else {
      return detail::transform_elements(f, x, y...);
    }
  }

 private:
  // xsimd loses digits near underflow and overflow, and casts a huge argument to an integer.
  template <class Rule>
  ADOMIAN_INLINE static auto argument_is_safe(batch const& x) {
    namespace rules = detail::rules;
    constexpr bool exponential = detail::one_of<Rule, rules::exp, rules::exp2, rules::expm1, rules::sinh, rules::cosh,
                                                rules::tanh, rules::acosh>;
    return (x < batch(T(exponential ? 64 : 0x1p28))) & ((x > batch(T(0x1p-60))) | (x == batch(T(0))));
  }

  // xsimd also loses digits near the zeros and poles of the circular functions.
  template <class Rule>
  ADOMIAN_INLINE static auto value_is_accurate([[maybe_unused]] batch const& x, [[maybe_unused]] batch const& y) {
    if constexpr (detail::one_of<Rule, detail::rules::sin, detail::rules::cos, detail::rules::tan>) {
      return (x < batch(T(1))) | ((y > batch(T(0x1p-12))) & (y < batch(T(0x1p12))));
    } else {
      return typename batch::batch_bool_type(true);
    }
  }
};

ADOMIAN_END_HEADER
