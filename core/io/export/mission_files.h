#pragma once

// Writes the mission files of QGroundControl (.plan) and Mission Planner (.waypoints). The z of `home` is its
// height above sea level.

#include "core/autopilot/mission.h"
#include "core/mission/autopilot_parameters.h"
#include "core/mission/geofence.h"

namespace radiowing {

/// MAVLink's MAV_TYPE numbers.
enum class VehicleType { Quadrotor = 2, Rover = 10 };

/// A fence without an outline is left out.
std::string qGroundControlPlan(const AutopilotMission& mission, const Geofence& fence, Autopilot autopilot,
                               const LocalFrame& frame, Vec3 home, VehicleType type = VehicleType::Quadrotor);
std::string waypointsFile(const AutopilotMission& mission, Autopilot autopilot, const LocalFrame& frame,
                          Vec3 home);

/// The fence in the same format, which is how Mission Planner loads one.
std::string fenceFile(const Geofence& fence, Vec3 home, const LocalFrame& frame);

/// A .params file, and a .param file.
std::string qGroundControlParameters(std::span<const AutopilotParameter> parameters);
std::string missionPlannerParameters(std::span<const AutopilotParameter> parameters);

}  // namespace radiowing
