#pragma once

#include <adomian/interpreted/steps.hpp>
#include <cstdint>
#include <span>

namespace ADOMIAN_NAMESPACE::detail {

// A node or a cell for each lane, and the cheapest way to load those cells as one vector.
template <std::uint32_t Lanes>
struct lane_bundle {
  std::uint32_t width;
  std::uint32_t at[Lanes] = {};

  [[nodiscard]] std::uint32_t size() const { return Lanes == 1 ? 1 : width; }

  // Whether each lane lies `stride` after the one before.
  [[nodiscard]] bool spaced(std::uint32_t stride) const {
    for (std::uint32_t lane = 1; lane < size(); ++lane) {
      if (at[lane] != at[0] + lane * stride) return false;
    }
    return true;
  }

  // Cells that follow no pattern are added to the list `scattered`.
  summand as_summand(cell_id weight, decltype(step_list::scattered)& scattered) const {
    // A load that straddles two recent stores stalls, so aligned vectors are shuffled where that will do.
    if (spaced(1) && (!shuffles || size() == 1 || at[0] % Lanes == 0)) return {at[0], weight, lane_pattern::adjacent};
    if (spaced(0)) return {at[0], weight, lane_pattern::same};
    if constexpr (shuffles) {
      for (cell_id const alignment : {Lanes, 1U}) {
        summand found = shuffle(alignment);
        found.weight = weight;
        if (found.second != none) return found;
      }
    }
    for (cell_id const each : at) scattered.push_back(each);
    return {static_cast<cell_id>(scattered.size() - Lanes), weight, lane_pattern::scattered};
  }

  // Gives the summands of one sum a common pattern if it can, and returns step::variant. A shuffle can stand in for any
  // pattern but `scattered`.
  [[gnu::noinline]] static std::uint8_t unify(std::span<summand> all) {
    lane_pattern common = all[0].pattern;
    for (summand const& each : all) {
      bool const can_shuffle = shuffles && common != lane_pattern::scattered && each.pattern != lane_pattern::scattered;
      if (each.pattern != common) common = can_shuffle ? lane_pattern::shuffled : lane_pattern::scattered;
    }
    for (summand& each : all) {
      if (common != lane_pattern::shuffled || each.pattern == common) continue;
      cell_id const first = each.at / Lanes * Lanes;
      // Four bits for each lane: one pick eight times, or the picks 0 to 7.
      each = {first, each.weight, common, first,
              each.pattern == lane_pattern::same ? each.at % Lanes * 0x11111111 : 0x76543210};
    }
    return static_cast<std::uint8_t>(1 + static_cast<int>(common));
  }

 private:
  static constexpr bool shuffles = shuffles_two_vectors && Lanes == 8;

  // Its second vector is `none` if two do not hold all the lanes.
  [[nodiscard]] summand shuffle(cell_id alignment) const {
    cell_id lowest = none;
    cell_id highest = 0;
    for (cell_id const each : at) {
      if (each < lowest) lowest = each;
      if (each > highest) highest = each;
    }
    summand found{lowest & -alignment, 0, lane_pattern::shuffled,
                  alignment > 1 ? highest & -alignment : highest + 1 - Lanes};
    for (std::uint32_t lane = 0; lane < Lanes; ++lane) {
      cell_id const cell = at[lane];
      if (cell >= found.at + Lanes && cell < found.second) return {0, 0, lane_pattern::shuffled, none};
      found.picks |= (cell < found.at + Lanes ? cell - found.at : cell - found.second + Lanes) << 4 * lane;
    }
    return found;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
