#pragma once

#include <cstdint>

#include "core/scenario/scenario.h"

namespace radiowing {

/// Replaces the vehicles: UGVs on the roads among the buildings (on open ground if there are no
/// roads), and UAVs whose straight flights are feasible. A `ugv_count` of 0 keeps the UGVs
/// that are there. Throws InputError if there is no room.
void placeFleet(Scenario& scenario, int uav_count, int ugv_count, std::uint64_t seed);

/// The same, with UAVs that keep the largest clearance and the shortest reach of the scenario's own limits
/// and all presets, so that any preset can be applied afterwards. Where the site has no room for that, they
/// keep to its own limits, and the answer is false.
bool placeFleetForEveryPreset(Scenario& scenario, int uav_count, int ugv_count, std::uint64_t seed);

}  // namespace radiowing
