#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/linear/lu.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

// Damped Newton's method on the conditions of a shooting problem, with continuation and a check of the root.
namespace ADOMIAN_NAMESPACE::detail::shooting {

// One integration, with the residuals of the conditions and their Jacobian with respect to the unknowns.
template <class T>
struct shot {
  std::vector<T> unknowns;
  std::vector<T> y{};  // at t
  T t{};
  std::size_t steps = 0;
  adomian::status status = adomian::status::ok;
  std::vector<T> residual{};
  // The error of each residual that comes from rounding the arguments of the conditions.
  std::vector<T> rounding{};
  // Raises those errors to include the rounding inside the conditions, which is slow to measure.
  std::function<void(std::vector<T>&)> include_noise{};
  square_matrix<T> jacobian{};
  T error = no_limit<T>();  // of the unknowns, once they are checked
};

// Makes a shot from the unknowns, the final time and the options.
template <class T>
using shooter = std::function<shot<T>(std::vector<T> const&, T const&, ode_options<T> const&)>;

// x + factor by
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

// The uncertainty of each unknown from rounding alone: |J^-1| rounding + ε |unknown|.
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
    constexpr int most_iterations = 100;  // on an exponential, each iteration reduces the residual by only a factor e
    // The growth of the damping factor after a step. It still grows if the next step needs one halving.
    constexpr int recovery = 4;
    if (at.status != status::ok) return at;
    T damping = 1;
    for (int i = 0; i < most_iterations; ++i) {
      std::optional<shot<T>> next = damped_step(at, damping);
      if (!next) break;
      at = std::move(*next);
      damping = std::min<T>(recovery * damping, 1);
    }
    at.status = check(at);
    return at;
  }

 private:
  // Deuflhard's natural monotonicity test: the damping factor is halved until the next correction, computed with the
  // same Jacobian, is at most 1 - damping / 4 times this one. Unlike a test of the residual, that does not depend on
  // the units of the conditions. A failed integration also halves it. Steps below half a rounding error are not tried.
  [[nodiscard]] std::optional<shot<T>> damped_step(shot<T> const& at, T& damping) const {
    constexpr double least_damping = 0x1p-30;  // with less, the iteration has run into a fold or a blow-up
    auto const inverse = detail::inverse_matrix(at.jacobian);
    if (!inverse) return std::nullopt;
    std::vector<T> const step = detail::matrix_times(*inverse, at.residual);
    std::vector<T> const uncertainty = shooting::resolution(at, *inverse);
    T const length = shooting::relative_size(step, at.unknowns);
    T const in_roundings = shooting::relative_size(step, uncertainty, T(0));
    for (; damping >= least_damping && 2 * damping * in_roundings > 1; damping /= 2) {
      shot<T> next = take_shot_(shooting::moved(at.unknowns, T(-damping), step), to_, options_);
      if (next.status != status::ok) continue;
      T const next_length = shooting::relative_size(detail::matrix_times(*inverse, next.residual), at.unknowns);
      if (next_length <= (1 - damping / 4) * length) return next;
    }
    return std::nullopt;
  }

  // A small correction does not prove convergence: near a blow-up the Jacobian is huge, and at a resonance it is only
  // rounding error. By Kantorovich's theorem there is a unique root nearby if the Jacobian hardly changes within a few
  // corrections, so this takes further shots to either side. They are integrated with other steps, so the roots that
  // they predict also estimate the error. The Jacobian must be nearly constant over that distance too, or the root may
  // be spurious, as it is just past a fold.
  [[nodiscard]] status check(shot<T>& at) const {
    using std::sqrt;
    constexpr int margin = 4;  // two samples of a rounding error may both be too small
    auto const inverse = detail::inverse_matrix(at.jacobian);
    if (!inverse) return status::singular;
    step_control<T> const control(options_);
    auto const is_small = [&](std::vector<T> const& change) {
      return shooting::relative_size(change, at.unknowns, control.threshold) <= sqrt(control.defect_tolerance);
    };
    std::vector<T> const step = detail::matrix_times(*inverse, at.residual);
    if (!is_small(step)) {
      shot<T> const again = perturbed_shot(at, 1, std::vector<T>(step.size()));
      return again.status != status::ok || has_similar_jacobian(at, *inverse, again) ? status::no_convergence
                                                                                     : status::singular;
    }

    at.include_noise(at.rounding);
    std::vector<T> const uncertainty = shooting::resolution(at, *inverse);
    std::vector<T> error(step.size());
    auto const include = [&](shot<T> const& one) {
      std::vector<T> const root = shooting::moved(one.unknowns, T(-1), detail::matrix_times(*inverse, one.residual));
      for (std::size_t j = 0; j < error.size(); ++j) {
        T const apart = root[j] - at.unknowns[j];
        T const size = margin * (uncertainty[j] + detail::magnitude(apart));
        if (!(size <= detail::magnitude(error[j]))) error[j] = apart < 0 ? T(-size) : size;
      }
    };
    include(at);
    for (int round = 0; round < 2; ++round) {
      std::vector<T> const offset = error;
      for (int const side : {-1, 1}) {
        shot<T> const other = perturbed_shot(at, side, offset);
        if (other.status != status::ok) return status::no_convergence;
        if (!has_similar_jacobian(at, *inverse, other)) return status::singular;
        if (round == 0) include(other);
      }
      if (!is_small(error)) return status::singular;
    }
    at.error = detail::magnitude(std::ranges::max(error, {}, magnitude<T>));
    return status::ok;
  }

  // A shot from unknowns + side offset. On one side, finer steps show the truncation error. On the other, slightly
  // longer steps give other rounding errors throughout, and ending a few ulps sooner mimics the rounding of the
  // constants in f.
  [[nodiscard]] shot<T> perturbed_shot(shot<T> const& at, int side, std::vector<T> const& offset) const {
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

  // Whether J^-1 J' is near the identity. Kantorovich's theorem allows a distance of 1/2. Half of that is kept as a
  // margin, since only two shots are seen.
  static bool has_similar_jacobian(shot<T> const& at, square_matrix<T> const& inverse, shot<T> const& other) {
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

// Newton's method cannot start from a guess whose solution blows up or leaves the domain of f. Then this uses
// continuation: the conditions are imposed at an earlier final time, which is moved out in stages. A secant through the
// last two solutions predicts the next. If that does not reach the end, the result is the failed first shot.
template <class T>
shot<T> solve(shooter<T> const& take_shot, std::vector<T> const& guess, T const& from, T const& to,
              ode_options<T> const& options) {
  constexpr int most_shots = 4000;       // a blow-up just past the end takes hundreds of stages
  constexpr int shortest_stride = 4096;  // a stage this many times shorter than the range so far means failure
  shot<T> const first = take_shot(guess, to, options);
  bool const cut_short =
      first.status == status::blow_up || first.status == status::not_finite || first.status == status::step_underflow;
  if (!cut_short || first.t == from || first.t == to) return newton<T>(take_shot, from, to, options).solve(first);

  std::vector<T> known = guess;
  std::vector<T> slope(guess.size());
  T reached = 0;  // as a fraction of the range, like the stride
  T const first_stride = (first.t - from) / (to - from) / 2;
  T stride = first_stride;
  int shots = 0;
  shooter<T> const counted = [&](auto const&... arguments) {
    ++shots;
    return take_shot(arguments...);
  };
  for (bool failed_last = false; shots < most_shots && shortest_stride * stride > std::max(reached, first_stride);) {
    bool const last = reached + stride >= 1;
    if (last) stride = 1 - reached;
    T const end = last ? to : T(from + (reached + stride) * (to - from));
    shot<T> found =
        newton<T>(counted, from, end, options).solve(counted(shooting::moved(known, stride, slope), end, options));
    if (found.status != status::ok) {
      stride /= 2;
      failed_last = true;
      continue;
    }
    if (last) return found;
    if (reached > 0) {
      for (std::size_t j = 0; j < slope.size(); ++j) slope[j] = (found.unknowns[j] - known[j]) / stride;
    }
    known = std::move(found.unknowns);
    reached += stride;
    if (!std::exchange(failed_last, false)) stride *= 2;
  }
  return first;
}

ADOMIAN_COMPILED(shot<double> solve<double>(shooter<double> const&, std::vector<double> const&, double const&,
                                            double const&, ode_options<double> const&));

}  // namespace ADOMIAN_NAMESPACE::detail::shooting
