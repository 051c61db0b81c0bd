#include "core/scenario/pads.h"

namespace radiowing {

bool hasPads(const Scenario& scenario) {
    return std::ranges::any_of(scenario.uavs, [](const Uav& uav) { return uav.pad.has_value(); });
}

std::optional<Vec3> padOf(const Scenario& scenario, int uav) {
    const std::optional<Vec2>& pad = scenario.uavs[uav].pad;
    return pad ? std::optional(scenario.terrain.above(*pad, 0)) : std::nullopt;
}

std::optional<Vec3> firstPlaceOf(const Scenario& scenario, int uav) {
    return scenario.uavs[uav].pad ? padOf(scenario, uav) : scenario.uavs[uav].start;
}

std::optional<Vec3> lastPlaceOf(const Scenario& scenario, int uav) {
    return scenario.uavs[uav].pad ? padOf(scenario, uav) : scenario.uavs[uav].end;
}

double lowestGateM(const Scenario& scenario) {
    // PX4 goes on while it is still a little below its waypoint.
    constexpr double kInsideBandM = 0.5;
    const FlightSettings& flight = scenario.flight;
    const double floor_m =
        std::max(flight.min_altitude_m, scenario.terrain.hasNodes() ? flight.clearance_m : 0);
    return std::min(std::max(floor_m + kInsideBandM, kLeastGateM), flight.max_altitude_m);
}

std::vector<Sortie> sortiesOf(const Scenario& scenario, int uav, std::span<const Vec3> path) {
    std::vector<Sortie> sorties;
    for (int t = 0; t + 1 < countOf(path); ++t) {
        if (isParked(scenario, uav, path, t)) continue;
        if (sorties.empty() || isOnGround(scenario, uav, path[t]))
            sorties.push_back({.first_slot = t, .last_slot = t});
        sorties.back().last_slot = t + 1;
    }
    return sorties;
}

}  // namespace radiowing
