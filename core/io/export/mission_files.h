#pragma once

// Writes the mission files of QGroundControl (.plan) and Mission Planner (.waypoints). Home is on the ground
// below the first item, `elevation_m` above sea level.

#include "core/autopilot/mission.h"
#include "core/mission/autopilot_parameters.h"
#include "core/mission/geofence.h"

namespace radiowing {

std::string qGroundControlPlan(const AutopilotMission& mission, const Geofence& fence, Autopilot autopilot,
                               const LocalFrame& frame, double elevation_m);
std::string waypointsFile(const AutopilotMission& mission, Autopilot autopilot, const LocalFrame& frame,
                          double elevation_m);

/// The fence in the same format, which is how Mission Planner loads one. The z of `home` is its elevation.
std::string fenceFile(const Geofence& fence, Vec3 home, const LocalFrame& frame);

/// A .params file, and a .param file.
std::string qGroundControlParameters(std::span<const AutopilotParameter> parameters);
std::string missionPlannerParameters(std::span<const AutopilotParameter> parameters);

}  // namespace radiowing
