#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/linear/lu.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

// Newton's method on the conditions of a shooting problem, and the check of what it finds.
namespace ADOMIAN_NAMESPACE::detail::shooting {

// One integration, and by how much it misses.
template <class T>
struct shot {
  std::vector<T> unknowns;
  std::vector<T> y{};  // at t
  T t{};
  std::size_t steps = 0;
  adomian::status status = adomian::status::ok;
  std::vector<T> residual{};
  std::vector<T> rounding{};  // what that of the conditions' arguments adds to each residual
  std::function<void(std::vector<T>&)> raise_to_noise{};  // takes in that inside them, which is slow to measure
  square_matrix<T> jacobian{};
  T error = no_limit<T>();  // of the unknowns, once they are checked
};

// Takes the unknowns, the end and the options.
template <class T>
using shooter = std::function<shot<T>(std::vector<T> const&, T const&, ode_options<T> const&)>;

template <class T>
std::vector<T> moved(std::vector<T> x, T const& factor, std::vector<T> const& by) {
  for (std::size_t j = 0; j < x.size(); ++j) x[j] += factor * by[j];
  return x;
}

// The largest change, relative to its unknown or to `floor`.
template <class T>
T relative_size(std::vector<T> const& change, std::vector<T> const& x, T const& floor = 1) {
  T size = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    T const part = detail::magnitude(change[j]) / std::max<T>({detail::magnitude(x[j]), floor, limits_of<T>::min()});
    size = detail::is_finite(part) ? std::max(size, part) : no_limit<T>();
  }
  return size;
}

// How far rounding alone leaves each unknown open.
template <class T>
std::vector<T> resolution(shot<T> const& at, square_matrix<T> inverse) {
  for (auto& row : inverse) std::ranges::transform(row, row.begin(), magnitude<T>);
  std::vector<T> result = detail::matrix_times(inverse, at.rounding);
  for (std::size_t j = 0; j < result.size(); ++j) {
    result[j] += limits_of<T>::epsilon() * detail::magnitude(at.unknowns[j]);
  }
  return result;
}

template <class T>
class newton {
 public:
  newton(shooter<T> const& take_shot, T from, T to, ode_options<T> options)
      : take_shot_(take_shot), from_(std::move(from)), to_(std::move(to)), options_(std::move(options)) {}

  // The best shot, whose status is ok only if it has been checked.
  [[nodiscard]] shot<T> solve(shot<T> at) const {
    constexpr int most_iterations = 100;  // an exponential that is too large loses only a factor e in each
    constexpr int recovery = 4;           // of the damping factor after a step: one halving still leaves a gain
    if (at.status != status::ok) return at;
    T damping = 1;
    for (int i = 0; i < most_iterations; ++i, damping = std::min<T>(recovery * damping, 1)) {
      std::optional<shot<T>> next = improved(at, damping);
      if (!next) break;
      at = std::move(*next);
    }
    at.status = check(at);
    return at;
  }

 private:
  // Deuflhard's test halves the `damping` factor until the next step, by the same Jacobian, is shorter by a quarter of
  // what a linear problem would gain. Unlike the size of the residual, that does not depend on the units of the
  // conditions. A shot that fails is too long a step as well. A step under half a rounding is not tried.
  [[nodiscard]] std::optional<shot<T>> improved(shot<T> const& at, T& damping) const {
    constexpr double least_damping = 0x1p-30;  // with less, the iteration has run into a fold or a blow-up
    auto const inverse = detail::inverse_matrix(at.jacobian);
    if (!inverse) return std::nullopt;
    std::vector<T> const step = detail::matrix_times(*inverse, at.residual);
    std::vector<T> const least = shooting::resolution(at, *inverse);
    T const length = shooting::relative_size(step, at.unknowns);
    T const in_roundings = shooting::relative_size(step, least, T(0));
    for (; damping >= least_damping && 2 * damping * in_roundings > 1; damping /= 2) {
      shot<T> next = take_shot_(shooting::moved(at.unknowns, T(-damping), step), to_, options_);
      if (next.status != status::ok) continue;
      T const left = shooting::relative_size(detail::matrix_times(*inverse, next.residual), at.unknowns);
      if (left <= (1 - damping / 4) * length) return next;
    }
    return std::nullopt;
  }

