#pragma once

#include <adomian/fourier/circle.hpp>
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <utility>
#include <vector>

// Chooses the circles. Rounding on one of radius r costs A_k about ε max|N| / r^k, so each k has a best radius, and
// none may reach a singularity. The search starts well inside, moves outwards, and keeps the best of each A_k.
namespace adomian::detail::fourier {

struct coefficient {
  point value;
  wide error = infinite;
};

struct problem {
  std::vector<samples> components;                                             // of each variable
  std::function<std::vector<samples>(sweep&, std::vector<samples> const&)> f;  // outputs from variables
  wide epsilon;                                                                // of f's arithmetic
  wide target;                                                                 // the epsilon of the result
};

class search {
 public:
  // No `points` means as many as each circle needs.
  search(problem const& given, std::size_t points)
      : given_(given),
        order_(given.components[0].size() - 1),
        fewest_(points != 0 ? points : std::max<std::size_t>(32, std::bit_ceil(2 * order_ + 2))),
        most_(points != 0 ? points : 8 * fewest_) {}

  [[nodiscard]] std::vector<std::vector<coefficient>> const& best() const { return best_; }

  // Whether N is analytic within `radius`, and agrees with the smaller circles.
  bool visit(wide radius) {
    improved_ = false;
    std::optional<reading> now;
    for (std::size_t count = fewest_; count <= most_; count *= 2) {
      reading next = read(radius, count);
      bool const stalled = now && !now->singular && !next.singular && next.noise < 1e-5L && 4 * next.noise > now->noise;
      now = std::move(next);
      if (stalled || !now->finite || (!now->singular && now->noise <= 32 * given_.epsilon)) break;
    }
    // Rounding grows slowly with the radius. A leap is the first sign of a weak singularity.
    if (now->singular || !now->finite || now->noise > 64 * std::max(noise_, 4 * given_.epsilon)) return false;
    if (!merge(*now, radius)) return false;
    noise_ = now->noise;
    return true;
  }

  void scan() {
    wide const natural = reach([](wide u0) { return u0 == 0 ? 1 : std::min<wide>(u0, 1); });
    wide inner = natural / 256;
    if (!visit(inner) && !visit(inner *= 32)) {  // the first may drown in rounding
      inner /= 32;
      for (int tries = 0; !visit(inner /= 8); ++tries) {
        if (order_ == 0 || tries == 24) return;
      }
    }
    wide const limit = 0x1p40L * reach([](wide u0) { return std::max<wide>(u0, 1); });
    while (visit(2 * inner) && improved_) {
      if ((inner *= 2) > limit) return;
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
    bool singular = false;
    bool finite = true;
  };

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
        point const lambda = radius * around.places()[i];
        for (std::size_t k = u.size(); k-- > 0;) values[i] = values[i] * lambda + u[k];
      }
    }
    sweep run{around, order_};
    reading result{&around, given_.f(run, variables), {}};
    result.singular = run.singular;
    best_.resize(result.outputs.size(), std::vector<coefficient>(order_ + 1));
    for (std::size_t i = 0; i < best_.size(); ++i) {
      best_[i][0].value = result.outputs[i][0];
      fit const& found = result.fits.emplace_back(around.measure(result.outputs[i]));
      result.finite = result.finite && found.defect < infinite;
      if (found.defect > 0) result.noise = std::max(result.noise, found.defect / found.largest);
    }
    return result;
  }

  bool merge(reading const& now, wide radius) {
    auto merged = best_;
    bool better = false;
    for (std::size_t i = 0; i < merged.size(); ++i) {
      wide const error = 2 * now.fits[i].defect + given_.epsilon * now.fits[i].largest;
      merged[i][0].error = std::min(merged[i][0].error, error);
      for (std::size_t k = 1; k <= order_; ++k) {
        wide const scale = std::pow(radius, static_cast<wide>(k));
        if (!std::isnormal(scale)) {  // a larger circle may yet do
          better = better || scale < 1;
          break;
        }
        coefficient const fresh{now.around->coefficient(now.outputs[i], k) / scale, error / scale};
        coefficient& old = merged[i][k];
        if (size_of(fresh.value - old.value) > 4 * (fresh.error + old.error)) return false;
        if (old.error == infinite) better = true;
        if (fresh.error >= old.error) continue;
        better = better || old.error > given_.target * size_of(old.value);
        old = fresh;
      }
    }
    best_ = std::move(merged);
    improved_ = better;
    return true;
  }

  problem const& given_;
  std::size_t order_;
  std::size_t fewest_;
  std::size_t most_;
  std::map<std::size_t, circle> circles_;
  std::vector<std::vector<coefficient>> best_;
  wide noise_ = infinite;
  bool improved_ = false;
};

}  // namespace adomian::detail::fourier
