#pragma once

#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/truncation.hpp>
#include <adomian/solvers/decomposition/verify.hpp>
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
      : stream_(stream), terms_(terms), steep_(steep), tolerance_(tolerance),
        history_(layout::all(terms.coefficients[0]).size()), polynomials_(history_.size()) {
    for (std::size_t k = 0; k < terms.coefficients.size(); ++k) {
      for (std::size_t j = 0; T const& c : layout::all(terms.coefficients[k])) {
        auto const apart = [&](std::size_t run) { return sizing::of(detail::minus(c, layout::all(shaken[run][k])[j])); };
        size const own = sizing::larger(rounding::stated(c), 4 * sizing::epsilon<T>() * sizing::of(c));
        polynomials_[j].push_back({own, apart(0), apart(1), truncation::loss(c, {}, truncation::no_share)});
        history_[j++].begun |= k < sizing::early_orders(terms.slopes.size()) && sizing::of(c) != 0;
      }
    }
  }

  // Why the last call that failed did so.
  [[nodiscard]] char const* advice() const { return advice_; }

  bool operator()(size tau) {
    State const y = detail::sum_at(terms_.coefficients, tau);
    std::vector<history> now = history_;
    size overall = 0;
    for (std::size_t j = 0; j < now.size(); ++j) {
      now[j].largest = sizing::larger(now[j].largest, sizing::of(layout::all(y)[j]));
      overall = sizing::larger(overall, now[j].largest);
    }
    add_defects(y, tau, now);
    std::vector<size> cancelled;
    for (std::size_t j = 0; j < now.size(); ++j) {
      auto const [own, same_start, shaken_start, lost] = doubts_at(j, tau);
      size const noise = sizing::larger(own, rounding::estimate<T>(same_start, shaken_start));
      size const defect = 2 * tau * now[j].defect;  // its fractional integral is under τ / Γ(q + 1) times its peak
      size const error = defect + noise + lost;
      bool holds = overall < sizing::unknown && error <= tolerance_ * overall;
      if (holds && now[j].begun && error > tolerance_ * now[j].largest) {
        holds = error <= tolerance_ * now[j].largest + tau * rounding_of_slope(y, j, cancelled);
      }
      if (holds) continue;
      advice_ = lost > defect && lost > noise ? detail::truncation_advice(y, truncation::no_share)
                : noise > defect              ? rounding::advice
                                              : "raise the order, unless the equation has a kink or a singularity there";
      return false;
    }
    history_ = std::move(now);
    return true;
  }

 private:
  struct history {
    size largest = 0;
    size defect = 0;
    bool begun = false;
  };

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

  // An unknown whose slope cancels to nothing has no digits to keep. `terms` is found once for all unknowns.
  size rounding_of_slope(State const& y, std::size_t j, std::vector<size>& terms) {
    constexpr size units = 256;  // the shaken runs move it by 16, and a draw of the terms may fall short
    if (terms.empty()) {
      auto const found = rounding::terms_of(stream_, y);
      terms.assign(layout::all(found).begin(), layout::all(found).end());
    }
    return units * sizing::epsilon<T>() * terms[j];
  }

  Stream& stream_;
  fractional_terms<State> const& terms_;
  size steep_;
  size tolerance_;
  std::vector<history> history_;
  std::vector<std::vector<doubts>> polynomials_;
  char const* advice_ = "";
};

}  // namespace adomian::detail
