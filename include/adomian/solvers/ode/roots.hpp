#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/order.hpp>
#include <cstddef>
#include <optional>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// The sign of a column's polynomial just after 0.
template <class T>
int leading_sign(T const* column, std::size_t stride, std::size_t order) {
  int side = 0;
  for (std::size_t k = 0; side == 0 && k <= order; ++k) side = sign_of(column[k * stride]);
  return side;
}

// Walks along one column's polynomial from 0 to `end`, in pieces on which it keeps its sign or is monotonic, and
// gives its roots in order. Signs are read only at the ends of pieces, and `side`, the last one seen, is carried from
// step to step: that is what finds a root near a step's end exactly once.
template <class T>
class root_walk {
 public:
  int side = 0;
  int crossing = 0;  // of the last root: 1 upwards, -1 downwards

  root_walk() = default;

  // The side at the end may be known better than the polynomial knows it. If the function `jumps` there, both count.
  root_walk(T const* column, std::size_t stride, std::size_t order, T const& end, int side_before,
            std::optional<int> side_after = std::nullopt, bool jumps = false)
      : side(side_before),
        column_(column),
        stride_(stride),
        order_(order),
        end_(end),
        width_(end),
        side_after_(side_after),
        jumps_(jumps) {}

  std::optional<T> next() {
    for (T from = at_; at_ < end_ || side_after_;) {
      find_piece();
      T const here = value(at_);
      if (at_ < end_ && detail::absolute(here) <= rounding(at_)) continue;  // a multiple root flickers
      int const before = std::exchange(side, sign_of(here));
      if (!(at_ < end_) && !(std::exchange(jumps_, false) && detail::absolute(here) > rounding(at_)))
        side = std::exchange(side_after_, std::nullopt).value_or(side);
      if (before != 0 && side != before) {
        crossing = -before;
        return sign_of(here) != -before && value(from) != 0 ? at_ : refine(from, at_, before);
      }
      from = at_;
    }
    return std::nullopt;
  }

  // How far, up to the end, the value or the slope keeps most of the size of the terms.
  T well_conditioned() {
    constexpr int most_cancellation = 256;  // eight bits
    constexpr int least_share = 4;          // of the way to where they are lost, so that even a first piece advances
    for (T from = at_; at_ < end_; from = at_) {
      find_piece();
      T const slope =
          at_ * detail::horner(at_, order_, [&](std::size_t k) -> T { return T(k + 1) * coefficient(k + 1); });
      if (most_cancellation * detail::larger(detail::absolute(value(at_)), detail::absolute(slope)) < terms(at_)) {
        return detail::larger<T>(from, at_ / least_share);
      }
    }
    return end_;
  }

  [[nodiscard]] T terms(T const& x) const {
    return detail::horner(x, order_ + 1, [&](std::size_t k) { return detail::absolute(coefficient(k)); });
  }

 private:
  using limits = limits_of<T>;

  // The usual error of a value, in epsilons of its terms. It is also the least width of a piece, in those of its place.
  static constexpr int roundings = 4;

  [[nodiscard]] T rounding(T const& x) const { return roundings * limits::epsilon() * terms(x); }

  [[nodiscard]] T const& coefficient(std::size_t k) const { return column_[k * stride_]; }

  [[nodiscard]] T value(T const& x) const {
    return detail::horner(x, order_ + 1, [&](std::size_t k) -> T const& { return coefficient(k); });
  }

  // Moves on by the widest piece, up to twice the last, on which the lowest term or the slope outweighs the rest.
  void find_piece() {
    auto c = detail::one_for_each_order<T>(order_);
    for (std::size_t k = 0; k <= order_; ++k) c[k] = coefficient(k);
    for (std::size_t i = 0; i < order_ && at_ != 0; ++i) {
      for (std::size_t k = order_; k-- > i;) c[k] += at_ * c[k + 1];
    }
    std::size_t lowest = 0;
    while (lowest < order_ && c[lowest] == 0) ++lowest;
    // The least width rises after many pieces, so that rounding noise at a multiple root cannot hold the walk up.
    constexpr double widening = 1e-6;  // it has doubled after 45 pieces, and is 10^6 epsilons after 1000
    double const epsilons = roundings + pieces_ * pieces_ * pieces_ * pieces_ * widening;
    T const least = at_ * limits::epsilon() * static_cast<T>(epsilons) + limits::min();
    for (width_ = detail::larger(width_, least); width_ > least; width_ /= 2) {
      T rest{};
      T bend{};
      for (std::size_t k = order_; k > lowest; --k) rest = (rest + detail::absolute(c[k])) * width_;
      for (std::size_t k = order_; k > 1; --k) bend = (bend + T(k) * detail::absolute(c[k])) * width_;
      if (detail::absolute(c[lowest]) > rest || detail::absolute(c[1]) >= bend) break;
    }
    at_ = detail::smaller<T>(at_ + width_, end_);
    width_ *= 2;
    ++pieces_;
  }

  // Regula falsi with the Illinois rule, and now and then a bisection. The result is at or just past the root.
  [[nodiscard]] T refine(T low, T high, int low_side) const {
    constexpr int period = 4;  // of the bisections
    constexpr int spare = 4;   // times the bisections that the digits take, for a root far nearer to 0 than `high` is
    T at_low = value(low);
    T at_high = value(high);
    if (sign_of(at_low) != low_side) return low;
    int kept = 0;
    for (int i = 1, most = period * spare * (precision_bits<T>() + 1); i < most; ++i) {
      T x = low + (high - low) * T(at_low / (at_low - at_high));
      if (i % period == 0 || !(low < x && x < high)) x = low + (high - low) / 2;
      if (!(low < x && x < high)) break;
      T const at_x = value(x);
      if (at_x == 0) return x;
      if (sign_of(at_x) == low_side) {
        low = x, at_low = at_x;
        if (std::exchange(kept, 1) == 1) at_high /= 2;
      } else {
        high = x, at_high = at_x;
        if (std::exchange(kept, -1) == -1) at_low /= 2;
      }
    }
    return high;
  }

  T const* column_ = nullptr;
  std::size_t stride_ = 0;
  std::size_t order_ = 0;
  T end_{};
  T at_{};
  T width_{};
  std::optional<int> side_after_;
  bool jumps_ = false;
  double pieces_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
