#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/solvers/acceleration/linear_recurrence.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

// An even entry of Wynn's epsilon table is the Shanks transform Σ q_j s_(k-j) / Σ q_j, where the terms of the series
// obey the recurrence q. Unlike the table, this form never divides by a difference that is zero or only rounding error,
// and it gives the sensitivity to rounding.
namespace ADOMIAN_NAMESPACE::detail::linear_recurrence {

// A partial sum inherits the rounding error of the largest sum before it.
template <class T>
size inherited_rounding(std::span<T const> sums) {
  size const peak = detail::largest_of(sums, [](T const& each) { return sizing::of(each); });
  return exact_number<T> ? 0 : linear_recurrence::rounding_of<T>(peak);
}

template <class W>
struct shanks_transform {
  W value;
  size rounding = 0;      // the error from the rounding of the sums
  size unexplained = 0;   // the error from the terms that the recurrence does not fit
  size decay_length = 0;  // |Σ ρ / (1 - ρ)| over the ratios ρ of the geometric parts
};

// The recurrence of the [m / n] Padé approximant. A recurrence of an order below n has spare equations, which make it
// fit the last terms too. So the limit on the order is doubled step by step, each time with all the equations left.
template <class W>
std::optional<fit<W>> recurrence_of(sequence<W> const& c, std::size_t m, std::size_t n) {
  for (std::size_t highest = exact_number<W> ? n : std::min<std::size_t>(n, 1);; highest = std::min(n, 2 * highest)) {
    auto found = linear_recurrence::shortest(c, static_cast<std::ptrdiff_t>(m - n + 1), 2 * n - highest, highest);
    if (highest == n || (found && (found->backward_error <= 1 || found->order() + plateau_length <= highest))) {
      return found;
    }
  }
}

// The Shanks transform of the sums in [begin, end). Nothing if a geometric part has the ratio 1.
template <class T>
std::optional<shanks_transform<wide<T>>> shanks(std::span<T const> all, std::size_t begin, std::size_t end) {
  using W = wide<T>;
  std::vector<W> const sums(all.data() + begin, all.data() + end);
  std::vector<size> const sizes = linear_recurrence::sizes_of(sums);
  sequence<W> c{{}, {}, sizing::epsilon<T>()};
  for (std::size_t k = 0; k < sums.size(); ++k) {
    c.terms.push_back(k == 0 ? sums[0] : W(sums[k] - sums[k - 1]));
    c.rounding.push_back(linear_recurrence::rounding_of<T>(std::max(sizes[k], sizes[k == 0 ? 0 : k - 1])));
  }
  std::size_t const m = sums.size() / 2;
  std::size_t const n = (sums.size() - 1) / 2;
  auto const found = linear_recurrence::recurrence_of(c, m, n);
  if (!found) return std::nullopt;
  std::vector<W> const& q = found->q;
  W total(0);
  for (W const& each : q) total += each;
  size const weight = sizing::of(total);
  if (weight == 0) return std::nullopt;

  auto const order = static_cast<std::ptrdiff_t>(found->order());
  // The transform is taken at the earliest sums that obey the recurrence, which end at this index.
  auto const head = static_cast<std::ptrdiff_t>(m - n) + order;
  auto const last = std::ssize(sums) - 1;
  shanks_transform<W> result{static_cast<W>(linear_recurrence::convolved(q, sums, head) / total)};
  size allowance = 0;
  if constexpr (!exact_number<T>) {
    // To first order, a change δs of the sums moves the transform by (q² δs) / q(1)².
    std::vector<W> padded = q;
    padded.resize(2 * q.size() - 1, W(0));
    std::vector<size> square;
    for (std::ptrdiff_t k = 0; k <= 2 * order; ++k) {
      square.push_back(sizing::of(W(linear_recurrence::convolved(q, padded, k) / total / total)));
    }
    result.rounding =
        std::max<size>(found->backward_error, 1) * linear_recurrence::convolved(square, c.rounding, head + order);
    result.rounding += linear_recurrence::inherited_rounding(all.first(begin + static_cast<std::size_t>(head) + 1));

    // Where the sums have grown, the transform of the last sums need agree with `value` to half its digits only.
    constexpr size grown = 4;  // this applies once the sums are this many times the early ones
    std::vector<size> const q_sizes = linear_recurrence::sizes_of(q);
    size const growth = linear_recurrence::convolved(q_sizes, sizes, last) / weight;
    size const early = linear_recurrence::convolved(q_sizes, sizes, head) / weight;
    allowance = std::sqrt(sizing::epsilon<T>()) * std::max<size>(0, growth - grown * early);
  }
  if (head + order < last) {
    W const late = linear_recurrence::convolved(q, sums, last) / total;
    result.unexplained = std::max<size>(0, sizing::of(W(late - result.value)) - allowance);
  }
  W derivative_at_one(0);
  for (std::size_t j = 1; j < q.size(); ++j) derivative_at_one += detail::to_scalar<W>(static_cast<int>(j)) * q[j];
  result.decay_length = sizing::of(derivative_at_one) / weight;
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail::linear_recurrence
