#pragma once

#include "core/plan/problem.h"

namespace radiowing {

/// By how much the line from a pilot's eyes at `pad` to a UAV clears the buildings, the vegetation and the
/// ground. It is negative where the line is blocked, and at most kOpenSightM.
double sightMarginM(const Problem& problem, Vec2 pad, Vec3 position);
inline constexpr double kOpenSightM = 1;

/// The same for each point of a path.
std::vector<double> sightMarginsM(const Problem& problem, Vec2 pad, std::span<const Vec3> path);

}  // namespace radiowing
