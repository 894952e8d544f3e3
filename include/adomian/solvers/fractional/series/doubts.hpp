#pragma once

#include <adomian/numbers/series_extent.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/solvers/decomposition/truncation.hpp>
#include <adomian/solvers/decomposition/yardstick.hpp>
#include <adomian/solvers/fractional/series/terms.hpp>
#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

// What the coefficients of a fractional series say about its error, without the equation.
namespace ADOMIAN_NAMESPACE::detail::fractional {

using sizing::size;

struct doubt {
  size noise;       // from rounding
  size lost;        // to derivatives
  size last_terms;  // of D^q y, which the defect from truncation does not far exceed
};

template <class State>
class doubts {
  using T = unknown_t<State>;
  using layout = unknowns<State>;

 public:
  template <class Stream, class W>
  doubts(Stream& stream, terms<State> const& series, std::vector<W> const& ratios)
      : of_unknown_(layout::all(series.coefficients[0]).size()) {
    constexpr std::size_t last_few = 4;  // a series may have only every fourth power
    std::vector<State> const& c = series.coefficients;
    rounding::shaker shake(0);
    bool const ended = has_ended(c);
    auto const same_start = ended ? c : fractional::expand(stream, c[0], ratios, shake).coefficients;
    auto const shaken_start = ended ? c : fractional::expand(stream, shake(c[0]), ratios, shake).coefficients;
    for (std::size_t k = 0; k < c.size(); ++k) {
      bool const late = k < ratios.size() && k + last_few >= ratios.size();
      for (std::size_t j = 0; j < of_unknown_.size(); ++j) {
        T const& x = layout::all(c[k])[j];
        auto const apart = [&](State const& other) { return sizing::of(detail::minus(x, layout::all(other)[j])); };
        of_unknown_[j].push_back(
            {sizing::of(x), sizing::larger(rounding::stated(x), rounding::of_a_sum<T>(sizing::of(x))),
             apart(same_start[k]), apart(shaken_start[k]), truncation::loss(x, {}, truncation::no_share),
             late ? sizing::of(layout::all(series.slopes[k])[j]) : 0});
        if (used_up_ == nullptr) used_up_ = truncation::advice(x, truncation::no_share);
      }
    }
  }

  // Of unknown j.
  [[nodiscard]] doubt at(std::size_t j, size tau) const {
    auto const total = [&](size sizes::* part) {
      return detail::horner(tau, of_unknown_[j].size(), [&](std::size_t k) { return of_unknown_[j][k].*part; });
    };
    size const grown = rounding::estimate<T>(total(&sizes::same_start), total(&sizes::shaken_start));
    return {sizing::larger(total(&sizes::rounding), grown), total(&sizes::lost), total(&sizes::late_slope)};
  }

  // Whether unknown j is held to its own size: it must start early, and with terms that are more than rounding.
  [[nodiscard]] bool has_own_scale(std::size_t j, size tolerance) const {
    constexpr size room = 16;  // for the errors of the later terms
    std::size_t sound = 0;
    for (sizes const& c : std::span(of_unknown_[j]).first(sizing::early_orders(of_unknown_[j].size() - 1))) {
      if (room * std::max({c.rounding, c.same_start, c.shaken_start, c.lost}) > tolerance * c.value) return false;
      if (c.value > 0 && ++sound == 2) break;
    }
    return sound > 0;
  }

  // Names a series that has lost coefficients.
  [[nodiscard]] char const* used_up() const { return used_up_; }

 private:
  // Of one coefficient. The two starts are how far each shaken run moved it.
  struct sizes {
    size value, rounding, same_start, shaken_start, lost, late_slope;
  };

  // Whether the second half is exactly zero. Then no rounding error has grown, and shaking would only start one.
  static bool has_ended(std::vector<State> const& c) {
    return std::ranges::all_of(std::span(c).subspan(c.size() / 2), [](State const& each) {
      return std::ranges::all_of(layout::all(each), detail::vanishes<T>);
    });
  }

  std::vector<std::vector<sizes>> of_unknown_;
  char const* used_up_ = nullptr;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
