#pragma once

#include "core/autopilot/mission.h"
#include "core/io/import_options.h"
#include "core/plan/problem.h"

namespace radiowing {

/// A waypoint for each slot of one UAV, from its first on, with the speed of each leg, and holds for hovers.
/// Past `most_items` the waypoints are thinned, with a warning. Throws InputError if that is not enough.
AutopilotMission denseItems(const Problem& problem, const Paths& paths, int uav, Autopilot autopilot,
                            int most_items, Report& warnings);

}  // namespace radiowing
