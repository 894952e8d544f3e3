#pragma once

#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/acceleration/hankel_elimination.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

// The shortest recurrence Σ_j q_j c_(k-j) = 0, q_0 = 1, that a sequence obeys to within its rounding. That q is the
// denominator of a Padé approximant. Each equation is judged against its own terms, so neither the scale of x nor a
// factorial in c_k matters.
namespace ADOMIAN_NAMESPACE::detail::linear_recurrence {

// Real or complex scalars that can be divided.
template <class T>
concept field_scalar = number<T> && std::same_as<T, scalar_t<T>> && !integer_number<T>;

template <class T>
struct widened : std::conditional<std::floating_point<T>, long double, T> {};
template <template <class> class Complex, std::floating_point Real>
  requires complex_number<Complex<Real>>
struct widened<Complex<Real>> : std::type_identity<Complex<long double>> {};

// What the work is done in, so that it adds little rounding to that of the data, and does not overflow.
template <class T>
using wide = typename widened<T>::type;

// A term is taken to be off by this many epsilons: one rounding is half of one, and a term has been through several.
inline constexpr size roundings = 2;

// How far a T of that size may be off. Near underflow the spacing no longer shrinks.
template <class T>
size rounding_of(size magnitude) {
  size const least = std::floating_point<real_t<T>> ? sizing::of(std::numeric_limits<real_t<T>>::min()) : 0;
  return roundings * sizing::epsilon<T>() * std::max(magnitude, least);
}

// Products in the elimination: n ν² / 2 for n equations and order ν. The limit takes under a second, and allows
// n = ν = 512.
inline constexpr std::size_t max_work = std::size_t{1} << 26U;

// Each choice of pivots can mend scales that are off by about 1 / ε.
inline constexpr int max_rescalings = 8;

// Term k of the product of the polynomials q and c.
template <class W>
W convolved(std::vector<W> const& q, std::span<std::type_identity_t<W> const> c, std::ptrdiff_t k) {
  W sum(0);
  W const* const weight = q.data();
  W const* const term = c.data();
  for (std::ptrdiff_t j = std::min(k + 1, std::ssize(q)); j-- > 0;) sum += weight[j] * term[k - j];
  return sum;
}

template <class W>
std::vector<size> sizes_of(std::vector<W> const& all) {
  std::vector<size> result;
  result.reserve(all.size());
  for (W const& each : all) result.push_back(sizing::of(each));
  return result;
}

template <class W>
struct sequence {
  std::vector<W> terms;
  std::vector<size> rounding;  // of each term
  size epsilon;                // of the type that they came from

  // Terms from long recurrences carry more rounding than is assumed, and then the misfit levels off above 1. It still
  // counts as rounding if it costs under a sixth of the digits.
  [[nodiscard]] size ceiling() const { return epsilon > 0 ? std::pow(epsilon, -1.0L / 6) : 1; }
};

// The misfit has levelled off if this many further orders do not halve it. A series in x^4 gains at every fourth only.
inline constexpr std::size_t patience = 8;

template <class W>
struct fit {
  std::vector<W> q;
  size misfit = sizing::unknown;         // by how many times its rounding the worst equation fails
  size misfit_before = sizing::unknown;  // of the order below

  [[nodiscard]] std::size_t order() const { return q.size() - 1; }
};

// `count` equations for a recurrence whose order ν rises from 0. They are those from k = first + ν on.
template <class W>
class equations {
 public:
  equations(sequence<W> const& c, std::ptrdiff_t first, std::size_t count)
      : c_(c), first_(first), allowed_(count), factors_(c.terms, first, count) {}

  // Elimination is stable equation by equation if each row is scaled by the size of its terms (Skeel, 1979). That takes
  // the solution, so where the pivots' own equations fail worst, they are chosen again with the one at hand.
  fit<W> solve() {
    fit<W> best = solve_once();
    for (int round = 0; round < max_rescalings && best.misfit > 1 && unstable_; ++round) {
      hankel_elimination<W> fresh(c_.terms, first_, allowed_.size());
      while (fresh.columns() < factors_.columns()) {
        if (!extend(fresh)) return best;
      }
      factors_ = std::move(fresh);
      if (fit<W> next = solve_once(); next.misfit < best.misfit) best = std::move(next);
    }
    return best;
  }

  bool raise_order() { return extend(factors_); }

 private:
  bool extend(hankel_elimination<W>& factors) {
    if ((work_ += allowed_.size() * factors.columns()) > max_work) {
      fail<std::length_error>("adomian: these coefficients need too high a degree: lower n of [m / n]");
    }
    return factors.extend(allowed_);
  }

  [[nodiscard]] std::ptrdiff_t place(std::size_t row) const {
    return first_ + static_cast<std::ptrdiff_t>(factors_.columns() + row);
  }

  fit<W> solve_once() {
    std::size_t const order = factors_.columns();
    std::vector<W> q(order + 1, W(0));
    q[0] = W(1);
    for (int pass = 0; pass < (exact_number<W> ? 1 : 2); ++pass) {  // the second removes the rounding of the first
      std::vector<W> residuals(order, W(0));
      for (std::size_t j = 0; j < order; ++j) {
        residuals[j] = linear_recurrence::convolved(q, c_.terms, place(factors_.pivot_row(j)));
      }
      for (std::size_t j = order; W const& change : factors_.solve(std::move(residuals))) q[j--] -= change;
    }
    std::vector<size> const q_sizes = linear_recurrence::sizes_of(q);
    size worst = 0;
    std::size_t worst_row = 0;
    for (std::size_t i = 0; i < allowed_.size() && !(exact_number<W> && worst > 0); ++i) {
      allowed_[i] = exact_number<W> ? 0 : linear_recurrence::convolved(q_sizes, c_.rounding, place(i));
      W const residual = linear_recurrence::convolved(q, c_.terms, place(i));
      if (residual == W(0)) continue;
      size const missed = sizing::of(residual);
      size const misfit = allowed_[i] > 0 && missed < sizing::unknown ? missed / allowed_[i] : sizing::unknown;
      if (misfit > worst) worst = misfit, worst_row = i;
    }
    unstable_ = false;
    for (std::size_t j = 0; j < order; ++j) unstable_ = unstable_ || factors_.pivot_row(j) == worst_row;
    return {std::move(q), worst};
  }

  sequence<W> const& c_;
  std::ptrdiff_t first_;
  std::vector<size> allowed_;  // the rounding of each equation, with the last solution
  hankel_elimination<W> factors_;
  std::size_t work_ = 0;
  bool unstable_ = false;
};

// The lowest order, up to `highest`, at which the equations hold. Going on would only fit the rounding, with pairs of a
// pole and a zero.
template <class W>
std::optional<fit<W>> shortest(sequence<W> const& c, std::ptrdiff_t first, std::size_t count, std::size_t highest) {
  equations<W> system(c, first, count);
  std::optional<fit<W>> best;
  for (size before = sizing::unknown;;) {
    fit<W> next = system.solve();
    next.misfit_before = std::exchange(before, next.misfit);
    if (next.misfit <= 1) return next;
    if (next.misfit <= (best ? best->misfit / 2 : c.ceiling())) best = next;
    if (next.order() == highest || (best && next.order() == best->order() + patience) || !system.raise_order()) {
      return best;
    }
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::linear_recurrence
