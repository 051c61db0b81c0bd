#pragma once

#include <cstdint>

#include "core/scenario/scenario.h"

namespace radiowing {

/// Replaces the vehicles: UGVs on the roads among the buildings (on open ground if there are no
/// roads), and UAVs whose straight flights are feasible. A `ugv_count` of 0 keeps the UGVs
/// that are there. With a `drive`, new UGVs get those limits and the speeds of delivery robots, in place of
/// the paper's. Throws InputError if there is no room.
void placeFleet(Scenario& scenario, int uav_count, int ugv_count, std::uint64_t seed,
                const std::optional<DriveLimits>& drive = {});

/// Keeps the first `uav_count` UAVs, or adds as many as are lacking. Each new one starts and ends beside one
/// of the others. Throws InputError if there is none, or no room beside it.
void resizeFleet(Scenario& scenario, int uav_count);

/// Gives every UAV a pad in place of its start and end: the nearest open spot to `centre` that is far enough
/// from the others for the UAVs to take off together. A scenario without UAVs gets one. Throws InputError if
/// there is no room, and then changes nothing.
void placePads(Scenario& scenario, Vec2 centre);

/// Like placeFleet(), but the UAVs keep to the strictest of the scenario's own limits and those of all
/// presets. Any preset can then be applied afterwards. If the site has no room for that, the UAVs keep to the
/// scenario's own limits, and the function returns false.
bool placeFleetForEveryPreset(Scenario& scenario, int uav_count, int ugv_count, std::uint64_t seed,
                              const std::optional<DriveLimits>& drive = {});

}  // namespace radiowing
