#pragma once

#include <adomian/scalars/number_traits.hpp>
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

// Finds the shortest recurrence Σ_j q_j c_(k-j) = 0, q_0 = 1, that a sequence obeys to within its rounding errors. That
// q is the denominator of a Padé approximant. The residual of each equation is compared with its own terms, so neither
// the scale of x nor a factorial in c_k matters.
namespace ADOMIAN_NAMESPACE::detail::linear_recurrence {

using sizing::size;

// The LU factors of the Hankel matrix c_(first + i + j), grown one column j at a time. Terms before c_0 are zero.
template <class W>
class hankel_elimination {
 public:
  hankel_elimination(std::span<W const> c, std::ptrdiff_t first, std::size_t rows)
      : c_(c), first_(first), rows_(rows) {}

  [[nodiscard]] std::size_t columns() const { return columns_.size(); }
  [[nodiscard]] std::size_t pivot_row(std::size_t j) const { return columns_[j].pivot_row; }

  // Adds the next column, with scaled partial pivoting. Returns false if it has no pivot.
  bool extend(std::vector<size> const& row_scales) {
    column next{{}, std::vector<W>(rows_, W(0)), rows_};
    W* const rest = next.lower.data();
    for (std::size_t i = 0; i < rows_; ++i) {
      auto const k = first_ + static_cast<std::ptrdiff_t>(i + columns());
      if (k >= 0) rest[i] = c_[static_cast<std::size_t>(k)];
    }
    for (column const& each : columns_) {
      W const factor = next.upper.emplace_back(rest[each.pivot_row]);
      W const* const lower = each.lower.data();
      for (std::size_t i = 0; i < rows_; ++i) rest[i] -= factor * lower[i];
    }
    size largest = -1;
    for (std::size_t i = 0; i < rows_; ++i) {
      if (rest[i] == W(0)) continue;
      size const scaled_size = exact_number<W> ? 0 : sizing::of(rest[i]) / row_scales[i];
      if (scaled_size > largest) {
        largest = scaled_size;
        next.pivot_row = i;
      }
    }
    if (next.pivot_row == rows_) return false;
    W const pivot = next.upper.emplace_back(rest[next.pivot_row]);
    for (W& each : next.lower) each /= pivot;
    rest[next.pivot_row] = W(1);
    columns_.push_back(std::move(next));
    return true;
  }

  // The weights with which the columns add up to b on the pivot rows. b is given in the order of the pivots.
  [[nodiscard]] std::vector<W> solve(std::vector<W> b) const {
    W* const x = b.data();
    column const* const all = columns_.data();
    for (std::size_t j = 0; j < b.size(); ++j) {
      W const* const lower = all[j].lower.data();
      for (std::size_t i = j + 1, end = b.size(); i < end; ++i) x[i] -= x[j] * lower[all[i].pivot_row];
    }
    for (std::size_t j = b.size(); j-- > 0;) {
      W const* const upper = all[j].upper.data();
      x[j] /= upper[j];
      for (std::size_t i = 0; i < j; ++i) x[i] -= x[j] * upper[i];
    }
    return b;
  }

 private:
  struct column {
    std::vector<W> upper;
    std::vector<W> lower;  // by row: 1 at the pivot, and 0 at the earlier pivots
    std::size_t pivot_row;
  };

  std::span<W const> c_;
  std::ptrdiff_t first_;
  std::size_t rows_;
  std::vector<column> columns_;
};

// Real or complex scalars that can be divided.
template <class T>
concept field_scalar = number<T> && std::same_as<T, scalar_t<T>> && !integer_number<T>;

template <class T>
struct widened : std::conditional<std::floating_point<T>, long double, T> {};
template <template <class> class Complex, std::floating_point Real>
  requires complex_number<Complex<Real>>
struct widened<Complex<Real>> : std::type_identity<Complex<long double>> {};

// The working type. It adds little rounding error to that of the data, and does not overflow.
template <class T>
using wide = typename widened<T>::type;

// A term is taken to be off by this many epsilons: one rounding is half of one, and a term has been through several.
inline constexpr size roundings = 2;

// The error assumed for a T of that magnitude. It stops shrinking at the underflow threshold.
template <class T>
size rounding_of(size magnitude) {
  size const least = std::floating_point<real_t<T>> ? sizing::of(std::numeric_limits<real_t<T>>::min()) : 0;
  return roundings * sizing::epsilon<T>() * std::max(magnitude, least);
}

// A limit on the multiplications in the elimination, which are n ν² / 2 for n equations and order ν. It allows n = ν =
// 512, which takes under a second.
inline constexpr std::size_t max_work = std::size_t{1} << 26U;

// Each new choice of pivots can correct row scales that are wrong by a factor of about 1 / ε.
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

  // The largest backward error that is still put down to rounding, which costs a sixth of the digits. Terms from long
  // recurrences have larger errors than is assumed, so their backward error levels off above 1.
  [[nodiscard]] size error_limit() const { return epsilon > 0 ? std::pow(epsilon, -1.0L / 6) : 1; }
};

