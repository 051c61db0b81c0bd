#pragma once

// How a UGV drives its route, and how that fits the mission's length.

#include <span>

#include "core/scenario/scenario.h"

namespace radiowing {

/// The route, and for a loop the leg that closes it.
std::vector<Vec2> lapOf(const Ugv& ugv);

double routeLengthM(const Ugv& ugv);
/// The time to drive the route once, without delays. It is infinite if the route has a length and the UGV's
/// speed is 0.
double routeDurationS(const Ugv& ugv);

/// The time at which a UGV without these delays is where one with them is at `time_s`.
double undelayedTimeS(std::span<const UgvDelay> delays, double time_s);

Vec2 routePositionAt(const Ugv& ugv, double time_s);
/// The unit vector along which it drives then, or last drove; north if its route has no length.
Vec2 routeHeadingAt(const Ugv& ugv, double time_s);

/// A place that a UGV drives through, or stands at.
struct RouteStop {
    Vec2 place;
    double arrive_s;
    double leave_s;
};
/// Where it is at `from_s`, and then each point of its route and each place where it is held up, lap after
/// lap. The last is the first that it reaches after `until_s`, or the route's end. Nothing if there are over
/// `most`.
std::optional<std::vector<RouteStop>> timetableOf(const Ugv& ugv, double from_s, double until_s, int most);

/// The time from the first slot to the last.
double planDurationS(const Scenario& scenario);

/// Makes it at least this long, as far as the limits allow. If that needs too many slots, it lengthens the
/// slots.
void setPlanDuration(Scenario& scenario, double duration_s);
/// Whether the route takes longer than the mission, by more than a slot. It is false for a UGV of speed 0,
/// which is meant to stand still.
bool outlastsPlan(const Scenario& scenario, const Ugv& ugv);

/// A route, cut where its UGV is when the mission ends.
struct RouteParts {
    std::vector<Vec2> driven;
    /// Empty if all of it is driven.
    std::vector<Vec2> undriven;
};
RouteParts partsOfRoute(const Scenario& scenario, int ugv);

/// Makes the mission last as long as the longest route takes. It leaves each UAV enough time to reach its
/// end, and changes nothing if no UGV drives.
void fitSlotsToRoutes(Scenario& scenario);

}  // namespace radiowing
