#pragma once

#include <adomian/solvers/decomposition/nonlinearity.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/fractional/series/coefficients.hpp>
#include <adomian/solvers/fractional/series/scan.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

// Estimates the error of a fractional series as τ increases, and finds how far it stays within the tolerance. The
// estimate uses the defect F(y) - D^q y. Unlike the last coefficients, that reveals a kink ahead, and terms that start
// beyond the order.
namespace ADOMIAN_NAMESPACE::detail::fractional {

// F amplifies rounding and truncation errors, so they can explain a defect of this many times their size.
inline constexpr size amplification = 16;

// The peaks and the error of one unknown, up to some τ.
struct error_record {
  size largest = 0;  // of the unknown itself
  size peak_defect = 0;
  size peak_rounding = 0;  // inside F
  size from_defect = 0;    // the three parts of the error
  size noise = 0;
  size lost = 0;
};

// The records of all the unknowns, up to τ.
template <class State>
struct history {
  size tau = 0;
  size overall = 0;  // the largest of any unknown
  std::vector<error_record> records;
  std::optional<State> disturbance;  // the direction of an error that a kink or a pulse has started
};

template <class State>
class error_estimator {
  using T = unknown_t<State>;
  using layout = unknowns<State>;

 public:
  // `last_ratio` is the ratio of the last coefficient to its slope.
  error_estimator(nonlinearity<State>& f, terms<State> const& series, coefficient_errors<State> const& estimates,
                  size q, size last_ratio)
      : f_(f), series_(series), estimates_(estimates), q_(q), last_ratio_(last_ratio) {}

  // Extends the history to τ.
  history<State> operator()(history<State> now, size tau) {
    State const y = fractional::sum_at(series_.coefficients, tau);
    State const slope = f_.image(y);
    State const defect = detail::state_difference(slope, fractional::sum_at(series_.slopes, tau));
    now.records.resize(layout::all(y).size());
    update_peaks(now, &error_record::largest, y);
    for (error_record const& each : now.records) now.overall = sizing::larger(now.overall, each.largest);
    if constexpr (hides_cancellation<T>) {
      if (now.overall > 0)
        update_peaks(now, &error_record::peak_rounding, rounding::inside_nonlinearity(f_, y, seed_++));
    }
    if (now.disturbance) amplify_disturbance(now, tau, y, slope);
    now.tau = tau;

    // The fractional integral of 1 is τ / Γ(q + 1). The factor 2 covers that, and a peak between two samples.
    size const integral = 2 * tau;
    size const least =
        sizing::epsilon<T>() * sizing::epsilon<T>() * now.overall;  // less might underflow in the power method
    for (std::size_t j = 0; error_record & each : now.records) {
      error_estimates const from_coefficients = estimates_.at(j, tau);
      each.noise = from_coefficients.noise + integral * each.peak_rounding;
      each.lost = from_coefficients.lost;
      T const& own = layout::all(defect)[j++];
      size const explained =
          each.noise + least + integral * (from_coefficients.last_terms + rounding::shadow_error(own));
      if (!now.disturbance && integral * sizing::of(own) > amplification * explained) now.disturbance = defect;
    }
    propagate_defect(now, y, slope, defect);
    for (error_record& each : now.records) each.from_defect = integral * each.peak_defect;
    return now;
  }

 private:
  static void update_peaks(history<State>& now, size error_record::* peak, State const& to) {
    for (std::size_t j = 0; j < now.records.size(); ++j) {
      now.records[j].*peak = sizing::larger(now.records[j].*peak, sizing::of(layout::all(to)[j]));
    }
  }

  // F(y + factor v) - F(y).
  State response(State const& y, State const& slope, State const& v, size factor) {
    State moved = detail::scaled_state(v, factor);
    detail::add_state(moved, y);
    return detail::state_difference(f_.image(moved), slope);
  }

  // In a system, the error of one unknown also drives the others, whose scales may be far larger. Each pass propagates
  // the defect through one more coupling. A defect from truncation is a high power of τ, which each integral reduces so
  // much that a few passes are enough.
  void propagate_defect(history<State>& now, State const& y, State const& slope, State defect) {
    constexpr std::size_t most_passes = 4;
    update_peaks(now, &error_record::peak_defect, defect);
    for (std::size_t pass = 1; pass < now.records.size() && (now.disturbance || pass <= most_passes); ++pass) {
      size const gain = now.disturbance ? std::pow(static_cast<size>(pass), -q_) : last_ratio_;
      defect = response(y, slope, defect, now.tau * gain);
      update_peaks(now, &error_record::peak_defect, defect);
    }
  }

