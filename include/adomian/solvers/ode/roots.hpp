#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <cstddef>
#include <optional>
#include <utility>

// The roots of an event function or a switch within a step.
namespace ADOMIAN_NAMESPACE::detail {

// The polynomial in one column of a table.
template <class T>
struct polynomial_view {
  T const* coefficients = nullptr;
  std::size_t stride = 0;
  std::size_t degree = 0;

  T const& operator[](std::size_t k) const { return coefficients[k * stride]; }

  T operator()(T const& x) const {
    return detail::horner(x, degree + 1, [&](std::size_t k) -> T const& { return (*this)[k]; });
  }

  [[nodiscard]] T derivative(T const& x) const {
    return detail::horner(x, degree, [&](std::size_t k) -> T { return T(static_cast<int>(k + 1)) * (*this)[k + 1]; });
  }

  // Σ |c_k| x^k, to which the rounding error of the value is proportional.
  [[nodiscard]] T sum_of_terms(T const& x) const {
    return detail::horner(x, degree + 1, [&](std::size_t k) { return detail::absolute((*this)[k]); });
  }

  // The sign just after 0, which is that of the first coefficient that is not zero.
  [[nodiscard]] int sign_after_zero() const {
    int sign = 0;
    for (std::size_t k = 0; sign == 0 && k <= degree; ++k) sign = sign_of((*this)[k]);
    return sign;
  }
};

// What is known of a function at the end of a step, from its own value there and not from the step's polynomial.
struct known_end {
  bool exists = false;  // the function has a value there
  int side = 0;
  bool jumps = false;  // the function jumps there, so the scan reads the polynomial's sign first and this one after it
};

// Gives the roots of a polynomial between 0 and an end, in order. It cuts the interval into pieces on which the
// polynomial keeps its sign or is monotonic, and reads signs only at their ends. The caller carries the last sign from
// step to step, so that a root near the end of a step is found exactly once.
template <class T>
class root_scan {
 public:
  int side = 0;      // the last sign that was read
  int crossing = 0;  // of the last root: 1 upwards, -1 downwards

  root_scan() = default;

  root_scan(polynomial_view<T> p, T const& end, int side_before, known_end at_end = {})
      : side(side_before), p_(p), end_(end), width_(end), at_end_(at_end) {}

  std::optional<T> next() {
    for (T from = position_; position_ < end_ || at_end_.exists;) {
      advance();
      T const value = p_(position_);
      bool const inside = position_ < end_;
      if (inside && detail::absolute(value) <= rounding(position_)) continue;  // the sign is noise, as at a double root
      int const before = std::exchange(side, sign_of(value));
      if (!inside && at_end_.exists) {
        bool const jump_is_next = std::exchange(at_end_.jumps, false) && detail::absolute(value) > rounding(position_);
        if (!jump_is_next) side = std::exchange(at_end_, {}).side;
      }
      if (before != 0 && side != before) {
        crossing = -before;
        bool const bracketed = sign_of(value) == -before || p_(from) == 0;
        return bracketed ? refine(from, position_, before) : position_;
      }
      from = position_;
    }
    return std::nullopt;
  }

  // How far the polynomial can be trusted. That ends where its terms cancel so much that both its value and its slope
  // are far smaller than they are.
  T well_conditioned_length() {
    constexpr int max_cancellation = 256;  // eight bits
    constexpr int least_share = 4;         // of the way to where they are lost, so that even a first piece advances
    for (T from = position_; position_ < end_; from = position_) {
      advance();
      T const slope = position_ * p_.derivative(position_);
      T const kept = detail::larger(detail::absolute(p_(position_)), detail::absolute(slope));
      if (max_cancellation * kept < p_.sum_of_terms(position_)) return detail::larger<T>(from, position_ / least_share);
    }
    return end_;
  }

 private:
  using limits = limits_of<T>;

  // The usual error of a value, in epsilons of its terms. It is also the least width of a piece, in epsilons of its
  // position.
  static constexpr int roundings = 4;

  [[nodiscard]] T rounding(T const& x) const { return roundings * limits::epsilon() * p_.sum_of_terms(x); }

  // Moves on by the widest piece, up to twice the last, on which the lowest term or the slope outweighs the rest.
  [[gnu::noinline]] void advance() {
    // The coefficients about the present position, by repeated synthetic division.
    auto c = detail::one_for_each_order<T>(p_.degree);
    for (std::size_t k = 0; k <= p_.degree; ++k) c[k] = p_[k];
    for (std::size_t i = 0; i < p_.degree && position_ != 0; ++i) {
      T higher = c[p_.degree];
      for (std::size_t k = p_.degree; k-- > i;) c[k] = higher = c[k] + position_ * higher;
    }
    std::size_t lowest = 0;
    while (lowest < p_.degree && c[lowest] == 0) ++lowest;
    // The least width rises after many pieces, so that rounding noise at a multiple root cannot hold the scan up.
    constexpr double widening = 1e-6;  // it has doubled after 45 pieces, and is 10^6 epsilons after 1000
    double const epsilons = roundings + pieces_ * pieces_ * pieces_ * pieces_ * widening;
    T const least = position_ * limits::epsilon() * static_cast<T>(epsilons) + limits::min();
    for (width_ = detail::larger(width_, least); width_ > least; width_ /= 2) {
      T value_change{};
      T slope_change{};
      for (std::size_t k = p_.degree; k > 0; --k) {
        if (k > lowest) value_change = (value_change + detail::absolute(c[k])) * width_;
        if (k > 1) slope_change = (slope_change + T(static_cast<int>(k)) * detail::absolute(c[k])) * width_;
      }
      if (detail::absolute(c[lowest]) > value_change || detail::absolute(c[1]) >= slope_change) break;
    }
    position_ = detail::smaller<T>(position_ + width_, end_);
    width_ *= 2;
    ++pieces_;
  }

  // Regula falsi with the Illinois rule, and now and then a bisection. The result is at or just past the root.
  [[nodiscard]] T refine(T low, T high, int low_side) const {
    constexpr int period = 4;  // of the bisections
    constexpr int spare = 4;   // times the bisections that the digits take, for a root far nearer to 0 than `high` is
    enum class end { neither, lower, upper };
    T at_low = p_(low);
    T at_high = p_(high);
    if (sign_of(at_low) != low_side) return low;
    end moved_last = end::neither;
    for (int i = 1, most = period * spare * (precision_bits<T>() + 1); i < most; ++i) {
      T x = low + (high - low) * T(at_low / (at_low - at_high));
      if (i % period == 0 || !(low < x && x < high)) x = low + (high - low) / 2;
      if (!(low < x && x < high)) break;
      T const at_x = p_(x);
      if (at_x == 0) return x;
      if (sign_of(at_x) == low_side) {
        low = x;
        at_low = at_x;
        if (std::exchange(moved_last, end::lower) == end::lower) at_high /= 2;
      } else {
        high = x;
        at_high = at_x;
        if (std::exchange(moved_last, end::upper) == end::upper) at_low /= 2;
      }
    }
    return high;
  }

  polynomial_view<T> p_;
  T end_{};
  T position_{};
  T width_{};
  known_end at_end_;
  double pieces_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
