#pragma once

#include <adomian/support/target.hpp>
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <vector>

// The Adomian polynomial A_k is the coefficient of λ^k in N(Σ u_j λ^j). Cauchy's integral gives it from the values on a
// circle in the complex λ plane, provided that the function is analytic inside.
namespace ADOMIAN_NAMESPACE::detail::fourier {

using wide = long double;
using point = std::complex<wide>;
using samples = std::vector<point>;

inline constexpr wide infinite = std::numeric_limits<wide>::infinity();
inline constexpr point undefined{std::numeric_limits<wide>::quiet_NaN(), std::numeric_limits<wide>::quiet_NaN()};

// Between |z| and √2 |z|, and infinite for a NaN.
inline wide size_of(point const& z) {
  wide const sum = std::abs(z.real()) + std::abs(z.imag());
  return std::isnan(sum) ? infinite : sum;
}

// Marks a function as not analytic within the circle, by NaNs everywhere but at the centre. They reach exactly the
// values that depend on it.
inline void mark_singular(samples& f) { std::fill(f.begin() + 1, f.end(), undefined); }

// The largest defect that counts as analytic, relative to the spread; `fit` defines both. A pole or a cut inside the
// circle leaves a defect about as large as the spread, while aliasing soon falls below this.
inline constexpr wide defect_tolerance = 1e-5L;

// The defect that rounding can explain, as a multiple of one sample's rounding error. The interpolation amplifies
// errors less than tenfold, and a sample has been through several operations.
inline constexpr wide roundings_in_defect = 64;

// How well the samples of a function agree with a polynomial in λ.
struct fit {
  wide largest = 0;
  wide spread = 0;  // the largest distance from the value at the centre
  wide defect = 0;  // the largest error of the interpolant at the centre and the check points

  // `rounding` is the rounding error of one sample.
  [[nodiscard]] bool analytic(wide rounding) const {
    return largest < infinite && defect <= defect_tolerance * spread + roundings_in_defect * rounding;
  }
};

// The points at which a function is sampled: the centre, the roots of unity of the trapezoidal rule, and check points
// between those. Aliasing, rounding and a singularity inside the circle all make the interpolant through the roots miss
// the other points.
class circle {
 public:
  static constexpr std::size_t check_points = 8;

  explicit circle(std::size_t count) : count_(count), nodes_(1 + count + check_points), weights_(check_points * count) {
    wide const step = 2 * std::numbers::pi_v<wide> / static_cast<wide>(count);
    auto const set_node = [&](std::size_t i, wide steps) {
      nodes_[i] = std::polar(wide{1}, steps * step);
      nodes_[mirror(i)] = std::conj(nodes_[i]);
    };
    for (std::size_t j = 0; 2 * j <= count; ++j) set_node(1 + j, static_cast<wide>(j));
    for (std::size_t p = 0; p < check_points; p += 2) {
      std::size_t const root = (p + 1) * count / (2 * check_points);
      wide const irrational = std::sqrt(static_cast<wide>(p + 3) / 19);  // so that no power of λ also aliases there
      set_node(1 + count + p, static_cast<wide>(root) + irrational);
    }
    for (std::size_t p = 0; p < check_points; ++p) {  // barycentric weights
      point* const row = &weights_[p * count];
      point sum;
      for (std::size_t j = 0; j < count; ++j) {
        row[j] = nodes_[1 + j] / (nodes_[1 + count + p] - nodes_[1 + j]);
        sum += row[j];
      }
      for (std::size_t j = 0; j < count; ++j) row[j] /= sum;
    }
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] samples const& nodes() const { return nodes_; }

  // The index of the complex conjugate of point i.
  [[nodiscard]] std::size_t mirror(std::size_t i) const {
    if (i > count_) return 1 + count_ + ((i - 1 - count_) ^ 1U);
    return i < 2 ? i : count_ + 2 - i;
  }

  // The coefficient of λ^k on the unit circle, (1 / 2π) ∫ f(e^(iθ)) e^(-ikθ) dθ, by the trapezoidal rule.
  [[nodiscard]] point coefficient(samples const& f, std::size_t k) const {
    point sum;
    for (std::size_t j = 0; j < count_; ++j) sum += (f[1 + j] - f[0]) * std::conj(nodes_[1 + j * k % count_]);
    return sum / static_cast<wide>(count_) + (k == 0 ? f[0] : point{});
  }

  [[nodiscard]] fit measure(samples const& f) const {
    fit result{.defect = size_of(coefficient(f, 0) - f[0])};
    for (point const& value : f) {
      result.largest = std::max(result.largest, size_of(value));
      result.spread = std::max(result.spread, size_of(value - f[0]));
    }
    for (std::size_t p = 0; p < check_points; ++p) {
      point miss;
      for (std::size_t j = 0; j < count_; ++j) miss += weights_[p * count_ + j] * (f[1 + j] - f[1 + count_ + p]);
      result.defect = std::max(result.defect, size_of(miss));
    }
    return result;
  }

 private:
  std::size_t count_;
  samples nodes_;
  samples weights_;
};

// One evaluation of a callable at all the points of a circle.
struct evaluation {
  circle const& contour;
  std::size_t order;        // the highest k that is wanted
  std::uint64_t state = 1;  // of the random generator

  // Each part is uniform in [-1, 1], from the top 24 bits of Knuth's linear congruential generator for MMIX.
  point random() {
    auto const part = [&] {
      state = state * 6364136223846793005U + 1442695040888963407U;
      return static_cast<wide>(state >> 40U) * 0x1p-23L - 1;
    };
    return {part(), part()};
  }

  // Adds noise of the size of a rounding error. Without it, a term that is lost in rounding at every point would leave
  // no defect.
  void dither(samples& f, wide epsilon) {
    for (std::size_t i = 1; i < f.size(); ++i) f[i] += f[i] * (epsilon * random());
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::fourier