  // A defect from truncation grows faster than F can amplify it. One from a small kink does not, and its effect may
  // grow like E_q(μ τ) ~ exp((μ τ)^(1/q)), where μ is the spectral radius of F'. The power method estimates μ. It takes
  // two steps at a time, because an oscillator has a pair of eigenvalues of equal size.
  void amplify_disturbance(history<State>& now, size tau, State const& y, State const& slope) {
    auto const norm = [&](State const& v) {
      size result = 0;
      for (std::size_t j = 0; error_record const& each : now.records) {
        size const weight = each.largest > 0 ? each.largest : now.overall;
        result = sizing::larger(result, sizing::of(layout::all(v)[j++]) / weight);
      }
      return result;
    };
    size const step = sizing::sqrt_epsilon<T>();
    State v = *now.disturbance;
    size radius_squared = 1;
    for (int pass = 0; pass < 2; ++pass) {
      v = response(y, slope, v, step / norm(v));
      radius_squared *= norm(v) / step;
      if (!(radius_squared > 0 && radius_squared < sizing::infinite)) return;
    }
    now.disturbance = std::move(v);
    auto const exponent = [&](size at) { return std::pow(std::sqrt(radius_squared) * at, 1 / q_); };
    size const factor = std::exp(exponent(tau) - exponent(now.tau));
    for (error_record& each : now.records) each.peak_defect *= each.peak_defect > 0 ? factor : 1;
  }

  nonlinearity<State>& f_;
  terms<State> const& series_;
  coefficient_errors<State> const& estimates_;
  size q_;
  size last_ratio_;
  std::uint64_t seed_ = 0;
};

// Tracks the horizon: the end of the range on which the series meets the tolerance.
template <class State>
class horizon {
 public:
  horizon(error_estimator<State> estimate, coefficient_errors<State> const& estimates, size tolerance)
      : estimate_(std::move(estimate)), estimates_(estimates), tolerance_(tolerance) {}

  // Whether the error at τ is within the tolerance, relative to the largest unknown. Each τ must exceed the last that
  // passed.
  bool holds(size tau) {
    constexpr int bisections = 10;  // the horizon then has three digits
    history<State> now = estimate_(past_, tau);
    if (char const* const found = violation(now, false)) {
      overall_violation_ = found;
      return false;
    }
    if (char const* const found = violation(now, true); found == nullptr) {
      reach_ = tau;
    } else if (reach_ == past_.tau) {
      own_violation_ = found;
      auto const extends_reach = [&](size at) {
        if (violation(estimate_(past_, at), true) != nullptr) return false;
        reach_ = at;
        return true;
      };
      if (past_.tau > 0) fractional::bisect(extends_reach, past_.tau, tau, bisections);
    }
    past_ = std::move(now);
    return true;
  }

  // The last τ that passed at which each unknown was also within the tolerance relative to its own size. That need not
  // hold at every earlier τ: an unknown that starts like τ² is at first smaller than the rounding error of its slope.
  [[nodiscard]] size reach() const { return reach_; }
  [[nodiscard]] char const* advice() const { return reach_ < past_.tau ? own_violation_ : overall_violation_; }

 private:
  // The advice for the first error that exceeds the tolerance, or null. The tolerance is relative to each unknown's
  // `own` size, or else to the largest unknown.
  [[nodiscard]] char const* violation(history<State> const& now, bool own) const {
    if (now.overall == sizing::infinite) {
      return "a coefficient is not finite: lower the order or take a shorter unit of t, unless F is singular at y0";
    }
    for (std::size_t j = 0; j < now.records.size(); ++j) {
      error_record const& each = now.records[j];
      if (each.from_defect + each.noise + each.lost <= tolerance_ * (own ? each.largest : now.overall)) continue;
      if (own && !estimates_.has_own_scale(j, tolerance_)) continue;
      if (each.lost > 0 && each.lost >= sizing::larger(each.from_defect, each.noise)) {
        return estimates_.truncation_advice();
      }
      if (amplification * each.noise > each.from_defect) return rounding::advice;
      return "raise the order, unless F has a kink or a pole there";
    }
    return nullptr;
  }

  error_estimator<State> estimate_;
  coefficient_errors<State> const& estimates_;
  size tolerance_;
  history<State> past_;
  size reach_ = 0;
  char const* own_violation_ = "";
  char const* overall_violation_ = "the search for the horizon ended there, and had found no fault";
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
