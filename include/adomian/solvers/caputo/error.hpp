#pragma once

#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/truncation.hpp>
#include <adomian/solvers/decomposition/yardstick.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

// Whether a series y = Σ c_k τ^k in τ = t^q still solves D^q y = F(y) to the tolerance, as τ rises.
namespace adomian::detail {

// Σ terms_k τ^k.
template <class State, class R>
State sum_at(std::vector<State> const& terms, R const& tau) {
  State sum = terms.back();
  for (std::size_t k = terms.size() - 1; k-- > 0;) {
    for (auto& each : unknowns<State>::all(sum)) each = detail::scaled(each, tau);
    detail::add_state(sum, terms[k]);
  }
  return sum;
}

template <class State>
struct fractional_terms {
  std::vector<State> coefficients;
  std::vector<State> slopes;  // of D^q y
};

template <class Stream, class State>
class fractional_check {
  using T = unknown_t<State>;
  using layout = unknowns<State>;
  using size = sizing::size;

 public:
  // `shaken` has the coefficients of two more runs, and `steep` is the ratio of the last coefficient to its slope.
  fractional_check(Stream& stream, fractional_terms<State> const& terms,
                   std::array<std::vector<State>, 2> const& shaken, size steep, size tolerance)
      : stream_(stream),
        terms_(terms),
        steep_(steep),
        tolerance_(tolerance),
        history_(layout::all(terms.coefficients[0]).size()),
        polynomials_(history_.size()) {
    for (std::size_t k = 0; k < terms.coefficients.size(); ++k) {
      for (std::size_t j = 0; T const& c : layout::all(terms.coefficients[k])) {
        auto const apart = [&](std::size_t run) {
          return sizing::of(detail::minus(c, layout::all(shaken[run][k])[j]));
        };
        size const own = sizing::larger(rounding::stated(c), 4 * sizing::epsilon<T>() * sizing::of(c));
        polynomials_[j].push_back({own, apart(0), apart(1), truncation::loss(c, {}, truncation::no_share)});
        if (used_up_ == nullptr) used_up_ = truncation::advice(c, truncation::no_share);
        ++j;
      }
    }
    for (std::size_t j = 0; j < history_.size(); ++j) history_[j].own_scale = has_own_scale(j);
  }

  // Whether the error at τ is within the tolerance of the largest unknown. The τ for which it is must come in rising
  // order.
  bool operator()(size tau) {
    constexpr int bisections = 8;
    outcome now = at(tau);
    if (now.overall_fault != nullptr) {
      if (reach_ == latest_) advice_ = now.overall_fault;
      return false;
    }
    if (now.own_fault == nullptr) {
      reach_ = tau;
      advice_ = "";
    } else if (reach_ == latest_) {
      advice_ = now.own_fault;
      size bad = tau;
      for (int i = 0; i < bisections && latest_ > 0; ++i) {
        size const middle = (reach_ + bad) / 2;
        (at(middle).own_fault == nullptr ? reach_ : bad) = middle;
      }
    }
    latest_ = tau;
    history_ = std::move(now.histories);
    return true;
  }

  // The last of those τ at which each unknown was also within the tolerance of its own size. It need not have been so
  // before: one that starts as τ² is at first smaller than the rounding of its slope.
  [[nodiscard]] size reach() const { return reach_; }
  [[nodiscard]] char const* advice() const { return advice_; }

 private:
  struct history {
    size largest = 0;
    size defect = 0;
    bool own_scale = false;
  };

  struct outcome {
    std::vector<history> histories;
    char const* overall_fault = nullptr;
    char const* own_fault = nullptr;
  };

  outcome at(size tau) {
    constexpr size in_defect =
        16;  // F amplifies rounding, so a defect may be this many times the noise and still be it
    State const y = detail::sum_at(terms_.coefficients, tau);
    outcome result{history_};
    size overall = 0;
    for (std::size_t j = 0; history & each : result.histories) {
      each.largest = sizing::larger(each.largest, sizing::of(layout::all(y)[j++]));
      overall = sizing::larger(overall, each.largest);
    }
    add_defects(y, tau, result.histories);
    for (std::size_t j = 0; history const& each : result.histories) {
      auto const [own, same_start, shaken_start, lost] = doubts_at(j++, tau);
      size const noise = sizing::larger(own, rounding::estimate<T>(same_start, shaken_start));
      size const defect = 2 * tau * each.defect;  // its fractional integral is under τ / Γ(q + 1) times its peak
      size const error = defect + noise + lost;
      char const* const fault = overall == sizing::unknown                          ? "a coefficient is not finite"
                                : lost > 0 && lost >= sizing::larger(defect, noise) ? used_up_
                                : noise * in_defect > defect                        ? rounding::advice
                                                             : "raise the order, unless F has a kink or a pole there";
      if (overall == sizing::unknown || !(error <= tolerance_ * overall)) result.overall_fault = fault;
      if (each.own_scale && !(error <= tolerance_ * each.largest)) result.own_fault = fault;
    }
    return result;
  }

  // The rounding of a coefficient, how far each shaken run moved it, and what derivatives took from it.
  using doubts = std::array<size, 4>;

  [[nodiscard]] doubts doubts_at(std::size_t j, size tau) const {
    doubts sum{};
    for (std::size_t k = polynomials_[j].size(); k-- > 0;) {
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = sum[i] * tau + polynomials_[j][k][i];
    }
    return sum;
  }

  // Unlike the last coefficients, the defect F(y) - D^q y sees a kink ahead and terms that start past the order. In a
  // system its error also drives the other unknowns, whose scales may be far larger: each pass follows one link.
  void add_defects(State const& y, size tau, std::vector<history>& now) {
    constexpr std::size_t most_links = 4;
    State const slope = detail::image_of(stream_, y);
    State defect = detail::state_difference(slope, detail::sum_at(terms_.slopes, tau));
    for (std::size_t link = 0;; ++link) {
      for (std::size_t j = 0; j < now.size(); ++j) {
        now[j].defect = sizing::larger(now[j].defect, sizing::of(layout::all(defect)[j]));
      }
      if (link == std::min(now.size() - 1, most_links)) return;
      State moved = detail::each_unknown(defect, [&](T const& each) { return detail::scaled(each, tau * steep_); });
      detail::add_state(moved, y);
      defect = detail::state_difference(detail::image_of(stream_, moved), slope);
    }
  }

  // Whether unknown j is held to its own size: it must start early, and with terms that are more than rounding.
  [[nodiscard]] bool has_own_scale(std::size_t j) const {
    constexpr size room = 16;  // for the errors of the later terms
    std::size_t sound = 0;
    for (std::size_t k = 0; k < sizing::early_orders(terms_.slopes.size()) && sound < 2; ++k) {
      size const term = sizing::of(layout::all(terms_.coefficients[k])[j]);
      if (room * std::ranges::max(polynomials_[j][k]) > tolerance_ * term) return false;
      sound += term > 0 ? 1 : 0;
    }
    return sound > 0;
  }

  Stream& stream_;
  fractional_terms<State> const& terms_;
  size steep_;
  size tolerance_;
  std::vector<history> history_;
  std::vector<std::vector<doubts>> polynomials_;
  char const* used_up_ = nullptr;  // names a series that has lost coefficients
  size latest_ = 0;
  size reach_ = 0;
  char const* advice_ = "";
};

}  // namespace adomian::detail