// The backward error has levelled off if this many further orders do not halve it. For a series in x^4 it falls only at
// every fourth order.
inline constexpr std::size_t plateau_length = 8;

template <class W>
struct fit {
  std::vector<W> q;
  size backward_error = sizing::infinite;  // the largest residual, as a multiple of its equation's rounding error
  size previous_error = sizing::infinite;  // the same for the order below

  [[nodiscard]] std::size_t order() const { return q.size() - 1; }
};

// `count` equations for a recurrence whose order ν rises from 0. They are those from k = first + ν on.
template <class W>
class equations {
 public:
  equations(sequence<W> const& c, std::ptrdiff_t first, std::size_t count)
      : c_(c), first_(first), row_rounding_(count), factors_(c.terms, first, count) {}

  // Elimination is backward stable in each equation if each row is scaled by the size of its terms (Skeel, 1979). Those
  // sizes depend on the solution. So if the worst residual is in a pivot row, the pivots are chosen again with the
  // scales from the current solution.
  fit<W> solve() {
    fit<W> best = solve_once();
    for (int round = 0; round < max_rescalings && best.backward_error > 1 && unstable_; ++round) {
      hankel_elimination<W> fresh(c_.terms, first_, row_rounding_.size());
      while (fresh.columns() < factors_.columns()) {
        if (!extend(fresh)) return best;
      }
      factors_ = std::move(fresh);
      if (fit<W> next = solve_once(); next.backward_error < best.backward_error) best = std::move(next);
    }
    return best;
  }

  bool raise_order() { return extend(factors_); }

 private:
  bool extend(hankel_elimination<W>& factors) {
    work_ += row_rounding_.size() * factors.columns();
    if (work_ > max_work) {
      fail<std::length_error>("adomian: these coefficients need too high a degree: lower n of [m / n]");
    }
    return factors.extend(row_rounding_);
  }

  [[nodiscard]] std::ptrdiff_t last_index(std::size_t row) const {
    return first_ + static_cast<std::ptrdiff_t>(factors_.columns() + row);
  }

  fit<W> solve_once() {
    std::size_t const order = factors_.columns();
    std::vector<W> q(order + 1, W(0));
    q[0] = W(1);
    for (int pass = 0; pass < (exact_number<W> ? 1 : 2); ++pass) {  // the second pass is iterative refinement
      std::vector<W> residuals(order, W(0));
      for (std::size_t j = 0; j < order; ++j) {
        residuals[j] = linear_recurrence::convolved(q, c_.terms, last_index(factors_.pivot_row(j)));
      }
      for (std::size_t j = order; W const& change : factors_.solve(std::move(residuals))) q[j--] -= change;
    }
    std::vector<size> const q_sizes = linear_recurrence::sizes_of(q);
    size worst = 0;
    std::size_t worst_row = 0;
    for (std::size_t i = 0; i < row_rounding_.size() && !(exact_number<W> && worst > 0); ++i) {
      row_rounding_[i] = exact_number<W> ? 0 : linear_recurrence::convolved(q_sizes, c_.rounding, last_index(i));
      W const residual = linear_recurrence::convolved(q, c_.terms, last_index(i));
      if (residual == W(0)) continue;
      size const residual_size = sizing::of(residual);
      size const backward_error = row_rounding_[i] > 0 && residual_size < sizing::infinite
                                      ? residual_size / row_rounding_[i]
                                      : sizing::infinite;
      if (backward_error > worst) {
        worst = backward_error;
        worst_row = i;
      }
    }
    unstable_ = false;
    for (std::size_t j = 0; j < order; ++j) unstable_ = unstable_ || factors_.pivot_row(j) == worst_row;
    return {std::move(q), worst};
  }

  sequence<W> const& c_;
  std::ptrdiff_t first_;
  std::vector<size> row_rounding_;  // the rounding error of each equation, for the last solution
  hankel_elimination<W> factors_;
  std::size_t work_ = 0;
  bool unstable_ = false;  // whether the worst residual is in a pivot row
};

// The recurrence of the lowest order, up to `highest`, that satisfies the equations. A higher order would only fit the
// rounding errors, with spurious pairs of a pole and a zero (Froissart doublets).
template <class W>
std::optional<fit<W>> shortest(sequence<W> const& c, std::ptrdiff_t first, std::size_t count, std::size_t highest) {
  equations<W> system(c, first, count);
  std::optional<fit<W>> best;
  for (size before = sizing::infinite;;) {
    fit<W> next = system.solve();
    next.previous_error = std::exchange(before, next.backward_error);
    if (next.backward_error <= 1) return next;
    if (next.backward_error <= (best ? best->backward_error / 2 : c.error_limit())) best = next;
    if (next.order() == highest || (best && next.order() == best->order() + plateau_length) || !system.raise_order()) {
      return best;
    }
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::linear_recurrence
