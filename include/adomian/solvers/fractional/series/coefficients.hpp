#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/solvers/decomposition/error_norm.hpp>
#include <adomian/solvers/decomposition/nonlinearity.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/truncation.hpp>
#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

// The coefficients of the series y = Σ c_k τ^k in τ = t^q that solves D^q y = F(y), and their errors.
namespace ADOMIAN_NAMESPACE::detail::fractional {

template <class State>
struct terms {
  std::vector<State> coefficients;
  std::vector<State> slopes;  // the coefficients of D^q y, which are the A_k of F
};

// c_(k+1) = prepare(A_k ratios_k), where ratios_k = Γ(kq + 1) / Γ(kq + q + 1) comes from the fractional integral of
// τ^k.
template <class State, class W, class Prepare>
terms<State> expand(nonlinearity<State>& f, State const& y0, std::vector<W> const& ratios, Prepare&& prepare) {
  terms<State> result{{y0}, {}};
  f.reset();
  for (W const& ratio : ratios) {
    State slope = result.coefficients.back();
    f.push(slope);
    result.coefficients.push_back(prepare(detail::scaled_state(slope, ratio)));
    result.slopes.push_back(std::move(slope));
  }
  return result;
}

// Σ c_k τ^k.
template <class State, class R>
State sum_at(std::vector<State> const& c, R const& tau) {
  State sum = c.back();
  for (std::size_t k = c.size() - 1; k-- > 0;) {
    sum = detail::scaled_state(std::move(sum), tau);
    detail::add_state(sum, c[k]);
  }
  return sum;
}

using sizing::size;

// The errors of one unknown at some τ, as far as the coefficients show them without the equation.
struct error_estimates {
  size noise;       // from rounding
  size lost;        // from the coefficients that derivatives have lost
  size last_terms;  // the size of the last terms of D^q y, and so roughly the defect from truncation
};

template <class State>
class coefficient_errors {
  using T = unknown_t<State>;
  using layout = unknowns<State>;

 public:
  template <class W>
  coefficient_errors(nonlinearity<State>& f, terms<State> const& series, std::vector<W> const& ratios)
      : of_unknown_(layout::all(series.coefficients[0]).size()) {
    constexpr std::size_t last_few = 4;  // a series may have only every fourth power
    std::vector<State> const& c = series.coefficients;
    perturber perturb = rounding::term_perturber<T>(0);
    auto const shadow = [&](State const& x) { return rounding::shadow_state(x, perturb); };
    bool const ended = has_ended(c);
    auto const exact_start = ended ? c : fractional::expand(f, c[0], ratios, shadow).coefficients;
    auto const perturbed_start = ended ? c : fractional::expand(f, shadow(c[0]), ratios, shadow).coefficients;
    for (std::size_t k = 0; k < c.size(); ++k) {
      bool const late = k < ratios.size() && k + last_few >= ratios.size();
      for (std::size_t j = 0; j < of_unknown_.size(); ++j) {
        T const& x = layout::all(c[k])[j];
        auto const distance = [&](State const& other) { return sizing::of(detail::minus(x, layout::all(other)[j])); };
        of_unknown_[j].push_back({sizing::of(x),
                                  sizing::larger(rounding::shadow_error(x), rounding::of_a_sum<T>(sizing::of(x))),
                                  distance(exact_start[k]), distance(perturbed_start[k]),
                                  truncation::loss(x, {}, truncation::no_minor_losses),
                                  late ? sizing::of(layout::all(series.slopes[k])[j]) : 0});
        if (truncation_advice_ == nullptr) truncation_advice_ = truncation::advice(x, truncation::no_minor_losses);
      }
    }
  }

  // The estimates for unknown j.
  [[nodiscard]] error_estimates at(std::size_t j, size tau) const {
    auto const total = [&](size sizes::* part) {
      return detail::horner(tau, of_unknown_[j].size(), [&](std::size_t k) { return of_unknown_[j][k].*part; });
    };
    size const grown = rounding::estimate<T>(total(&sizes::exact_start), total(&sizes::perturbed_start));
    return {sizing::larger(total(&sizes::rounding), grown), total(&sizes::lost), total(&sizes::late_slope)};
  }

  // Whether the error of unknown j is measured against its own size. For that it must start early, and with terms that
  // are more than rounding error.
  [[nodiscard]] bool has_own_scale(std::size_t j, size tolerance) const {
    constexpr size margin = 16;  // for the errors of the later terms
    std::size_t reliable = 0;
    for (sizes const& c : std::span(of_unknown_[j]).first(sizing::early_orders(of_unknown_[j].size() - 1))) {
      if (margin * std::max({c.rounding, c.exact_start, c.perturbed_start, c.lost}) > tolerance * c.value) return false;
      if (c.value > 0) ++reliable;
      if (reliable == 2) break;
    }
    return reliable > 0;
  }

  // Names a series that has lost coefficients to derivatives, or is null.
  [[nodiscard]] char const* truncation_advice() const { return truncation_advice_; }

 private:
  // The sizes for one coefficient. exact_start and perturbed_start are its distances from the two perturbed runs.
  // late_slope is the size of A_k for the last few k, and otherwise zero.
  struct sizes {
    size value, rounding, exact_start, perturbed_start, lost, late_slope;
  };

  // Whether the second half is exactly zero. Then no rounding error has grown, and a perturbation would only start one.
  static bool has_ended(std::vector<State> const& c) {
    return std::ranges::all_of(std::span(c).subspan(c.size() / 2), [](State const& each) {
      return std::ranges::all_of(layout::all(each), detail::vanishes<T>);
    });
  }

  std::vector<std::vector<sizes>> of_unknown_;
  char const* truncation_advice_ = nullptr;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
