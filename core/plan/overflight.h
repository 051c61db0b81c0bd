#pragma once

#include "core/plan/problem.h"

namespace radiowing {

/// Whether a number of Problem::obstacles is that of a no-fly zone.
inline bool isZone(const Scenario& scenario, int obstacle) {
    const int zone = obstacle - countOf(scenario.buildings);
    return zone >= 0 && zone < countOf(scenario.no_fly_zones);
}

enum class Zones { Count, Ignore };

/// The least z, from `least_z` up, at which a level leg keeps `clearance_m` from the obstacles and the
/// ground.
double clearingZ(const Problem& problem, Vec2 from, Vec2 to, double least_z, double clearance_m, Zones zones);

}  // namespace radiowing
