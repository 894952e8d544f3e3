#pragma once

#include <adomian/fourier/circle.hpp>
#include <adomian/numbers/summation.hpp>
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

// Chooses the circles. On one of radius r, rounding gives A_k an error of about ε max|N| / r^k. So each k has its own
// best radius, and no circle may reach a singularity. The search starts with a small circle, moves outwards, and keeps
// the most accurate value of each A_k.
namespace ADOMIAN_NAMESPACE::detail::fourier {

struct coefficient {
  point value;
  wide error = infinite;
};

struct problem {
  std::vector<samples> components;                                                  // of each variable
  std::function<std::vector<samples>(evaluation&, std::vector<samples> const&)> f;  // outputs from variables
  wide epsilon;                                                                     // of f's arithmetic
  wide result_epsilon;                                                              // the epsilon of the result
  bool black_box = false;                                                           // f's operations cannot be seen
};

// A_n takes 2 n + 2 points, so that the terms that alias into it are smaller by r^(n+2) at least.
inline constexpr std::size_t fewest_points = 32;
// Each doubling of the points squares the aliasing error. A circle that three doublings do not resolve is too near a
// singularity.
inline constexpr std::size_t most_refinement = 8;
// The first radius, as a fraction of the radius at which the components' series grows to the size of u_0. Few functions
// have a singularity that close.
inline constexpr wide first_fraction = 1.0L / 256;
// If that circle fails, the radius shrinks by this factor, up to 2^-72 in all. Beyond that, u would round to u_0.
inline constexpr wide shrink_factor = 8;
inline constexpr int most_shrinks = 24;
// For a polynomial, every larger circle is more accurate. At this multiple of the components' scale, the remaining
// error is far below ε.
inline constexpr wide last_multiple = 0x1p40L;
// Rounding errors vary by about this factor from circle to circle. A larger change is significant.
inline constexpr wide scatter = 4;
// One doubling of the radius may bring no gain by chance, but not this many in a row.
inline constexpr int most_idle_doublings = 3;
// A circle that n points resolve is less than n times too large, and n is at most 2^14.
inline constexpr int most_halvings = 14;

// The defect is measured at only a few check points, and may be this many times larger between them.
inline constexpr wide defect_margin = 2;

class search {
 public:
  // If `points` is 0, each circle gets as many as it needs.
  search(problem const& given, std::size_t points)
      : given_(given),
        order_(given.components[0].size() - 1),
        fewest_(points != 0 ? points : std::max(fewest_points, std::bit_ceil(2 * order_ + 2))),
        most_(points != 0 ? points : most_refinement * fewest_) {}

  [[nodiscard]] std::vector<std::vector<coefficient>> const& best() const { return best_; }

  // A weak pole can hide in the rounding errors of a black box, and all circles that enclose it then agree on wrong
  // values. These are the best values from the circles that are unlikely to enclose one: those within the scale of the
  // components, and before any rise of the noise.
  [[nodiscard]] std::vector<std::vector<coefficient>> const& conservative() const { return conservative_; }

  // Whether N is analytic within `radius`, and agrees with the smaller circles.
  bool visit(wide radius) {
    improved_ = false;
    std::optional<circle_samples> now;
    for (std::size_t count = fewest_; count <= most_; count *= 2) {
      circle_samples next = sample_circle(radius, count);
      bool const stalled =
          now && now->analytic && next.analytic && next.noise < defect_tolerance && scatter * next.noise > now->noise;
      now = std::move(next);
      bool const only_rounding = now->analytic && now->noise <= roundings_in_defect / 2 * given_.epsilon;
      if (stalled || only_rounding) break;
    }
    if (rejects_flat_ && now->flat) return false;
    // Rounding errors grow slowly with the radius. A sudden rise is the first sign of a weak singularity.
    if (!now->analytic || now->noise > roundings_in_defect * std::max(noise_, scatter * given_.epsilon)) return false;
    bool const rises = radius > radius_ && now->noise > scatter * std::max(noise_, given_.epsilon);
    if (given_.black_box && rises) safe_radius_ = std::min(safe_radius_, radius_);
    if (!merge(*now, radius)) return false;
    noise_ = now->noise;
    radius_ = radius;
    return true;
  }

  // Visits circles until no coefficient improves: first by halving and doubling the radius, then by finer factors.
  void scan() {
    wide const outer_radius = radius_of_growth([](wide u0) { return std::max<wide>(u0, 1); });
    wide inner_radius = radius_of_growth([](wide u0) { return u0 == 0 ? 1 : std::min<wide>(u0, 1); });
    // Near a tiny u_0, a black box such as e^u - 1 may return only rounding error, or a constant.
    bool const tiny = given_.black_box && inner_radius < std::sqrt(given_.epsilon) * outer_radius;
    rejects_flat_ = tiny;
    if (given_.black_box) safe_radius_ = outer_radius;
    bool const started = start(inner_radius);
    rejects_flat_ = false;
    if (!started) {
      inner_radius = outer_radius;
      if (!tiny || !start(inner_radius)) return;
    }
    // A steep entire function such as sin(10^4 u) passes on a first circle that is far too large for the low orders.
    wide const first_noise = noise_;
    wide radius = inner_radius;
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
      radius /= 2;
      if (!visit(radius) || !improved_) break;
    }
    noise_ = first_noise;
    radius_ = inner_radius;
    radius = 2 * inner_radius;
    for (int idle = 0; idle < most_idle_doublings && visit(radius); radius *= 2) {
      if (radius > last_multiple * outer_radius) return;
      idle = improved_ ? 0 : idle + 1;
      if (improved_) inner_radius = radius;
    }
    // The best radius for A_n is now known to within a factor of 2, which may still cost it n bits. Each pass halves
    // that loss.
    wide factor = 2;
    for (std::size_t lost_bits = order_; lost_bits > 1; lost_bits /= 2) {
      factor = std::sqrt(factor);
      if (visit(inner_radius * factor) && improved_) {
        inner_radius *= factor;
      } else if (visit(inner_radius / factor) && improved_) {
        inner_radius /= factor;
      }
    }
  }

