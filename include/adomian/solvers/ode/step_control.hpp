#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <vector>

// The order, the tolerances and the step size formula of Taylor's method.
//
// Series are expanded in λ, where the time is t + λ · unit. The unit is a power of two near the step size, so that the
// coefficients neither overflow nor underflow. It is negative when time runs backwards. A step size h is a positive
// number of units.
namespace ADOMIAN_NAMESPACE::detail {

// The order that takes the least work for a tolerance of 2^-bits is near ln(2^bits) / 2 + 1. The optimum is flat, so it
// is rounded to a multiple of 4, which evaluate_step() needs.
constexpr std::size_t order_for(double bits) {
  constexpr double half_ln2 = 0.3466;
  constexpr std::size_t lowest = 8;  // however loose the tolerance
  auto const order = static_cast<std::size_t>((bits * half_ln2 + 3) / 4) * 4;
  return order < lowest ? lowest : order;
}

// Hardware numbers use one order at every tolerance. A step has a fixed cost beside its sums, so fewer steps of the
// highest order are fastest. Other numbers choose their order at run time.
template <class T>
inline constexpr std::size_t max_order =
    cheap_number<T> ? order_for(std::numeric_limits<real_t<T>>::digits - 1) : dynamic;

// Room for the coefficients of orders 0..order.
template <class T>
auto one_for_each_order([[maybe_unused]] std::size_t order) {
  if constexpr (cheap_number<T>) {
    return std::array<T, max_order<T> + 1>{};
  } else {
    return std::vector<T>(order + 1);
  }
}

// The unit of time is changed when a step would be longer or shorter than it by this factor.
inline constexpr int unit_range = 256;

// A step may be this many times as long as the one before it without stricter checks.
inline constexpr int max_step_growth = 4;

// A safety factor on rounding. A step of this many minimum steps, or a change of this many root tolerances, is not an
// effect of rounding.
inline constexpr int rounding_margin = 64;

// The error that the last few steps together may have left, in tolerances.
inline constexpr int recent_error = 64;

// The user's options, in the form that a step needs.
template <class T>
class step_control {
 public:
  std::conditional_t<cheap_number<T>, index<max_order<T>>, std::size_t> order{};
  T threshold{};         // absolute over relative tolerance: errors are relative to max(threshold, |y|)
  T defect_tolerance{};  // the relative error that a step's defect may amount to
  T sqrt_epsilon{};      // a relative difference of half the digits, which rounding does not explain
  T max_step{};
  bool valid = false;

  explicit step_control(ode_options<T> const& options) : max_step(options.max_step) {
    using std::log2, std::sqrt;
    detail::refuse_finite_math<T>();
    T const epsilon = limits_of<T>::epsilon();
    T const tolerance = detail::larger(options.tolerance, epsilon);
    T const absolute_tolerance = options.absolute_tolerance.value_or(tolerance);
    valid = options.tolerance > 0 && options.tolerance < 1 && absolute_tolerance >= 0 &&
            absolute_tolerance <= limits_of<T>::max() && max_step > 0;
    if (!valid) return;
    auto const bits = -static_cast<double>(T(log2(tolerance)));
    if constexpr (!cheap_number<T>) order = order_for(bits);
    threshold = detail::smaller<T>(absolute_tolerance / tolerance, limits_of<T>::max());
    defect_tolerance = detail::larger<T>(tolerance, defect_roundings * epsilon);
    sqrt_epsilon = sqrt(epsilon);
    before_last_ = {std::llround((-bits - before_last_margin) * one),
                    std::llround(one / static_cast<double>(order - 1))};
    last_ = {std::llround((-bits - last_margin) * one), std::llround(one / static_cast<double>(order))};
  }

  // The error that a step may leave in a component y of the state.
  [[nodiscard]] T allowed_error(T const& y) const {
    return defect_tolerance * detail::larger(threshold, detail::absolute(y));
  }

  // What an error in a series is relative to. An event function or a switch has no natural unit, and so no absolute
  // tolerance. Near a root, its scale is what it changes by in the shortest step that keeps the unit of time.
  template <class Series, class V = typename Series::value_type>
  [[nodiscard]] ADOMIAN_INLINE V scale(Series const& c, bool is_state) const {
    V const y = c[0];
    return detail::larger<V>(detail::absolute(y),
                             is_state ? detail::broadcast(threshold, y) : V(detail::absolute<V>(c[1]) / unit_range));
  }

  // 1 / scale. A component whose scale is zero gets the weight zero, and so does not limit the step.
  template <class Series, class V = typename Series::value_type>
  [[nodiscard]] ADOMIAN_INLINE V weight(Series const& c, bool is_state) const {
    V const size = scale(c, is_state);
    V const tiny = detail::broadcast(limits_of<T>::min(), size);
    return size < tiny ? V{} : V(1 / detail::larger(size, tiny));
  }

  // The longest step, to about 1%, at which the last two weighted coefficients give terms below the tolerance.
  [[nodiscard]] ADOMIAN_INLINE T step_size(T const& before_last, T const& last) const {
    return rough_exp2(detail::smaller(log2_step(before_last_, before_last), log2_step(last_, last)));
  }

 private:
  // A defect is the difference of two rounded slopes, so a step is never asked for less than this many epsilons.
  static constexpr int defect_roundings = 32;

  // In bits. The last term is held to a hundredth of the tolerance, and the one before to e² times that.
  static constexpr double last_margin = 6.64;
  static constexpr double before_last_margin = 3.76;

  // Logarithms are fixed-point numbers with as many fraction bits as the upper 32-bit word of a double has.
  static constexpr int fraction_bits = 20;
  static constexpr std::int64_t one = std::int64_t{1} << fraction_bits;
  static constexpr int exponent_bias = 1023;

  // The condition c_k h^k <= bound, which gives log2 h = (log2 bound - log2 c_k) / k.
  struct term_bound {
    std::int64_t log2_bound = 0;
    std::int64_t inverse_order = 0;
  };

  ADOMIAN_INLINE static std::int64_t log2_step(term_bound const& term, T const& coefficient) {
    return ((term.log2_bound - rough_log2(coefficient)) * term.inverse_order) >> fraction_bits;
  }

  // The bits of a double, read as an integer, are its logarithm to within 0.09.
  ADOMIAN_INLINE static std::int64_t rough_log2(T const& x) {
    if constexpr (std::is_same_v<T, double> || std::is_same_v<T, float>) {
      return (std::bit_cast<std::int64_t>(static_cast<double>(x)) >> 32) - exponent_bias * one;
    } else {
      using std::log2;
      constexpr double most_bits = 1e6;  // so that the product in log2_step() fits in 64 bits
      double const bits = x > 0 ? static_cast<double>(T(log2(x))) : -most_bits;
      return std::llround(detail::smaller(detail::larger(bits, -most_bits), most_bits) * one);
    }
  }

  // On [0, 1], 2^f is about 1 + f - 0.344 f (1 - f), and 0.344 is 11 / 2^5.
  ADOMIAN_INLINE static T rough_exp2(std::int64_t x) {
    constexpr std::int64_t widest = 100 * one;  // a float holds 2^±100, and no caller tells steps beyond that apart
    if constexpr (!std::is_same_v<T, double>) x = detail::smaller(detail::larger(x, -widest), widest);
    std::int64_t const f = x & (one - 1);
    std::int64_t const correction = (f * (one - f) * 11) >> (fraction_bits + 5);
    return static_cast<T>(std::bit_cast<double>((x + exponent_bias * one - correction) << 32));
  }

  term_bound before_last_;
  term_bound last_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
