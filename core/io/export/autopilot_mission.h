#pragma once

#include "core/autopilot/mission.h"
#include "core/io/import_options.h"
#include "core/plan/result.h"

namespace radiowing {

/// A mission for each UAV, and what a pilot should know about them. Throws InputError if the plan breaks a
/// flight rule, or a UAV has nowhere to take off or land.
std::vector<AutopilotMission> autopilotMissions(const Result& result, Autopilot autopilot, Report& warnings);

/// The two ground stations' files.
std::string qGroundControlPlan(const AutopilotMission& mission, Autopilot autopilot, const LocalFrame& frame);
std::string waypointsFile(const AutopilotMission& mission, const LocalFrame& frame);

}  // namespace radiowing
