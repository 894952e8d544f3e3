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

// Chooses the circles. Rounding on one of radius r costs A_k about ε max|N| / r^k, so each k has a best radius, and
// none may reach a singularity. The search starts well inside, moves outwards, and keeps the best of each A_k.
namespace ADOMIAN_NAMESPACE::detail::fourier {

struct coefficient {
  point value;
  wide error = infinite;
};

struct problem {
  std::vector<samples> components;                                             // of each variable
  std::function<std::vector<samples>(sweep&, std::vector<samples> const&)> f;  // outputs from variables
  wide epsilon;                                                                // of f's arithmetic
  wide target;                                                                 // the epsilon of the result
  bool opaque = false;                                                         // f is a black box
};

// A_n takes 2 n + 2 points, so that the terms that alias into it are smaller by r^(n+2) at least.
inline constexpr std::size_t fewest_points = 32;
// Each doubling of the points squares the aliasing. What three do not cure is too near a singularity.
inline constexpr std::size_t most_refinement = 8;
// The first circle lies this far inside the scale of the components, where few functions have a singularity.
inline constexpr wide first_share = 1.0L / 256;
// Failing that, circles shrink by this factor, up to 2^-72 in all, where no precision is left to move u_0.
inline constexpr wide retreat = 8;
inline constexpr int most_retreats = 24;
// A polynomial gains on every larger circle. This far past the scale of the components, what is left is far under ε.
inline constexpr wide last_multiple = 0x1p40L;
// Rounding varies by about this factor from circle to circle, by chance. A larger change has a cause.
inline constexpr wide scatter = 4;
// So a doubling of the radius may fail to gain by chance, but not this many in a row.
inline constexpr int most_idle_doublings = 3;
// A circle that its points resolve is under as many times too large as there are points, which is 2^14 at most.
inline constexpr int most_halvings = 14;

// The defect is seen at a few probes only, and may be this many times larger between them.
inline constexpr wide defect_margin = 2;

class search {
 public:
  // No `points` means as many as each circle needs.
  search(problem const& given, std::size_t points)
      : given_(given),
        order_(given.components[0].size() - 1),
        fewest_(points != 0 ? points : std::max(fewest_points, std::bit_ceil(2 * order_ + 2))),
        most_(points != 0 ? points : most_refinement * fewest_) {}

  [[nodiscard]] std::vector<std::vector<coefficient>> const& best() const { return best_; }

  // A pole that is faint enough hides in the rounding of a black box, and every circle round it then agrees on values
  // without it. These are the best from circles that are unlikely to hold one: within the scale of the components, and
  // before any rise of the noise.
  [[nodiscard]] std::vector<std::vector<coefficient>> const& cautious() const { return cautious_; }

  // Whether N is analytic within `radius`, and agrees with the smaller circles.
  bool visit(wide radius) {
    improved_ = false;
    std::optional<reading> now;
    for (std::size_t count = fewest_; count <= most_; count *= 2) {
      reading next = read(radius, count);
      bool const stalled =
          now && now->analytic && next.analytic && next.noise < resolved && scatter * next.noise > now->noise;
      now = std::move(next);
      bool const only_rounding = now->analytic && now->noise <= roundings_in_defect / 2 * given_.epsilon;
      if (stalled || only_rounding) break;
    }
    if (doubts_flat_ && now->flat) return false;
    // Rounding grows slowly with the radius. A leap is the first sign of a weak singularity.
    if (!now->analytic || now->noise > roundings_in_defect * std::max(noise_, scatter * given_.epsilon)) return false;
    bool const rises = radius > radius_ && now->noise > scatter * std::max(noise_, given_.epsilon);
    if (given_.opaque && rises) safe_radius_ = std::min(safe_radius_, radius_);
    if (!merge(*now, radius)) return false;
    noise_ = now->noise;
    radius_ = radius;
    return true;
  }

  void scan() {
    wide const outer = reach([](wide u0) { return std::max<wide>(u0, 1); });
    wide inner = reach([](wide u0) { return u0 == 0 ? 1 : std::min<wide>(u0, 1); });
    // Round a tiny u_0 a black box such as e^u - 1 may show nothing but rounding, or nothing at all.
    bool const tiny = given_.opaque && inner < std::sqrt(given_.epsilon) * outer;
    doubts_flat_ = tiny;
    if (given_.opaque) safe_radius_ = outer;
    bool const started = start(inner);
    doubts_flat_ = false;
    if (!started && !(tiny && start(inner = outer))) return;
    // A steep entire function such as sin(10^4 u) passes on a first circle that is far too large for the low orders.
    wide const first_noise = noise_;
    wide radius = inner;
    for (int halvings = 0; halvings < most_halvings && visit(radius /= 2) && improved_;) ++halvings;
    noise_ = first_noise;
    radius = radius_ = inner;
    for (int idle = 0; idle < most_idle_doublings && visit(radius *= 2);) {
      if (radius > last_multiple * outer) return;
      idle = improved_ ? 0 : idle + 1;
      if (improved_) inner = radius;
    }
    // The best radius for A_n is now within a factor of 2, which is still 2^n in the error.
    wide factor = 2;
    for (std::size_t loss = order_; loss > 1; loss /= 2) {
      factor = std::sqrt(factor);
      if (visit(inner * factor) && improved_) {
        inner *= factor;
      } else if (visit(inner / factor) && improved_) {
        inner /= factor;
      }
    }
  }

