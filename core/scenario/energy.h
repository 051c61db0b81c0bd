#pragma once

#include <span>

#include "core/scenario/propulsion.h"

namespace radiowing {

/// For a part of a UAV's path.
double flightEnergyWh(const Scenario& scenario, std::span<const Vec3> path);

/// What a UAV needs before its first waypoint and after its last. For an autopilot that is all of its
/// exported mission: the wait for the start, the slow landing, and `transit_m` of level flight to and from
/// open ground.
double takeOffAndLandingWh(const Scenario& scenario, Vec3 first, Vec3 last, double transit_m = 0);

/// All that a flight takes from the battery.
double batteryUseWh(const Scenario& scenario, std::span<const Vec3> path, double transit_m = 0);

/// The battery less its reserve.
double usableBatteryWh(const FlightSettings& flight);

/// Whether a flight that needs more than usableBatteryWh() is infeasible.
inline bool enforcesBattery(const Scenario& scenario) {
    return scenario.flight.battery_rule == BatteryRule::Enforce;
}

/// Bounds on this UAV's energy. They assume that it always flies at the speed of least power, or of most.
double leastBatteryUseWh(const Scenario& scenario, int uav);
double mostBatteryUseWh(const Scenario& scenario);

}  // namespace radiowing
