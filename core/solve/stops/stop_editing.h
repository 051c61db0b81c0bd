#pragma once
// Changing a mission by hand, so that it stays a mission.

#include "core/plan/problem.h"

namespace radiowing::stops {

/// Whether a user may move this stop: it is in the air, and neither a fixed end nor past.
bool isMovable(const Problem& problem, const Plan& plan, int uav, int index);

/// The places of the UAV's stops after one has been moved. Stops that are joined by vertical legs move
/// sideways together, and those over a pad do not.
std::vector<Vec3> placesAfterMove(const Problem& problem, const Plan& plan, int uav, int index, Vec3 to);

/// The plan with the stop moved, as the autopilot flies it. Each stop keeps its times as far as the new legs
/// allow, and the links stay in their slots, unless they have become too weak. It may break flight rules.
/// Throws InputError if a leg cannot be flown, or the mission would not end in time.
Plan withStopMoved(const Problem& problem, Plan plan, int uav, int index, Vec3 to);

}  // namespace radiowing::stops
