#pragma once

// A UAV that starts and ends in the air takes off and lands outside its plan, on open ground: a place whose
// vertical keeps the clearance. These functions leave a UAV with a pad of its own where it is.

#include "core/base/notice.h"
#include "core/plan/problem.h"

namespace radiowing {

enum class PadUse { TakeOff, Landing };

/// A pad is the place on the ground where a UAV takes off or lands. This returns, for each UAV, the point
/// above its pad at the height of its path's end. That is the end itself if the ground below is open, and
/// otherwise the nearest point where it is. The approach from the end to the pad keeps the clearance from
/// obstacles. Where possible, it also keeps the separation from the other UAVs' approaches and ends. Throws
/// InputError if there is no such point.
std::vector<Vec3> pointsAbovePads(const Problem& problem, const Paths& paths, PadUse use, Report& warnings);

/// The places of the take-offs or the landings. Where there is no open ground, it is the path's end.
std::vector<Vec2> groundPlaces(const Problem& problem, const Paths& paths, PadUse use);

/// For each UAV of an autopilot's plan, the level flight to and from those places; otherwise zeros.
std::vector<double> transitsM(const Problem& problem, const Paths& paths);

/// A planner chooses a mission's free end within this distance of open ground.
inline constexpr double kNearOpenGroundM = 20;
/// transitsM(), and that much more for each free end, which a search may still move.
std::vector<double> transitsToAllowM(const Problem& problem, const Paths& paths);
/// A quick test, which tries only a few places.
bool isNearOpenGround(const Problem& problem, Vec3 end);
/// The nearest point over open ground that is as high above the ground as `end`; nothing if none is found.
std::optional<Vec3> nearestOverOpenGround(const Problem& problem, Vec3 end);

}  // namespace radiowing
