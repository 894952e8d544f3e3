#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/noise.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace ADOMIAN_NAMESPACE::detail {

// A polynomial for a step from a point where f has no series. It takes only values of f, and none at the point itself:
// the slope interpolates f at Chebyshev's nodes, by Picard's iteration. It fills the present table as a series would,
// so events, switches and dense output work as ever. The other table is its scratch.
template <class T, class System>
class collocation {
 public:
  explicit collocation(trajectory<T, System>& path)
      : path_(path), states_(path.expand.states()), stride_(path.stride()) {}

  // The longest step that holds, up to `length` in time and to the target, in a unit of its own. Zero if none does.
  ADOMIAN_COLD T fit(T length, T const& target) {
    T const direction = T(sign_of(path_.unit()));
    T const least = path_.shortest() * detail::absolute(path_.unit());
    T const distance = detail::absolute(path_.time.until(target));
    int patience = events_patience;
    blur_ = detail::present_blur(path_);
    for (length = detail::smaller(length, distance); length >= least || length == distance; length /= most_growth) {
      path_.set_unit(direction * detail::power_of_two_below(detail::larger(length, least)));
      h_ = length == distance ? path_.units_until(target)
                              : path_.snapped(length * detail::absolute(path_.inverse_unit()));
      // A straight line cannot swing out of f's domain, as a higher degree may when the solution is a high power of t.
      std::size_t const degree = path_.control.order / 2;
      if (!iterate(degree, 0) && !iterate(1, 0) && !iterate(degree, 1) && !iterate(degree, -1)) continue;
      if (holds() && (events_hold_ || --patience < 0 || length < most_growth * least)) return h_;
    }
    h_ = detail::smaller(path_.snapped(margin * path_.shortest() / 2), path_.units_until(target));
    return reaches_a_jump() ? h_ : T{};
  }

 private:
  // An event with a singularity of its own fits on no scale. Once the state does, it gets so many more tries.
  static constexpr int events_patience = 16;

  // Below so many of the shortest steps, nodes that were rounded to times would run together.
  static constexpr int resolved = 4096;

  // The order grows with the digits, and a damped round gains about half a bit.
  static constexpr std::size_t rounds_per_order = 8;

  // Rounds in which the defect does not fall. Every second halves the damping factor, so a quarter is the last tried.
  static constexpr std::size_t most_setbacks = 6;

  // Between what is asked of the iteration, of the step, and of events, whose interpolation amplifies their rounding.
  static constexpr int margin = 16;

  // A blur is the effect of one epsilon in t and y, and a sample is off by a few.
  static constexpr int blurs = 4;

  // Between -1/2 and degree - 1/2, which are the ends. Whole numbers are nodes.
  [[nodiscard]] T point(double position) const {
    double const angle = std::numbers::pi * (position + 0.5) / static_cast<double>(degree_);
    T const x = h_ * static_cast<T>((1 - std::cos(angle)) / 2);
    return h_ > resolved * path_.shortest() ? path_.snapped(x) : x;
  }

  [[nodiscard]] T& coefficient(std::size_t k, std::size_t i) const { return path_.present()[k * stride_ + i]; }

  [[nodiscard]] step_end<T> at(std::size_t i, T const& x) const {
    step_end<T> sum{};
    for (std::size_t k = degree_; k > 0; --k) {
      sum = {T(T(sum.change + coefficient(k, i)) * x), T(sum.slope * x + static_cast<T>(k) * coefficient(k, i))};
    }
    return sum;
  }

  [[nodiscard]] T size(std::size_t i) const {
    T const most = detail::absolute(coefficient(0, i)) + detail::absolute(at(i, h_).change);
    return detail::larger(i < states_ ? detail::larger(most, path_.control.floor) : most, limits_of<T>::min());
  }

  // Leaves f at x in the spare table. Returns whether it is finite, and raises `worst` to the largest relative defect.
  ADOMIAN_COLD bool sample(T const& x, T& worst) {
    T* const found = path_.spare();
    for (std::size_t i = 0; i < states_; ++i) found[i] = coefficient(0, i) + at(i, x).change;
    path_.expand_at(found, path_.time.plus(x * path_.unit()).sum, 1);
    if (!path_.finite_rows(found, 2, states_)) return false;
    for (std::size_t i = 0; i < states_; ++i) {
      worst = detail::larger<T>(worst, detail::absolute<T>(found[stride_ + i] - at(i, x).slope) / size(i));
    }
    return true;
  }

