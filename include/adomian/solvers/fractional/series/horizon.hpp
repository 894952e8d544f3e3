#pragma once

#include <adomian/solvers/decomposition/rounding.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/fractional/series/doubts.hpp>
#include <adomian/solvers/fractional/series/error.hpp>
#include <cstddef>
#include <utility>

// How far in τ the error of a fractional series is within the tolerance, and what ends that.
namespace ADOMIAN_NAMESPACE::detail::fractional {

template <class State, class Estimate>
class horizon {
 public:
  horizon(Estimate estimate, doubts<State> const& known, size tolerance)
      : estimate_(std::move(estimate)), known_(known), tolerance_(tolerance) {}

  // Whether the error at τ is within the tolerance of the largest unknown. The τ for which it is must come in rising
  // order.
  bool holds(size tau) {
    constexpr int bisections = 10;  // the horizon then has three digits
    history<State> now = estimate_(past_, tau);
    if (char const* const found = fault(now, false)) {
      overall_fault_ = found;
      return false;
    }
    if (char const* const found = fault(now, true); found == nullptr) {
      reach_ = tau;
    } else if (reach_ == past_.tau) {
      own_fault_ = found;
      size bad = tau;
      for (int i = 0; i < bisections && past_.tau > 0; ++i) {
        size const middle = (reach_ + bad) / 2;
        (fault(estimate_(past_, middle), true) == nullptr ? reach_ : bad) = middle;
      }
    }
    past_ = std::move(now);
    return true;
  }

  // The last of those τ at which each unknown was also within the tolerance of its own size. It need not have been so
  // before: one that starts as τ² is at first smaller than the rounding of its slope.
  [[nodiscard]] size reach() const { return reach_; }
  [[nodiscard]] char const* advice() const { return reach_ < past_.tau ? own_fault_ : overall_fault_; }

 private:
  // Null if each error is within the tolerance: of the largest unknown, or else of its `own`.
  [[nodiscard]] char const* fault(history<State> const& now, bool own) const {
    if (now.overall == sizing::unknown) {
      return "a coefficient is not finite: lower the order or take a shorter unit of t, unless F is singular at y0";
    }
    for (std::size_t j = 0; j < now.records.size(); ++j) {
      record const& each = now.records[j];
      if (each.from_defect + each.noise + each.lost <= tolerance_ * (own ? each.largest : now.overall)) continue;
      if (own && !known_.has_own_scale(j, tolerance_)) continue;
      if (each.lost > 0 && each.lost >= sizing::larger(each.from_defect, each.noise)) return known_.used_up();
      if (amplification * each.noise > each.from_defect) return rounding::advice;
      return "raise the order, unless F has a kink or a pole there";
    }
    return nullptr;
  }

  Estimate estimate_;
  doubts<State> const& known_;
  size tolerance_;
  history<State> past_;
  size reach_ = 0;
  char const* own_fault_ = "";
  char const* overall_fault_ = "the search for the horizon ended there, and had found no fault";
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional
