#pragma once

// How a UGV drives its route, and how that fits the mission's length.

#include "core/scenario/scenario.h"

namespace radiowing {

/// The route, and for a loop the leg that closes it.
std::vector<Vec2> lapOf(const Ugv& ugv);

double routeLengthM(const Ugv& ugv);
/// Once from its first point to its last; infinite if the UGV has a way to go and no speed.
double routeDurationS(const Ugv& ugv);

Vec2 routePositionAt(const Ugv& ugv, double time_s);
/// The unit vector along which it drives then, or last drove; north if its route has no length.
Vec2 routeHeadingAt(const Ugv& ugv, double time_s);

/// From the first slot to the last.
double missionDurationS(const Scenario& scenario);

/// Whether the route takes longer than the mission, by more than a slot. A UGV without speed is meant to
/// stand.
bool outlastsMission(const Scenario& scenario, const Ugv& ugv);

/// A route, cut where its UGV is when the mission ends.
struct RouteParts {
    std::vector<Vec2> driven;
    /// Empty if all of it is driven.
    std::vector<Vec2> undriven;
};
RouteParts partsOfRoute(const Scenario& scenario, int ugv);

/// Makes the mission as long as the longest route takes, in longer slots if they would be too many.
/// It stays long enough for each UAV to reach its end, and as it is if no UGV drives.
void fitMissionToRoutes(Scenario& scenario);

}  // namespace radiowing