 private:
  struct circle_samples {
    circle const* contour;
    std::vector<samples> outputs;
    std::vector<fit> fits;
    wide noise = 0;  // the worst relative defect
    bool analytic = true;
    bool flat = false;  // an output does not vary at all
  };

  // Finds a first circle that passes, smaller than `radius`, and sets `radius` to its radius.
  bool start(wide& radius) {
    wide const scale = radius;
    auto const passes = [&](wide candidate) {
      radius = candidate;
      return visit(radius);
    };
    // The second, larger circle is for a function whose variation on the first is lost in rounding.
    if (passes(scale * first_fraction) || passes(scale / shrink_factor)) return true;
    radius = scale * first_fraction;
    for (int tries = 0; order_ > 0 && tries < most_shrinks; ++tries) {
      if (passes(radius / shrink_factor)) return true;
    }
    return false;
  }

  // The radius at which some |u_k| r^k first reaches size(|u_0|).
  [[nodiscard]] wide radius_of_growth(wide (*size)(wide)) const {
    wide radius = infinite;
    for (samples const& u : given_.components) {
      for (std::size_t k = 1; k <= order_; ++k) {
        if (u[k] == point{}) continue;
        radius = std::min(radius, std::pow(size(size_of(u[0])) / size_of(u[k]), 1 / static_cast<wide>(k)));
      }
    }
    return radius > 0 && radius < infinite ? radius : 1;
  }

  circle_samples sample_circle(wide radius, std::size_t count) {
    circle const& contour = circles_.try_emplace(count, count).first->second;
    std::vector<samples> variables;
    for (samples const& u : given_.components) {
      samples& values = variables.emplace_back(contour.nodes().size());
      values[0] = u[0];
      for (std::size_t i = 1; i < values.size(); ++i) {
        values[i] = detail::horner(radius * contour.nodes()[i], u.size(), [&](std::size_t k) { return u[k]; });
      }
    }
    evaluation run{contour, order_};
    circle_samples result{&contour, given_.f(run, variables), {}};
    best_.resize(result.outputs.size(), std::vector<coefficient>(order_ + 1));
    conservative_.resize(best_.size(), std::vector<coefficient>(order_ + 1));
    for (std::size_t i = 0; i < best_.size(); ++i) {
      best_[i][0].value = result.outputs[i][0];
      fit const& found = result.fits.emplace_back(contour.measure(result.outputs[i]));
      result.analytic = result.analytic && found.defect < infinite;
      if (found.defect > 0) result.noise = std::max(result.noise, found.defect / found.largest);
      result.flat = result.flat || found.spread == 0;
    }
    return result;
  }

  // Keeps the coefficients from this circle that are more accurate. Returns false if they contradict earlier ones.
  bool merge(circle_samples const& now, wide radius) {
    auto merged = best_;
    auto conservative = conservative_;
    bool better = false;
    for (std::size_t i = 0; i < merged.size(); ++i) {
      wide const error = defect_margin * now.fits[i].defect + given_.epsilon * now.fits[i].largest;
      merged[i][0].error = std::min(merged[i][0].error, error);
      for (std::size_t k = 1; k <= order_; ++k) {
        wide const scale = std::pow(radius, static_cast<wide>(k));
        if (!std::isnormal(scale)) {  // r^k is out of range; after an underflow, a larger circle may succeed
          better = better || scale < 1;
          break;
        }
        coefficient const fresh{now.contour->coefficient(now.outputs[i], k) / scale, error / scale};
        coefficient& old = merged[i][k];
        if (size_of(fresh.value - old.value) > scatter * (fresh.error + old.error)) return false;
        if (radius <= safe_radius_ && fresh.error < conservative[i][k].error) conservative[i][k] = fresh;
        if (old.error == infinite) better = true;
        if (fresh.error >= old.error) continue;
        better = better || old.error > given_.result_epsilon * size_of(old.value);
        old = fresh;
      }
    }
    best_ = std::move(merged);
    conservative_ = std::move(conservative);
    improved_ = better;
    return true;
  }

  problem const& given_;
  std::size_t order_;
  std::size_t fewest_;
  std::size_t most_;
  std::map<std::size_t, circle> circles_;
  std::vector<std::vector<coefficient>> best_;
  std::vector<std::vector<coefficient>> conservative_;
  wide safe_radius_ = infinite;
  wide radius_ = infinite;  // of the last circle that passed
  wide noise_ = infinite;   // likewise
  bool improved_ = false;
  bool rejects_flat_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fourier
