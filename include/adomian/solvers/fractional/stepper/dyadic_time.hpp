#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// The position and the step size, on the range of integration scaled to [0, 1]. A step has the length 2^-level, and
// starts at a multiple of that length. So the position is exact, and the last step ends at 1.
template <class T>
class dyadic_time {
 public:
  T position{};

  dyadic_time(T const& from, T const& to, T const& max_step) : from_(from), to_(to), range_(to - from) {
    while (coarsest_ < finest_overall() && length(coarsest_) * range_ > max_step) ++coarsest_;
    level_ = detail::larger(coarsest_, first_level);
  }

  [[nodiscard]] int level() const { return level_; }
  [[nodiscard]] T length() const { return length(level_); }
  [[nodiscard]] T range() const { return range_; }
  [[nodiscard]] bool finished() const { return position == 1; }
  [[nodiscard]] T time(T const& at) const { return at == 1 ? to_ : detail::smaller<T>(from_ + at * range_, to_); }
  [[nodiscard]] T position_of(T const& t) const { return T(t - from_) / range_; }

  // The level of the shortest step that can be taken here, which is 2 to 4 ulps of the position.
  [[nodiscard]] int finest() const {
    return position == 0
               ? finest_overall()
               : detail::smaller(precision_bits<T>() - 2 + fractional_ode::level_of(position), finest_overall());
  }

  // A bound on the rounding error of a time in this step.
  [[nodiscard]] T time_rounding() const {
    T const end = time(T(position + length()));
    return limits_of<T>::epsilon() * detail::larger<T>(detail::absolute(end), end - from_);
  }

  // The times of the nodes. The last is moved just inside the step, so that a switch at a round time falls between two
  // steps.
  [[nodiscard]] node_array<T> times(node_array<T> const& abscissae) const {
    T const h = length();
    T const last = detail::larger<T>(time(T(position + h)) - time_rounding(), time(position));
    node_array<T> result;
    for (std::size_t i = 0; i < nodes<T>; ++i) result[i] = detail::smaller(time(T(position + abscissae[i] * h)), last);
    return result;
  }

  // Keeps the output time t out of the first step, whose solution is inaccurate before its first node.
  void end_first_step_before(T const& t) {
    T const at = position_of(t);
    level_ = detail::larger(
        level_, at > 0 ? detail::smaller(fractional_ode::level_of(at), finest_overall()) : finest_overall());
  }

  void shorten() {
    level_ = detail::smaller(level_ + (position == 0 ? levels_at_start : 1), finest());
    doublings_to_skip_ = skipped_doublings;
  }

  // Moves to the end of the step, and doubles the step size if the position is a multiple of the doubled size. Soon
  // after a rejection it does so only if the last error was far below the tolerance.
  void advance(bool far_below_tolerance) {
    using std::floor;
    position += length();
    T const pairs = position / length(level_ - 1);
    if (pairs != floor(pairs)) return;
    doublings_to_skip_ = detail::larger(doublings_to_skip_ - 1, 0);
    if (level_ > finest() || (level_ > coarsest_ && (doublings_to_skip_ == 0 || far_below_tolerance))) --level_;
  }

 private:
  // The solution is nearly always singular at the start, and an accepted step costs no more than a rejected one. So the
  // first step is short, and each rejection of it shortens it by several levels.
  static constexpr int first_level = 12;
  static constexpr int levels_at_start = 4;

  // The chances to double that are skipped after a rejection. This limits the rejections to about one in six steps.
  static constexpr int skipped_doublings = 3;

  // The finest level of all, since near position 0 rounding sets no limit. The integral of a source like t^(-2/3) over
  // a step of ε³ is about ε.
  static int finest_overall() { return 3 * precision_bits<T>(); }

  static T length(int level) {
    using std::ldexp;
    return ldexp(T(1), -level);
  }

  T from_, to_, range_;
  int coarsest_ = 0;
  int level_ = 0;
  int doublings_to_skip_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