  // A short step proves nothing: next to a blow-up the Jacobian is huge, and at a resonance it is all rounding. As in
  // Kantorovich's theorem, there is one root nearby if the Jacobian hardly changes within a few steps. So further shots
  // go there, to either side. They are integrated differently, so how far their own roots are from this one shows the
  // error. The Jacobian must hold over that distance too, or the root may be an artefact, as just past a fold.
  [[nodiscard]] status check(shot<T>& at) const {
    using std::sqrt;
    constexpr int margin = 4;  // two draws of a rounding error may both fall short
    auto const inverse = detail::inverse_matrix(at.jacobian);
    if (!inverse) return status::singular;
    step_control<T> const control(options_);
    auto const is_small = [&](std::vector<T> const& change) {
      return shooting::relative_size(change, at.unknowns, control.floor) <= sqrt(control.mismatch);
    };
    std::vector<T> const step = detail::matrix_times(*inverse, at.residual);
    if (!is_small(step)) {
      shot<T> const again = beside(at, 1, std::vector<T>(step.size()));
      return again.status != status::ok || is_steady(at, *inverse, again) ? status::no_convergence : status::singular;
    }

    at.raise_to_noise(at.rounding);
    std::vector<T> const least = shooting::resolution(at, *inverse);
    std::vector<T> error(step.size());
    auto const include = [&](shot<T> const& one) {
      std::vector<T> const root = shooting::moved(one.unknowns, T(-1), detail::matrix_times(*inverse, one.residual));
      for (std::size_t j = 0; j < error.size(); ++j) {
        T const apart = root[j] - at.unknowns[j];
        T const size = margin * (least[j] + detail::magnitude(apart));
        if (!(size <= detail::magnitude(error[j]))) error[j] = apart < 0 ? T(-size) : size;
      }
    };
    include(at);
    for (int round = 0; round < 2; ++round) {
      std::vector<T> const reach = error;
      for (int const side : {-1, 1}) {
        shot<T> const other = beside(at, side, reach);
        if (other.status != status::ok) return status::no_convergence;
        if (!is_steady(at, *inverse, other)) return status::singular;
        if (round == 0) include(other);
      }
      if (!is_small(error)) return status::singular;
    }
    at.error = detail::magnitude(std::ranges::max(error, {}, magnitude<T>));
    return status::ok;
  }

  // On one side, finer steps show the error of truncation. On the other, slightly longer steps have other rounding
  // errors throughout, and an end that is a few roundings sooner stands for the rounding of the constants in f.
  [[nodiscard]] shot<T> beside(shot<T> const& at, int side, std::vector<T> const& offset) const {
    constexpr int tighter = 1024;          // leaves a thousandth of the error of truncation
    constexpr std::size_t more_steps = 8;  // the limit must not cut the finer integration short
    constexpr int roundings = 4;
    T const epsilon = limits_of<T>::epsilon();
    T const tolerance = std::max(options_.tolerance, epsilon);
    bool const finer = side < 0;
    ode_options<T> other = options_;
    other.tolerance =
        finer ? std::max<T>(tolerance / tighter, epsilon) : std::min<T>(2 * tolerance, (1 + tolerance) / 2);
    if (other.absolute_tolerance) *other.absolute_tolerance *= other.tolerance / tolerance;
    if (finer && to_ != from_) {
      other.max_step = std::min<T>(other.max_step, detail::magnitude(T(to_ - from_)) / static_cast<T>(at.steps + 1));
    }
    other.max_steps = std::max(other.max_steps, more_steps * (at.steps + 1));
    T const end = finer ? to_ : T(to_ - roundings * epsilon * (to_ - from_));
    return take_shot_(shooting::moved(at.unknowns, T(side), offset), end, other);
  }

  // Whether J^-1 J' is near the identity. The theorem allows a half, and the other half is for what two shots miss.
  static bool is_steady(shot<T> const& at, square_matrix<T> const& inverse, shot<T> const& other) {
    constexpr double most_change = 0.25;
    std::size_t const n = inverse.size();
    std::vector<T> spread(n);
    for (std::size_t j = 0; j < n; ++j) {
      std::vector<T> column(n);
      for (std::size_t i = 0; i < n; ++i) column[i] = other.jacobian[i][j] - at.jacobian[i][j];
      column = detail::matrix_times(inverse, column);
      T const scale = std::max<T>(detail::magnitude(at.unknowns[j]), 1);
      for (std::size_t i = 0; i < n; ++i) spread[i] += scale * detail::magnitude(column[i]);
    }
    return shooting::relative_size(spread, at.unknowns) <= most_change;
  }

  shooter<T> const& take_shot_;
  T from_, to_;
  ode_options<T> options_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::shooting
