#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/order.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

// The arithmetic of a step. V is a real number, or a vector of them: several columns, or several trajectories.
namespace ADOMIAN_NAMESPACE::detail {

template <class V>
struct step_end {
  V change, slope;
};

// P(h) - P(0) and P'(h), in four interleaved chains, because the next step waits for the result.
template <class Column, class V = typename Column::value_type>
ADOMIAN_INLINE step_end<V> follow(Column c, std::size_t order, V const& h) {
  V const h2 = h * h;
  V const h4 = h2 * h2;
  V value[4] = {c[order - 3], c[order - 2], c[order - 1], c[order]};
  V slope[4] = {};
  for (std::size_t k = order - 4; k != 0; k -= 4) {
    repeat<4>([&](auto r) ADOMIAN_INLINE_LAMBDA {
      slope[r] = slope[r] * h4 + value[r];
      value[r] = value[r] * h4 + c[k - 3 + r];
    });
  }
  V const outer = (4 * value[3] * h + 3 * value[2]) * h2 + (2 * value[1] * h + value[0]);
  V const inner = (slope[3] * h + slope[2]) * h2 + (slope[1] * h + slope[0]);
  return {V(((value[3] * h + value[2]) * h2 + value[1] * h) * h + value[0] * h), V(outer + 4 * h4 * inner)};
}

// So many of the shortest steps are enough to see a series through the rounding of the time.
inline constexpr int clear_of_rounding = 64;

// So many tolerances are no progress: a step may hold with `order` of them, and a few steps lie between two turns.
inline constexpr int standstill = 1024;

// A step may be so many times the one before. A forecast that is longer is in doubt.
inline constexpr int most_growth = 4;

// What the options come to.
template <class T>
class step_control {
 public:
  static constexpr int range = 256;  // steps stay within this factor of a unit, so that coefficients stay finite

  order_type<T> order{};
  T floor{};     // errors are relative to max(floor, |y|)
  T mismatch{};  // the relative error that a step may show at its end
  T coarse{};    // the relative gap in an event function that rounding does not explain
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
    floor = detail::smaller<T>(absolute_tolerance / tolerance, limits_of<T>::max());
    mismatch = detail::larger<T>(tolerance, defect_roundings * epsilon);
    coarse = sqrt(epsilon);
    aim_[0] = std::llround((-bits - before_last_margin) * unit);
    aim_[1] = std::llround((-bits - last_margin) * unit);
    share_[0] = std::llround(unit / static_cast<double>(order - 1));
    share_[1] = std::llround(unit / static_cast<double>(order));
  }

  // The error that a step may leave in a component y of the state.
  [[nodiscard]] T allowed_error(T const& y) const { return mismatch * detail::larger(floor, detail::absolute(y)); }

  // What an error in a column is relative to. An event or a switch has no natural unit, and so no absolute tolerance:
  // near a root, it is held to what it changes by in the shortest ordinary step.
  template <class Column, class V = typename Column::value_type>
  [[nodiscard]] ADOMIAN_INLINE V size(Column const& c, bool is_state) const {
    V const y = c[0];
    return detail::larger<V>(detail::absolute(y),
                             is_state ? detail::broadcast(floor, y) : V(detail::absolute<V>(c[1]) / range));
  }

  // 1 / size. A zero that is held to no absolute tolerance has no say.
  template <class Column, class V = typename Column::value_type>
  [[nodiscard]] ADOMIAN_INLINE V weight(Column const& c, bool is_state) const {
    V const measure = size(c, is_state);
    V const tiny = detail::broadcast(limits_of<T>::min(), measure);
    return measure < tiny ? V{} : V(1 / detail::larger(measure, tiny));
  }

  // The longest step, to about 1%, at which the last two weighted coefficients give small terms.
  [[nodiscard]] ADOMIAN_INLINE T step(T const& before_last, T const& last) const {
    return rough_exp2(detail::smaller(((aim_[0] - rough_log2(before_last)) * share_[0]) >> fraction_bits,
                                      ((aim_[1] - rough_log2(last)) * share_[1]) >> fraction_bits));
  }

 private:
  // A defect is the difference of two rounded slopes, so a step is never asked for less than so many epsilons.
  static constexpr int defect_roundings = 32;

  // In bits. The last term is held to a hundredth of the tolerance, and the one before to e² times that.
  static constexpr double last_margin = 6.64;
  static constexpr double before_last_margin = 3.76;

  static constexpr int exponent_bias = 1023;  // of a double
  static constexpr int fraction_bits = 20;    // those in its upper word
  static constexpr std::int64_t unit = std::int64_t{1} << fraction_bits;
  static constexpr bool in_a_double = std::is_same_v<T, double> || std::is_same_v<T, float>;

  // In fixed point. The bits of a double are its logarithm, to within 0.09.
  ADOMIAN_INLINE static std::int64_t rough_log2(T const& x) {
    if constexpr (in_a_double) {
      return (std::bit_cast<std::int64_t>(static_cast<double>(x)) >> 32) - exponent_bias * unit;
    } else {
      using std::log2;
      constexpr double most_bits = 1e6;  // the product with a share then fits in 64 bits
      double const bits = x > 0 ? static_cast<double>(T(log2(x))) : -most_bits;
      return std::llround(detail::smaller(detail::larger(bits, -most_bits), most_bits) * unit);
    }
  }

  // 2^f is 1 + f - 0.344 f (1 - f) on [0, 1], and 0.344 is 11 / 2^5.
  ADOMIAN_INLINE static T rough_exp2(std::int64_t x) {
    constexpr std::int64_t widest = 100 * unit;  // a float holds 2^±100, and no caller tells steps beyond that apart
    if constexpr (!std::is_same_v<T, double>) x = detail::smaller(detail::larger(x, -widest), widest);
    std::int64_t const f = x & (unit - 1);
    std::int64_t const bow = (f * (unit - f) * 11) >> (fraction_bits + 5);
    return static_cast<T>(std::bit_cast<double>((x + exponent_bias * unit - bow) << 32));
  }

  std::int64_t aim_[2] = {};
  std::int64_t share_[2] = {};
};

template <class V>
struct forecast {
  V h;
  V earlier, before_last, last;  // the largest weighted coefficients of the last three orders

  ADOMIAN_INLINE void take(auto const& control, auto const& column, bool is_state) {
    V const weight = control.weight(column, is_state);
    earlier = detail::larger<V>(earlier, detail::absolute(column[control.order - 2]) * weight);
    before_last = detail::larger<V>(before_last, detail::absolute(column[control.order - 1]) * weight);
    last = detail::larger<V>(last, detail::absolute(column[control.order]) * weight);
  }

  // Whether the terms fall and the step is much like the one before. If not, its inside is checked as well as its end.
  // One coefficient is often small by chance, so the last term need be below only one of the two before it.
  [[nodiscard]] ADOMIAN_INLINE auto ordinary(V const& previous) const {
    constexpr int range = step_control<scalar_t<V>>::range;
    return last * h * h <= detail::larger<V>(before_last * h, earlier) && h <= most_growth * previous && h < range &&
           h * range > 1;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
