#pragma once

// Fits stops to a dense path, which is called the guide, by beam search. That is dynamic programming over
// time which keeps only the few cheapest states of each second.
//
// A state is a place and the second at which the UAV leaves it. Its cost is the distance from the guide,
// summed over time, plus a penalty for each leg. A state is kept only if the end can still be reached from it
// in time. The UAVs are fitted one after another, and each avoids those before it (prioritised planning).

#include "core/solve/stops/traffic.h"

namespace radiowing::stops {

/// The most legs in one UAV's mission. More would take long to upload and to check, and PX4's delay grows
/// with each leg.
int allowedLegs(const Scenario& scenario);

/// The last second at which a UAV may reach its last stop.
int lastArrivalS(const Scenario& scenario, const LegModel& legs);

/// Returns stops for each UAV that are near its path in `guides`, and clear of the obstacles and the other
/// UAVs. Their speeds are not set. The stops are also reserved in `traffic`. The list ends before the first
/// UAV for which none are found. A UAV with a pad stays on it.
std::vector<Stops> fitStops(const Problem& problem, const LegModel& legs, const Paths& guides,
                            Traffic& traffic);

}  // namespace radiowing::stops
