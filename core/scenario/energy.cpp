#include "core/scenario/energy.h"

#include "core/scenario/limits.h"
#include "core/scenario/route.h"

namespace radiowing {

double propulsionPowerW(Vec3 velocity_mps) {
    constexpr double kProfileW = 79.86;
    constexpr double kInducedW = 88.63;
    constexpr double kTipSpeedMps = 120;
    constexpr double kInducedSpeedMps = 4.03;
    constexpr double kWeightN = 20;
    // Drag ratio, air density, rotor solidity, disc area.
    constexpr double kDragKgPerM = 0.6 * 1.225 * 0.05 * 0.503 / 2;

    const double speed_mps = norm(velocity_mps.xy());
    const double half_ratio = square(speed_mps / kInducedSpeedMps) / 2;
    return kProfileW * (1 + 3 * square(speed_mps / kTipSpeedMps)) +
           kInducedW * std::sqrt(std::hypot(1, half_ratio) - half_ratio) +
           kDragKgPerM * std::pow(speed_mps, 3) + kWeightN * std::max(velocity_mps.z, 0.0);
}

double flightEnergyWh(std::span<const Vec3> path, double slot_s) {
    double energy_j = 0;
    for (std::size_t t = 1; t < path.size(); ++t)
        energy_j += propulsionPowerW((path[t] - path[t - 1]) * (1 / slot_s)) * slot_s;
    return energy_j / 3600;
}

double takeOffAndLandingWh(const Scenario& scenario, Vec3 first, Vec3 last) {
    // A cautious pace for a multirotor near the ground.
    constexpr double kVerticalMps = 1.5;
    const double speed_mps = std::min(scenario.flight.max_climb_mps.value_or(kVerticalMps), kVerticalMps);
    const double up_j = propulsionPowerW({0, 0, speed_mps}) * heightAboveGroundM(scenario, first) / speed_mps;
    const double down_j =
        propulsionPowerW({0, 0, -speed_mps}) * heightAboveGroundM(scenario, last) / speed_mps;
    return (up_j + down_j) / 3600;
}

double missionEnergyWh(const Scenario& scenario, std::span<const Vec3> path) {
    return flightEnergyWh(path, scenario.slot_s) + takeOffAndLandingWh(scenario, path.front(), path.back());
}

double usableBatteryWh(const FlightSettings& flight) {
    return flight.battery_wh * (1 - flight.battery_reserve_percent / 100);
}

bool enforcesBattery(const Scenario& scenario) {
    if (scenario.flight.battery_rule == BatteryRule::Auto)
        return cellsInWholeMaps(scenario) > limits::kMapCells;
    return scenario.flight.battery_rule == BatteryRule::Enforce;
}

double leastMissionEnergyWh(const Scenario& scenario, int uav) {
    // The power is least near 10 m/s.
    constexpr double kBestEnduranceMps = 10.2;
    const double cruise_w =
        propulsionPowerW({std::min(scenario.flight.max_speed_mps, kBestEnduranceMps), 0, 0});
    const Vec3 lowest = scenario.terrain.above({}, scenario.flight.min_altitude_m);
    return cruise_w * missionDurationS(scenario) / 3600 +
           takeOffAndLandingWh(scenario, scenario.uavs[uav].start.value_or(lowest),
                               scenario.uavs[uav].end.value_or(lowest));
}

}  // namespace radiowing
