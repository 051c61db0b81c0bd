#pragma once

#include <span>

#include "core/scenario/propulsion.h"

namespace radiowing {

/// For a part of a UAV's path. It needs nothing while it stands on the ground.
double flightEnergyWh(const Scenario& scenario, int uav, std::span<const Vec3> path);

/// What a UAV without a pad needs before its first waypoint and after its last. For an autopilot that is all
/// of its exported mission: the wait for the start, the slow landing, and `transit_m` of level flight to and
/// from open ground.
double takeOffAndLandingWh(const Scenario& scenario, int uav, Vec3 first, Vec3 last, double transit_m = 0);

/// The most that a flight takes from any one battery. A UAV has a fresh one after it has stood on its pad for
/// flight.battery_swap_s.
double batteryUseWh(const Scenario& scenario, int uav, std::span<const Vec3> path, double transit_m = 0);

/// The same for a UAV with a pad, of the batteries from `slot` on. The one that it has then has given
/// `extra_wh` more than the path accounts for.
double batteryUseFromWh(int slot, double extra_wh, const Scenario& scenario, int uav,
                        std::span<const Vec3> path);
/// What the battery that a UAV has at the end of this part of its path has given, with the take-off.
double presentBatteryUseWh(const Scenario& scenario, int uav, std::span<const Vec3> path);

/// The battery less its reserve.
double usableBatteryWh(const FlightSettings& flight);

/// Whether a flight that needs more than usableBatteryWh() is infeasible.
inline bool enforcesBattery(const Scenario& scenario) {
    return scenario.flight.battery_rule == BatteryRule::Enforce;
}

/// Bounds on this UAV's energy. They assume that it always flies at the speed of least power, or of most.
/// A UAV with a pad may stay on it, and so needs nothing.
double leastBatteryUseWh(const Scenario& scenario, int uav);
double mostBatteryUseWh(const Scenario& scenario);

}  // namespace radiowing
