#pragma once

#include <adomian/numbers/chebyshev/coefficients.hpp>
#include <adomian/numbers/chebyshev/formula.hpp>
#include <adomian/numbers/chebyshev/shadowed_sum.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

// Adaptive Chebyshev interpolation.
namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// The discrete cosine transform from values at the n roots of T_n to coefficients, for n a power of two. These nodes
// avoid both ends, the middle and every other rational point, where a quotient is most often 0 / 0.
template <class R>
class transform {
 public:
  explicit transform(std::size_t n) : n_(n), sines_(n + 1) {
    using std::acos;
    using std::sin;
    R const step = acos(R(0)) / static_cast<R>(n);
    for (std::size_t j = 0; j <= n; ++j) sines_[j] = sin(R(step * static_cast<R>(j)));
  }

  [[nodiscard]] R node(std::size_t j) const { return cosine(2 * j + 1); }

  // c_k = (2 / n) Σ v_j cos(π k (2j + 1) / 2n), from a Fourier transform of the values padded to length 2n.
  [[nodiscard]] std::vector<R> operator()(std::vector<R> const& values) const {
    std::size_t const length = 2 * n_;
    std::vector<R> re(length);
    std::vector<R> im(length);
    for (std::size_t j = 0, reversed = 0; j < n_; ++j) {
      re[reversed] = values[j];
      std::size_t bit = n_;
      for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
      reversed |= bit;
    }
    for (std::size_t half = 1; half < length; half *= 2) {
      for (std::size_t k = 0; k < half; ++k) {
        R const c = cosine(k * (length / half));
        R const s = sine(k * (length / half));
        for (std::size_t low = k, high = k + half; low < length; low += 2 * half, high += 2 * half) {
          R const x = c * re[high] - s * im[high];
          R const y = c * im[high] + s * re[high];
          re[high] = re[low] - x;
          im[high] = im[low] - y;
          re[low] += x;
          im[low] += y;
        }
      }
    }
    re.resize(n_);
    for (std::size_t k = 0; k < n_; ++k) {
      re[k] = (cosine(k) * re[k] - sine(k) * im[k]) / static_cast<R>(k == 0 ? n_ : n_ / 2);
    }
    return re;
  }

  // The quadrature weights w_j with Σ w_j v_j = Σ moments_k c_k, where the moments are the integrals of the T_k.
  [[nodiscard]] std::vector<R> weights(std::vector<R> const& moments) const {
    std::vector<R> w(n_);
    for (std::size_t j = 0; j < n_; ++j) {
      for (std::size_t k = n_ - 1; k > 0; --k) {
        std::size_t const turn = k * (2 * j + 1) % (4 * n_);
        w[j] += moments[k] * cosine(turn <= 2 * n_ ? turn : 4 * n_ - turn);
      }
      w[j] = (moments[0] + 2 * w[j]) / static_cast<R>(n_);
    }
    return w;
  }

 private:
  // The sine and cosine of π j / 2n, for j up to 2n.
  [[nodiscard]] R sine(std::size_t j) const { return sines_[j <= n_ ? j : 2 * n_ - j]; }
  [[nodiscard]] R cosine(std::size_t j) const { return j <= n_ ? sines_[n_ - j] : R(-sines_[j - n_]); }

  std::size_t n_;
  std::vector<R> sines_;
};

// A function of s on [-1, 1].
template <class R>
using sampler = std::function<sample<R>(R const&)>;

template <class R>
using check_points = std::vector<std::pair<R, sample<R>>>;

// The interpolant at n nodes.
template <class R>
struct interpolant {
  std::vector<R> c;
  std::vector<R> offsets;  // the shadow's values minus the function's, at the nodes
  R peak = 0;              // the largest coefficient
  R tail = 0;              // the largest of the last quarter
  R noise = 0;             // the most that the errors of the samples can add to a coefficient

  interpolant(sampler<R> const& f, std::size_t n) : c(n), offsets(n) {
    transform<R> const to_coefficients(n);
    for (std::size_t j = 0; j < n; ++j) {
      sample<R> const at = f(to_coefficients.node(j));
      c[j] = at.value;
      offsets[j] = at.shadow - at.value;
      noise += 2 * at.noise / static_cast<R>(n);
    }
    c = to_coefficients(c);
    peak = chebyshev_sums::largest(c);
    tail = chebyshev_sums::tail_of(c);
  }

