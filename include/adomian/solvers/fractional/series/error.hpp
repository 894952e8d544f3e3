#pragma once

#include <adomian/solvers/decomposition/cancellation.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/fractional/series/doubts.hpp>
#include <adomian/solvers/fractional/series/terms.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

// The error of a fractional series as τ rises. Unlike the last coefficients, the defect F(y) - D^q y sees a kink ahead
// and terms that start past the order.
namespace ADOMIAN_NAMESPACE::detail::fractional {

// F amplifies rounding and truncation, so a defect may be this many times what they explain and still be theirs.
inline constexpr size amplification = 16;

// Of one unknown, up to some τ.
struct record {
  size largest = 0;
  size peak_defect = 0;
  size peak_rounding = 0;  // inside F
  size from_defect = 0;    // the three parts of the error
  size noise = 0;
  size lost = 0;
};

template <class State>
struct history {
  size tau = 0;
  size overall = 0;  // the largest of any unknown
  std::vector<record> records;
  std::optional<State> disturbance;  // the direction of an error that a kink or a pulse has started
};

template <class F, class Stream, class State>
class error_estimate {
  using T = unknown_t<State>;
  using layout = unknowns<State>;

 public:
  // `steep` is the ratio of the last coefficient to its slope.
  error_estimate(F& f, Stream& stream, terms<State> const& series, doubts<State> const& known, size q, size steep)
      : f_(f), stream_(stream), series_(series), known_(known), q_(q), steep_(steep) {}

  history<State> operator()(history<State> now, size tau) {
    State const y = fractional::sum_at(series_.coefficients, tau);
    State const slope = detail::image_of(stream_, y);
    State const defect = detail::state_difference(slope, fractional::sum_at(series_.slopes, tau));
    now.records.resize(layout::all(y).size());
    raise(now, &record::largest, y);
    for (record const& each : now.records) now.overall = sizing::larger(now.overall, each.largest);
    if constexpr (rounding::may_cancel_unseen<T>) {
      if (now.overall > 0) raise(now, &record::peak_rounding, rounding::inside(f_, y, draws_++));
    }
    if (now.disturbance) grow(now, tau, y, slope);
    now.tau = tau;

    size const integral = 2 * tau;  // the fractional integral of 1 is τ / Γ(q + 1), and the grid may miss the very peak
    size const least = sizing::epsilon<T>() * sizing::epsilon<T>() * now.overall;  // less might underflow in `grow`
    for (std::size_t j = 0; record & each : now.records) {
      doubt const doubted = known_.at(j, tau);
      each.noise = doubted.noise + integral * each.peak_rounding;
      each.lost = doubted.lost;
      T const& own = layout::all(defect)[j++];
      size const explained = each.noise + least + integral * (doubted.last_terms + rounding::stated(own));
      if (!now.disturbance && integral * sizing::of(own) > amplification * explained) now.disturbance = defect;
    }
    follow_links(now, y, slope, defect);
    for (record& each : now.records) each.from_defect = integral * each.peak_defect;
    return now;
  }

 private:
  static void raise(history<State>& now, size record::* peak, State const& to) {
    for (std::size_t j = 0; j < now.records.size(); ++j) {
      now.records[j].*peak = sizing::larger(now.records[j].*peak, sizing::of(layout::all(to)[j]));
    }
  }

  // F(y + factor v) - F(y).
  State response(State const& y, State const& slope, State const& v, size factor) {
    State moved = detail::scaled_state(v, factor);
    detail::add_state(moved, y);
    return detail::state_difference(detail::image_of(stream_, moved), slope);
  }

  // In a system the error of one unknown also drives the others, whose scales may be far larger. Each pass follows one
  // link. The defect from truncation is so steep that an integral leaves little of it, and a few links will do.
  void follow_links(history<State>& now, State const& y, State const& slope, State defect) {
    constexpr std::size_t few_links = 4;
    raise(now, &record::peak_defect, defect);
    for (std::size_t link = 1; link < now.records.size() && (now.disturbance || link <= few_links); ++link) {
      size const share = now.disturbance ? std::pow(static_cast<size>(link), -q_) : steep_;
      defect = response(y, slope, defect, now.tau * share);
      raise(now, &record::peak_defect, defect);
    }
  }

  // The defect from truncation rises faster than F can amplify it. One from a small kink does not, and its effect may
  // grow as E_q(μ τ) ~ exp((μ τ)^(1/q)), where μ is the spectral radius of F'. The power method finds μ, in pairs of
  // steps because an oscillator passes the error to and fro.
  void grow(history<State>& now, size tau, State const& y, State const& slope) {
    auto const norm = [&](State const& v) {
      size result = 0;
      for (std::size_t j = 0; record const& each : now.records) {
        size const weight = each.largest > 0 ? each.largest : now.overall;
        result = sizing::larger(result, sizing::of(layout::all(v)[j++]) / weight);
      }
      return result;
    };
    size const step = sizing::root_epsilon<T>();
    State v = *now.disturbance;
    size square = 1;
    for (int pass = 0; pass < 2; ++pass) {
      v = response(y, slope, v, step / norm(v));
      square *= norm(v) / step;
      if (!(square > 0 && square < sizing::unknown)) return;
    }
    now.disturbance = std::move(v);
    auto const exponent = [&](size at) { return std::pow(std::sqrt(square) * at, 1 / q_); };
    size const factor = std::exp(exponent(tau) - exponent(now.tau));
    for (record& each : now.records) each.peak_defect *= each.peak_defect > 0 ? factor : 1;
  }

  F& f_;
  Stream& stream_;
  terms<State> const& series_;
  doubts<State> const& known_;
  size q_;
  size steep_;
  std::uint64_t draws_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
