#pragma once

#include "core/plan/problem.h"

namespace radiowing {

/// Where the take-off of a UAV with a pad ends, and its landing begins: the lowest point above the pad that
/// keeps the clearance of `rules`. If there is none, it is the lowest that the altitude band allows.
Vec3 gateOf(const Problem& rules, int uav);

/// What a UAV needs if its gate, or another UAV's pad, lies within a margin of `wider`. It may land at any
/// time, so these last for the whole plan. `plain` are the limits without margins.
std::vector<Concession> concessionsAtPad(const Problem& wider, const FlightLimits& plain, int uav);

}  // namespace radiowing
