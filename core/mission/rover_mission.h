#pragma once

// A UGV's part of a plan, as waypoints and as a mission for ArduRover.

#include "core/autopilot/mission.h"
#include "core/base/notice.h"
#include "core/plan/problem.h"
#include "core/scenario/route.h"

namespace radiowing {

/// From the problem's first slot on. A recorded or a very long route is simplified to what an autopilot
/// holds, and `warnings` is told if that shows. Throws InputError if it has too many laps.
std::vector<RouteStop> waypointsOfUgv(const Problem& problem, int ugv, Report& warnings);

struct RoverMission {
    AutopilotMission items;
    /// As the model of ArduRover drives it: its largest error of time at any waypoint; negative if early.
    double worst_late_s = 0;
};

/// It waits for the plan's start, at `start_s` seconds since 1970 or else on a full minute, and wherever it
/// would be ahead of its timetable. A rover that misses a wait for the clock loses a minute, so a wait that
/// could not absorb flight.max_pause_s is a plain hold. Nothing makes it drive faster than its timetable.
RoverMission roverMission(const Problem& problem, int ugv, std::span<const RouteStop> waypoints,
                          std::optional<double> start_s);

}  // namespace radiowing