 private:
  struct reading {
    circle const* around;
    std::vector<samples> outputs;
    std::vector<fit> fits;
    wide noise = 0;  // the worst relative defect
    bool analytic = true;
    bool flat = false;  // an output does not vary at all
  };

  // Finds a first circle inside `radius`, and leaves its radius there.
  bool start(wide& radius) {
    wide const scale = radius;
    if (visit(radius = scale * first_share)) return true;
    if (visit(radius = scale / retreat)) return true;  // the first may drown in rounding
    radius = scale * first_share;
    for (int tries = 0; order_ > 0 && tries < most_retreats; ++tries) {
      if (visit(radius /= retreat)) return true;
    }
    return false;
  }

  // The radius at which some |u_k| r^k first reaches size(|u_0|).
  [[nodiscard]] wide reach(wide (*size)(wide)) const {
    wide radius = infinite;
    for (samples const& u : given_.components) {
      for (std::size_t k = 1; k <= order_; ++k) {
        if (u[k] == point{}) continue;
        radius = std::min(radius, std::pow(size(size_of(u[0])) / size_of(u[k]), 1 / static_cast<wide>(k)));
      }
    }
    return radius > 0 && radius < infinite ? radius : 1;
  }

  reading read(wide radius, std::size_t count) {
    circle const& around = circles_.try_emplace(count, count).first->second;
    std::vector<samples> variables;
    for (samples const& u : given_.components) {
      samples& values = variables.emplace_back(around.places().size());
      values[0] = u[0];
      for (std::size_t i = 1; i < values.size(); ++i) {
        values[i] = detail::horner(radius * around.places()[i], u.size(), [&](std::size_t k) { return u[k]; });
      }
    }
    sweep run{around, order_};
    reading result{&around, given_.f(run, variables), {}};
    best_.resize(result.outputs.size(), std::vector<coefficient>(order_ + 1));
    cautious_.resize(best_.size(), std::vector<coefficient>(order_ + 1));
    for (std::size_t i = 0; i < best_.size(); ++i) {
      best_[i][0].value = result.outputs[i][0];
      fit const& found = result.fits.emplace_back(around.measure(result.outputs[i]));
      result.analytic = result.analytic && found.defect < infinite;
      if (found.defect > 0) result.noise = std::max(result.noise, found.defect / found.largest);
      result.flat = result.flat || found.spread == 0;
    }
    return result;
  }

  bool merge(reading const& now, wide radius) {
    auto merged = best_;
    auto cautious = cautious_;
    bool better = false;
    for (std::size_t i = 0; i < merged.size(); ++i) {
      wide const error = defect_margin * now.fits[i].defect + given_.epsilon * now.fits[i].largest;
      merged[i][0].error = std::min(merged[i][0].error, error);
      for (std::size_t k = 1; k <= order_; ++k) {
        wide const scale = std::pow(radius, static_cast<wide>(k));
        if (!std::isnormal(scale)) {  // a larger circle may yet do
          better = better || scale < 1;
          break;
        }
        coefficient const fresh{now.around->coefficient(now.outputs[i], k) / scale, error / scale};
        coefficient& old = merged[i][k];
        if (size_of(fresh.value - old.value) > scatter * (fresh.error + old.error)) return false;
        if (radius <= safe_radius_ && fresh.error < cautious[i][k].error) cautious[i][k] = fresh;
        if (old.error == infinite) better = true;
        if (fresh.error >= old.error) continue;
        better = better || old.error > given_.target * size_of(old.value);
        old = fresh;
      }
    }
    best_ = std::move(merged);
    cautious_ = std::move(cautious);
    improved_ = better;
    return true;
  }

  problem const& given_;
  std::size_t order_;
  std::size_t fewest_;
  std::size_t most_;
  std::map<std::size_t, circle> circles_;
  std::vector<std::vector<coefficient>> best_;
  std::vector<std::vector<coefficient>> cautious_;
  wide safe_radius_ = infinite;
  wide radius_ = infinite;  // of the last circle that passed
  wide noise_ = infinite;   // likewise
  bool improved_ = false;
  bool doubts_flat_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fourier
