#pragma once

#include <span>

#include "core/scenario/scenario.h"

namespace radiowing {

/// The rotary-wing model of Zeng, Xu and Zhang (2019) for their 20 N aircraft, at the horizontal speed,
/// plus the work of lifting it. Sinking gives nothing back.
double propulsionPowerW(Vec3 velocity_mps);

double flightEnergyWh(std::span<const Vec3> path, double slot_s);

/// Straight up from the ground to the first waypoint, and straight down from the last.
double takeOffAndLandingWh(const Scenario& scenario, Vec3 first, Vec3 last);

/// All that a flight takes from the battery.
double missionEnergyWh(const Scenario& scenario, std::span<const Vec3> path);

/// The battery less its reserve.
double usableBatteryWh(const FlightSettings& flight);

/// Whether a flight that needs more than that is infeasible. Left to itself, flight.battery_rule enforces it
/// on missions too large for whole maps; release 0.1 planned all others, and so they must still plan.
bool enforcesBattery(const Scenario& scenario);

/// No flight of this UAV can take less: it cruises at the speed that needs the least power throughout.
double leastMissionEnergyWh(const Scenario& scenario, int uav);

}  // namespace radiowing
