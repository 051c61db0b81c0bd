#pragma once

#include "core/io/import_options.h"
#include "core/plan/result.h"

namespace radiowing {

/// MAVLink's MAV_CMD numbers.
enum class MissionCommand { Waypoint = 16, Land = 21, TakeOff = 22, ChangeSpeed = 178 };

struct MissionItem {
    MissionCommand command;
    std::array<double, 3> parameters{};
    /// With its height above home; nothing for a change of speed.
    std::optional<Vec3> position{};
};

/// One UAV's flight from the ground back to the ground. It takes off from the first item's place.
using AutopilotMission = std::vector<MissionItem>;

/// A mission for each UAV, and what a pilot should know about them. Throws InputError if the plan breaks a
/// flight rule, or a UAV has nowhere to take off or land.
std::vector<AutopilotMission> autopilotMissions(const Result& result, Autopilot autopilot, Report& warnings);

/// The two ground stations' files.
std::string qGroundControlPlan(const AutopilotMission& mission, Autopilot autopilot, const LocalFrame& frame);
std::string waypointsFile(const AutopilotMission& mission, const LocalFrame& frame);

}  // namespace radiowing