  // The sum with its tail chopped, and a shadow. Returns nothing if its error at a check point is more than n
  // coefficients of the size of the tail could cause.
  [[nodiscard]] std::optional<shadowed_sum<R>> accepted(check_points<R> const& checks) const {
    // A bound on the Lebesgue constant, which is below 7 up to the largest degree.
    constexpr std::size_t lebesgue_bound = 8;
    R const rounding = std::numeric_limits<R>::epsilon() * peak;
    R const plateau = plateau_over_tail * tail;
    shadowed_sum<R> result{c, {}};
    chebyshev_sums::chop(result.c, std::max<R>(plateau, rounding / negligible));
    R const allowed = static_cast<R>(lebesgue_bound * c.size()) * (tail + rounding);
    R missed = 0;
    for (auto const& [s, at] : checks) {
      R const miss = detail::magnitude(R(chebyshev_sums::value(result.c, s) - at.value)) - 2 * at.noise;
      if (miss > allowed) return std::nullopt;
      if (miss > missed) missed = miss;
    }

    // The shadow gets the errors of the operands and the noise. Two further terms stand for those that were chopped.
    R const level = std::max<R>(plateau, 2 * rounding / negligible);
    result.shadow = chebyshev_sums::largest(offsets) == 0 ? offsets : transform<R>(c.size())(offsets);
    chebyshev_sums::chop(result.shadow, level);
    result.shadow = chebyshev_sums::sum(result.shadow, result.c);
    result.add_noise(std::max(result.shadow.size(), result.c.size() + 2), peak, [&](std::size_t) { return level; });
    result.perturb();
    if (missed > result.error()) result.shadow[0] += missed;
    return result;
  }
};

// Samples f at the critical points, and at evenly spaced points of which two or more fall in any hundredth of the
// interval. An irrational offset keeps the latter away from round numbers. Returns nothing if f is not finite at one of
// them. At a critical point that is allowed, since a quotient may be 0 / 0 there.
template <class R>
std::optional<check_points<R>> check_points_of(sampler<R> const& f, std::vector<R> const& critical_points) {
  constexpr int count = 256;
  constexpr double offset = 0.41421356237309515;  // √2 - 1
  check_points<R> result;
  for (int j = 0; j < count; ++j) {
    auto const s = static_cast<R>(2 * (j + offset) / count - 1);
    result.emplace_back(s, f(s));
    if (!detail::is_finite(result.back().second.value)) return std::nullopt;
  }
  for (R const& s : critical_points) {
    if (sample<R> const at = f(s); detail::is_finite(at.value)) result.emplace_back(s, at);
  }
  return result;
}

// The sum of the lowest degree that matches f. The degree doubles until the tail is at the level of rounding, or
// reaches a plateau that the errors of the samples explain. A plateau that they do not explain may be a small fast
// oscillation, so it is accepted only as a last resort, and only if it leaves half of the digits.
template <class R>
shadowed_sum<R> fit(sampler<R> const& f, std::vector<R> const& critical_points) {
  using std::sqrt;
  constexpr int least_fall = 3;             // the tail of a kink falls by 4 at each doubling, that of noise by √2
  constexpr std::size_t fewest_nodes = 16;  // the last quarter then has two even and two odd terms
  detail::refuse_finite_math<R>();
  R const epsilon = std::numeric_limits<R>::epsilon();
  auto const checks = chebyshev_sums::check_points_of(f, critical_points);
  std::optional<interpolant<R>> earlier;
  std::optional<shadowed_sum<R>> last_resort;
  for (std::size_t n = fewest_nodes; checks && n <= max_degree; n *= 2) {
    interpolant<R> latest(f, n);
    if (!detail::is_finite(latest.peak)) break;
    if (latest.tail <= 2 * epsilon * latest.peak) {
      if (auto found = latest.accepted(*checks)) return *found;
    } else if (earlier && (least_fall * latest.tail > earlier->tail || n == max_degree)) {
      interpolant<R> const& better = latest.tail < earlier->tail ? latest : *earlier;
      if (better.tail <= better.noise) {
        if (auto found = better.accepted(*checks)) return *found;
      } else if (!last_resort && least_fall * latest.tail > earlier->tail) {
        last_resort = better.accepted(*checks);
        if (last_resort && last_resort->error() > sqrt(epsilon) * better.peak) last_resort.reset();
      }
    }
    earlier = std::move(latest);
  }
  return last_resort.value_or(shadowed_sum<R>::unresolved());
}

ADOMIAN_COMPILED(shadowed_sum<double> fit<double>(sampler<double> const&, std::vector<double> const&));

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