  // Returns whether f was finite throughout. An iteration that does not contract is damped, which also brings in a
  // regular singular point such as that of 2 y' / t. It starts along f, or a little to one side where f has no value.
  ADOMIAN_COLD bool iterate(std::size_t degree, int side) {
    degree_ = degree;
    std::size_t const columns = path_.expand.width();
    path_.expand_at(path_.present(), path_.time.sum, 1);
    for (std::size_t i = 0; i < columns; ++i) {
      for (std::size_t k = i < states_ ? 2 : 1; k <= path_.control.order; ++k) coefficient(k, i) = T{};
      if (is_finite(coefficient(1, i))) continue;
      coefficient(1, i) = T(side) * path_.control.coarse * T(path_.control.floor + detail::absolute(coefficient(0, i)));
    }
    nodes_.assign(degree, T{});
    for (std::size_t j = 0; j < degree; ++j) nodes_[j] = point(static_cast<double>(j));
    T* const values = path_.other();
    T const* const found = path_.spare();
    T share = 1;
    T best = limits_of<T>::max();
    for (std::size_t round = 0, setbacks = 0;
         round < rounds_per_order * path_.control.order && setbacks < most_setbacks; ++round) {
      T worst{};
      for (std::size_t j = 0; j < degree; ++j) {
        if (!sample(nodes_[j], worst)) return false;
        for (std::size_t i = 0; i < states_; ++i)
          values[j * stride_ + i] = found[stride_ + i] * share + at(i, nodes_[j]).slope * T(1 - share);
      }
      for (std::size_t i = 0; i < states_; ++i) interpolate(values + i, i);
      if (round != 0 && worst * h_ * margin <= path_.control.mismatch) break;
      if (round > 1 && !(worst < best) && ++setbacks % 2 == 0) share /= 2;
      best = worst;
    }
    // The other columns follow the final state, so that their roots lie on it.
    for (std::size_t j = 0; j < degree && columns != states_; ++j) {
      if (!sample(nodes_[j], best)) return false;
      for (std::size_t i = states_; i < columns; ++i)
        values[j * stride_ + i] = T(found[i] - coefficient(0, i)) / nodes_[j];
    }
    for (std::size_t i = states_; i < columns; ++i) interpolate(values + i, i);
    return true;
  }

  // Newton's divided differences, and from them the powers of x. The result is integrated for a state, and multiplied
  // by x for any other column.
  ADOMIAN_COLD void interpolate(T* values, std::size_t i) {
    auto const c = [&](std::size_t j) -> T& { return values[j * stride_]; };
    for (std::size_t k = 1; k < degree_; ++k) {
      for (std::size_t j = degree_ - 1; j >= k; --j) c(j) = T(c(j) - c(j - 1)) / T(nodes_[j] - nodes_[j - k]);
    }
    for (std::size_t k = degree_ - 1; k-- > 0;) {
      for (std::size_t j = k; j + 1 < degree_; ++j) c(j) -= nodes_[k] * c(j + 1);
    }
    for (std::size_t j = 0; j < degree_; ++j)
      coefficient(j + 1, i) = i < states_ ? T(c(j) / static_cast<T>(j + 1)) : c(j);
  }

  // The integral of the defect's size, from the ends and the points between the nodes. f may have no value at the
  // start, nor at the end of a step that is too short to matter.
  ADOMIAN_COLD bool holds() {
    T error{};
    events_hold_ = true;
    std::size_t const parts = 2 * degree_;
    for (std::size_t j = 0; j <= parts; ++j) {
      double const position = static_cast<double>(j) / 2 - 0.5;
      T const x = j == parts ? h_ : j == 0 ? T{} : point(position);
      T worst{};
      if (!sample(x, worst)) {
        if (j != 0 && (j != parts || h_ > margin * path_.shortest())) return false;
        continue;
      }
      error += worst * T(point(j == parts ? position : position + 0.25) - point(j == 0 ? position : position - 0.25));
      for (std::size_t i = states_; i < path_.expand.columns() + path_.expand.saturating(); ++i) {
        T const gap = detail::absolute<T>(T(path_.spare()[i] - coefficient(0, i)) - at(i, x).change);
        T const rounding = blurs * blur_[i] + limits_of<T>::epsilon() * coefficient(path_.peak_row, i);
        T const share =
            i < path_.expand.columns() ? path_.control.mismatch : T(T(1) / resolved);  // only its size counts
        events_hold_ &= !(gap > margin * T(share * size(i) + rounding));
      }
    }
    return error <= path_.control.mismatch && path_.finite_rows(path_.present(), degree_ + 1, path_.expand.columns());
  }

  // No polynomial holds across a jump of f. If a switch is within the rounding of the time, the tangent leads to it or
  // over it. f must be no larger here than some way off, or the switch is a pole; and y must hardly move.
  ADOMIAN_COLD bool reaches_a_jump() {
    degree_ = 1;
    path_.expand_at(path_.present(), path_.time.sum, 1);
    bool near = false;
    for (std::size_t i = 0; i < path_.expand.columns() + path_.expand.saturating(); ++i) {
      for (std::size_t k = i < states_ || is_finite(coefficient(1, i)) ? 2 : 1; k <= path_.control.order; ++k)
        coefficient(k, i) = T{};
      if (i >= path_.expand.first_switch() && i < path_.expand.columns())
        near |= detail::absolute(coefficient(0, i)) <= detail::absolute(coefficient(1, i)) * h_ + blur_[i];
    }
    T worst{};
    if (!near || !path_.finite_rows(path_.present(), 2, states_) || !sample(resolved * h_, worst)) return false;
    T* const ahead = path_.other();
    for (std::size_t i = 0; i < states_; ++i) ahead[i] = detail::absolute(path_.spare()[stride_ + i]);
    bool const behind = sample(-resolved * h_, worst);
    for (std::size_t i = 0; i < states_; ++i) {
      T const bound = 2 * detail::larger(ahead[i], behind ? detail::absolute(path_.spare()[stride_ + i]) : T{});
      T const slope = detail::absolute(coefficient(1, i));
      if (slope * h_ > detail::smaller<T>(bound * h_ + path_.control.mismatch * size(i), size(i) / resolved))
        return false;
    }
    return true;
  }

  trajectory<T, System>& path_;
  std::size_t states_, stride_;
  std::size_t degree_ = 1;
  buffer<T, 16> nodes_;
  T h_{};
  T const* blur_ = nullptr;  // of the events and switches, in rows that sample() leaves alone
  bool events_hold_ = true;
};

}  // namespace ADOMIAN_NAMESPACE::detail
